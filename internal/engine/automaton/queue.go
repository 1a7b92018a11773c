package automaton

// A RankQueue hands out states from the highest rank down. It is a binary heap in which
// no child is above its parent. Equal ranks never change places, so on a crisp model
// each operation takes constant time.
type RankQueue []rankedState

type rankedState struct {
	rank  uint32
	state int32
}

// Empty reports whether no state waits.
func (w *RankQueue) Empty() bool { return len(*w) == 0 }

// Push adds a state.
func (w *RankQueue) Push(rank uint32, state int32) {
	heap := append(*w, rankedState{})
	i := len(heap) - 1
	for i > 0 && heap[(i-1)/2].rank < rank {
		heap[i] = heap[(i-1)/2]
		i = (i - 1) / 2
	}
	heap[i] = rankedState{rank, state}
	*w = heap
}

// Pop removes a state of the highest rank.
func (w *RankQueue) Pop() (rank uint32, state int32) {
	heap := *w
	highest := heap[0]
	n := len(heap) - 1
	moved := heap[n]
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && heap[child+1].rank > heap[child].rank {
			child++
		}
		if heap[child].rank <= moved.rank {
			break
		}
		heap[i] = heap[child]
		i = child
	}
	heap[i] = moved
	*w = heap[:n]
	return highest.rank, highest.state
}

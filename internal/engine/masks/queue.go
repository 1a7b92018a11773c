package masks

// A queue hands out nodes by ascending cost, and those of one cost in the order in which they came.
type queue struct {
	byCost [][]int32
	heads  []int
	least  int // no node costs less
}

func (q *queue) reset() {
	for cost := range q.byCost {
		q.byCost[cost], q.heads[cost] = q.byCost[cost][:0], 0
	}
}

func (q *queue) push(cost int, node int32) {
	for cost >= len(q.byCost) {
		q.byCost, q.heads = append(q.byCost, nil), append(q.heads, 0)
	}
	q.byCost[cost] = append(q.byCost[cost], node)
	q.least = min(q.least, cost)
}

func (q *queue) pop() (node int32, ok bool) {
	for ; q.least < len(q.byCost); q.least++ {
		if q.heads[q.least] < len(q.byCost[q.least]) {
			q.heads[q.least]++
			return q.byCost[q.least][q.heads[q.least]-1], true
		}
	}
	return 0, false
}

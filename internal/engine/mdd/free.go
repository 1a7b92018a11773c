package mdd

// This file gives children to the values that [Forest.Between] is free to send anywhere. Each
// follows another value, so that the node has no more branches, and of two it takes the smaller.

// unchosen stands for the child of such a value. At least one value of a node has a real child.
const unchosen = ^Node(0)

// followCommonest gives the free values the child that most values have. False wins a tie,
// and True loses it.
func followCommonest(children []Node) {
	uses := map[Node]int{}
	commonest := False
	for _, child := range children {
		if child == unchosen {
			continue
		}
		uses[child]++
		tied := uses[child] == uses[commonest]
		if uses[child] > uses[commonest] || tied && (child == False || commonest == True) {
			commonest = child
		}
	}
	for value, child := range children {
		if child == unchosen {
			children[value] = commonest
		}
	}
}

// followNeighbours gives each run of free values the child of a value next to it, so that
// the node has no more ranges. That is the one before, unless the one after lies within it.
func (f *Forest) followNeighbours(children []Node) {
	for start, end := 0, 0; start < len(children); start = end + 1 {
		end = start
		for end < len(children) && children[end] == unchosen {
			end++
		}
		if end == start {
			continue
		}
		neighbour := start - 1
		if start == 0 || end < len(children) && f.Minus(children[end], children[start-1]) == False {
			neighbour = end
		}
		for value := start; value < end; value++ {
			children[value] = children[neighbour]
		}
	}
}

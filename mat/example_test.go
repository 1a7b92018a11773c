package mat_test

import (
	"fmt"

	"bfdverify/mat"
)

// An automaton with two states takes one event. Its degrees are intervals, so
// they have two lanes, and rank r stands for r/10.
func Example() {
	event := mat.NewDense[uint8](2, 2, 2)
	event.Set(0, 0, []uint8{1, 3})
	event.Set(0, 1, []uint8{6, 9})
	event.Set(1, 0, []uint8{4, 5})

	state, next := mat.NewVector[uint8](2, 2), mat.NewVector[uint8](2, 2)
	state.Set(0, []uint8{7, 8})
	state.Set(1, []uint8{2, 6})
	event.Apply(next, state)

	degree := make([]uint8, 2)
	for i := range next.Len() {
		next.At(degree, i)
		fmt.Println("state", i, degree)
	}
	next.Height(degree)
	fmt.Println("language", degree)
	// Output:
	// state 0 [2 5]
	// state 1 [6 8]
	// language [6 8]
}

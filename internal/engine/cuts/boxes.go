package cuts

// A string leads a product to a box: all the tuples of one set of each factor. It blocks only if the
// whole box is dead, and then so is a box of least sets inside that. A factor's least sets are found on
// that factor alone. Few of them have only states of dead tuples, and mostly there is a factor with none.

import (
	"math/bits"
	"slices"
	"sync"

	"bfdverify/internal/engine/automaton"
)

// maxBoxes bounds the boxes that are tried beside one state of the supervisor.
const maxBoxes = 1 << 10

// deadBoxes looks for those in one cut.
type deadBoxes struct {
	*Walker
	cut        Cut
	supervisor *automaton.Automaton
	least      [][][]uint64 // by factor and the supervisor's state, once they are needed
}

var leastSearches = sync.Pool{New: func() any { return new(leastSets) }}

// noneIn reports whether no string is found to lead only to some pairs, which ascend.
func (b *deadBoxes) noneIn(dead []int32) bool {
	tooLarge := func(a *automaton.Automaton) bool { return !fitsWords(a, len(b.k.Alphabet)) }
	if len(dead) > 0 && slices.ContainsFunc(b.factors, tooLarge) {
		return false
	}
	states := int32(b.k.States())
	for len(dead) > 0 {
		within := dead[0] / states
		var tuples [][]int32
		for ; len(dead) > 0 && dead[0]/states == within; dead = dead[1:] {
			tuples = append(tuples, b.tuples[int(dead[0]%states)*len(b.factors):][:len(b.factors)])
		}
		if !b.noneOf(tuples, within) {
			return false
		}
	}
	return true
}

// noneOf reports whether no box of least sets is found to have only some tuples.
func (b *deadBoxes) noneOf(tuples [][]int32, within int32) bool {
	choices := make([][]uint64, len(b.factors))
	boxes := 1
	for i := range choices {
		var states uint64
		for _, tuple := range tuples {
			states |= 1 << tuple[i]
		}
		for _, set := range b.leastOf(i)[within] {
			if set&^states == 0 {
				choices[i] = append(choices[i], set)
			}
		}
		if choices[i] == nil {
			return true
		}
		boxes = min(boxes*len(choices[i]), maxBoxes)
	}
	return boxes < maxBoxes && !fillsBox(tuples, choices, 0, 1)
}

// fillsBox reports whether some distinct tuples fill a box. Its sets are chosen from one factor on. They lie
// in those of the factors before, which have so many tuples.
func fillsBox(tuples [][]int32, choices [][]uint64, factor, size int) bool {
	if len(tuples) < size || factor == len(choices) {
		return len(tuples) == size
	}
	return slices.ContainsFunc(choices[factor], func(set uint64) bool {
		inside := slices.DeleteFunc(slices.Clone(tuples), func(tuple []int32) bool { return set>>tuple[factor]&1 == 0 })
		return fillsBox(inside, choices, factor+1, size*bits.OnesCount64(set))
	})
}

// leastOf returns, for each state of the supervisor, sets of a factor's states. Each set that a string
// leads to holds one of them.
func (b *deadBoxes) leastOf(factor int) [][]uint64 {
	if b.least == nil {
		b.least = make([][][]uint64, len(b.factors))
	}
	if b.least[factor] != nil {
		return b.least[factor]
	}
	s, a := leastSearches.Get().(*leastSets), b.factors[factor]
	defer leastSearches.Put(s)
	foundAll := s.find(a, b.cut, b.supervisor)
	least := make([][]uint64, b.supervisor.States())
	for within := range least {
		for _, f := range s.least[within] {
			least[within] = append(least[within], f.set)
		}
		for q := 0; q < a.States() && !foundAll; q++ {
			least[within] = append(least[within], 1<<q)
		}
	}
	b.least[factor] = least
	return least
}

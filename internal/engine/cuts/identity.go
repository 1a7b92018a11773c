package cuts

// A spec is often its plant with some degrees changed. If no entry of left is
// above the same entry of right, the identity is a simulation in every cut, and
// one pass over the arcs proves the inclusion. It proves controllability too:
// right then follows wherever left goes. There the entries of left count only up
// to the greatest uncontrollability, since a higher cut has no uncontrollable event.

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine/automaton"
)

// ByIdentity reports whether the identity proves the problem. That it does not
// means nothing.
func (p Problem) ByIdentity() bool {
	left, right := p.Left, p.Right
	if left.States() != right.States() || !slices.Equal(left.Alphabet, right.Alphabet) {
		return false
	}
	control := p.Uncontrollable != nil
	ceiling := left.Row(automaton.One)
	if control {
		ceiling = make([]uint32, left.Lanes)
		for _, d := range p.Uncontrollable {
			fd.Join(ceiling, ceiling, p.Table.Row(d))
		}
	}
	below := func(l, r automaton.Degree) bool {
		for lane, top := range ceiling {
			if min(left.Rank(l, lane), top) > right.Rank(r, lane) {
				return false
			}
		}
		return true
	}
	for q := range int32(left.States()) {
		if !below(left.Initial[q], right.Initial[q]) || !control && !below(left.Marked[q], right.Marked[q]) {
			return false
		}
		// Arcs that are not sorted by target can only make this miss an answer.
		answers := right.From(q)
		for _, arc := range left.From(q) {
			for len(answers) > 0 && (answers[0].Event < arc.Event || answers[0].Event == arc.Event && answers[0].To < arc.To) {
				answers = answers[1:]
			}
			answer := automaton.Zero
			if len(answers) > 0 && answers[0].Event == arc.Event && answers[0].To == arc.To {
				answer = answers[0].Degree
			}
			if !below(arc.Degree, answer) {
				return false
			}
		}
	}
	return true
}

package symbolic

import (
	"slices"

	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/mdd"
)

// A cutSystem is one cut of a space's network: a crisp system of tuples.
type cutSystem struct {
	*space
	cut filter
}

// A selection chooses parts by their places.
type selection func(place int) bool

func everyPart(int) bool { return true }

func (n *network) plants(place int) bool { return n.parts[place].plant }

func (sys cutSystem) keeps(p *part, d automaton.Degree) bool {
	b, isBand := sys.cut.(band)
	if isBand && !p.plant {
		return b.narrow.Keeps(p.Table, d)
	}
	return sys.cut.Keeps(p.Table, d)
}

func (sys cutSystem) uncontrollable(event int) bool {
	return sys.cut.Keeps(sys.model.Table, sys.model.Uncontrollable[event])
}

// states returns the states of a part whose degrees the cut keeps.
func (sys cutSystem) states(p *part, degrees []automaton.Degree) (kept []int32) {
	for q, d := range degrees {
		if sys.keeps(p, d) {
			kept = append(kept, int32(q))
		}
	}
	return kept
}

// box returns the tuples in which each chosen part is in one of the states given for it.
func (sys cutSystem) box(chosen selection, states func(place int, p *part) []int32) mdd.Node {
	return sys.Box(func(variable int) ([]int32, bool) {
		place := sys.order[variable]
		if place >= len(sys.parts) || !chosen(place) {
			return nil, true
		}
		return states(place, sys.parts[place]), false
	})
}

func (sys cutSystem) initial() mdd.Node { return sys.admitted(sys.declaredInitial(everyPart)) }

// admitted returns the tuples of a set that the initial predicates and the invariants hold in.
func (sys cutSystem) admitted(set mdd.Node) mdd.Node {
	for _, e := range slices.Concat(sys.logic.Initial, sys.logic.Invariants) {
		set = sys.And(set, sys.formula(e).holds)
	}
	return set
}

// declaredInitial returns the tuples in which the chosen parts, and the variables, are initial.
func (sys cutSystem) declaredInitial(chosen selection) mdd.Node {
	automata := sys.box(chosen, func(_ int, p *part) []int32 {
		states := sys.states(p, p.Initial)
		if p.completed && states == nil {
			return []int32{int32(p.States())}
		}
		return states
	})
	variables := sys.Box(func(variable int) (values []int32, free bool) {
		i := sys.order[variable] - len(sys.parts)
		if i < 0 || sys.initialValues(i) == nil {
			return nil, true
		}
		for _, value := range sys.initialValues(i) {
			values = append(values, value-sys.logic.Variables[i].Min)
		}
		return values, false
	})
	return sys.And(automata, variables)
}

// marked returns the tuples that the chosen parts, and the model's predicates, mark.
func (sys cutSystem) marked(chosen selection) mdd.Node {
	return sys.And(sys.box(chosen, func(_ int, p *part) []int32 { return sys.states(p, p.Marked) }), sys.all(sys.logic.Marked))
}

// system returns the steps of the chosen parts.
func (sys cutSystem) system(chosen selection) *mdd.System {
	relations := make([]mdd.Relation, len(sys.participants))
	for event := range relations {
		relations[event] = sys.relation(event, chosen)
	}
	return sys.NewSystem(relations)
}

// reachable returns the tuples that the cut reaches, given its system. In a backward
// plan it returns more, as a rule all tuples, but no step leaves those either.
func (sys cutSystem) reachable(system *mdd.System) mdd.Node {
	if sys.backward {
		return sys.enclosure(system)
	}
	if sys.reached.cut != sys.cut {
		sys.reached = reached{sys.cut, sys.Reach(sys.initial(), system, mdd.True)}
	}
	return sys.reached.set
}

// relation returns the steps that the chosen parts take on an event, if left to themselves.
func (sys cutSystem) relation(event int, chosen selection) mdd.Relation {
	if !sys.plain(event) {
		return remembered(sys, &sys.events.relations, event, chosen, func() mdd.Relation { return sys.guardedRelation(event, chosen) })
	}
	var room [8]*participant
	taking := room[:0]
	for i := range sys.participants[event] {
		p := &sys.participants[event][i]
		if chosen(p.place) {
			taking = append(taking, p)
		}
	}
	slices.SortFunc(taking, func(a, b *participant) int { return sys.variable[b.place] - sys.variable[a.place] })
	rest := mdd.Identity
	for _, p := range taking {
		rest = sys.Relate(sys.variable[p.place], sys.movesOf(p, rest))
	}
	return rest
}

// movesOf returns a participant's plain arcs in the cut, in the space's scratch memory.
func (sys cutSystem) movesOf(p *participant, rest mdd.Relation) []mdd.Move {
	moves, part := sys.moves[:0], sys.parts[p.place]
	for _, a := range p.arcs {
		if sys.keeps(part, a.degree) {
			moves = append(moves, mdd.Move{From: a.from, To: a.to, Rest: rest})
		}
	}
	if part.completed {
		sink := int32(part.States())
		own := moves
		for q := range sink + 1 {
			if len(own) == 0 || own[0].From != q {
				moves = append(moves, mdd.Move{From: q, To: sink, Rest: rest})
			}
			for len(own) > 0 && own[0].From == q {
				own = own[1:]
			}
		}
	}
	sys.moves = moves
	return moves
}

// within returns the tuples of a set that are in any of the others. Each of those
// becomes a step that changes nothing, so one pass over the set serves them all.
func (sys cutSystem) within(set mdd.Node, others []mdd.Node) mdd.Node {
	tests := make([]mdd.Relation, len(others))
	for i, other := range others {
		tests[i] = sys.RelationOf(other, nil)
	}
	return sys.Image(set, sys.NewSystem(tests))
}

package symbolic

import (
	"slices"

	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/engine/mdd"
)

// A view is one cut of a space's network: a crisp system of tuples.
type view struct {
	*space
	cut cuts.Cut
}

// A selection chooses parts by their places.
type selection func(place int) bool

func everyPart(int) bool { return true }

func (n *network) plants(place int) bool { return n.parts[place].plant }

func (v view) keeps(p *part, d automaton.Degree) bool { return v.cut.Keeps(p.Table, d) }

func (v view) uncontrollable(event int) bool {
	return v.cut.Keeps(v.model.Table, v.model.Uncontrollable[event])
}

// states returns the states of a part whose degrees the cut keeps.
func (v view) states(p *part, degrees []automaton.Degree) (kept []int32) {
	for q, d := range degrees {
		if v.keeps(p, d) {
			kept = append(kept, int32(q))
		}
	}
	return kept
}

// box returns the tuples in which each chosen part is in one of the states given for it.
func (v view) box(chosen selection, states func(place int, p *part) []int32) mdd.Node {
	return v.Box(func(variable int) ([]int32, bool) {
		place := v.order[variable]
		if place >= len(v.parts) || !chosen(place) {
			return nil, true
		}
		return states(place, v.parts[place]), false
	})
}

func (v view) initial() mdd.Node { return v.admitted(v.declaredInitial(everyPart)) }

// admitted returns the tuples of a set that the initial predicates and the invariants hold in.
func (v view) admitted(set mdd.Node) mdd.Node {
	for _, e := range slices.Concat(v.logic.Initial, v.logic.Invariants) {
		set = v.And(set, v.formula(e).holds)
	}
	return set
}

// declaredInitial returns the tuples in which the chosen parts, and the variables, are initial.
func (v view) declaredInitial(chosen selection) mdd.Node {
	automata := v.box(chosen, func(_ int, p *part) []int32 {
		states := v.states(p, p.Initial)
		if p.completed && states == nil {
			return []int32{int32(p.States())}
		}
		return states
	})
	variables := v.Box(func(variable int) (values []int32, free bool) {
		i := v.order[variable] - len(v.parts)
		if i < 0 || v.logic.Variables[i].Initial == nil {
			return nil, true
		}
		for _, value := range v.logic.Variables[i].Initial {
			values = append(values, value-v.logic.Variables[i].Min)
		}
		return values, false
	})
	return v.And(automata, variables)
}

// marked returns the tuples that the chosen parts, and the model's predicates, mark.
func (v view) marked(chosen selection) mdd.Node {
	return v.And(v.box(chosen, func(_ int, p *part) []int32 { return v.states(p, p.Marked) }), v.all(v.logic.Marked))
}

// system returns the steps of the chosen parts.
func (v view) system(chosen selection) *mdd.System {
	relations := make([]mdd.Relation, len(v.participants))
	for event := range relations {
		relations[event] = v.relation(event, chosen)
	}
	return v.NewSystem(relations)
}

// reachable returns the tuples that the cut reaches, given its system. In a backward
// plan it returns all tuples.
func (v view) reachable(system *mdd.System) mdd.Node {
	if v.backward {
		return mdd.True
	}
	if v.reached.cut != v.cut {
		v.reached = reached{v.cut, v.Reach(v.initial(), system, mdd.True)}
	}
	return v.reached.set
}

// relation returns the steps that the chosen parts take on an event, if left to themselves.
func (v view) relation(event int, chosen selection) mdd.Relation {
	if !v.plain(event) {
		return v.guardedRelation(event, chosen)
	}
	var room [8]*participant
	taking := room[:0]
	for i := range v.participants[event] {
		if p := &v.participants[event][i]; chosen(p.place) {
			taking = append(taking, p)
		}
	}
	slices.SortFunc(taking, func(a, b *participant) int { return v.variable[b.place] - v.variable[a.place] })
	rest := mdd.Identity
	for _, p := range taking {
		rest = v.Relate(v.variable[p.place], v.movesOf(p, rest))
	}
	return rest
}

// movesOf returns a participant's plain arcs in the cut, in the space's scratch memory.
func (v view) movesOf(p *participant, rest mdd.Relation) []mdd.Move {
	moves, part := v.moves[:0], v.parts[p.place]
	for _, a := range p.arcs {
		if v.keeps(part, a.degree) {
			moves = append(moves, mdd.Move{From: a.from, To: a.to, Rest: rest})
		}
	}
	if part.completed {
		sink, own := int32(part.States()), moves
		for q := range sink + 1 {
			if len(own) == 0 || own[0].From != q {
				moves = append(moves, mdd.Move{From: q, To: sink, Rest: rest})
			}
			for len(own) > 0 && own[0].From == q {
				own = own[1:]
			}
		}
	}
	v.moves = moves
	return moves
}

// within returns the tuples of a set that are in any of the others. Each of those
// becomes a step that changes nothing, so one pass over the set serves them all.
func (v view) within(set mdd.Node, others []mdd.Node) mdd.Node {
	tests := make([]mdd.Relation, len(others))
	for i, other := range others {
		tests[i] = v.RelationOf(other, nil)
	}
	return v.Image(set, v.NewSystem(tests))
}

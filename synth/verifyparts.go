package synth

// A union is verified part by part, because a search of the whole would follow the sets of states
// of all its parts at once. Controllability and normality are kept by unions, and hold if they do
// in every cut. Take a cut, and a part that is entered in it. If the cut is not under the part's
// floor, the engines confirm the part there. If it is, some part around it is entered too, and
// has all its strings. So each cut of the union is a union of parts that have been confirmed in it.

import (
	"fmt"
	"slices"

	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/modelop"
	"bfdverify/internal/replay"
	"bfdverify/internal/support/array"
	"bfdverify/model"
)

// checksOfParts returns the checks that together say that a union has the promised properties
// and lies within K.
func (s *synthesis) checksOfParts(u *union) (checks []func() error) {
	var k replay.Labelled
	if slices.ContainsFunc(u.parts, func(p part) bool { return !p.bare }) {
		k = replay.Labelled{Automaton: automaton.Unpack(s.packed.Grid, u.k.product), Labels: array.Upto(u.k.product.States())}
		checks = append(checks, func() error { return s.verifyProduct(k.Automaton, u.k.tuples, u.k.factored) })
	}
	if u.composition != nil {
		for _, c := range u.composition.needed() {
			checks = append(checks, c.confirm)
		}
	}
	for _, p := range u.parts {
		checks = append(checks, func() error { return s.verifyPart(u, p) }, func() error { return s.verifyNested(u, p, k) })
	}
	return checks
}

// verifyNested fails unless a part is within those around it, and, if it is a product, within K.
func (s *synthesis) verifyNested(u *union, p part, k replay.Labelled) (err error) {
	inK := p.bare
	for i := 0; i < len(p.around) && err == nil; i++ {
		outer := u.parts[p.around[i]]
		if outer.bare {
			err = s.verifyWithin(unlabelled(p.Automaton), unlabelled(outer.Automaton))
		} else {
			err, inK = s.verifyWithin(p.labelled(), outer.labelled()), true
		}
	}
	if err != nil || inK {
		return err
	}
	return s.verifyWithin(p.labelled(), k)
}

func (p part) labelled() replay.Labelled {
	return replay.Labelled{Automaton: p.Automaton, Labels: p.origin}
}

// unlabelled serves where the larger automaton is deterministic.
func unlabelled(a *model.Automaton) replay.Labelled {
	return replay.Labelled{Automaton: a, Labels: make([]int32, len(a.States))}
}

// verifyPart fails unless a part has the promised properties in its window. Under its floor, an
// automaton of all strings stands beside it.
func (s *synthesis) verifyPart(u *union, p part) error {
	if s.normal {
		err := s.verifyBlind(p)
		if err != nil {
			return err
		}
	}
	if p.bare {
		return u.composition.verifyBare(p)
	}
	own := p.view(modelop.Alone(s.model, p.Automaton)).Automata[0]
	viewing := *s
	viewing.original = p.view(modelop.With(s.original, modelop.Plants(s.original)))
	r, err := viewing.result("part", withEveryString(modelop.StartingAtMost(own, p.degree), p.floor), false)
	if err != nil {
		return err
	}
	if !s.normal {
		return s.prove(r.Model, model.Controllable, model.Nonblocking)
	}
	err = s.prove(r.Model, model.Nonblocking)
	if err != nil {
		return err
	}
	return s.prove(s.hasAllClaim(p, modelop.Plants(viewing.original), own))
}

// hasAllClaim returns a model that has a property if, in a part's window, the composition of some automata has all
// that some plants can do under its supervisor, or has no string at all.
func (s *synthesis) hasAllClaim(p part, plants []*model.Automaton, automata ...*model.Automaton) (*model.Model, model.Property) {
	start := p.degree
	var large []*model.Automaton
	for _, a := range automata {
		own, _ := modelop.AtEmpty(a)
		if s.model.Epsilon == model.EpsilonComputed {
			start = start.Meet(own)
		}
		large = append(large, withEveryString(a, p.floor))
	}
	supervised := append(slices.Clip(plants), modelop.StartingAtMost(s.unpacked(p.supervisor), start))
	return s.against(supervised, large), model.Contained
}

// verifyBlind fails unless a part lies within its supervisor, and that sees no unobservable event and
// refuses none that is uncontrollable in the part's cuts. A part that has all that G can do under
// such a supervisor is normal and controllable.
func (s *synthesis) verifyBlind(p part) error {
	if p.supervisor == nil {
		return nil
	}
	supervisor := automaton.Unpack(crispGrid, p.supervisor)
	controllable := func(event int32) bool { return s.model.Events[event].Uncontrollable.Meet(p.degree).Leq(p.floor) }
	err := replay.ConfirmBlind(s.model, supervisor, controllable)
	if err != nil {
		return fmt.Errorf("internal error: the supervisor of a part is not normal: %w", err)
	}
	return s.verifyWithin(unlabelled(p.Automaton), unlabelled(supervisor))
}

func (s *synthesis) verifyWithin(small, large replay.Labelled) error {
	return confirmed(replay.ConfirmWithin(s.meter, small, large), "a part of the result is not within the one around it")
}

package synth

// P without the pair graph. The supervisors of cutbycut.go take every cut of K as trim, and a cut
// that does not keep D need not be. So here a solution is the cut's whole language: each cut that
// needs a change is a crisp synthesis, with D cut to 0 or 1, within the solutions around it. A cut
// that needs none costs a check, and is not determinised.

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/compose"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// relaxedByCuts returns the union of the cuts' languages, each entered with the least degree that
// covers its cuts. A nil language is the cut of R ‖ G itself.
func (s *synthesis) relaxedByCuts(reduced *model.Model) (c candidate, err error) {
	var languages []*model.Automaton
	var degrees []fd.Degree
	nesting := cuts.Nesting[*model.Automaton]{Model: s.packed, Meter: s.meter, Solve: s.relaxedCut}
	nesting.Enter = func(a *model.Automaton, degree fd.Degree) {
		i := slices.IndexFunc(languages, func(b *model.Automaton) bool { return sameLanguage(a, b) })
		if i < 0 {
			i = len(languages)
			languages = append(languages, a)
			degrees = append(degrees, degree)
		}
		degrees[i] = degrees[i].Join(degree)
	}
	err = nesting.Run()
	if err != nil {
		return c, err
	}
	for i, a := range languages {
		if a == nil {
			a, err = compose.Product(reduced, s.meter)
			if err != nil {
				return c, err
			}
			a = modelop.WithEmptyString(a, reduced.Epsilon)
		}
		languages[i] = modelop.StartingAtMost(a, degrees[i])
	}
	c.spec, c.minimised, err = s.shrink(modelop.Union(len(s.model.Events), languages...))
	return c, err
}

// sameLanguage compares minimal automata, which are numbered canonically.
func sameLanguage(a, b *model.Automaton) bool {
	if a == nil || b == nil {
		return a == b
	}
	return len(a.States) == len(b.States) && slices.Equal(a.Edges, b.Edges) && slices.Equal(modelop.Marking(a), modelop.Marking(b))
}

// relaxedCut returns the language of a cut, within those of some wider ones.
func (s *synthesis) relaxedCut(c cuts.Cut, within []*model.Automaton) (*model.Automaton, cuts.Loss, error) {
	least := fd.Unpack(s.packed.Grid, c.Kept(s.packed.Table))
	cut := modelop.Cut(s.model, least.Leq)
	cut.Automata = append(cut.Automata, modelop.As(model.Requirement, modelop.Generated(within...)...)...)
	unchanged, err := s.holds(cut, s.promises()...)
	if err != nil || unchanged && len(within) == 0 {
		return nil, cuts.LosesNothing, err
	}
	avoidable, err := s.holds(uncontrollablePart(cut), model.Controllable)
	if !avoidable {
		return &model.Automaton{AllMarked: true}, cuts.LosesAll, err
	}
	packed, err := automaton.Pack(cut, s.meter)
	if err != nil {
		return nil, cuts.LosesNothing, err
	}
	a, err := s.overGraph(packed, 0)
	switch {
	case err != nil || unchanged:
		return a, cuts.LosesNothing, err
	case len(a.States) == 0:
		return a, cuts.LosesAll, nil
	}
	return a, cuts.LosesSome, nil
}

package synth

// K↑ without the pair graph. The cuts of K↑ must nest, so they are solved from
// the one that keeps most upwards: each is the crisp supremal sublanguage of the
// cut of K within the solutions of the two cuts next below it. A cut that needs
// no change costs a check, and is not determinised; one above an empty cut costs
// nothing. The result is the union of K, capped to the unchanged cuts, and one
// deterministic automaton for each other solution, entered with the least degree
// that its cut keeps.

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// A solution is K↑ in one cut. A nil solution is the cut of K itself.
type solution = *model.Automaton

// A run is the cuts of one lane that have one solution: those above the run
// before it, up to a rank.
type run struct {
	upTo     uint32
	solution solution
}

// thresholds returns, ascending, the ranks past which a lane's cut or the
// solution in the next lane up changes. Between two of them all cuts have one
// solution, since that of the first lies within itself.
func thresholds(t automaton.Table, lane int, above []run) []uint32 {
	ranks := t.Thresholds(lane)
	for _, r := range above {
		ranks = append(ranks, r.upTo)
	}
	slices.Sort(ranks)
	return slices.Compact(ranks)
}

// leastKept returns the least degree that the cut of a lane at a rank keeps.
func leastKept(p *automaton.Model, lane int, rank uint32) fd.Degree {
	row := make([]uint32, p.Lanes)
	for l := lane; l < p.Lanes; l++ {
		row[l] = rank
	}
	return fd.Unpack(p.Grid, row)
}

// solutions collects the distinct solutions of the cuts.
type solutions struct {
	automata  []solution
	degrees   []fd.Degree // with which each is entered
	unchanged fd.Degree   // with which K itself is
}

// add records the solution of the cut that keeps the degrees from least up. It
// returns the first solution that is equal to it.
func (all *solutions) add(a solution, least fd.Degree) solution {
	if a == nil {
		all.unchanged = all.unchanged.Join(least)
		return nil
	}
	i := slices.IndexFunc(all.automata, func(b solution) bool { return sameAutomaton(a, b) })
	if i < 0 {
		all.automata = append(all.automata, a)
		all.degrees = append(all.degrees, least)
		return a
	}
	all.degrees[i] = all.degrees[i].Join(least)
	return all.automata[i]
}

func (s *synthesis) cutByCut() (_ *model.Automaton, err error) {
	var all solutions
	if s.packed.Sloped() {
		err = s.solveRegions(&all)
	} else {
		err = s.solveLanes(&all)
	}
	if err != nil {
		return nil, err
	}
	if !all.unchanged.IsZero() {
		k, err := s.language()
		if err != nil {
			return nil, err
		}
		all.automata = append(all.automata, k)
		all.degrees = append(all.degrees, all.unchanged)
	}
	for i, a := range all.automata {
		all.automata[i] = capped(a, all.degrees[i])
	}
	return modelop.Union(len(s.model.Events), all.automata...), nil
}

func (s *synthesis) solveLanes(all *solutions) (err error) {
	runs := []run{{upTo: s.packed.Top()}}
	for lane := s.packed.Lanes - 1; lane >= 0 && err == nil; lane-- {
		runs, err = s.solveLane(lane, runs, all)
	}
	return err
}

// solveRegions is solveLanes for sloped degrees.
func (s *synthesis) solveRegions(all *solutions) error {
	nesting := cuts.Nesting[solution]{Model: s.packed, Meter: s.meter}
	nesting.Enter = func(a solution, degree fd.Degree) { all.add(a, degree) }
	nesting.Solve = func(c cuts.Cut, within []solution) (solution, cuts.Loss, error) {
		least := fd.Unpack(s.packed.Grid, c.Kept(s.packed.Table))
		a, err := s.solveCut(least, within...)
		switch {
		case a == nil || err != nil:
			return a, cuts.LosesNothing, err
		case len(a.States) == 0:
			return a, cuts.LosesAll, nil
		case len(within) == 0:
			return a, cuts.LosesSome, nil
		}
		unchanged, err := s.holds(s.cutWithin(least, within), s.promises()...)
		if unchanged {
			return a, cuts.LosesNothing, nil
		}
		return a, cuts.LosesSome, err
	}
	return nesting.Run()
}

// solveLane solves the cuts of a lane, given the runs of the next lane up.
func (s *synthesis) solveLane(lane int, above []run, all *solutions) (runs []run, err error) {
	var below solution
	for _, rank := range thresholds(s.packed.Table, lane, above) {
		for above[0].upTo < rank {
			above = above[1:]
		}
		least := leastKept(s.packed, lane, rank)
		a, err := s.solveCut(least, below, above[0].solution)
		if err != nil {
			return nil, err
		}
		a = all.add(a, least)
		if len(runs) > 0 && a == below {
			runs = runs[:len(runs)-1]
		}
		below = a
		runs = append(runs, run{rank, a})
	}
	return runs, nil
}

// capped returns an automaton whose languages are the meets of a's with a degree.
func capped(a *model.Automaton, d fd.Degree) *model.Automaton {
	b := *a
	b.Initial = slices.Clone(a.Initial)
	for i, w := range b.Initial {
		b.Initial[i].Degree = w.Degree.Meet(d)
	}
	return &b
}

// sameAutomaton compares minimal automata, which are numbered canonically.
func sameAutomaton(a, b *model.Automaton) bool {
	return len(a.States) == len(b.States) && slices.Equal(a.Edges, b.Edges) && slices.Equal(modelop.Marking(a), modelop.Marking(b))
}

// solveCut solves the cut that keeps the degrees from least up.
func (s *synthesis) solveCut(least fd.Degree, within ...solution) (solution, error) {
	within = slices.Compact(slices.DeleteFunc(within, func(a solution) bool { return a == nil }))
	i := slices.IndexFunc(within, func(a solution) bool { return len(a.States) == 0 })
	if i >= 0 {
		return within[i], nil
	}
	cut := modelop.Cut(s.model, least.Leq)
	if len(within) == 0 {
		ok, err := s.holds(cut, s.promises()...)
		if ok || err != nil {
			return nil, err
		}
	}
	ok, err := s.holds(uncontrollablePart(cut), model.Controllable)
	if err != nil {
		return nil, err
	}
	if !ok { // nothing can keep the plant from a violation
		return &model.Automaton{AllMarked: true}, nil
	}
	p, err := automaton.New(s.cutWithin(least, within))
	if err != nil {
		return nil, err
	}
	return s.overGraph(p, 0)
}

// cutWithin returns the cut that keeps the degrees from least up, under the solutions of some others.
func (s *synthesis) cutWithin(least fd.Degree, within []solution) *model.Model {
	cut := modelop.Cut(s.model, least.Leq)
	cut.Automata = append(cut.Automata, modelop.As(model.Requirement, modelop.Generated(within...)...)...)
	return cut
}

// uncontrollablePart returns a crisp model without its controllable edges.
func uncontrollablePart(m *model.Model) *model.Model {
	part := modelop.With(m)
	for _, a := range m.Automata {
		b := *a
		b.Edges = slices.DeleteFunc(slices.Clone(a.Edges), func(e model.Edge) bool { return m.Events[e.Event].Uncontrollable.IsZero() })
		part.Automata = append(part.Automata, &b)
	}
	return part
}

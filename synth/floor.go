package synth

// Most edges of a fuzzy product are weak, and the cuts that keep them seldom lose anything. The floor is
// a degree such that in each cut that keeps it the factors of K are nonconflicting, and none loses its
// game (factors.go). There K↑ is the composition of their trim parts. The other cuts have no edge that
// is under the floor, so their product is far smaller. A large K↑ is therefore left as a composition: the
// trim factors, and one more automaton, which has every string up to the floor and above it the parts
// (parts.go). A part that is a product lies within the factors, so composing them with it changes nothing.
// As far as they cannot block under the supervisors, the parts are bare: each is just its supervisor.

import (
	"errors"
	"fmt"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/internal/replay"
	"bfdverify/model"
)

// wholeEdges is the most edges of K that are written out where K↑ could stay a composition.
var wholeEdges = 1 << 13

// mostEdgesOf returns that bound for the R of a reduced model, or 0 for none. A product that does not
// branch can mostly be minimised, and so is always written out.
func (s *synthesis) mostEdgesOf(reduced *model.Model) int {
	factors := modelop.Factors(reduced)
	return s.mostEdges(s.composes && len(factors) > 1 && slices.ContainsFunc(factors, modelop.Branches), wholeEdges)
}

// A floor is such a degree, with the trim factors. The zero floor is kept by no cut.
type floor struct {
	degree  fd.Degree
	ranks   []uint32 // of the degree
	factors []replay.Labelled
}

func (f *floor) keptBy(cut cuts.Cut) bool { return f.ranks != nil && f.ranks[cut.Lane] >= cut.Min }

// aboveFloor writes out the R of a reduced model, as far as the cuts above its floor need it.
func (s *synthesis) aboveFloor(reduced *model.Model, account *budget.Account) (*flatLanguage, error) {
	f, trim, err := s.trimFactors(reduced, s.trimmed, account)
	if err != nil {
		return nil, err
	}
	if f.degree.IsZero() {
		return s.flatLanguage(reduced, s.factorsOf(reduced), 0, account)
	}
	err = s.lowerFloor(&f, trim)
	if err != nil {
		return nil, err
	}
	above := modelop.With(s.model, modelop.As(model.Plant, f.automata()...))
	for i, a := range above.Automata {
		trim[i] = cuts.OnlyArcs(trim[i], func(d automaton.Degree) bool { return !fd.Leq(trim[i].Row(d), f.ranks) })
		a.Edges = slices.DeleteFunc(slices.Clone(a.Edges), func(e model.Edge) bool { return e.Degree.Leq(f.degree) })
	}
	k, err := s.flatLanguage(above, trim, 0, account)
	if err != nil {
		return nil, err
	}
	k.floor = f
	return k, nil
}

// trimFactors returns those of the R of a reduced model, with a floor at the degree to which they all start.
func (s *synthesis) trimFactors(reduced *model.Model, trimmed func(*automaton.Automaton) (*automaton.Automaton, []int32), account *budget.Account) (floor, []*automaton.Automaton, error) {
	f := floor{degree: fd.One(), ranks: make([]uint32, s.packed.Lanes)}
	var trim []*automaton.Automaton
	size := int64(0)
	for _, factor := range s.factorsOf(reduced) {
		size += factor.TrimSize() + automaton.UnpackedSize(factor)
		err := account.Use(0, size)
		if err != nil {
			return f, nil, err
		}
		a, origin := trimmed(factor)
		unpacked := automaton.Unpack(s.packed.Grid, a)
		start, _ := modelop.AtEmpty(unpacked)
		f.degree = f.degree.Meet(start) // a factor's game supposes that the others start
		trim = append(trim, a)
		f.factors = append(f.factors, replay.Labelled{Automaton: unpacked, Labels: origin})
	}
	return f, trim, nil
}

func (f *floor) automata() (automata []*model.Automaton) {
	for _, a := range f.factors {
		automata = append(automata, a.Automaton)
	}
	return automata
}

// lowerFloor takes from a floor the cuts in which the trim factors conflict, or may lose their games.
func (s *synthesis) lowerFloor(f *floor, trim []*automaton.Automaton) error {
	if len(trim) == 1 || !fd.Pack(s.packed.Grid, f.ranks, f.degree) { // a lone factor has no game
		f.degree = fd.Degree{}
		clear(f.ranks)
		return nil
	}
	account := s.meter.Open()
	defer account.Close()
	all, err := s.newFactorGames(trim, &account)
	if err != nil {
		return err
	}
	firstLoss := func(cut cuts.Cut) (look firstLook) {
		games := s.gamesIn(cut, all)
		for i := 0; i < len(games) && look == (firstLook{}) && f.keptBy(cut); i++ {
			look, _ = s.play(games[i], cut, nil)
		}
		return look
	}
	// No loss is reported, so this only visits the cuts, and changes the floor while no other is looked at.
	visit := cuts.Nesting[solution]{Model: s.packed, Meter: s.meter, Cells: s.cells, Matters: f.keptBy}
	visit.Harmless = func(cut cuts.Cut, _ []solution) bool {
		return firstLoss(cut) == firstLook{}
	}
	visit.Solve = func(cut cuts.Cut, _ []solution) (solution, cuts.Loss, error) {
		look := firstLoss(cut)
		if look != (firstLook{}) {
			fd.Meet(f.ranks, f.ranks, cut.Dropped(s.packed.Table))
		}
		if errors.Is(look.err, cuts.ErrManyNodes) {
			look.err = nil
		}
		return nil, cuts.LosesNothing, look.err
	}
	err = visit.Run()
	if err != nil {
		return err
	}
	f.degree, err = s.nonconflicting(f.automata(), fd.Unpack(s.packed.Grid, f.ranks))
	if err == nil && !fd.Pack(s.packed.Grid, f.ranks, f.degree) {
		err = fmt.Errorf("internal error: the floor %v is not on the grid", f.degree)
	}
	return err
}

// nonconflicting lowers a degree until the engines prove that some factors, in the cuts that keep it, are as
// nonblocking as is asked. Each witness takes away the cuts in which it cannot be finished.
func (s *synthesis) nonconflicting(factors []*model.Automaton, degree fd.Degree) (fd.Degree, error) {
	for !degree.IsZero() {
		m := s.supervisedFactors(factors, s.unpacked(nil), window{degree: degree})
		// If each run can finish, so can each string, and that is far cheaper to prove. But untrimmed factors have dead runs.
		m.ByStates = !modelop.Relaxed(s.model)
		w, err := s.disproof(m, model.Nonblocking)
		if w == nil {
			return degree, err
		}
		degree = degree.Meet(w.Right)
	}
	return degree, nil
}

// compose puts more specs before that of a result, which then has none of its own.
func (s *synthesis) compose(r *Result, factors []*model.Automaton) (err error) {
	m := r.Model
	m.Automata = modelop.Plants(m)
	for i, a := range modelop.As(model.Spec, append(slices.Clip(factors), r.Spec)...) {
		if m.Epsilon != s.model.Epsilon && i < len(factors) {
			a, err = s.markingEmptyString(a)
		}
		if err != nil {
			return err
		}
		a.Name = freeName(fmt.Sprint("supremal", i+1), m.Automata)
		m.Automata = append(m.Automata, a)
	}
	r.Spec, r.AtEmpty = nil, m.Start().Languages().Spec
	return nil
}

// unchangedFactors returns a K that has the promised properties and a large product: minimal if that
// is cheap, or else as it is.
func (s *synthesis) unchangedFactors(reduced *model.Model) (c candidate, err error) {
	c.spec, err = s.minimalOfFactors(reduced)
	c.minimised = c.spec != nil
	if c.minimised || err != nil {
		return c, err
	}
	for _, a := range s.factorsOf(reduced) {
		c.factors = append(c.factors, automaton.Unpack(s.packed.Grid, a))
	}
	c.spec, c.whole = everything(len(s.model.Events), fd.One()), true
	c.checks = []func() error{} // the engines have confirmed the factors
	return c, nil
}

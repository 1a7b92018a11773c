package synth

// A result that is found cut by cut is a union. Each part is the trim product of K with one
// supervisor, entered with the least degree that covers the supervisor's cuts. The cuts that are
// wider than those belong to the parts around it, so a part leaves out what only they keep.
// In a composition (composition.go) the supervisor alone may stand for a part.

import (
	"slices"
	"sync"

	"bfdverify/fd"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/engine/dfa"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/internal/support/array"
	"bfdverify/model"
)

// A flatLanguage is K as one automaton, under epsilon computed.
type flatLanguage struct {
	factored *model.Model // whose R is K
	product  *automaton.Automaton
	walker   *cuts.Walker // of the product, without a state for the empty string
	tuples   []int32      // of the factors' states, for each state of the product
	// asked is the trim part of the product, or all of it if nonblocking is relaxed.
	asked  *automaton.Automaton
	origin []int32 // for each state of asked, that of the product
}

// factorsOf returns those of the R of a reduced model.
func (s *synthesis) factorsOf(reduced *model.Model) []*automaton.Automaton {
	if reduced.Composed() {
		return slices.Concat(s.packed.Plants, s.packed.Specs)
	}
	return s.packed.Specs
}

// product writes out the composition of some factors over an alphabet, and returns a state of each for each of
// its states in turn. If maxArcs is not 0, more give [dfa.ErrCostly].
func (s *synthesis) product(factors []*automaton.Automaton, alphabet []int32, maxArcs int, account *budget.Account) (_ *automaton.Automaton, tuples []int32, err error) {
	product, err := automaton.Composition{Table: s.packed.Table, Factors: factors, Alphabet: alphabet, MaxArcs: maxArcs}.Build(account)
	if err != nil {
		return nil, nil, err
	}
	if product.Depth != automaton.Whole {
		return nil, nil, dfa.ErrCostly
	}
	const copies = 3 // the product, its trim part, and the tables of a search in that
	err = account.Use(product.States(), copies*product.Size()+product.TrimSize()+4*int64(len(factors)*product.States()))
	if err != nil {
		return nil, nil, err
	}
	for q := range int32(product.States()) {
		for i := range factors {
			tuples = append(tuples, product.State(q, i))
		}
	}
	return product.Automaton, tuples, nil
}

// flatLanguage is [synthesis.product] for the factors of the R of a model.
func (s *synthesis) flatLanguage(factors []*automaton.Automaton, factored *model.Model, maxArcs int, account *budget.Account) (k *flatLanguage, err error) {
	k = &flatLanguage{factored: factored}
	k.product, k.tuples, err = s.product(factors, s.packed.AllEvents(), maxArcs, account)
	if err != nil {
		return nil, err
	}
	k.walker = cuts.NewWalker(s.packed, k.product, factors, k.tuples)
	if s.packed.EpsilonOne {
		k.product = k.product.MarkingEmptyString()
	}
	k.asked, k.origin = s.trimmed(k.product)
	return k, nil
}

// trimmed returns the trim part of an automaton, and for each of its states that of the automaton.
// Where nonblocking is relaxed, the supervisors forbid what may not block, and nothing is trimmed.
func (s *synthesis) trimmed(a *automaton.Automaton) (*automaton.Automaton, []int32) {
	if s.relaxed() {
		return a, array.Upto(a.States())
	}
	return a.Trim()
}

// supervised returns the trim product of an automaton with a supervisor, and for each of its
// states that of the automaton.
func (s *synthesis) supervised(a *automaton.Automaton, supervisor solution, account *budget.Account) (*automaton.Automaton, []int32, error) {
	factors := []*automaton.Automaton{a}
	if supervisor != nil {
		onGrid := *supervisor
		onGrid.Table = a.Table // all tables begin with 0 and 1
		factors = append(factors, &onGrid)
	}
	product, err := automaton.Composition{Table: a.Table, Factors: factors, Alphabet: a.Alphabet}.Build(account)
	if err != nil {
		return nil, nil, err
	}
	err = account.Use(product.States(), product.Size()+product.TrimSize()+automaton.UnpackedSize(product.Automaton))
	if err != nil {
		return nil, nil, err
	}
	trim, origin := s.trimmed(product.Automaton)
	for q, state := range origin {
		origin[q] = product.State(state, 0)
	}
	return trim, origin, nil
}

// A part is one automaton of a union.
type part struct {
	*model.Automaton
	supervisor solution
	bare       bool    // the automaton is the supervisor, to be composed with the factors of K
	origin     []int32 // for each state, that of K's product
	around     []int   // the earlier parts that it lies directly within
	// It is entered with the window's degree. The floor is the join of the degrees of all the parts around it.
	window
}

// A union is a result with its structure.
type union struct {
	k           *flatLanguage // or nil, if no cut has needed it
	composition *composition  // or nil, if the union is the whole result
	parts       []part
}

// parts returns those of the cuts that have been solved. They are bare up to a degree, and the others have no automata yet.
func (c *cutSolver) parts(bare fd.Degree) ([]part, error) {
	regions, err := c.nesting.Regions(bare, c.supervisors.meet)
	if err != nil {
		return nil, err
	}
	parts := make([]part, len(regions))
	for i, r := range regions {
		p := &parts[i]
		p.degree, p.around, p.supervisor = r.Degree, r.Around, r.Solution
		for _, j := range p.around {
			p.floor = p.floor.Join(parts[j].floor).Join(parts[j].degree)
		}
		if r.Beyond {
			continue
		}
		if c.unpackedOnce[p.supervisor] == nil {
			c.unpackedOnce[p.supervisor] = c.unpacked(p.supervisor)
		}
		p.bare, p.Automaton = true, c.unpackedOnce[p.supervisor]
	}
	return parts, nil
}

// bareDegree returns a degree such that the clusters of a union cannot block, under the supervisor of
// a cut that keeps it.
func (c *cutSolver) bareDegree(u *union) (fd.Degree, error) {
	switch {
	case u.composition == nil:
		return fd.Degree{}, nil
	case c.forbidsBlocking(), u.k == nil:
		return fd.One(), nil
	}
	floor := u.composition.last().floor
	above, err := c.nesting.Holding(floor.keptBy, func(cut cuts.Cut, around []solution) bool {
		within, err := c.supervisors.meet(around...)
		return err == nil && u.k.walker.Shows(cuts.Nonblocking, cut, within, c.meter)
	})
	return above.Join(floor.degree), err
}

func (s *synthesis) degreesOf(a automaton.Table) []fd.Degree {
	degrees := make([]fd.Degree, a.Len())
	for d := range degrees {
		degrees[d] = fd.Unpack(s.packed.Grid, a.Row(automaton.Degree(d)))
	}
	return degrees
}

// hasLargeParts reports whether the products of K with the supervisors may have twice wholeEdges.
func (c *cutSolver) hasLargeParts(k *flatLanguage) bool {
	edges := 0
	for supervisor := range c.nesting.Solutions() {
		edges += len(k.asked.Arcs) * supervisor.States()
	}
	return edges > c.mostEdges(true, 2*wholeEdges)
}

func (s *synthesis) unpacked(supervisor solution) *model.Automaton {
	if supervisor == nil {
		return everything(len(s.model.Events), fd.One())
	}
	return automaton.Unpack(crispGrid, supervisor)
}

func (s *synthesis) buildParts(u *union) error {
	k := u.k
	degrees := sync.OnceValue(func() []fd.Degree { return s.degreesOf(k.asked.Table) })
	// The parts stay charged until all are made.
	accounts := make([]budget.Account, len(u.parts))
	builds := make([]func() error, len(u.parts))
	for i := range builds {
		accounts[i] = s.meter.Open()
		defer accounts[i].Close()
		builds[i] = func() error { return s.build(&u.parts[i], k, degrees, &accounts[i]) }
	}
	return s.together(builds...)
}

// build makes a part's automaton. The degrees are those of the table of K's trim part.
func (s *synthesis) build(p *part, k *flatLanguage, degrees func() []fd.Degree, account *budget.Account) error {
	if p.bare {
		return nil
	}
	if p.around == nil && p.supervisor == nil { // it has all of K
		err := account.Use(k.asked.States(), automaton.UnpackedSize(k.asked))
		if err == nil {
			p.Automaton, p.origin = automaton.Unpack(s.packed.Grid, k.asked), k.origin
		}
		return err
	}
	kept := make([]bool, k.asked.Len())
	for d, degree := range degrees() {
		kept[d] = !degree.Leq(p.floor)
	}
	above, inTrim := k.asked.Relabel(func(dst []uint32, _, _ int32, d automaton.Degree) {
		if !kept[d] {
			d = automaton.Zero
		}
		copy(dst, k.asked.Row(d))
	})
	a, origin, err := s.supervised(above, p.supervisor, account)
	if err != nil {
		return err
	}
	for q, state := range origin {
		origin[q] = k.origin[inTrim[state]]
	}
	p.Automaton, p.origin = automaton.Unpack(s.packed.Grid, a), origin
	return nil
}

// automaton returns the union, whose first automaton has all its strings.
func (u *union) automaton(events int) *model.Automaton {
	var automata []*model.Automaton
	for _, p := range u.parts {
		automata = append(automata, modelop.StartingAtMost(p.Automaton, p.degree))
	}
	return modelop.Union(events, automata...)
}

// everything returns an automaton that generates and marks every string to a degree.
func everything(events int, d fd.Degree) *model.Automaton {
	a := &model.Automaton{Name: "everything", States: []string{"q0"}, Alphabet: array.Upto(events), AllMarked: true}
	a.Initial = modelop.Weights([]fd.Degree{d})
	for _, event := range a.Alphabet {
		a.Edges = append(a.Edges, model.Edge{Event: event, Degree: fd.One()})
	}
	return a
}

// factors returns the automata that the union is to be composed with.
func (u *union) factors() (factors []*model.Automaton) {
	if u.composition == nil {
		return nil
	}
	for _, c := range u.composition.needed() {
		factors = append(factors, c.inResult())
	}
	return factors
}

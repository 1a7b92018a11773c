package synth

// A large K stays a composition. Its factors are trimmed one by one, and where they conflict, those that do are
// replaced by their trim product, a cluster. Most edges of a fuzzy model are weak, and the cuts that keep them seldom
// have a conflict. So the cuts come in tiers. A tier's clusters serve up to the degree to which the engines
// prove that they do, which is the floor of the next. That has one larger cluster, but needs no edge under its floor.
//
// A result has the clusters of all tiers, each with every string up to its floor. A cluster lies within those that
// it is made of, so in the cuts of a tier the composition of them all is that of the tier's own.

import (
	"slices"
	"sync"

	"bfdverify/fd"
	"bfdverify/internal/analysis/blocking"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/internal/replay"
	"bfdverify/model"
)

// A cluster is the trim product of some factors of K, over their events, in the cuts above a floor.
type cluster struct {
	replay.Labelled // by the states of what it was trimmed from
	packed          *automaton.Automaton
	members         []int // the positions of those factors
	floor           fd.Degree
	confirm         func() error
}

// A floor is a degree under which the cuts have been dealt with. Every cut keeps more than the zero floor.
type floor struct {
	degree fd.Degree
	// ranks has the join of the model's degrees that are under it. Unlike the floor, that divides no cut.
	ranks []uint32
}

func (f floor) keptBy(cut cuts.Cut) bool { return f.ranks != nil && f.ranks[cut.Lane] >= cut.Min }

func (c *clustering) newFloor(degree fd.Degree) floor {
	f := floor{degree, make([]uint32, c.packed.Lanes)}
	for i, d := range c.degrees() {
		if d.Leq(degree) {
			fd.Join(f.ranks, f.ranks, c.packed.Row(automaton.Degree(i)))
		}
	}
	return f
}

// A tier has each factor of K in one cluster.
type tier struct {
	floor    floor
	clusters []*cluster
}

// A clustering has the tiers of K so far.
type clustering struct {
	*synthesis
	tiers    []tier
	clusters []*cluster         // of them all
	degrees  func() []fd.Degree // of the model's table
	account  budget.Account
	held     int64
}

// newClustering has a first tier, with a cluster for each factor of the R of a reduced model. Its account is to be closed.
func (s *synthesis) newClustering(reduced *model.Model) (*clustering, error) {
	c := &clustering{synthesis: s, account: s.meter.Open()}
	c.degrees = sync.OnceValue(func() []fd.Degree { return s.degreesOf(s.packed.Table) })
	for i, factor := range modelop.Factors(reduced) {
		single, err := c.add(s.factorsOf(reduced)[i], replay.AsGiven(factor).Automaton)
		if err != nil {
			c.account.Close()
			return nil, err
		}
		single.members = []int{i}
		for q, origin := range single.Labels {
			single.States[q] = factor.States[origin]
		}
	}
	c.tiers = []tier{{clusters: slices.Clone(c.clusters)}}
	return c, nil
}

func (c *clustering) last() tier { return c.tiers[len(c.tiers)-1] }

func (c *clustering) hold(bytes int64) error {
	c.held += bytes
	return c.account.Use(0, c.held)
}

// add makes a cluster of the trim part of an automaton, which is given packed and unpacked.
func (c *clustering) add(packed *automaton.Automaton, unpacked *model.Automaton) (*cluster, error) {
	err := c.hold(packed.TrimSize() + automaton.UnpackedSize(packed))
	if err != nil {
		return nil, err
	}
	trim, origin := c.trimmed(packed)
	added := &cluster{Labelled: replay.Labelled{Automaton: automaton.Unpack(c.packed.Grid, trim), Labels: origin}, packed: trim}
	added.confirm = func() error {
		err := replay.ConfirmTrim(c.meter, unpacked, c.caps(packed), added.Labelled)
		return confirmed(err, "a factor of the result does not mark what the specification does")
	}
	c.clusters = append(c.clusters, added)
	return added, nil
}

// caps returns the degrees at which [synthesis.trimmed] caps the ways into the states of an automaton.
func (s *synthesis) caps(a *automaton.Automaton) []fd.Degree {
	if s.relaxed() {
		a = a.Generated()
	}
	return automaton.UnpackMarking(s.packed.Grid, a.MarkCoreachable())
}

// above returns some clusters without the edges under a floor: packed, and as the plants of a model.
func (s *synthesis) above(f floor, clusters []*cluster) (packed []*automaton.Automaton, m *model.Model) {
	m = modelop.With(s.model)
	for _, c := range clusters {
		a := c.packed
		if f.ranks != nil {
			a = cuts.OnlyArcs(a, func(d automaton.Degree) bool { return !fd.Leq(c.packed.Row(d), f.ranks) })
		}
		packed = append(packed, a)
		m.Automata = append(m.Automata, automaton.Unpack(s.packed.Grid, a))
	}
	return packed, m
}

// raise adds a tier with the clusters of the last, and a floor of at least a degree.
func (c *clustering) raise(degree fd.Degree) {
	c.tiers = append(c.tiers, tier{c.newFloor(degree.Join(c.last().floor.degree)), c.last().clusters})
}

// merge replaces some clusters of the last tier by their product. If maxArcs is not 0, more give [dfa.ErrCostly].
func (c *clustering) merge(clusters []*cluster, maxArcs int) (*cluster, error) {
	last := &c.tiers[len(c.tiers)-1]
	factors, factored := c.above(last.floor, clusters)
	factored.Epsilon = model.EpsilonComputed
	building := c.meter.Open()
	defer building.Close()
	product, tuples, err := c.product(factors, automaton.Alphabet(factors...), maxArcs, &building)
	if err == nil {
		err = c.hold(product.Size() + automaton.UnpackedSize(product) + 4*int64(len(tuples)))
	}
	if err != nil {
		return nil, err
	}
	unpacked := automaton.Unpack(c.packed.Grid, product)
	merged, err := c.add(product, unpacked)
	if err != nil {
		return nil, err
	}
	confirmTrim := merged.confirm
	merged.confirm = func() error {
		return c.together(confirmTrim, func() error { return c.verifyProduct(unpacked, tuples, factored) })
	}
	merged.floor = last.floor.degree
	for _, each := range clusters {
		merged.members = append(merged.members, each.members...)
	}
	others := slices.DeleteFunc(slices.Clone(last.clusters), func(each *cluster) bool { return slices.Contains(clusters, each) })
	last.clusters = append(others, merged)
	return merged, nil
}

func automataOf(clusters []*cluster) (automata []*model.Automaton) {
	for _, c := range clusters {
		automata = append(automata, c.Automaton)
	}
	return automata
}

// inResult returns a cluster with every string up to its floor.
func (c *cluster) inResult() *model.Automaton {
	if c.floor.IsZero() {
		return c.Automaton
	}
	return withEveryString(c.Automaton, c.floor)
}

// conflicting returns the clusters of the last tier that are to blame for a witness against nonblocking. Its model has
// some clusters and then a supervisor, and supervised says that this is to blame too.
func (c *clustering) conflicting(r *refutation, clusters []*cluster) (blamed []*cluster, supervised bool, err error) {
	positions, err := blocking.Conflicting(c.meter, r.model, r.Witness)
	for _, each := range c.last().clusters {
		has := func(i int) bool { return i < len(clusters) && slices.Contains(each.members, clusters[i].members[0]) }
		if slices.ContainsFunc(positions, has) {
			blamed = append(blamed, each)
		}
	}
	return blamed, slices.Contains(positions, len(clusters)), err
}

package observe

// Opacity is an inclusion: whatever M can do on its way to a secret state looks like a
// way to a tuple without one. On the left stands M itself, with the secret states of one
// automaton marked. On the right stands the projection of M with the other tuples marked,
// which ignores the unobservable events. It is left nondeterministic, for the antichains.
//
// Automata that share no unobservable event can be projected apart, since any hidden
// moves of one go with any of the other. So only a cluster of automata that such events
// link is written out. A cluster without a secret state allows all that the left side
// does, and is left out.

import (
	"cmp"
	"math"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/internal/support/array"
	"bfdverify/model"
)

// Opaque reduces opacity to one inclusion for each automaton with secret states. The
// account is left charged for them. If mostStates is not 0, it stops at [engine.ErrEffort] where
// a product has more states than about that.
func Opaque(source *model.Model, m *automaton.Model, mostStates int, meter *budget.Meter, account *budget.Account) ([]Reduction, error) {
	public, err := publicProjections(m, mostStates, meter, account)
	if err != nil {
		return nil, err
	}
	decode := func(w engine.Witness) engine.Witness { return Exposure(source, w) }
	var reductions []Reduction
	for i, a := range source.Automata {
		if len(a.Secret) == 0 {
			continue
		}
		r := asPlant(source)
		r.Automata = modelop.As(model.Spec, r.Automata...)
		r.Automata[i].AllMarked = false
		for _, q := range a.Secret {
			r.Automata[i].Marked = append(r.Automata[i].Marked, model.Weight{State: q, Degree: fd.One()})
		}
		r.Automata = append(r.Automata, public...)
		reductions = append(reductions, Reduction{r, model.MarkedContained, decode})
	}
	return reductions, nil
}

// Exposure returns the witness against opacity whose observation is that of another witness's string.
func Exposure(source *model.Model, w engine.Witness) engine.Witness {
	seen := source.Observation.Project(w.String)
	return engine.Witness{String: seen, Other: append([]int32{}, w.String...), Event: engine.NoEvent, Shortest: len(seen) == 0}
}

// publicProjections returns the factors of the right side, as plants.
func publicProjections(m *automaton.Model, mostStates int, meter *budget.Meter, account *budget.Account) (plants []*model.Automaton, err error) {
	all := slices.Concat(m.Plants, m.Specs)
	held := int64(0)
	for _, cluster := range SecretClusters(m) {
		a, err := publicProjection(m, mostStates, meter, cluster, all)
		if err != nil {
			return nil, err
		}
		held += 2 * automaton.UnpackedSize(a)
		if err := account.Use(0, held); err != nil {
			return nil, err
		}
		plants = append(plants, automaton.Unpack(m.Grid, a))
	}
	return plants, nil
}

// SecretClusters returns the clusters that have a secret state.
func SecretClusters(m *automaton.Model) [][]*automaton.Automaton {
	hasSecret := func(a *automaton.Automaton) bool { return a.Secret != nil }
	isPublic := func(cluster []*automaton.Automaton) bool { return !slices.ContainsFunc(cluster, hasSecret) }
	return slices.DeleteFunc(clusters(slices.Concat(m.Plants, m.Specs), m), isPublic)
}

// clusters parts the automata so that no two parts share an unobservable event.
func clusters(automata []*automaton.Automaton, m *automaton.Model) (parts [][]*automaton.Automaton) {
	having := make([][]int, m.Events())
	for i, a := range automata {
		for _, e := range a.Alphabet {
			if m.Hides(e) {
				having[e] = append(having[e], i)
			}
		}
	}
	placed := make([]bool, len(automata))
	for first := range automata {
		var part []*automaton.Automaton
		for queue := []int{first}; len(queue) > 0; queue = queue[1:] {
			if placed[queue[0]] {
				continue
			}
			a := automata[queue[0]]
			placed[queue[0]] = true
			part = append(part, a)
			for _, e := range a.Alphabet {
				queue = append(queue, having[e]...)
				having[e] = nil
			}
		}
		if part != nil {
			parts = append(parts, part)
		}
	}
	return parts
}

// publicProjection projects a cluster. Without the automata that hold it back, a cluster
// can have far more states than the whole model. Either will do, so they take turns.
func publicProjection(m *automaton.Model, mostStates int, meter *budget.Meter, cluster, all []*automaton.Automaton) (*automaton.Automaton, error) {
	const growth = 8
	product, closures := meter.Open(), meter.Open()
	defer product.Close()
	defer closures.Close()
	for size := engine.Tuning.FirstProduct; ; size *= growth {
		for _, factors := range [][]*automaton.Automaton{cluster, all} {
			c := automaton.Composition{Table: m.Table, Factors: markingPublic(factors), Alphabet: automaton.Alphabet(factors...), MaxStates: size}
			if len(all) == 1 || len(cluster) == len(all) && mostStates == 0 {
				c.MaxStates = 0
			}
			p, err := c.Build(&product)
			if err != nil {
				return nil, err
			}
			if p.Depth == automaton.Whole {
				return withoutHidden(p.Automaton, m.Hidden, &closures)
			}
		}
		if mostStates > 0 && size >= mostStates {
			return nil, engine.ErrEffort
		}
	}
}

// markingPublic returns the automata with just those states marked that are not secret.
func markingPublic(automata []*automaton.Automaton) (marked []*automaton.Automaton) {
	for _, a := range automata {
		b := *a
		b.Marked = slices.Repeat([]automaton.Degree{automaton.One}, a.States())
		for q, secret := range a.Secret {
			if secret {
				b.Marked[q] = automaton.Zero
			}
		}
		marked = append(marked, &b)
	}
	return marked
}

// withoutHidden returns an automaton over the observable events whose languages are the
// projections of a's. It has no more states than a: each is the estimate of one state
// alone, which is what that can reach unobserved.
func withoutHidden(a *automaton.Automaton, hidden []bool, account *budget.Account) (*automaton.Automaton, error) {
	b, err := newObserverBuilder(a, hidden, account)
	if err != nil {
		return nil, err
	}
	closures := slices.Repeat([]int32{-1}, a.States())
	closure := func(q int32) (int32, error) {
		steps := 1
		if closures[q] < 0 {
			b.raise(q, a.Row(automaton.One), automaton.One)
			closures[q] = b.settle()
			steps += len(b.key)
		}
		return closures[q], b.work.Spend(steps)
	}
	for q, d := range a.Initial {
		if d == automaton.Zero {
			continue
		}
		c, err := closure(int32(q))
		if err != nil {
			return nil, err
		}
		b.Initial[c] = b.joined(b.Initial[c], b.degrees.Add(a.Row(d)))
	}
	var arcs []automaton.Arc
	for c := int32(0); int(c) < b.States(); c++ {
		arcs, err = b.observableArcs(arcs[:0], c)
		if err != nil {
			return nil, err
		}
		for i := range arcs {
			arcs[i].To, err = closure(arcs[i].To)
			if err != nil {
				return nil, err
			}
		}
		b.addRow(arcs)
	}
	b.Table = b.degrees.Table
	return b.Automaton, b.charge()
}

// observableArcs appends the arcs of an estimate's members, met with the members' degrees.
// They still lead to states of the source.
func (b *observerBuilder) observableArcs(arcs []automaton.Arc, estimate int32) ([]automaton.Arc, error) {
	states, ranks := b.Estimate(estimate)
	for i, q := range states {
		for _, arc := range b.source.From(q) {
			if b.lanes > 0 {
				fd.Meet(b.row, ranks[i*b.lanes:][:b.lanes], b.source.Row(arc.Degree))
				arc.Degree = b.degrees.Add(b.row)
			}
			arcs = append(arcs, arc)
			if !b.degrees.Grown() {
				continue
			}
			err := b.charge()
			if err != nil {
				return nil, err
			}
		}
	}
	return arcs, nil
}

// addRow gives the next state its arcs, and joins those with one event and target.
func (b *observerBuilder) addRow(arcs []automaton.Arc) {
	key := func(a automaton.Arc) int64 { return int64(a.Event)*math.MaxInt32 + int64(a.To) }
	slices.SortFunc(arcs, func(x, y automaton.Arc) int { return cmp.Compare(key(x), key(y)) })
	for i, arc := range arcs {
		if i > 0 && key(arc) == key(arcs[i-1]) {
			last := &b.Arcs[len(b.Arcs)-1]
			last.Degree = b.joined(last.Degree, arc.Degree)
		} else {
			b.Arcs = append(array.Grow(b.Arcs, 1), arc)
		}
	}
	b.Start = append(array.Grow(b.Start, 1), int32(len(b.Arcs)))
}

func (b *observerBuilder) joined(x, y automaton.Degree) automaton.Degree {
	fd.Join(b.row, b.degrees.Row(x), b.degrees.Row(y))
	return b.degrees.Add(b.row)
}

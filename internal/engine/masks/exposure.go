package masks

// Automata that share unobservable events form a cluster, and an estimate is the product of one for each
// cluster. So a secret is exposed exactly when some cluster can be in a secret tuple and in no public one,
// after an observation that the other automata can show too.

import (
	"slices"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
)

// An exposure asks that of one cluster. Its witness is a string of all automata that ends in a secret tuple.
type exposure struct {
	product
	secret, public tuples
	others         []*matrices // reversed
	stages         stageSearch
}

func (s *Solver) exposure(cluster []*automaton.Automaton) question {
	q := &exposure{product: s.product(cluster, generated)}
	outside := slices.DeleteFunc(slices.Concat(s.model.Specs, s.model.Plants), func(a *automaton.Automaton) bool { return slices.Contains(cluster, a) })
	q.others = s.each(nearestFirst(outside, cluster[0]), generated|reversed)
	q.secret, q.public = q.grid.empty(), q.grid.empty()
	q.grid.fill(q.secret, q.setsOf(q.left, func(m *matrices) mask { return m.all }))
	q.grid.fill(q.public, q.setsOf(q.left, publicStates))
	q.secret.remove(q.public)
	seen := func(event int32) bool { return !s.model.Hides(event) }
	q.stages = stageSearch{product: &q.product, hidden: slices.DeleteFunc(slices.Clone(automaton.Alphabet(cluster...)), seen)}
	return question{q.backwards}
}

func publicStates(m *matrices) mask {
	states := m.all
	for q, secret := range m.source.Secret {
		if secret {
			states &^= 1 << q
		}
	}
	return states
}

func (q *exposure) backwards(t turn) (*engine.Witness, error) {
	q.enter(t.band)
	q.findReached(t.band)
	q.stages.beside = system{}
	w, err := q.refine(&q.stages.beside, q, t)
	if w != nil && t.widest == t.narrowest {
		w.String = q.withUnseen(w.String)
	}
	return w, err
}

// withUnseen puts the cluster's unseen events into a string, so that it can end in a secret tuple.
// It follows all ways there backwards, in layers of one event each, and then one of them forwards.
func (q *exposure) withUnseen(events []int32) []int32 {
	type layer struct {
		tuples       // that can go on to a secret one
		event  int32 // into the layer before
	}
	layers := []layer{{q.secret, engine.NoEvent}}
	before := func(event int32) tuples {
		return slices.Clone(q.grid.before(layers[len(layers)-1].tuples, q.left, event))
	}
	for i := len(events); i >= 0; i-- {
		for known := 0; known < len(layers); {
			known = len(layers)
			for _, event := range q.stages.hidden {
				more := before(event)
				if more.join(layers[len(layers)-1].tuples) {
					layers = append(layers, layer{more, event})
				}
			}
		}
		if i > 0 {
			layers = append(layers, layer{before(events[i-1]), events[i-1]})
		}
	}
	whole := []int32{}
	now, stays := q.grid.empty(), q.grid.empty()
	q.grid.fill(now, q.setsOf(q.left, initialStates))
	for i := len(layers) - 1; i > 0; i-- {
		event := layers[i].event
		if !slices.Contains(q.stages.hidden, event) || !stays.meet(now, layers[i-1].tuples) {
			whole = append(whole, event)
			copy(now, q.grid.before(now, q.mirror, event))
		}
	}
	return whole
}

func (q *exposure) run(t turn) (*engine.Witness, error) { return q.stages.run(q.secret, q.public, t) }

func (q *exposure) rejecting(c cut, w *engine.Witness) *matrices {
	mirror := slices.Clone(w.String)
	slices.Reverse(mirror)
	return q.firstRejecting(q.others, &q.stages.beside, c, mirror)
}

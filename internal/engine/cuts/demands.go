package cuts

// A supervisor of supervise.go forbids only what it must beside a K that is trim in every cut. This
// file has the two cases in which it must say more.

import (
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/limit/budget"
)

// Demands are what a supervisor must forbid, beyond what controllability takes from K.
type Demands struct {
	// Nonblocking has the strings that block forbidden. Then K need not be trim.
	Nonblocking bool
	// Complete has all forbidden that G can do and the solution has not, and nothing that G cannot
	// do. Then G and the supervisor generate the solution without K.
	Complete bool
}

// NewDemandingSupervision is [NewSupervision] with some demands.
func NewDemandingSupervision(m *automaton.Model, k *automaton.Automaton, demands Demands) *Supervision {
	s := NewSupervision(m, k)
	s.demands = demands
	// The simulation heeds no marking, and excuses a controllable event that K refuses.
	s.simulates = s.simulates && demands == Demands{}
	if demands.Nonblocking {
		s.spec.universal = k.MarkCoreachable().Universal()
		s.settled = k.AtStart(s.spec.universal)
	}
	return s
}

// NewConflictSupervision is for a K that is the composition of some factors over all events, in cuts where that
// is controllable or, for a complete supervisor, has all that G can do. Only their conflicts can then take
// anything away. The factors stand in for the plants, so a node has a set of each, and none of their product.
func NewConflictSupervision(m *automaton.Model, factors []*automaton.Automaton, demands Demands) *Supervision {
	ofFactors := *m
	ofFactors.Plants = factors
	everything := allowingAll(m.Events())
	everything.Table = m.Table // all tables begin with 0 and 1
	s := NewDemandingSupervision(&ofFactors, everything, demands)
	s.plantsMark, s.simulates = true, false
	s.spec.universal = automaton.Table{} // a state with every string can still block
	for _, factor := range s.plants {
		factor.universal = automaton.Table{}
	}
	return s
}

// Matters is [Supervision.MayLose] for any demands.
func (s *Supervision) Matters(c Cut) bool {
	return s.MayLose(c) || s.demands != Demands{} && c.Min > s.settled[c.Lane]
}

// finish solves the game, and marks as forbidden what is demanded. An error is a limit.
func (b *gameBuilder) finish(demands Demands, meter *budget.Meter) error {
	err := b.solve(meter)
	if err != nil || b.nodes[0].lost || demands == (Demands{}) {
		return err
	}
	for n := range b.nodes {
		b.nodes[n].forbidden = b.nodes[n].lost
	}
	if demands.Complete {
		b.complete()
	}
	return nil
}

// complete adds a move for each event that the wider cuts allow and K does not. If the plant can take
// it, that leads to a forbidden node. Otherwise nothing more is watched.
func (b *gameBuilder) complete() {
	listed := int32(len(b.nodes))
	for q := range int32(b.within.States()) {
		b.nodes = append(b.nodes, position{within: q})
	}
	refused := int32(-1)
	for n := range listed {
		if b.nodes[n].lost || b.nodes[n].settled {
			continue
		}
		b.load(n)
		for _, arc := range b.within.From(b.key[ofWithin]) {
			switch {
			case !b.stepPlants(arc.Event):
				b.addMove(n, arc.Event, listed+arc.To, false)
			case !b.stepSpec(arc.Event):
				if refused < 0 {
					refused = int32(len(b.nodes))
					b.nodes = append(b.nodes, position{lost: true, forbidden: true})
				}
				b.addMove(n, arc.Event, refused, false)
			}
		}
	}
}

package mdd

import (
	"cmp"
	"slices"

	"bfdverify/internal/support/intern"
)

// A System is a relation for each event, grouped for saturation by the first variable
// that each one touches.
type System struct {
	Events []Relation
	first  *stage
	idles  bool // some event is the identity
}

// A labelled is a relation with its event.
type labelled struct {
	event    int32
	relation Relation
}

// A bucket holds the relations that begin at one variable.
type bucket struct {
	variable int
	members  []labelled // ascending
	moves    []Move     // of all members, ascending by From
	events   []int32    // for each move
	index
	tests bool // some move keeps the variable's value, and goes on below
}

// A stage is a bucket and those of the later variables. Equal ones are one stage, so
// systems that agree from a variable on share their work below it.
type stage struct {
	*bucket
	next  *stage
	op    operation // for saturation; the next number is for images
	under []*stage  // by value, as far as known: see [Forest.under]
}

type stageKey struct {
	*bucket
	next *stage
}

// NewSystem returns the system of the relations.
func (f *Forest) NewSystem(events []Relation) *System {
	members := make([]labelled, 0, len(events))
	for event, r := range events {
		if r > Empty {
			members = append(members, labelled{int32(event), r})
		}
	}
	f.Spend(len(events))
	return &System{Events: events, first: f.inserted(nil, members), idles: slices.Contains(events, Identity)}
}

// Reversed returns the system with each step turned round.
func (f *Forest) Reversed(s *System) *System {
	events := make([]Relation, len(s.Events))
	for i, r := range s.Events {
		events[i] = f.Reverse(r)
	}
	return f.NewSystem(events)
}

// inserted returns the stages with more relations, which it may reorder.
func (f *Forest) inserted(st *stage, more []labelled) *stage {
	slices.SortFunc(more, func(a, b labelled) int { return f.list[a.relation].variable - f.list[b.relation].variable })
	var buckets []*bucket
	for len(more) > 0 {
		v, n := f.list[more[0].relation].variable, 1
		for n < len(more) && f.list[more[n].relation].variable == v {
			n++
		}
		for ; st != nil && st.variable < v; st = st.next {
			buckets = append(buckets, st.bucket)
		}
		members := more[:n:n]
		if st != nil && st.variable == v {
			members = append(members, st.members...)
			st = st.next
		}
		buckets = append(buckets, f.bucketOf(v, members))
		more = more[n:]
	}
	f.Spend(4 * len(buckets))
	for _, b := range slices.Backward(buckets) {
		k := stageKey{b, st}
		if f.stages[k] == nil {
			f.stages[k] = &stage{bucket: b, next: st, op: opStages + 2*operation(len(f.stages))}
			f.relations.bytes += 96
		}
		st = f.stages[k]
	}
	return st
}

func (f *Forest) bucketOf(variable int, members []labelled) *bucket {
	slices.SortFunc(members, func(a, b labelled) int { return cmp.Or(int(a.event-b.event), int(a.relation-b.relation)) })
	members = slices.Compact(members)
	f.key = f.key[:0]
	for _, m := range members {
		f.key = append(f.key, m.event, int32(m.relation))
	}
	f.Spend(4 + 2*len(members))
	known, ok := f.buckets[string(intern.Bytes(f.key))]
	if ok {
		return known
	}
	// A counting sort by From keeps the moves of each value in the order of the events.
	ends := make(index, f.sizes[variable]+2)
	for _, member := range members {
		for _, m := range f.list[member.relation].moves {
			ends[m.From+2]++
		}
	}
	for v := 2; v < len(ends); v++ {
		ends[v] += ends[v-1]
	}
	total := ends[len(ends)-1]
	b := &bucket{variable: variable, members: slices.Clone(members), moves: make([]Move, total), events: make([]int32, total), index: ends}
	for _, member := range members {
		for _, m := range f.list[member.relation].moves {
			at := &ends[m.From+1]
			b.moves[*at], b.events[*at] = m, member.event
			b.tests = b.tests || m.From == m.To && m.Rest != Identity
			*at++
		}
	}
	f.buckets[string(intern.Bytes(f.key))] = b
	f.relations.bytes += 192 + 16*len(b.moves) + 4*len(ends) + 8*len(f.key)
	f.Spend(16 + len(b.moves) + len(ends)/8)
	return b
}

// operation returns the name in the cache of firing with saturation from this stage on.
func (s *stage) operation() operation {
	if s == nil {
		return opStep
	}
	return s.op
}

// below returns the stages after a variable, which is this stage's or an earlier one.
func (s *stage) below(variable int) *stage {
	if s != nil && s.variable == variable {
		return s.next
	}
	return s
}

// under returns the stages after a stage's variable, with the rest of each move that
// only tests it for a value.
func (f *Forest) under(st *stage, value int32) *stage {
	if st.under == nil {
		f.Keep(8 * int(f.sizes[st.variable]))
		st.under = slices.Repeat([]*stage{st}, int(f.sizes[st.variable]))
	}
	if st.under[value] == st {
		var tests []labelled
		for i := st.index[value]; i < st.index[value+1]; i++ {
			m := st.moves[i]
			if m.To == value && m.Rest != Identity {
				tests = append(tests, labelled{st.events[i], m.Rest})
			}
		}
		st.under[value] = f.inserted(st.next, tests)
	}
	return st.under[value]
}

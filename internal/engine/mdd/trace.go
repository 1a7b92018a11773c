package mdd

// Saturation keeps no distances, but it can be asked why a tuple is in its result. The
// tracer saturates a node again, this time with a log of each growth of its row. The
// first growth that holds the tuple came from a tuple that was there before, by one move
// and by events of the later variables, which the same question finds one level down. So
// a path costs about as much as the nodes that it passes, where breadth-first layers can
// be far larger than the saturated set. It need not be a shortest path.

import (
	"cmp"
	"errors"
	"slices"
)

// A Path is a run of a system: Events[i] leads from Tuples[i] to Tuples[i+1].
type Path struct {
	Events []int32
	Tuples [][]int32
}

// End returns the last tuple.
func (p Path) End() []int32 { return p.Tuples[len(p.Tuples)-1] }

// noEvent marks a growth that is part of the step which made the row.
const noEvent = -1

// A growth is a set that a move added to a row.
type growth struct {
	Move
	event         int32
	source, added Node
}

// A tracer walks a tuple back in time.
type tracer struct {
	*Forest
	tuple []int32
	logs  map[key][]growth // each by target, and then in order of time
	steps []step           // the last first
	bytes int
}

// A step is an event, with the values that it overwrote.
type step struct {
	event int32
	old   []assignment
}

type assignment struct {
	variable int
	value    int32
}

// Trace returns a path of a system from a set to a tuple that it can reach.
func (f *Forest) Trace(from Node, s *System, to []int32) Path {
	t := tracer{Forest: f, tuple: slices.Clone(to), logs: map[key][]growth{}}
	t.unwind(context{s.first, True}, from, Identity, noEvent)
	f.Reserve(t.bytes + len(t.steps)*(4*len(to)+24))
	f.Spend(len(t.steps) * (1 + len(to)/32))
	p := Path{Tuples: [][]int32{to}}
	for _, step := range t.steps {
		before := slices.Clone(p.End())
		for _, a := range step.old {
			before[a.variable] = a.value
		}
		p.Events, p.Tuples = append(p.Events, step.event), append(p.Tuples, before)
	}
	slices.Reverse(p.Events)
	slices.Reverse(p.Tuples)
	return p
}

// unwind takes the tuple from the result of firing r on n back into n. Unless r is no more
// than a part of saturating n, it belongs to an event, and the last step added is that one's.
func (t *tracer) unwind(c context, n Node, r Relation, event int32) {
	if r != Identity || !t.Contains(n, t.tuple) {
		t.unwindRow(c, n, r, event)
	} else if event != noEvent {
		t.steps = append(t.steps, step{event: event})
		t.bytes += 96
		t.Spend(4)
	}
}

func (t *tracer) unwindRow(c context, n Node, r Relation, event int32) {
	v := t.firstVariable(c, n, r)
	log := t.logOf(c, n, r, v)
	for {
		g := t.cause(log, v)
		below := t.descend(c, v, g.To)
		if g.event == noEvent {
			t.unwind(below, g.source, g.Rest, event)
			t.restore(v, g.From)
			return
		}
		t.unwind(below, g.source, g.Rest, g.event)
		t.restore(v, g.From)
	}
}

// restore gives a variable the value that it had before the last step added.
func (t *tracer) restore(v int, value int32) {
	if t.tuple[v] != value {
		last := &t.steps[len(t.steps)-1]
		t.tuple[v] = value
		last.old = append(last.old, assignment{v, value})
	}
}

func (t *tracer) logOf(c context, n Node, r Relation, v int) []growth {
	k := key{op: c.operation(), relation: r, a: n}
	if t.logs[k] == nil {
		run := t.newSaturation()
		run.logged = v
		run.build(unknown, c, n, r)
		slices.SortStableFunc(run.log, func(a, b growth) int { return cmp.Compare(a.To, b.To) })
		t.logs[k] = run.log
		t.bytes += 64 + 24*cap(run.log)
	}
	return t.logs[k]
}

var errNoCause = errors.New("internal error: a reachable tuple has no path")

// cause returns the first growth that holds the tuple.
func (t *tracer) cause(log []growth, v int) growth {
	if len(t.steps)%1024 == 1023 {
		t.Reserve(t.bytes)
	}
	first, _ := slices.BinarySearchFunc(log, t.tuple[v], func(g growth, to int32) int { return cmp.Compare(g.To, to) })
	log = log[first:]
	for i, g := range log {
		last := i+1 == len(log) || log[i+1].To != g.To // and so the cause, without a look
		if g.To == t.tuple[v] && (last || t.Contains(g.added, t.tuple)) {
			return g
		}
	}
	t.Fail(errNoCause)
	return growth{}
}

// StepBack returns a tuple of a set and an event that lead to a tuple. There must be
// such a step. The system comes with its reverse.
func (f *Forest) StepBack(from Node, s, reversed *System, to []int32) (tuple []int32, event int32) {
	tuple = f.Nearest(f.And(f.Image(f.Only(to), reversed), from), to)
	f.Spend(len(s.Events))
	for event, r := range s.Events {
		if tuple != nil && f.Relates(r, tuple, to) {
			return tuple, int32(event)
		}
	}
	f.Fail(errNoCause)
	return nil, noEvent
}

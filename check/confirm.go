package check

import (
	"fmt"

	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/replay"
	"bfdverify/model"
)

// confirm replays a witness in plain arithmetic. One that does not violate the
// property there is an error.
func (q *query) confirm(w engine.Witness) (Witness, error) {
	if q.walker == nil {
		q.walker = replay.NewWalkerFrom(q.source, q.startState)
	}
	p := q.outcome.Property
	if p == model.Safe && w.State == nil {
		w.State = q.forbiddenTuple(w)
	}
	confirmed := newWitness(p, w)
	q.walker.Certify = nil
	if w.Run != nil || q.asked == Symbolic || q.modular {
		q.walker.Certify = func(at replay.Position) (*replay.Certificate, error) { return q.certify(at, &confirmed) }
	}
	left, right, violated, err := q.sides(w)
	if err != nil {
		return Witness{}, err
	}
	if !violated {
		return Witness{}, fmt.Errorf("internal error: the %s engine's witness %q for %s does not replay", q.asked, q.source.EventNames(w.String), p)
	}
	confirmed.Left, confirmed.Right = left, right
	return confirmed, nil
}

func (q *query) sides(w engine.Witness) (left, right fd.Degree, violated bool, err error) {
	if q.worthThinning() {
		return q.thinnedSides(w)
	}
	return q.walker.Sides(q.meter, q.outcome.Property, w)
}

// certify has the symbolic engine find the evidence for pr(Lm_R) at a witness, and notes
// the automata that it blames. Where the diagrams do not fit, a string is left to the
// plain search.
func (q *query) certify(at replay.Position, w *Witness) (*replay.Certificate, error) {
	effort := 0
	if q.goal.EveryCutCounts { // other properties wait for their turns
		effort = q.goal.Effort
	}
	c, err := q.diagrams().Certify(at, effort)
	if at.Run == nil && budget.OutOfRoom(err) && err != engine.ErrEffort {
		q.closeDiagrams()
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	if q.source.Logic == nil {
		w.Blamed = c.Blamed()
	}
	return c, nil
}

func (j *job) startState() model.State {
	j.startOnce.Do(func() { j.start = replay.Start(j.source) })
	return j.start
}

// newWitness returns what an engine has claimed, still without its degrees.
func newWitness(p model.Property, w engine.Witness) Witness {
	return Witness{
		Property: p, String: w.String, Event: w.Event, Shortest: w.Shortest, Run: w.Run,
		Other: w.Other, Loop: w.Loop, OtherLoop: w.OtherLoop, State: w.State,
	}
}

// claimed is the inverse of [newWitness].
func (w *Witness) claimed() engine.Witness {
	return engine.Witness{
		String: w.String, Event: w.Event, Shortest: w.Shortest, Run: w.Run,
		Other: w.Other, Loop: w.Loop, OtherLoop: w.OtherLoop, State: w.State,
	}
}

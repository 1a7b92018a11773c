package check

// The pairs engine is the paper's algorithm: it visits every reachable state
// pair at which L_R is not 0, and tests the conditions there. It applies to
// every model and finds shortest witnesses, but the pairs can be exponentially
// many in the states and the lanes.

import (
	"errors"
	"slices"

	"bfdverify/internal/budget"
	"bfdverify/internal/packed"
	"bfdverify/internal/search"
	"bfdverify/model"
)

// A violation is a pair, and for controllability an event, that breaks the
// property of an outcome.
type violation struct {
	outcome *Outcome
	pair    int
	event   int32
}

// A pairsRun is one search and the outcomes that it is to decide.
type pairsRun struct {
	*job
	*search.Search
	packed *packed.Model
	// local outcomes are decided pair by pair; graph is nonblocking, which
	// needs the whole graph, or nil.
	local []*Outcome
	graph *Outcome
	trial int
	roots []violation // those reported for the empty string
}

var errStopped = &budget.Error{Kind: budget.Interrupted, Detail: "the caller wanted no more violators"}

var errTrial = &budget.Error{Kind: budget.Interrupted, Detail: "the trial of the pairs engine has ended"}

// pairs decides the open outcomes. If trial is not 0, it leaves them open after
// that many pairs.
func (j *job) pairs(trial int) error {
	j.Engine = Pairs
	r := &pairsRun{job: j, packed: j.model, trial: trial}
	for i := range j.Outcomes {
		switch o := &j.Outcomes[i]; {
		case o.Verdict != Unknown:
		case j.byConstruction(o.Property):
			o.Verdict = Holds
		case o.Property == model.Nonblocking:
			r.graph = o
		default:
			r.local = append(r.local, o)
		}
	}
	if r.graph == nil && len(r.local) == 0 {
		return nil
	}
	return r.run()
}

func (r *pairsRun) run() error {
	var err error
	r.Search, err = search.New(r.packed, r.meter, search.Options{Prune: true, Trace: true, Closure: r.graph != nil, SplitRoot: true})
	if err == nil {
		defer r.Close()
	}
	for err == nil && r.Expanded() < r.Len() && (r.graph != nil || len(r.local) > 0) {
		if _, _, err = r.Open(); err == nil {
			err = r.judgeOpen()
		}
		if err == nil && (r.graph != nil || len(r.local) > 0) {
			err = r.Expand(nil)
		}
		if err == nil && r.trial > 0 && r.Len() > r.trial {
			err = errTrial
		}
		r.States = max(r.States, r.Len())
	}
	for _, o := range r.local {
		if err := o.conclude(err); err != nil {
			return err
		}
	}
	if r.graph != nil {
		// What was found before a limit on space may already block for certain.
		if limit, ok := errors.AsType[*budget.Error](err); err == nil || ok && (limit.Kind == budget.States || limit.Kind == budget.Memory) && r.Search != nil && r.Expanded() > 0 {
			if graphErr := r.judgeGraph(err == nil); graphErr != nil {
				err = graphErr
			}
		}
		if err := r.graph.conclude(err); err != nil {
			return err
		}
	}
	if err != nil && !errors.Is(err, budget.ErrLimit) {
		return err
	}
	if r.yield != nil {
		r.Incomplete = err
	}
	return nil
}

// judgeOpen tests the local properties at the open pairs.
func (r *pairsRun) judgeOpen() error {
	if len(r.local) == 0 {
		return nil
	}
	var found [search.MaxPieces][]violation
	pieces, err := r.Visit(func(piece, pair int, c *search.Cursor) {
		for _, o := range r.local {
			if r.yield != nil || !slices.ContainsFunc(found[piece], func(v violation) bool { return v.outcome == o }) {
				if more := r.judge(found[piece], o, pair, c); len(more) > len(found[piece]) {
					found[piece] = more
				}
			}
		}
	})
	if err != nil {
		return err
	}
	for _, violations := range found[:pieces] {
		for _, v := range violations {
			if err := r.report(v, true); err != nil {
				return err
			}
		}
	}
	if r.yield == nil {
		r.local = slices.DeleteFunc(r.local, func(o *Outcome) bool { return o.Verdict == Fails })
	}
	return nil
}

// judge appends the violations of one property at one pair.
func (r *pairsRun) judge(found []violation, o *Outcome, pair int, c *search.Cursor) []violation {
	m := r.packed
	if o.Property == model.Controllable {
		for event, uc := range m.Uncontrollable {
			if uc == packed.Zero || !c.Restricts(event) {
				continue
			}
			for lane, rank := range m.Row(uc) {
				if plant, spec := c.After(event, lane); min(rank, plant) > spec && c.Ranks(lane).Spec > spec {
					found = append(found, violation{o, pair, int32(event)})
					break
				}
			}
		}
		return found
	}
	for lane := range m.Lanes {
		l := c.Ranks(lane)
		if o.Property == model.Contained && l.Spec > l.Plant ||
			o.Property == model.MarkedContained && l.SpecMarked > l.PlantMarked ||
			o.Property == model.Closed && l.SpecMarked != min(l.Spec, l.PlantMarked) {
			return append(found, violation{o, pair, -1})
		}
	}
	return found
}

// judgeGraph finds the blocking pairs. The first is known to be a nearest one
// only if the search is complete.
func (r *pairsRun) judgeGraph(complete bool) error {
	var blocking []int
	for lane := range r.packed.Lanes {
		pairs, err := r.Blocking(lane, r.yield != nil)
		if err != nil {
			return err
		}
		blocking = append(blocking, pairs...)
		slices.Sort(blocking)
		blocking = slices.Compact(blocking)
	}
	for _, pair := range blocking {
		if err := r.report(violation{r.graph, pair, -1}, complete); err != nil {
			return err
		}
	}
	return nil
}

// report replays a violation and passes it on, unless it adds nothing.
func (r *pairsRun) report(v violation, shortest bool) error {
	if r.yield == nil && v.outcome.Verdict == Fails ||
		r.RepeatsRoot(v.pair) && slices.Contains(r.roots, violation{v.outcome, 0, v.event}) {
		return nil
	}
	if v.pair == 0 {
		r.roots = append(r.roots, v)
	}
	w, err := r.fail(v.outcome, r.String(v.pair), v.event, shortest)
	if err != nil || r.yield == nil {
		return err
	}
	if !r.yield(w) {
		return errStopped
	}
	return r.meter.Err()
}

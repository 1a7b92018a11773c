package check

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"sync"

	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/masks"
	"bfdverify/internal/engine/modular"
	"bfdverify/internal/engine/symbolic"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/replay"
	"bfdverify/mat"
	"bfdverify/model"
)

// A check starts in run.go. There a job makes a query of each property, rules.go says how each
// engine decides it, and choose.go gives it a route and an engine. Every answer ends in
// [query.settle], below.

// A job is the check of one model.
type job struct {
	source    *model.Model
	model     *automaton.Model
	noRoom    error // the limit that has left model nil, and every query unknown
	meter     *budget.Meter
	queries   []query
	requested Engine // by the caller, or Auto
	engine    Engine // the one that decides by strings
	// modular says that the engine is ours to choose, and that there are several automata.
	modular bool
	// flat says that the model is the reduction of one with few automata, and is not modular
	// however many it has.
	flat bool
	// grid, if not nil, has all the degrees of the model, which has no guards. It is that of the model's origin.
	grid      *fd.Grid
	reachable *big.Int
	// shares, if not 0, says among about how many checks the effort for a short witness is shared.
	shares int

	startOnce sync.Once
	start     model.State
	rowsOnce  sync.Once
	rows      map[fd.Degree][]uint32 // the source's degrees, packed
	rowsErr   error

	yield      func(Witness) bool // if all violators are wanted
	yielding   bool               // the caller's code is running
	incomplete error              // what cut the violators short
}

// A query is the work on one property. Its verdict starts Unknown, and only
// [query.settle] changes it.
type query struct {
	*job
	rule     *rule
	outcome  Outcome
	goal     engine.Goal
	cost     engine.Cost
	walker   *replay.Walker
	route    route
	asked    Engine           // the one that was asked last
	symbolic *symbolic.Engine // or nil
	masks    *masks.Solver    // or nil
	listed   map[string]bool  // by [query.listOnce]

	refutedOnMasks bool // that solver has found a witness

	// proxy, if not nil, is the query about another model that has answered this one. Decode
	// translates its witness, unless that model is the flattened one.
	proxy  *query
	decode func(engine.Witness) engine.Witness
}

func (j *job) init(ctx context.Context, m *model.Model, opts Options, yield func(Witness) bool) error {
	j.meter = budget.NewMeter(ctx, opts.Limits)
	return j.prepare(m, opts, yield)
}

// prepare is init for a job that has its meter.
func (j *job) prepare(m *model.Model, opts Options, yield func(Witness) bool) (err error) {
	j.source, j.yield = m, yield
	if j.grid != nil {
		j.model, err = automaton.PackOn(j.grid, m, j.meter)
	} else {
		j.model, err = automaton.PackGuarded(m, j.meter)
	}
	if errors.Is(err, budget.ErrLimit) {
		j.noRoom = err
	} else if err != nil {
		return err
	}
	wanted := opts.Properties
	all := model.Properties()
	if len(wanted) == 0 {
		wanted = m.DefaultProperties()
	}
	for _, p := range wanted {
		if !slices.Contains(all, p) {
			return fmt.Errorf("unknown property %q", p)
		}
	}
	withAll := !slices.ContainsFunc(all, func(p model.Property) bool { return !slices.Contains(wanted, p) })
	j.queries = make([]query, 0, len(wanted))
	for _, p := range all {
		if !slices.Contains(wanted, p) {
			continue
		}
		r, err := ruleFor(p)
		if err != nil {
			return err
		}
		if err := j.admit(p, withAll); err != nil {
			return err
		}
		j.queries = append(j.queries, query{
			job: j, rule: r, outcome: Outcome{Property: p, Verdict: Unknown, Reason: j.noRoom},
			goal:  engine.Goal{ShorteningBudget: engine.Tuning.Glance},
			route: routeOf(m, r),
		})
	}
	return nil
}

// about returns a query about another model that is packed already, within the job's limits. It is
// judged by strings.
func (j *job) about(source *model.Model, packed *automaton.Model, p model.Property) *query {
	r, _ := ruleFor(p) // the caller names one that has a rule
	other := &job{source: source, model: packed, meter: j.meter, requested: j.requested}
	return &query{job: other, rule: r, outcome: Outcome{Property: p, Verdict: Unknown}}
}

// where returns the queries of which a condition is true.
func (j *job) where(condition func(*query) bool) (queries []*query) {
	for i := range j.queries {
		if condition(&j.queries[i]) {
			queries = append(queries, &j.queries[i])
		}
	}
	return queries
}

func (q *query) undecided() bool { return q.outcome.Verdict == Unknown }

// ask settles the query with an engine's entry in its rule.
func (q *query) ask(asked Engine, entry func(*query) (engine.Answer, error)) error {
	q.asked = asked
	answer, err := entry(q)
	if err != nil {
		return err
	}
	return q.settle(answer)
}

func (q *query) askCuts() error { return q.ask(Cuts, q.rule.byCuts) }

func (q *query) solver() modular.Solver {
	return modular.Solver{Model: q.model, Meter: q.meter, Goal: q.goal}
}

// solve answers whether all the questions hold.
func (q *query) solve(questions []modular.Question) (engine.Answer, error) {
	solver := q.solver()
	answer, err := solver.Solve(questions)
	q.cost.Add(solver.Cost)
	return answer, err
}

// settle turns an engine's answer into the outcome. This is the one place that
// says Holds, and it takes a proof to. A witness that has been confirmed stays,
// unless another is.
func (q *query) settle(answer engine.Answer) error {
	o := &q.outcome
	limit := answer.Limit()
	switch claimed := answer.Witness(); {
	case answer.IsProof() && o.Witness == nil:
		o.Verdict, o.Reason = Holds, nil
		return nil
	case claimed != nil && o.Witness != nil && o.Witness.hasStringsOf(claimed):
		o.Witness.Shortest = claimed.Shortest
		return nil
	case claimed != nil:
		w, err := q.confirm(*claimed)
		if err == nil {
			o.Verdict, o.Witness, o.Reason = Fails, &w, nil
			return nil
		}
		limit = err
	case limit == nil:
		return fmt.Errorf("internal error: the %s engine gave no answer for %s", q.asked, o.Property)
	}
	if !errors.Is(limit, budget.ErrLimit) {
		return limit
	}
	if o.Witness == nil {
		o.Reason = limit
	}
	return nil
}

func (w *Witness) hasStringsOf(claimed *engine.Witness) bool {
	return w.Event == claimed.Event && slices.Equal(w.String, claimed.String) && slices.Equal(w.Other, claimed.Other)
}

func (j *job) close() {
	for i := range j.queries {
		j.queries[i].close()
	}
}

func (q *query) close() {
	q.closeDiagrams()
	q.closeMasks()
	q.dismissProxy()
}

// dismissProxy frees what the proxy holds, and counts what it has cost.
func (q *query) dismissProxy() {
	if q.proxy != nil {
		q.proxy.close()
		q.cost.Add(q.proxy.cost)
		q.proxy = nil
	}
}

func (j *job) result() *Result {
	r := &Result{Engine: j.engine, Outcomes: make([]Outcome, len(j.queries)), Reachable: j.reachable, Incomplete: j.incomplete}
	var cost engine.Cost
	for i := range j.queries {
		r.Outcomes[i] = j.queries[i].outcome
		cost.Add(j.queries[i].cost)
		if j.queries[i].asked == Symbolic {
			r.Engine = Symbolic
		}
	}
	r.States = cost.Pairs // the size of a product says more than that of a proof
	if r.States == 0 || r.Engine == Symbolic {
		r.States = cost.Nodes
	}
	if cost.Kernel {
		r.Kernel = mat.Kernel()
	}
	return r
}

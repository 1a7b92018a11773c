package check

// This file chooses among the engines.

import (
	"cmp"
	"slices"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/masks"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// Where the cuts are costly the pairs go first, up to trialPairs of them: enough to find
// an early violation or to finish a small graph.
const trialPairs = 256

// A route is the way in which a property of a model gets to an engine.
type route uint8

const (
	byStrings    route = iota // as it is
	byStates                  // as it is, where that can differ from by strings
	byFlattening              // as a property of plain automata with the model's languages
	byReduction               // as a property of other models, or by a search of its own
	byCapping                 // as strict nonblocking, of R capped at the degree that is asked
)

func routeOf(m *model.Model, r *rule) route {
	switch {
	case r.property == model.Nonblocking && modelop.Relaxed(m):
		return byCapping
	case m.Logic != nil && r.byTuples != nil:
		return byStates
	case m.Logic != nil:
		return byFlattening
	case r.byReduction != nil:
		return byReduction
	case r.byTuples != nil && modelop.StatesMatter(m):
		return byStates
	}
	return byStrings
}

// open returns the undecided queries of a route.
func (j *job) open(r route) []*query {
	return j.where(func(q *query) bool { return q.undecided() && q.route == r })
}

// decide finds every verdict.
func (j *job) decide(asked Engine) error {
	j.requested = cmp.Or(asked, Auto)
	if j.yield != nil { // only pairs can list the violators
		j.requested = Pairs
	}
	if j.noRoom != nil {
		j.giveUp()
		return nil
	}
	j.modular = j.requested == Auto && !j.flat && len(j.source.Automata) >= engine.Tuning.ManyAutomata
	if err := j.byConstruction(); err != nil {
		return err
	}
	if err := j.byTrial(); err != nil {
		return err
	}
	return j.findVerdicts(j.choose())
}

// giveUp ends a job whose model could not be packed. It names the engine that would have begun.
func (j *job) giveUp() {
	j.engine = j.requested
	if j.engine == Auto {
		j.engine = Cuts
	}
	if j.yield != nil {
		j.incomplete = j.noRoom
	}
}

// choose gives each open query to an engine.
func (j *job) choose() (tasks taskList) {
	ofStates := j.open(byStates)
	ofStrings := j.open(byStrings)
	switch j.requested {
	case Pairs:
		tasks.each(ofStates, (*query).askTuples)
		tasks.together(ofStrings, (*job).byPairs)
	case Cuts:
		tasks.each(ofStates, (*query).askTuples)
		tasks.each(ofStrings, (*query).askCuts)
	case Symbolic:
		tasks.together(ofStates, (*job).bySymbolic)
		tasks.together(ofStrings, (*job).bySymbolic)
	case Auto:
		tasks.together(ofStates, (*job).bySymbolicInTurns)
		tasks.each(ofStrings, (*query).askInTurns)
	}
	onDiagrams, flattened := j.splitGuarded()
	tasks.each(onDiagrams, (*query).askUnflattened)
	tasks.together(flattened, (*job).askFlattened)
	tasks.each(j.open(byReduction), (*query).askReduced)
	tasks.each(j.open(byCapping), (*query).askCapped)
	return tasks
}

func (j *job) byConstruction() error {
	for i := range j.queries {
		q := &j.queries[i]
		if q.shapeDecides() && q.rule.byConstruction(j.model) {
			if err := q.settle(engine.Proved()); err != nil {
				return err
			}
		}
	}
	return nil
}

// byTrial lets the pairs go first where the engine is ours to choose and the cuts are costly.
// It notes the engine that the queries by strings end on.
func (j *job) byTrial() error {
	j.engine = j.requested
	if j.requested != Auto {
		return nil
	}
	j.engine = Cuts
	if engine.IsForProof(j.meter.Context()) || !costlyCuts(j.model) {
		return nil
	}
	size := j.trialSize()
	tried := slices.DeleteFunc(j.open(byStrings), (*query).skipsTheCuts)
	if len(tried) == 0 || size == 0 {
		return nil
	}
	if err := j.byPairsUpTo(tried, size); err != nil {
		return err
	}
	if len(j.open(byStrings)) == 0 {
		j.engine = Pairs
		return nil
	}
	for _, q := range tried {
		q.cost.Pairs = 0 // a trial's pairs say nothing
	}
	return nil
}

// costlyCuts reports whether the cuts are so many that even a glance at each can cost more than a
// trial does. For nondeterministic automata fewer will do, since each may take a simulation.
func costlyCuts(m *automaton.Model) bool {
	const manyCuts, manyArcsInAllCuts = 256, 1 << 13
	cuts := int(m.Top()) * m.Lanes
	if cuts > manyCuts {
		return true
	}
	return cuts > 1 && cuts*arcsOf(m) > manyArcsInAllCuts && !deterministic(m)
}

func arcsOf(m *automaton.Model) (arcs int) {
	for _, a := range m.Plants {
		arcs += len(a.Arcs)
	}
	for _, a := range m.Specs {
		arcs += len(a.Arcs)
	}
	return arcs
}

// skipsTheCuts reports whether the cuts engine is likely to do without a look at each cut.
func (q *query) skipsTheCuts() bool {
	return q.rule.allCutsAtOnce != nil && q.rule.allCutsAtOnce(q.model)
}

// trialSize returns how many pairs are cheap enough for a trial. A pair has a vector for each
// automaton in each lane, and shapes that cross can have thousands of lanes. Deterministic
// automata are then better off on diagrams, and small nondeterministic ones on masks.
func (j *job) trialSize() int {
	const mostLanes, mostWork = 16, 1 << 24
	switch {
	case j.model.Lanes <= mostLanes:
		return trialPairs
	case j.modular && deterministic(j.model) || masks.Suits(j.model):
		return 0
	}
	return min(trialPairs, mostWork/max(1, j.shares)/pairWork(j.model))
}

// pairWork returns about how many steps it takes to expand a pair.
func pairWork(m *automaton.Model) int {
	const arcsPerStep = 16 // on the kernels
	work := 1
	for _, a := range slices.Concat(m.Plants, m.Specs) {
		work += m.Lanes * (m.Events() + a.States() + len(a.Arcs)/arcsPerStep)
	}
	return work
}

func deterministic(m *automaton.Model) bool {
	return automaton.Deterministic(m.Plants) && automaton.Deterministic(m.Specs)
}

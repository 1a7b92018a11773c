package check

// This file chooses among the engines.

import (
	"cmp"

	"bfdverify/internal/engine"
)

// With more cuts than manyCuts, even a glance at each can cost more than the
// pairs do. So the pairs go first, up to trialPairs of them: enough to find
// an early violation or to finish a small graph.
const (
	manyCuts   = 256
	trialPairs = 256
)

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
	j.modular = j.requested == Auto && len(j.source.Automata) >= engine.Tuning.ManyAutomata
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
	byStates, byStrings := j.where((*query).openByStates), j.where((*query).openByStrings)
	switch j.requested {
	case Pairs:
		tasks.each(byStates, (*query).askTuples)
		tasks.together(byStrings, (*job).byPairs)
	case Cuts:
		tasks.each(byStates, (*query).askTuples)
		tasks.each(byStrings, (*query).askCuts)
	case Symbolic:
		tasks.together(byStates, (*job).bySymbolic)
		tasks.together(byStrings, (*job).bySymbolic)
	case Auto:
		tasks.together(byStates, (*job).bySymbolicInTurns)
		tasks.each(byStrings, (*query).askCutsOrBoth)
	}
	tasks.together(j.where((*query).openByFlattening), (*job).byFlattening)
	tasks.each(j.where((*query).openApart), (*query).askApart)
	return tasks
}

func (q *query) openByStates() bool { return q.undecided() && q.byStates }

func (q *query) openByFlattening() bool { return q.undecided() && q.flattened }

func (q *query) openApart() bool {
	return q.undecided() && !q.byStates && !q.flattened && q.rule.apart != nil
}

func (q *query) openByStrings() bool {
	return q.undecided() && !q.byStates && !q.flattened && q.rule.apart == nil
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

// byTrial lets the pairs go first where the engine is ours to choose and the cuts are many.
// It notes the engine that the queries by strings end on.
func (j *job) byTrial() error {
	j.engine = j.requested
	if j.requested != Auto {
		return nil
	}
	j.engine = Cuts
	if int(j.model.Top())*j.model.Lanes <= manyCuts {
		return nil
	}
	tried := j.where((*query).worthTrial)
	if len(tried) == 0 {
		return nil
	}
	if err := j.byPairsUpTo(tried, trialPairs); err != nil {
		return err
	}
	if len(j.where((*query).openByStrings)) == 0 {
		j.engine = Pairs
		return nil
	}
	for _, q := range tried {
		q.cost.Pairs = 0 // a trial's pairs say nothing
	}
	return nil
}

func (q *query) worthTrial() bool {
	return q.openByStrings() && (q.rule.allCutsAtOnce == nil || !q.rule.allCutsAtOnce(q.model))
}

func (q *query) askCutsOrBoth() error {
	if q.modular {
		return q.takeTurns()
	}
	return q.askCuts()
}

package check

import (
	"errors"
	"slices"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/masks"
	"bfdverify/internal/limit/budget"
)

// This file lets searches take turns, where any of them may be the first to finish. Turns are
// counted in steps, so no witness depends on the clock.

// A contender is one engine at work on one query.
type contender struct {
	*query
	ask    func(*query) error
	effort func(round int) int
}

// takeTurns goes round the contenders, until one has had a turn that ends the contest. One
// that stops for another reason than its effort drops out. The last one left takes what it needs.
func takeTurns(contenders []contender, ends func(contender) bool) error {
	for round := 0; len(contenders) > 0; round++ {
		for i := 0; i < len(contenders); {
			c := contenders[i]
			c.goal.Effort = 0
			if len(contenders) > 1 {
				c.goal.Effort = c.effort(round)
			}
			err := c.ask(c.query)
			if err != nil || ends(c) {
				return err
			}
			if c.gaveWay() {
				i++
			} else {
				contenders = slices.Delete(contenders, i, i+1)
			}
		}
	}
	return nil
}

func (q *query) gaveWay() bool { return errors.Is(q.outcome.Reason, engine.ErrEffort) }

// askInTurns gives the cuts engine a glance. Then it and, for a modular model, the symbolic engine have
// turns, each twice as long as the other's last, until one decides or all have met a limit.
//
// Diagrams judge a nondeterministic spec by determinising each cut, and are then no likelier
// to win than the cuts are. So there the turns start short, and end when they are spent.
//
// So do they where the masks suit. Those mostly win, and go before even a glance at costly cuts, but
// they know no simulations. Their turns are longer by what it costs the others to list the cuts.
func (q *query) askInTurns() error {
	const shorter, stepsPerRank = 32, 16
	first := engine.Tuning.FirstEffort
	onMasks := masks.Suits(q.model) && !q.skipsTheCuts()
	if onMasks || q.modular && !automaton.Deterministic(q.model.Specs) {
		first = 1 + first/shorter
		q.goal.EveryCutCounts = true
	}
	ofCuts := func(round int) int {
		if round == 0 {
			return engine.Tuning.GlanceEffort
		}
		return first << (2 * round)
	}
	contenders := []contender{{q, (*query).askCuts, ofCuts}}
	if onMasks {
		listing := stepsPerRank * len(q.model.Ranks)
		contenders = append(contenders, contender{q, (*query).askMasks, func(round int) int { return (4*first + listing) << (2 * round) }})
		if costlyCuts(q.model) {
			slices.Reverse(contenders)
		}
	}
	if q.modular {
		contenders = append(contenders, contender{q, (*query).askSymbolicOrFree, func(round int) int { return first << (2*round + 1) }})
	}
	return takeTurns(contenders, func(contender) bool { return !q.undecided() || !budget.OutOfRoom(q.outcome.Reason) })
}

// askSymbolicOrFree leaves the room to the other engine if the diagrams do not fit.
func (q *query) askSymbolicOrFree() error {
	err := q.askSymbolic()
	if q.undecided() && !q.gaveWay() {
		q.closeDiagrams()
	}
	return err
}

// bySymbolicInTurns is bySymbolic, but while the first query is long in the work, each of
// the others has short turns on diagrams of its own.
func (j *job) bySymbolicInTurns(queries []*query) error {
	const shortTurnsPerTurn = 8
	long := func(round int) int { return engine.Tuning.FirstEffort << round }
	short := func(round int) int { return 1 + long(round)/shortTurnsPerTurn }
	first, others := queries[0], queries[1:]
	contenders := []contender{{first, (*query).askSymbolic, long}}
	for _, q := range others {
		contenders = append(contenders, contender{q, (*query).askSymbolic, short})
	}
	for _, q := range queries {
		q.goal.EveryCutCounts = true
	}
	err := takeTurns(contenders, func(c contender) bool { return c.query == first && !first.gaveWay() })
	for i := 0; i < len(others) && err == nil; i++ {
		q := others[i]
		if q.undecided() {
			q.closeDiagrams()
			q.symbolic = first.diagrams()
			q.goal.Effort = 0
			err = q.askSymbolic()
		}
	}
	return err
}

package synth

// The sets of states of a product are the products of its factors' sets, so a cut is first solved one
// factor at a time. A factor's game has its trim part in place of K, and for G only the plants that
// have no other events. That asks for less and offers more than the whole does.
//
// So if no factor loses anything, the strings that all their trim parts have are controllable, or
// normal. They are the cut of pr(K), unless the product blocks where no factor does.
//
// Where nonblocking is asked only to a degree, nothing is trimmed. In a cut that keeps the degree the games then
// forbid what blocks, and in any other they have all states marked.
//
// If a factor does lose, and the plants that were left out can always take their uncontrollable
// events, the solution of the whole is one of the factor's game too, and must lose as much. For a
// normal one the unobservable events of those plants do not count, if the factor has none of them:
// the supervisors do not see them, and any that the factor takes leave those plants as they are.

import (
	"errors"
	"slices"

	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/limit/budget"
)

// A factor's game may be larger than the first look at the whole, which would be larger still.
const factorTrials = 16

// A game remembers its outcomes. It has only some of the model's degrees, so many cuts are the same to it.
type game struct {
	*cuts.Supervision
	outcomes memo[gameKey]
}

type gameKey struct {
	cut    string
	within solution
}

// outcome returns what the game loses in a cut.
func (g *game) outcome(cut cuts.Cut, within solution, meter *budget.Meter) firstLook {
	const mostStates = 64 // keeps the memory to a few megabytes
	return g.outcomes.get(gameKey{g.Key(cut), within}, func() (look firstLook, small bool) {
		look.solution, look.loss, look.err = g.Solve(cut, within, meter, trialNodes*factorTrials)
		return look, look.solution == nil || look.solution.States() <= mostStates
	})
}

// A factorGame is that of one factor of K.
type factorGame struct {
	factor *automaton.Automaton
	whole  *automaton.Automaton // the factor over all events, and trim unless nonblocking is relaxed
	// finishing is for the cuts that must be nonblocking, and generating for any others.
	finishing, generating *game
	leftOut               []*plantGame
	// entangled says that one of those has an unobservable event of the factor.
	entangled bool
	gaps      cuts.Gaps // of its trim part, if that need only be controllable
}

// A plantGame has a plant in place of K, and no other. If it loses nothing, the plant can take its
// uncontrollable events after each of its strings.
type plantGame struct {
	*game
	plant *automaton.Automaton
}

// factorGames has the games of the factors in use, or none if K has just one.
type factorGames struct {
	factors []*factorGame
	made    map[*automaton.Automaton]*factorGame
	// watched has the factors that a supervisor has been seen to make block. They play without an uncontrollable event too.
	watched map[*automaton.Automaton]bool
	plants  []*plantGame
	// onlyEmpty is for the cuts in which a factor does not start, so that epsilon one leaves K just the empty string.
	onlyEmpty *cuts.Supervision
	account   budget.Account
	held      int64
}

// newFactorGames returns none yet. Their account is to be closed.
func (s *synthesis) newFactorGames() factorGames {
	games := factorGames{made: map[*automaton.Automaton]*factorGame{}, watched: map[*automaton.Automaton]bool{}, account: s.meter.Open()}
	if s.packed.EpsilonOne {
		nothing := &automaton.Automaton{Table: s.packed.Table, Alphabet: s.packed.AllEvents(), Start: []int32{0}}
		games.onlyEmpty = cuts.NewDemandingSupervision(s.strict(s.packed), nothing.MarkingEmptyString(), s.demands())
	}
	return games
}

// useFactors makes the games of those factors that have none yet. The others remember their outcomes.
func (c *cutSolver) useFactors(factors []*automaton.Automaton) (err error) {
	c.factors = nil
	if len(factors) == 1 {
		return nil
	}
	for _, plant := range c.packed.Plants[len(c.plants):] {
		whole, err := c.overAllEvents(plant.Generated())
		if err != nil {
			return err
		}
		c.plants = append(c.plants, c.newPlantGame(plant, whole))
	}
	for _, factor := range factors {
		if c.made[factor] == nil {
			c.made[factor], err = c.newFactorGame(factor)
		}
		if err != nil {
			return err
		}
		c.factors = append(c.factors, c.made[factor])
	}
	return nil
}

// overAllEvents gives an automaton loops for the events that it ignores, and trims it.
func (c *cutSolver) overAllEvents(a *automaton.Automaton) (*automaton.Automaton, error) {
	building := c.meter.Open()
	defer building.Close()
	whole, err := automaton.Composition{Table: c.packed.Table, Factors: []*automaton.Automaton{a}, Alphabet: c.packed.AllEvents()}.Build(&building)
	if err != nil {
		return nil, err
	}
	c.held += whole.Size() + whole.TrimSize()
	err = c.account.Use(0, c.held)
	if err != nil {
		return nil, err
	}
	trim, _ := c.trimmed(whole.Automaton)
	return trim, nil
}

func startsIn(cut cuts.Cut, a *automaton.Automaton) bool {
	return slices.ContainsFunc(a.Initial, func(d automaton.Degree) bool { return cut.Keeps(a.Table, d) })
}

func (s *synthesis) newPlantGame(plant, whole *automaton.Automaton) *plantGame {
	alone := *s.packed
	alone.Plants = nil
	alone.Uncontrollable = slices.Clone(alone.Uncontrollable)
	for _, event := range s.model.Observation.Unobservable {
		if s.normal {
			alone.Uncontrollable[event] = automaton.Zero
		}
	}
	return &plantGame{&game{Supervision: cuts.NewSupervision(&alone, whole)}, plant}
}

func (c *cutSolver) newFactorGame(factor *automaton.Automaton) (g *factorGame, err error) {
	g = &factorGame{factor: factor}
	g.whole, err = c.overAllEvents(factor)
	played := g.whole
	if err == nil && c.packed.EpsilonOne { // the events that it ignores may not happen, and so must not unmark its empty string
		played, err = c.overAllEvents(factor.MarkingEmptyString())
	}
	if err != nil {
		return nil, err
	}
	own := *c.strict(c.packed)
	own.Plants = nil
	hiddenInFactor := func(event int32) bool { return c.packed.Hides(event) && slices.Contains(factor.Alphabet, event) }
	for _, p := range c.plants {
		if len(automaton.Alphabet(p.plant, factor)) == len(factor.Alphabet) {
			own.Plants = append(own.Plants, p.plant)
		} else {
			g.leftOut = append(g.leftOut, p)
			g.entangled = g.entangled || c.normal && slices.ContainsFunc(p.plant.Alphabet, hiddenInFactor)
		}
	}
	// A supervisor that also forbids what blocks can stand in a composition without a product.
	demands := cuts.Demands{Complete: c.normal, Nonblocking: c.composes || c.relaxed()}
	g.finishing = &game{Supervision: cuts.NewDemandingSupervision(&own, played, demands)}
	if c.relaxed() {
		g.generating = &game{Supervision: cuts.NewDemandingSupervision(&own, played.Generated(), demands)}
	}
	if !c.forbidsBlocking() {
		g.gaps = cuts.GapsOf(played, own.Uncontrollable, own.Table, c.meter)
	}
	return g, nil
}

// play returns what a factor must give up in a cut, and whether the whole must too.
func (c *cutSolver) play(g *factorGame, cut cuts.Cut, within solution) (look firstLook, binds bool) {
	game := g.generating
	if c.mustFinish(cut) {
		game = g.finishing
	}
	matters := game.MayLose(cut) || c.relaxed() && game.Matters(cut) || c.watched[g.factor] && within != nil
	if !matters || within == nil && g.gaps.Complete(cut) {
		return look, false
	}
	look = game.outcome(cut, within, c.meter)
	if look.err == nil && look.loss != cuts.LosesNothing {
		binds, look.err = c.binds(g, cut)
	}
	return look, binds
}

// binds reports whether the whole must lose in a cut what a factor's game does. An error is a limit.
func (s *synthesis) binds(g *factorGame, cut cuts.Cut) (bool, error) {
	for _, p := range g.leftOut {
		if !startsIn(cut, p.plant) || g.entangled {
			return false, nil
		}
		look := p.outcome(cut, nil, s.meter)
		if look != (firstLook{}) {
			return false, look.err
		}
	}
	return true, nil
}

// lookAtFactors returns the first loss of a factor that binds the whole, or that nothing is lost. If it
// finds neither, it has not decided.
func (c *cutSolver) lookAtFactors(cut cuts.Cut, within solution) (look firstLook, decided bool) {
	if slices.ContainsFunc(c.factors, func(g *factorGame) bool { return !startsIn(cut, g.whole) }) {
		look.loss = cuts.LosesAll
		if c.onlyEmpty != nil {
			look.solution, look.loss, look.err = c.onlyEmpty.Solve(cut, within, c.meter, 0)
		}
		return look, true
	}
	harmless, large := c.factors != nil, false
	for _, g := range c.factors {
		look, binds := c.play(g, cut, within)
		if binds || look.err != nil && !errors.Is(look.err, cuts.ErrManyNodes) {
			look.partial = true
			return look, true
		}
		harmless, large = harmless && look.err == nil && look.loss == cuts.LosesNothing, large || look.err != nil
	}
	switch {
	case c.whole == nil && large:
		return firstLook{err: errNeedsProduct}, true
	case c.whole == nil && !harmless:
		return c.lookAtCeiling(cut), true
	case c.whole == nil, !c.mustFinish(cut), c.forbidsBlocking() && !harmless:
		return firstLook{}, harmless
	case c.forbidsBlocking():
		return c.lookAtConflicts(cut, within), true
	}
	claims := cuts.TakesForced
	if harmless {
		claims |= cuts.Nonblocking
	}
	return firstLook{}, c.whole.walker.Shows(claims, cut, within, c.meter)
}

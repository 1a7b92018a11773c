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
	"fmt"
	"slices"

	"bfdverify/internal/analysis/blame"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// A factor's game may be larger than the first look at the whole, which would be larger still.
const factorTrials = 16

// A factorGame is that of one factor of K.
type factorGame struct {
	*game
	leftOut []*plantGame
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

// factorGames has those of all factors, for the cuts that must be nonblocking and for any others.
type factorGames struct {
	finishing, generating []factorGame
	wholes                []*automaton.Automaton // the factors over all events, and trim unless nonblocking is relaxed
	// onlyEmpty is for the cuts in which one of those does not start, so that epsilon one leaves K just the empty string.
	onlyEmpty *cuts.Supervision
}

// newFactorGames returns those of the factors of K, or none if it has just one.
func (s *synthesis) newFactorGames(factors []*automaton.Automaton, account *budget.Account) (games factorGames, err error) {
	if len(factors) == 1 {
		return games, nil
	}
	size := int64(0)
	// overAllEvents gives an automaton loops for the events that it ignores, and trims it.
	overAllEvents := func(a *automaton.Automaton) (*automaton.Automaton, error) {
		building := s.meter.Open()
		defer building.Close()
		whole, err := automaton.Composition{Table: s.packed.Table, Factors: []*automaton.Automaton{a}, Alphabet: s.packed.AllEvents()}.Build(&building)
		if err != nil {
			return nil, err
		}
		size += whole.Size() + whole.TrimSize()
		err = account.Use(0, size)
		if err != nil {
			return nil, err
		}
		trim, _ := s.trimmed(whole.Automaton)
		return trim, nil
	}
	var plants []*plantGame
	for _, plant := range s.packed.Plants {
		whole, err := overAllEvents(plant.Generated())
		if err != nil {
			return games, err
		}
		plants = append(plants, s.newPlantGame(plant, whole))
	}
	for _, factor := range factors {
		whole, err := overAllEvents(factor)
		if err != nil {
			return games, err
		}
		games.wholes = append(games.wholes, whole)
		if s.packed.EpsilonOne { // the events that it ignores may not happen, and so must not unmark its empty string
			whole, err = overAllEvents(factor.MarkingEmptyString())
		}
		if err != nil {
			return games, err
		}
		games.finishing = append(games.finishing, s.newFactorGame(factor, whole, plants))
		if s.relaxed() {
			games.generating = append(games.generating, s.newFactorGame(factor, whole.Generated(), plants))
		}
	}
	if s.packed.EpsilonOne {
		nothing := &automaton.Automaton{Table: s.packed.Table, Alphabet: s.packed.AllEvents(), Start: []int32{0}}
		games.onlyEmpty = cuts.NewDemandingSupervision(s.strict(s.packed), nothing.MarkingEmptyString(), s.demands())
	}
	return games, nil
}

func startsIn(cut cuts.Cut, a *automaton.Automaton) bool {
	return slices.ContainsFunc(a.Initial, func(d automaton.Degree) bool { return cut.Keeps(a.Table, d) })
}

// gamesIn returns the games of a cut.
func (s *synthesis) gamesIn(cut cuts.Cut, games factorGames) []factorGame {
	if s.mustFinish(cut) {
		return games.finishing
	}
	return games.generating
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
	return &plantGame{newGame(cuts.NewSupervision(&alone, whole)), plant}
}

func (s *synthesis) newFactorGame(factor, whole *automaton.Automaton, plants []*plantGame) factorGame {
	var g factorGame
	own := *s.strict(s.packed)
	own.Plants = nil
	hiddenInFactor := func(event int32) bool { return s.packed.Hides(event) && slices.Contains(factor.Alphabet, event) }
	for _, p := range plants {
		if len(automaton.Alphabet(p.plant, factor)) == len(factor.Alphabet) {
			own.Plants = append(own.Plants, p.plant)
		} else {
			g.leftOut = append(g.leftOut, p)
			g.entangled = g.entangled || s.normal && slices.ContainsFunc(p.plant.Alphabet, hiddenInFactor)
		}
	}
	// A supervisor that also forbids what blocks can stand in a composition without a product.
	g.game = newGame(cuts.NewDemandingSupervision(&own, whole, cuts.Demands{Complete: s.normal, Nonblocking: s.composes || s.relaxed()}))
	if !s.forbidsBlocking() {
		g.gaps = cuts.GapsOf(whole, own.Uncontrollable, own.Table, s.meter)
	}
	return g
}

func (s *synthesis) conflictGame(games factorGames) *cuts.Supervision {
	factors := slices.Clone(games.wholes)
	for i := 0; i < len(factors) && s.packed.EpsilonOne; i++ {
		factors[i] = factors[i].MarkingEmptyString()
	}
	return cuts.NewConflictSupervision(s.strict(s.packed), factors, s.demands())
}

// play returns what a factor must give up in a cut, and whether the whole must too.
func (s *synthesis) play(g factorGame, cut cuts.Cut, within solution) (look firstLook, binds bool) {
	matters := g.MayLose(cut) || s.relaxed() && g.Matters(cut)
	if !matters || within == nil && g.gaps.Complete(cut) {
		return look, false
	}
	look = g.outcome(cut, within, s.meter)
	if look.err == nil && look.loss != cuts.LosesNothing {
		binds, look.err = s.binds(g, cut)
	}
	return look, binds
}

// binds reports whether the whole must lose in a cut what a factor's game does. An error is a limit.
func (s *synthesis) binds(g factorGame, cut cuts.Cut) (bool, error) {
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
	lacksStart := func(a *automaton.Automaton) bool { return !startsIn(cut, a) }
	if c.factors.onlyEmpty != nil && slices.ContainsFunc(c.factors.wholes, lacksStart) {
		look.solution, look.loss, look.err = c.factors.onlyEmpty.Solve(cut, within, c.meter, 0)
		return look, true
	}
	games := c.gamesIn(cut, c.factors)
	harmless := games != nil
	for _, g := range games {
		look, binds := c.play(g, cut, within)
		if binds || look.err != nil && !errors.Is(look.err, cuts.ErrManyNodes) {
			look.partial = true
			return look, true
		}
		harmless = harmless && look.err == nil && look.loss == cuts.LosesNothing
	}
	switch {
	case c.k.product == nil, !c.mustFinish(cut), c.forbidsBlocking() && !harmless:
		return firstLook{}, harmless
	case c.forbidsBlocking():
		return c.lookAtConflicts(cut, within), true
	}
	claims := cuts.TakesForced
	if harmless {
		claims |= cuts.Nonblocking
	}
	return firstLook{}, c.k.walker.Shows(claims, cut, within, c.meter)
}

// errManyConflicts is that of a cut whose factors do conflict, in a large game.
var errManyConflicts = fmt.Errorf("the factors conflict: %w", cuts.ErrManyNodes)

// mostWalkedArcs bounds the arcs, times the states of the supervisor, of a walk that diagrams could replace.
const mostWalkedArcs = 1 << 24

// lookAtConflicts is for a cut whose supervisor forbids what blocks, and in which no factor has lost anything.
// Only their conflicts are left.
func (c *cutSolver) lookAtConflicts(cut cuts.Cut, within solution) (look firstLook) {
	affordable := within == nil || within.States()*len(c.k.product.Arcs) <= mostWalkedArcs
	if affordable && c.k.walker.Shows(cuts.Nonblocking, cut, within, c.meter) {
		return look
	}
	look.solution, look.loss, look.err = c.conflicts.Solve(cut, within, c.meter, trialNodes)
	if !errors.Is(look.err, cuts.ErrManyNodes) || blame.IsTrial(c.ctx) {
		return look
	}
	m := c.crispCut(cut, modelop.With(c.model, modelop.As(model.Plant, modelop.Factors(c.k.factored)...)))
	m.Automata = append(m.Automata, c.unpacked(within))
	w, err := c.disproof(m, model.Nonblocking)
	if w != nil {
		err = errManyConflicts
	}
	return firstLook{err: err}
}

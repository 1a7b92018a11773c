package symbolic

// A guard is made simple by using the tuples that are never reached, which takes a search for each
// event. Where the controlled set has no simple description, as in a puzzle, that search is long
// and gains nothing. The guard is then the preimage of the set itself, which shares most of its
// nodes with the guards of the other events.

import (
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/mdd"
)

// A guardFinder finds the guards of one cut.
type guardFinder struct {
	*cutSynthesis
	controlledSet, ending  mdd.Node
	inControlled, inEnding [][]mdd.Node // their suffixes
	inVain                 int          // the long searches that ended with a large guard
}

// newGuardFinder is given the controlled tuples, and those in which the system ends at once.
func (c *cutSynthesis) newGuardFinder(controlled, ending mdd.Node) *guardFinder {
	return &guardFinder{c, controlled, ending, c.Suffixes(controlled), c.Suffixes(ending), 0}
}

// cutsShort reports whether so many searches were in vain that the others get only a glance.
func (g *guardFinder) cutsShort() bool {
	const tolerated = 2
	return g.inVain >= tolerated || engine.Tuning.LargeGuard == 0
}

// find returns where to allow an event.
func (g *guardFinder) find(event int) (guard mdd.Node) {
	const shortening = 16
	search := func() { guard = g.guard(event, g.inControlled, g.inEnding) }
	if g.cutsShort() {
		if !g.attempt(engine.Tuning.LongSearch/shortening, search) {
			return g.preimage(event)
		}
		return guard
	}
	before := g.Work()
	search()
	if g.Work()-before > engine.Tuning.LongSearch && g.Size(guard) > engine.Tuning.LargeGuard {
		g.inVain++
	}
	return guard
}

// preimage returns where an event has a step into the controlled set, and none out of it.
func (g *guardFinder) preimage(event int) mdd.Node {
	allowed := g.allowed[event]
	unwanted := g.mustDisable(event)
	offered := g.Or(g.Domain(g.forward.Events[event]), unwanted)
	entering := g.Step(g.controlledSet, g.reverse.Events[event])
	off := g.Or(unwanted, g.ending)
	if !g.sure(event) {
		off = g.Or(off, g.leaving(g.controlledSet, event))
	}
	guard := g.Minus(entering, off)
	if !g.Meets(g.Or(g.controlledSet, g.ending), g.Minus(g.And(offered, allowed), guard)) {
		return allowed
	}
	return g.And(allowed, guard)
}

// nearLoss is firstLoss by a glance at the first layers of the search, which spares large guards
// a pass over the whole controlled set. The path is nil if it finds none.
func (c *cutSynthesis) nearLoss(sol *solution) (path *mdd.Path, event int32) {
	const depth = 3
	b := badStates{cutSystem: c.cutSystem, system: c.forward, start: sol.kept, tests: make([]mdd.Node, len(sol.allowed))}
	layers := []mdd.Node{sol.kept}
	for {
		last := layers[len(layers)-1]
		for event, allowed := range sol.allowed {
			b.tests[event] = c.And(c.Minus(last, allowed), c.Domain(c.forward.Events[event]))
		}
		b.bad = c.Any(b.tests)
		if b.bad != mdd.False {
			path = b.backThrough(layers)
			return path, b.event(&question{byEvent: true}, path.End())
		}
		if len(layers) == depth {
			return nil, engine.NoEvent
		}
		layers = append(layers, c.Image(last, c.forward))
	}
}

package masks

// Two properties ask whether some string leads a product to tuples of which none is good. For that the
// strings are read from their ends. The end v of a string has a stage: the tuples from which v can lead to
// a good one are saved, and those others from which it can lead to a bad one are lost. Each run of a
// witness is lost all along, and few tuples are, since they must have no other way.

import (
	"slices"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
)

// A product is some automata, with the tuples that they reach in the widest cut of a band.
type product struct {
	*Solver
	left, right, mirror []*matrices // mirror has those of left, reversed
	grid                tupleGrid
	sets                []mask // scratch: one for each automaton

	widest  cut
	reached tuples
}

func (s *Solver) product(automata []*automaton.Automaton, how reading) product {
	p := product{
		Solver: s, sets: make([]mask, len(automata)),
		left: s.each(automata, how), right: s.each(automata, how|onRight), mirror: s.each(automata, how|reversed),
	}
	p.grid = s.newTupleGrid(automata)
	p.reached = p.grid.empty()
	return p
}

// setsOf returns a set of each automaton.
func (p *product) setsOf(automata []*matrices, set func(*matrices) mask) []mask {
	for i, m := range automata {
		p.sets[i] = set(m)
	}
	return p.sets
}

func initialStates(m *matrices) mask { return m.initial }
func markedStates(m *matrices) mask  { return m.marked }
func liveStates(m *matrices) mask    { return m.live }

func (p *product) enter(b band) {
	for i := range p.left { // other questions share them
		p.in(b.widest, p.left[i])
		p.in(b.widest, p.mirror[i])
		p.in(b.narrowest, p.right[i])
	}
}

// findReached finds the tuples of live states that are reached in the band that has been entered.
func (p *product) findReached(b band) {
	if b.widest != p.widest {
		p.widest = b.widest
		p.grid.fill(p.reached, p.setsOf(p.left, initialStates))
		p.grid.close(p.reached, p.mirror, p.model.AllEvents())
		p.reached.meet(p.reached, p.grid.box(p.setsOf(p.left, liveStates)))
	}
}

// A stage also has the sets of any automata that run beside the product, on the left side.
type stage struct {
	lost, saved tuples
	beside      node
}

// A stageSearch goes through the stages that no others cover.
type stageSearch struct {
	*product
	beside    system
	hidden    []int32 // the events that the product takes unseen, and that no witness lists
	skipEmpty bool    // the empty string is no witness
	stages    []stage
}

// run starts from some bad tuples and some good ones, and returns a witness, or nil if there is none.
func (s *stageSearch) run(bad, good tuples, t turn) (*engine.Witness, error) {
	next := stage{lost: slices.Clone(bad), saved: slices.Clone(good)}
	if !s.beside.startLeft(&next.beside) || !next.lost.meet(next.lost, s.reached) || !s.settle(&next) {
		return nil, nil
	}
	remembered := 0
	if s.skipEmpty { // it is neither judged nor remembered
		remembered = 1
	} else if s.violated(&next) {
		return &engine.Witness{String: []int32{}, Event: engine.NoEvent}, nil
	}
	f := &s.search.frontier
	f.reset(t)
	s.stages = s.stages[:0]
	s.keep(&next, atStart)
	for at, more := f.waiting.pop(); more; at, more = f.waiting.pop() {
		if err := f.spend(1); err != nil {
			return nil, err
		}
		for event := range s.events() {
			if slices.Contains(s.hidden, event) || !s.stepBack(&next, &s.stages[at], event) || !s.subtract(&next, s.stages[remembered:]) {
				continue
			}
			if s.violated(&next) {
				w := &engine.Witness{String: f.stringOf(f.step(at, event)), Event: engine.NoEvent}
				slices.Reverse(w.String)
				return w, nil
			}
			s.keep(&next, f.step(at, event))
		}
	}
	return nil, nil
}

// keep queues a copy of a stage. Its cost is like [system.cost].
func (s *stageSearch) keep(next *stage, from link) {
	const costsPerState, bytesPerStage = 8, 80
	cost := 0
	if s.search.bestFirst {
		cost = costsPerState*next.saved.count()/s.grid.size + s.beside.cost(&next.beside)
	}
	s.search.push(from, cost)
	s.stages = append(s.stages, stage{slices.Clone(next.lost), slices.Clone(next.saved), next.beside})
	s.stageBytes = max(s.stageBytes, int64(len(s.stages))*int64(bytesPerStage+16*s.grid.size))
}

// stepBack sets a stage to the one before another, and reports whether any tuple is lost there.
func (s *stageSearch) stepBack(to, from *stage, event int32) bool {
	to.beside = node{}
	if !s.beside.stepLeft(&to.beside, &from.beside, event) || !to.lost.meet(s.reached, s.grid.before(from.lost, s.left, event)) {
		return false
	}
	copy(to.saved, s.grid.before(from.saved, s.right, event))
	return s.settle(to)
}

// settle closes both sets of a stage under unseen steps, and reports whether any tuple is lost.
func (s *stageSearch) settle(next *stage) bool {
	s.grid.close(next.saved, s.right, s.hidden)
	next.saved.meet(next.saved, s.reached)
	if !next.lost.remove(next.saved) {
		return false
	}
	s.grid.close(next.lost, s.left, s.hidden)
	next.lost.meet(next.lost, s.reached)
	return next.lost.remove(next.saved)
}

// subtract takes out of a stage the tuples that are lost in one which covers it, and reports whether any are left.
func (s *stageSearch) subtract(next *stage, known []stage) bool {
	_ = s.work.Spend(len(known) * (1 + s.grid.size/16)) // the ticker keeps a limit
	for i := range known {
		k := &known[i]
		if k.beside.covers(&next.beside) && k.saved.within(next.saved) && !next.lost.remove(k.lost) {
			return false
		}
	}
	return true
}

// violated reports whether a stage's string is a witness.
func (s *stageSearch) violated(at *stage) bool {
	return s.beside.leftMarks(&at.beside) && s.grid.meets(at.lost, s.setsOf(s.left, initialStates)) && !s.grid.meets(at.saved, s.setsOf(s.right, initialStates))
}

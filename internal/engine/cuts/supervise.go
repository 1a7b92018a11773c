package cuts

// This file finds what a supervisor must forbid in one cut. A supervisor is a crisp deterministic
// automaton C with every state marked, and the cut's supremal language is what K ‖ C marks. So C
// need not know K: it leaves out no string just because that blocks, and once nothing more is to
// be forbidden it allows everything.
//
// A node is the sets of states that one string reaches in K and in each plant, and the state of
// the supervisor of the wider cuts. K is trim, so a node has no violation in its future if the
// supervisor allows everything from there, and K is in a universal state or simulates the plant.
// Nor has one that is in no hazard (hazards.go). Such a node is settled: all its strings are kept,
// and its successors are not built. The rest is the fixed point of Wonham and Ramadge (1987), in game.go.

import (
	"errors"
	"slices"
	"sync"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/support/array"
	"bfdverify/internal/support/intern"
)

// ErrManyNodes reports that a supervisor needs more nodes than the caller cared to build.
var ErrManyNodes = errors.New("the cut has too many sets of states")

// A Supervision is a problem of synthesis, ready to be solved in any cut. It is immutable.
type Supervision struct {
	spec   problem    // K on the right, and on the left a plant
	plants []*problem // each on the right
	// simulates says that the plant on the left of spec is all of G.
	simulates  bool
	plantsMark bool // a node is marked only if the plants are
	demands    Demands
	settled    []uint32          // by lane: the rank up to which K starts in a universal state
	degrees    func() [][]uint32 // all that its automata and events have
}

// NewSupervision takes the plants and the uncontrollability of a model. The automaton k has all
// events, lies within the plants, and is trim in every cut.
func NewSupervision(m *automaton.Model, k *automaton.Automaton) *Supervision {
	control := problem{uc: m.Uncontrollable, table: m.Table, events: m.Events()}
	s := &Supervision{spec: *control.following(k, nil)}
	for _, plant := range m.Plants {
		s.plants = append(s.plants, control.following(plant, nil))
	}
	if len(m.Plants) == 1 && len(m.Plants[0].Alphabet) == m.Events() {
		s.simulates = true
		s.spec.left = m.Plants[0]
		s.spec.leftRoots = s.plants[0].leftRoots
	}
	s.settled = k.AtStart(s.spec.universal)
	s.degrees = sync.OnceValue(func() [][]uint32 {
		var e enumerator
		e.collect(append(slices.Clip(m.Plants), k))
		for _, d := range m.Uncontrollable {
			e.rows = append(e.rows, m.Row(d))
		}
		return e.rows
	})
	return s
}

// MayLose reports whether a supervisor may have anything to forbid in a cut, beyond what those of
// the wider cuts do.
func (s *Supervision) MayLose(c Cut) bool {
	uncontrollable := func(d automaton.Degree) bool { return c.Keeps(s.spec.table, d) }
	return c.Min > s.settled[c.Lane] && slices.ContainsFunc(s.spec.uc, uncontrollable)
}

// Key returns a text that two cuts share exactly if they keep the same degrees of the problem.
func (s *Supervision) Key(c Cut) string {
	degrees := s.degrees()
	kept := make([]byte, len(degrees)/8+1)
	for i, row := range degrees {
		if row[c.Lane] >= c.Min {
			kept[i/8] |= 1 << (i % 8)
		}
	}
	return string(kept)
}

// Solve returns the supervisor of a cut, which lies within that of the wider cuts. A nil
// supervisor allows everything. If maxNodes is not 0, more nodes give [ErrManyNodes].
func (s *Supervision) Solve(c Cut, within *automaton.Automaton, meter *budget.Meter, maxNodes int) (*automaton.Automaton, Loss, error) {
	if within == nil {
		within = allowingAll(s.spec.events)
	}
	account := meter.Open()
	defer account.Close()
	b := s.newBuilder(c, within, meter)
	defer b.release()
	if !b.start() {
		return nil, LosesNothing, nil
	}
	err := b.build(&account, maxNodes)
	if err == nil {
		err = b.finish(s.demands, meter)
	}
	switch {
	case err != nil:
		return nil, LosesNothing, err
	case b.nodes[0].lost:
		return nil, LosesAll, nil
	case !slices.ContainsFunc(b.nodes, func(n position) bool { return n.forbidden }):
		return nil, LosesNothing, nil
	}
	return automaton.Merge(b.supervisor(within)), LosesSome, nil
}

func allowingAll(events int) *automaton.Automaton {
	one := []automaton.Degree{automaton.One}
	a := &automaton.Automaton{Table: automaton.Crisp(), Initial: one, Marked: one, Start: []int32{0, int32(events)}}
	for event := range int32(events) {
		a.Alphabet = append(a.Alphabet, event)
		a.Arcs = append(a.Arcs, automaton.Arc{Event: event, Degree: automaton.One})
	}
	return a
}

// A gameBuilder lists the nodes of one cut.
type gameBuilder struct {
	game
	views    []cutProblem // of the spec, and of each plant
	spec     sets
	plants   []plantSets
	proof    *simulation // or nil
	within   *automaton.Automaton
	rules    *Supervision
	hazards  hazards
	sought   bool // the search for them has started
	knowsAll bool // it has ended

	keys      intern.Table // of the nodes
	key, next []int32      // the supervisor's state, K's set, and each plant's
}

const (
	ofWithin = iota
	ofSpec
	ofPlants
)

// builders has those of small games. A synthesis with triangles plays thousands.
var builders = sync.Pool{New: func() any { return new(gameBuilder) }}

func (s *Supervision) newBuilder(c Cut, within *automaton.Automaton, meter *budget.Meter) *gameBuilder {
	b := builders.Get().(*gameBuilder)
	b.rules, b.within, b.proof = s, within, nil
	b.sought, b.knowsAll = false, false
	b.nodes, b.moves, b.stack = b.nodes[:0], b.moves[:0], b.stack[:0]
	b.keys.Reset()
	b.next = array.Zeroed(b.next, ofPlants+len(s.plants))
	b.views = array.Zeroed(b.views, 1+len(s.plants))
	b.views[0].set(&s.spec, c)
	b.spec.reset(&b.views[0])
	b.plants = slices.Grow(b.plants[:0], len(s.plants))[:len(s.plants)]
	for i := range b.plants {
		b.views[1+i].set(s.plants[i], c)
		b.plants[i].reset(&b.views[1+i])
	}
	if s.simulates && !s.Prunes() {
		b.proof = new(simulation)
		b.proof.confusable.reset(b.spec.cutProblem)
		b.proof.confusable.meter = meter
		b.proof.start(b.spec.cutProblem)
	}
	return b
}

func (b *gameBuilder) release() {
	if b.size() < 4*pooled { // most of the size is that of the supervisor to be made
		builders.Put(b)
	}
}

// start adds the node of the empty string, unless K or G generates no other.
func (b *gameBuilder) start() bool {
	b.next[ofWithin] = int32(slices.Index(b.within.Initial, automaton.One))
	b.next[ofSpec] = b.spec.initial()
	for i := range b.plants {
		p := &b.plants[i]
		b.next[ofPlants+i] = p.initial()
		if b.next[ofPlants+i] == p.empty {
			return false
		}
	}
	if b.next[ofSpec] == b.spec.empty {
		return false
	}
	b.node()
	return true
}

// build follows uncontrollable events first, so that nothing is built beyond a node that they lose.
func (b *gameBuilder) build(account *budget.Account, maxNodes int) error {
	const nodesPerLook = 256
	forced, free := 0, 0 // the next nodes whose events of each kind are to be followed
	for free < len(b.nodes) && !b.nodes[0].lost {
		if maxNodes > 0 && len(b.nodes) > maxNodes {
			return ErrManyNodes
		}
		if (forced+free)%nodesPerLook == 0 {
			err := account.Use(len(b.nodes), b.size())
			if err != nil {
				return err
			}
		}
		if (forced+free+1)%max(1, engine.Tuning.GameTurn) == 0 && b.seekHazards() && b.isSafe(0) {
			b.nodes, b.moves = append(b.nodes[:0], position{settled: true}), b.moves[:0]
			return nil
		}
		if forced < len(b.nodes) {
			b.nodes[forced].settled = b.isSafe(int32(forced)) || b.isSettled(int32(forced))
			b.expand(int32(forced), true)
			forced++
		} else {
			b.expand(int32(free), false)
			free++
		}
	}
	return account.Use(len(b.nodes), b.size())
}

// size counts the supervisor that is made of the game too, and its minimisation.
func (b *gameBuilder) size() int64 {
	bytes := b.hazards.size() + b.spec.size() + b.keys.Size() + 96*int64(len(b.nodes)+len(b.moves)+len(b.within.Arcs))
	for i := range b.plants {
		bytes += b.plants[i].size()
	}
	if b.proof != nil {
		bytes += b.proof.size()
	}
	return bytes
}

func (b *gameBuilder) load(n int32) {
	b.key = append(b.key[:0], intern.Words[int32](b.keys.Key(uint32(n)))...)
}

// node returns the number of the next key.
func (b *gameBuilder) node() int32 {
	n, added := b.keys.Add(intern.Bytes(b.next))
	if added {
		b.nodes = append(array.Grow(b.nodes, 1), position{within: b.next[ofWithin], marked: b.nextIsMarked()})
	}
	return int32(n)
}

func (b *gameBuilder) nextIsMarked() bool {
	marked := b.spec.about(b.next[ofSpec]).marked
	for i := 0; i < len(b.plants) && marked && b.rules.plantsMark; i++ {
		marked = b.plants[i].about(b.next[ofPlants+i]).marked
	}
	return marked
}

func (b *gameBuilder) isSettled(n int32) bool {
	b.load(n)
	state := b.key[ofWithin]
	arcs := b.within.From(state)
	if len(arcs) < b.spec.events || slices.ContainsFunc(arcs, func(a automaton.Arc) bool { return a.To != state }) {
		return false
	}
	if b.spec.about(b.key[ofSpec]).universal {
		return true
	}
	if b.proof == nil {
		return false
	}
	// The simulation may take as much work as the sets have, and a few passes over the arcs.
	b.proof.limit = b.spec.work + engine.Tuning.FirstWork + minProofPasses*b.spec.arcs()
	uncovered := func(g int32) bool { return !b.proof.coversAny(g, b.spec.list(b.key[ofSpec])) }
	return !slices.ContainsFunc(b.plants[0].list(b.key[ofPlants]), uncovered)
}

// expand follows a node's uncontrollable events, or the others.
func (b *gameBuilder) expand(n int32, uncontrollable bool) {
	if b.nodes[n].settled {
		return
	}
	b.load(n)
	for event := int32(0); int(event) < b.spec.events && !b.nodes[n].lost; event++ {
		if b.spec.uncontrollable(event) != uncontrollable {
			continue
		}
		kept := b.stepSpec(event)
		switch {
		case !kept && !uncontrollable || !b.stepPlants(event):
		case kept:
			b.addMove(n, event, b.node(), uncontrollable)
		default:
			b.lose(n, true)
		}
	}
}

// stepSpec sets the supervisor's part of the next key, and K's, and reports whether both allow the event.
func (b *gameBuilder) stepSpec(event int32) bool {
	arcs := b.within.On(b.key[ofWithin], event)
	if len(arcs) == 0 {
		return false
	}
	b.next[ofWithin] = arcs[0].To
	b.next[ofSpec] = b.spec.after(b.key[ofSpec], event)
	return b.next[ofSpec] != b.spec.empty
}

// stepPlants is stepSpec for the plants.
func (b *gameBuilder) stepPlants(event int32) bool {
	for i := range b.plants {
		p, states := &b.plants[i], b.key[ofPlants+i]
		takesPart := len(p.right.Alphabet) == p.events
		if !takesPart {
			_, takesPart = slices.BinarySearch(p.right.Alphabet, event)
		}
		if takesPart {
			states = p.after(states, event)
		}
		if states == p.empty {
			return false
		}
		b.next[ofPlants+i] = states
	}
	return true
}

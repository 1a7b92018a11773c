package cuts

// Most nodes of a large game have nothing to lose ahead of them, because their sets of K's states have grown and stay
// large. Read backwards, that soon shows. The end of a string that leads to a violation is a hazard: the states of K
// from which no run escapes it. Those become fewer as it grows longer, and only the greatest matter. A node that is
// in no hazard is settled.

import (
	"math/bits"
	"slices"

	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/support/bitrows"
)

// A hazard has the nodes at one state of the supervisor whose set of K lies within doomed. The string must also get
// as far as the violation, so that set has a state of spec, and the plant's has one of plant.
type hazard struct{ doomed, spec, plant uint64 }

type waitingHazard struct {
	hazard
	within int32
}

// hazards finds those of a game, a few at a time.
type hazards struct {
	spec, plant wordAutomaton
	into        *automaton.Automaton // the transpose of the wider cuts' supervisor
	// demanded is by event: K violates the game's demands if it refuses that where the plant has it.
	demanded []bool
	found    [][]hazard          // by the supervisor's state
	waiting  [65][]waitingHazard // by how many states are not doomed
	steps    int
}

// start takes the violations themselves. The plant may have more strings than G, and may be nil for all.
func (h *hazards) start(k *cutProblem, plant, within *automaton.Automaton, complete bool) {
	h.spec.set(k.right, k.cut, k.events)
	if plant == nil {
		plant = allowingAll(k.events)
		plant.Table = k.right.Table // all tables begin with 0 and 1
	}
	h.plant.set(plant, k.cut, k.events)
	h.into, h.steps, h.demanded = within.Transposed(), 0, h.demanded[:0]
	for event := range int32(k.events) {
		h.demanded = append(h.demanded, complete || k.uncontrollable(event))
	}
	h.found = slices.Grow(h.found[:0], within.States())[:within.States()]
	for size := range h.waiting {
		h.waiting[size] = h.waiting[size][:0]
	}
	allowed := make([]bool, k.events)
	for x, live := range h.spec.liveUnder(h.into) {
		h.found[x] = h.found[x][:0]
		dead := h.spec.all() &^ live
		h.wait(int32(x), hazard{dead, dead, h.plant.all()})
		clear(allowed)
		for _, arc := range within.From(int32(x)) {
			allowed[arc.Event] = true
		}
		for event := range int32(k.events) {
			refusal := h.before(hazard{plant: h.plant.all()}, event)
			switch {
			case allowed[event]:
				h.wait(int32(x), refusal)
			case k.uncontrollable(event):
				h.wait(int32(x), hazard{h.spec.all(), h.spec.all(), refusal.plant})
			}
		}
	}
}

// before returns the hazard that is one event longer.
func (h *hazards) before(z hazard, event int32) hazard {
	rows := h.spec.on(event)
	doomed := h.spec.all() &^ bitrows.Preimage(rows, ^z.doomed)
	spec := doomed
	if !h.demanded[event] { // else it is a violation too if no run gets further
		spec &= bitrows.Preimage(rows, z.spec)
	}
	return hazard{doomed, spec, bitrows.Preimage(h.plant.on(event), z.plant)}
}

func (h *hazards) wait(within int32, z hazard) {
	h.steps += h.spec.states + h.plant.states
	if z.spec != 0 && z.plant != 0 {
		free := h.spec.states - bits.OnesCount64(z.doomed)
		h.waiting[free] = append(h.waiting[free], waitingHazard{z, within})
	}
}

// find follows the greatest first, until it has taken so many steps in all. It reports whether it has found them all.
func (h *hazards) find(steps int) bool {
	for free := 0; free <= h.spec.states; free++ {
		last := len(h.waiting[free]) - 1
		if last < 0 {
			continue
		}
		if h.steps > steps {
			return false
		}
		z := h.waiting[free][last]
		h.waiting[free] = h.waiting[free][:last]
		h.follow(z)
		free = -1
	}
	return true
}

// follow lengthens a hazard by each event, for those states of the plant that no greater one has.
func (h *hazards) follow(z waitingHazard) {
	found := h.found[z.within]
	for i := 0; i < len(found) && z.plant != 0; i++ {
		h.steps++
		if z.doomed&^found[i].doomed|z.spec&^found[i].spec == 0 {
			z.plant &^= found[i].plant
		}
	}
	if z.plant == 0 {
		return
	}
	h.found[z.within] = append(found, z.hazard)
	for _, arc := range h.into.From(z.within) {
		h.wait(arc.To, h.before(z.hazard, arc.Event))
	}
}

// threaten reports whether some hazard has a node.
func (h *hazards) threaten(within int32, spec, plant uint64) bool {
	for _, z := range h.found[within] {
		if spec&^z.doomed == 0 && spec&z.spec != 0 && plant&z.plant != 0 {
			return true
		}
	}
	return false
}

func (h *hazards) size() (bytes int64) {
	for _, found := range h.found {
		bytes += 24 * int64(1+cap(found))
	}
	for _, waiting := range h.waiting {
		bytes += 32 * int64(cap(waiting))
	}
	return bytes
}

// Prunes reports whether a game soon ends where it has nothing to lose.
func (s *Supervision) Prunes() bool {
	return s.hasHazards() && len(s.plants) == 1 && s.wordPlant() != nil
}

func (s *Supervision) hasHazards() bool {
	return !s.plantsMark && fitsWords(s.spec.right, s.spec.events)
}

// wordPlant returns the plant that the hazards follow, or nil.
func (s *Supervision) wordPlant() *automaton.Automaton {
	if len(s.plants) == 0 || !fitsWords(s.plants[0].right, s.spec.events) {
		return nil
	}
	return s.plants[0].right
}

// seekHazards lets that search take about as long as the nodes have, and reports whether it has just ended.
func (b *gameBuilder) seekHazards() bool {
	const stepsPerMove = 128
	if b.knowsAll || !b.rules.hasHazards() {
		return false
	}
	if !b.sought {
		b.sought = true
		b.hazards.start(b.spec.cutProblem, b.rules.wordPlant(), b.within, b.rules.demands.Complete)
	}
	b.knowsAll = b.hazards.find(stepsPerMove * (len(b.nodes) + len(b.moves)))
	return b.knowsAll
}

// isSafe reports whether a node is known to be in no hazard.
func (b *gameBuilder) isSafe(n int32) bool {
	if !b.knowsAll {
		return false
	}
	b.load(n)
	plant := uint64(1)
	if b.rules.wordPlant() != nil {
		plant = b.plants[0].about(b.key[ofPlants]).signature
	}
	return !b.hazards.threaten(b.key[ofWithin], b.spec.about(b.key[ofSpec]).signature, plant)
}

package explore

// This file decides nonblocking on the graph of pairs. pr(Lm_R) at a string is the
// join of Lm_R over the pairs that its pair can reach, and in one lane a join is a
// maximum. Every member of a strongly connected component has the same maximum.

import (
	"bfdverify/internal/engine/pairs"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/support/array"
)

func (s *search) Blocking(lane int, all bool) (blocking []int, err error) {
	t := tarjan{search: s, lane: lane, cursor: s.pooledCursor(), account: s.meter.Open()}
	defer s.cursors.Put(t.cursor)
	defer t.account.Close()
	t.ticker = budget.Every(4096, t.charge)
	if lane == 0 && s.model.Lanes >= graphLanes {
		s.graph = s.storeGraph(t.cursor)
	}
	s.scratch.extend(s.Len() - s.scratch.n)
	var live pairSet
	if s.model.Crisp() {
		live = s.sweep()
	}
	if live.len() == s.Len() {
		return nil, nil
	}
	for pair := range s.Len() {
		*t.state(uint32(pair)) = 0
		if live != nil && live.has(pair) {
			*t.state(uint32(pair)) = done | s.model.Top()
		}
	}
	for pair := 0; pair < s.Len() && (all || len(blocking) == 0); pair++ {
		if *t.state(uint32(pair)) == 0 {
			if err := t.visit(uint32(pair)); err != nil {
				return nil, err
			}
		}
		rank := *t.state(uint32(pair)) &^ done
		if rank < s.model.Top() && rank < t.load(uint32(pair)).Spec {
			blocking = append(blocking, pair)
		}
	}
	return blocking, nil
}

// A tarjan computes the highest Lm_R that each pair can reach, by Tarjan's search
// for strongly connected components, on successors that are looked up again
// rather than stored. A pair whose value has reached L_R, which it cannot exceed,
// follows no more edges.
type tarjan struct {
	*search
	lane    int
	cursor  *cursor
	open    []uint32 // the pairs of the unfinished components
	path    []frame
	account budget.Account
	ticker  budget.Ticker
}

func (t *tarjan) charge() error { return t.account.Use(0, int64(4*cap(t.open)+16*cap(t.path))) }

type frame struct {
	pair, event, low, value uint32
}

const done = 1 << 31

// state is 0 for a new pair, then 1 + its position in open, then done + its value.
func (t *tarjan) state(pair uint32) *uint32 { return &t.scratch.at(int(pair))[0] }

func (t *tarjan) load(pair uint32) pairs.Ranks {
	if t.graph != nil {
		t.cursor.loadLane(int(pair), t.lane)
	} else {
		t.cursor.load(int(pair))
	}
	return t.cursor.Ranks(t.lane)
}

// follow takes the next edge of the loaded pair. It may lead to -1.
func (t *tarjan) follow(f *frame) (next int, found bool) {
	if t.graph != nil {
		successors := t.graph.from(f.pair)
		if int(f.event) == len(successors) {
			return -1, false
		}
		f.event++
		return int(successors[f.event-1]), true
	}
	event := t.cursor.Kept(int(f.event))
	if event >= t.model.Events() {
		return -1, false
	}
	f.event = uint32(event + 1)
	return t.cursor.Next(event), true
}

// enter starts on a pair, and returns its L_R.
func (t *tarjan) enter(pair uint32) uint32 {
	r := t.load(pair)
	if int(pair) >= t.expanded {
		r.SpecMarked = r.Spec
	}
	t.open = append(array.Grow(t.open, 1), pair)
	*t.state(pair) = uint32(len(t.open))
	t.path = append(array.Grow(t.path, 1), frame{pair, 0, uint32(len(t.open)), r.SpecMarked})
	return r.Spec
}

func (t *tarjan) visit(root uint32) error {
	limit := t.enter(root)
	for len(t.path) > 0 {
		if err := t.ticker.Spend(1); err != nil {
			return err
		}
		f := &t.path[len(t.path)-1]
		next, found := -1, false
		if f.value < limit {
			next, found = t.follow(f)
		}
		if found {
			if next < 0 {
				continue
			}
			switch state := *t.state(uint32(next)); {
			case state == 0:
				limit = t.enter(uint32(next))
			case state&done != 0:
				f.value = max(f.value, state&^done)
			default:
				f.low = min(f.low, state)
			}
			continue
		}
		if f.low == *t.state(f.pair) {
			for _, member := range t.open[f.low-1:] {
				*t.state(member) = done | f.value
			}
			t.open = t.open[:f.low-1]
		}
		t.path = t.path[:len(t.path)-1]
		if len(t.path) > 0 {
			parent := &t.path[len(t.path)-1]
			parent.value, parent.low = max(parent.value, f.value), min(parent.low, f.low)
			limit = t.model.Top()
			if parent.value < limit {
				limit = t.load(parent.pair).Spec
			}
		}
	}
	return nil
}

package cuts

// The simulation proof looks for a relation H between the states of left and of
// right such that, for (g, q) in H and each move of g, q has a move on the same
// event into H. For an inclusion, q must also be marked if g is. For
// controllability a move is excused if its event is controllable and no state
// that a string can reach together with q has it (see confusable.go). No violation
// lies beyond a node (g, S) with a member of S related to g.
//
// H is found on demand and depth-first: each move is matched with one answer, and takes
// the next when that pair is refuted. This takes time linear in the part of the
// product that it visits, which is usually about as large as right. Failing to
// find H proves nothing. Simulation as a test of inclusion, and its use to prune
// antichains, follow Abdulla, Chen, Holík, Mayr and Vojnar (2010).

import (
	"bfdverify/fd"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/support/array"
)

// A simPair is a pair of states that is taken to be in H until it is refuted.
type simPair struct {
	g, q    int32
	arc     int32 // the next arc of g to answer
	matches int32 // 1 + the last of the matches on this pair
	refuted bool
}

// A match answers an arc of left, for one pair, with an arc of right.
type match struct {
	pair, arc, answer int32
	next              int32 // the next arc of right to try
	other             int32 // 1 + the match before it on the same pair
}

type simulation struct {
	*cutProblem
	confusable confusable
	index      pairMap
	diagonal   []int32 // 1 + the number of (g, g), which in an edited copy most pairs are
	pairs      []simPair
	matches    []match
	stack      []int32 // pairs with arcs left to answer
	lost       []int32 // matches on refuted pairs
	work       int
	limit      int // on work

	initial []int32 // the initial states of right
	// So many of left's roots are covered; answers holds the state that covers each.
	covered int
	answers []int32
}

func (s *simulation) start(v *cutProblem) {
	s.cutProblem, s.work, s.limit, s.covered = v, 0, 0, 0
	s.index.reset()
	s.diagonal = array.Zeroed(s.diagonal, v.left.States())
	s.pairs = s.pairs[:0]
	s.matches = s.matches[:0]
	s.stack = s.stack[:0]
	s.lost = s.lost[:0]
	s.initial, s.answers = s.initial[:0], s.answers[:0]
	for _, q := range v.rightRoots {
		if v.inRight.keeps(v.right.Initial[q]) {
			s.initial = append(s.initial, q)
		}
	}
}

func (s *simulation) size() int64 {
	return s.index.size() + s.confusable.size() + int64(20*cap(s.pairs)+20*cap(s.matches)+4*cap(s.stack)+4*cap(s.diagonal))
}

// prove reports whether H covers the initial states. It is undecided if its
// work reaches the limit first.
func (s *simulation) prove() (proved, decided bool) {
	for ; s.covered < len(s.leftRoots); s.covered++ {
		g := s.leftRoots[s.covered]
		if s.entersLeft(s.left.Initial[g], g) {
			q, decided := s.cover(g, s.initial)
			if q < 0 {
				return false, decided
			}
			s.answers = append(s.answers, q)
		}
	}
	return true, true
}

// coversAny reports whether g is known, within the limit, to be related to one
// of the states.
func (s *simulation) coversAny(g int32, states []int32) bool {
	if s.work >= s.limit {
		return false
	}
	q, _ := s.cover(g, states)
	return q >= 0
}

// cover returns one of the ascending states to which g is related, or -1.
func (s *simulation) cover(g int32, states []int32) (q int32, decided bool) {
	// A spec is often an edited copy of its plant, so the namesake goes first.
	for _, namesake := range [...]bool{true, false} {
		for _, q := range states {
			if (q == g) != namesake {
				continue
			}
			c := s.pair(g, q)
			if !s.settle() {
				return -1, false
			}
			if !s.pairs[c].refuted {
				return q, true
			}
		}
	}
	return -1, true
}

// pair returns the number of (g, q), which it takes to be in H if that is plausible.
func (s *simulation) pair(g, q int32) int32 {
	s.work += 4
	c := int32(len(s.pairs))
	if g != q {
		known, added := s.index.add(pairOf(g, q), c)
		if !added {
			return known
		}
	} else if s.diagonal[g] == 0 {
		s.diagonal[g] = c + 1
	} else {
		return s.diagonal[g] - 1
	}
	if s.trivial(g, q) {
		s.pairs = append(array.Grow(s.pairs, 1), simPair{g: g, q: q})
		return c
	}
	plausible := s.plausible(g, q)
	s.pairs = append(array.Grow(s.pairs, 1), simPair{g: g, q: q, arc: s.left.Start[g], refuted: !plausible})
	if plausible {
		s.stack = append(s.stack, c)
	}
	return c
}

// trivial reports whether a pair is in H with no move to answer. Namesakes answer theirs all
// the same, because that proof carries over to more cuts.
func (s *simulation) trivial(g, q int32) bool { return g != q && s.isUniversal(q) }

// plausible tests a pair without looking at its successors.
func (s *simulation) plausible(g, q int32) bool {
	if !s.control() && s.inLeft.keeps(s.left.Marked[g]) && !s.inRight.keeps(s.right.Marked[q]) {
		return false
	}
	event := int32(-1)
	for _, arc := range s.left.From(g) {
		s.work++
		if arc.Event != event && s.entersLeft(arc.Degree, arc.To) {
			event = arc.Event
			if !s.moves(q, event) && (!s.control() || s.uncontrollable(event) || s.confusable.mayMove(q, event)) {
				return false
			}
		}
	}
	return true
}

// settle works until every pair that stands has an answer to each of its
// moves, so that those pairs are in H. It reports false at the limit.
func (s *simulation) settle() bool {
	for len(s.lost) > 0 || len(s.stack) > 0 {
		s.work++
		if s.work >= s.limit {
			return false
		}
		last := len(s.lost) - 1
		if last >= 0 {
			b := s.lost[last]
			s.lost = s.lost[:last]
			s.advance(b)
			continue
		}
		top := s.stack[len(s.stack)-1]
		c := &s.pairs[top]
		if c.refuted || c.arc == s.left.Start[c.g+1] {
			s.stack = s.stack[:len(s.stack)-1]
			continue
		}
		arc := s.left.Arcs[c.arc]
		c.arc++
		// A plausible pair lacks a move only where that is excused.
		if s.entersLeft(arc.Degree, arc.To) && s.moves(c.q, arc.Event) {
			s.matches = append(array.Grow(s.matches, 1), match{pair: top, arc: c.arc - 1, next: -1})
			s.advance(int32(len(s.matches) - 1))
		}
	}
	return true
}

// advance moves a match to its next answer that stands, or refutes its pair.
func (s *simulation) advance(i int32) {
	b := &s.matches[i]
	c, arc := s.pairs[b.pair], s.left.Arcs[b.arc]
	if c.refuted {
		return
	}
	try := func(answer int32) bool {
		reply := s.right.Arcs[answer]
		s.work++
		if !s.inRight.keeps(reply.Degree) {
			return false
		}
		on := s.pair(arc.To, reply.To)
		if s.pairs[on].refuted {
			return false
		}
		b.answer = answer
		b.other = s.pairs[on].matches
		s.pairs[on].matches = i + 1
		return true
	}
	lo, hi := s.span(c.q, arc.Event)
	if b.next < 0 {
		b.next = lo
		if c.g == c.q {
			namesake := s.namesake(lo, hi, arc.To)
			if namesake >= 0 && try(namesake) {
				return
			}
		}
		for answer := lo; answer < hi && s.universal.Ranks != nil; answer++ {
			if s.trivial(arc.To, s.right.Arcs[answer].To) && try(answer) {
				return
			}
		}
	}
	for b.next < hi {
		b.next++
		if try(b.next - 1) {
			return
		}
	}
	s.pairs[b.pair].refuted = true
	for on := s.pairs[b.pair].matches; on != 0; on = s.matches[on-1].other {
		s.lost = append(s.lost, on-1)
	}
}

// namesake returns the arc from lo to hi that leads to a state, or -1. It only
// guides the search, so it may miss among arcs that are not sorted by target.
func (s *simulation) namesake(lo, hi, to int32) int32 {
	for lo < hi {
		switch mid := lo + (hi-lo)/2; {
		case s.right.Arcs[mid].To == to:
			return mid
		case s.right.Arcs[mid].To < to:
			lo = mid + 1
		default:
			hi = mid
		}
	}
	return -1
}

// extent sets, for each lane up to the cut's, the highest rank to which a
// finished proof carries over. Those cuts keep less of left and of uc, so H
// serves them too as long as each keeps the answer to whatever it keeps.
func (s *simulation) extent(upTo []uint32) {
	for lane := range upTo {
		upTo[lane] = s.left.Top()
	}
	need := func(left, right automaton.Degree) {
		l, r := s.left.Row(left)[:len(upTo)], s.right.Row(right)[:len(upTo)]
		if &l[0] == &r[0] { // a degree answers itself in every cut
			return
		}
		for lane, bound := range upTo {
			answer := min(bound, r[lane])
			if r[lane] < l[lane] {
				bound = answer
			}
			upTo[lane] = bound // stored either way, so that there is no branch to guess
		}
	}
	answers := s.answers
	for _, g := range s.leftRoots {
		d := s.left.Initial[g]
		if s.entersLeft(d, g) {
			need(d, s.right.Initial[answers[0]])
			answers = answers[1:]
		}
	}
	for _, b := range s.matches {
		if !s.pairs[b.pair].refuted {
			need(s.left.Arcs[b.arc].Degree, s.right.Arcs[b.answer].Degree)
		}
	}
	for _, c := range s.pairs {
		switch {
		case s.trivial(c.g, c.q):
			fd.Meet(upTo, upTo, s.universal.Row(automaton.Degree(c.q))[:len(upTo)])
		case !s.control() && !c.refuted:
			need(s.left.Marked[c.g], s.right.Marked[c.q])
		}
	}
}

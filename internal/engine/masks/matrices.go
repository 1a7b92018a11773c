package masks

import (
	"slices"

	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/support/bitrows"
)

// A mask is a set of states of one automaton.
type mask = uint64

// mostStates is how many states a mask has room for.
const mostStates = 64

// A reading says how a question reads an automaton.
type reading uint8

const (
	generated    reading = 1 << iota // with all states marked
	prefixClosed                     // with those marked that reach a marked one
	reversed                         // from the end of each string; this applies last
	onRight                          // and so in another cut than on the left
)

// matrices holds an automaton as it is read in one cut at a time. No arc enters a state that is not live.
type matrices struct {
	source  *automaton.Automaton
	reading reading
	all     mask
	first   []int32 // by event of the model: where its rows start, or -1 if it is not in the alphabet
	entries []entry // the arcs, by row
	starts  []int32 // by row: where its entries start

	cut             cut
	rows            []mask // the targets, by event and state
	onward          []mask // the targets on all events, by state
	initial, marked mask
	live            mask // the states that reach a marked one
}

// An entry is an arc of a row.
type entry struct {
	target mask
	degree automaton.Degree
}

func newMatrices(a *automaton.Automaton, how reading, events int) *matrices {
	n := a.States()
	m := &matrices{
		source: a, reading: how, all: 1<<n - 1, first: slices.Repeat([]int32{-1}, events), entries: make([]entry, 0, len(a.Arcs)),
		rows: make([]mask, n*len(a.Alphabet)), onward: make([]mask, n),
	}
	if how&reversed != 0 {
		a = a.Reversed()
	}
	for _, event := range a.Alphabet {
		m.first[event] = int32(len(m.starts))
		for q := range int32(n) {
			m.starts = append(m.starts, int32(len(m.entries)))
			for _, arc := range a.On(q, event) {
				m.entries = append(m.entries, entry{target: 1 << arc.To, degree: arc.Degree})
			}
		}
	}
	m.starts = append(m.starts, int32(len(m.entries)))
	return m
}

func (m *matrices) states() int { return len(m.onward) }

func (m *matrices) size() int64 { return int64(4*len(m.first) + 16*len(m.entries) + 12*len(m.rows)) }

// enter goes to a cut, given the fates in its region, and returns the work that this took.
func (m *matrices) enter(c cut, fates []fate) (work int) {
	if c == m.cut {
		return 0
	}
	m.cut = c
	for row := range m.rows {
		m.rows[row] = targetsOf(m.entries[m.starts[row]:m.starts[row+1]], fates, c.least)
	}
	clear(m.onward)
	for rows := m.rows; len(rows) > 0; rows = rows[m.states():] {
		for q := range m.onward {
			m.onward[q] |= rows[q]
		}
	}
	m.findEnds(fates)
	m.live = m.reaching(m.marked)
	m.initial &= m.live
	for i := range m.rows {
		m.rows[i] &= m.live
	}
	return len(m.entries)/4 + len(m.rows)
}

// targetsOf returns those of the entries that have at least some fate. It gives the processor no branch to guess.
func targetsOf(entries []entry, fates []fate, least fate) (targets mask) {
	for _, e := range entries {
		kept := (int64(least) - 1 - int64(fates[e.degree])) >> 63
		targets |= e.target & mask(kept)
	}
	return targets
}

// findEnds finds the initial and the marked states.
func (m *matrices) findEnds(fates []fate) {
	m.initial, m.marked = m.kept(m.source.Initial, fates), m.all
	if m.reading&generated == 0 {
		m.marked = m.kept(m.source.Marked, fates)
	}
	switch m.reading & (prefixClosed | reversed) {
	case prefixClosed:
		m.marked = m.reaching(m.marked)
	case reversed:
		m.initial, m.marked = m.marked, m.initial
	case prefixClosed | reversed:
		m.initial, m.marked = m.reachedFrom(m.marked), m.initial
	}
}

func (m *matrices) kept(byState []automaton.Degree, fates []fate) (states mask) {
	for q, d := range byState {
		if fates[d] >= m.cut.least {
			states |= 1 << q
		}
	}
	return states
}

// on returns the rows of an event, or nil if that is not in the alphabet.
func (m *matrices) on(event int32) []mask {
	if m.first[event] < 0 {
		return nil
	}
	return m.rows[m.first[event]:][:m.states()]
}

// after returns the successors of some states. An event outside the alphabet leaves them as they are.
func (m *matrices) after(states mask, event int32) mask {
	if m.first[event] < 0 {
		return states
	}
	return bitrows.Image(m.rows[m.first[event]:], states)
}

// reaching returns the states that have a path to some others.
func (m *matrices) reaching(targets mask) mask {
	for targets != m.all {
		more := targets | bitrows.Preimage(m.onward, targets)
		if more == targets {
			break
		}
		targets = more
	}
	return targets
}

// reachedFrom returns the states to which some others have a path.
func (m *matrices) reachedFrom(states mask) mask {
	for fresh := states; fresh != 0; states |= fresh {
		fresh = bitrows.Image(m.onward, fresh) &^ states
	}
	return states
}

// lacking returns the states that cannot take an event of the alphabet.
func (m *matrices) lacking(event int32) mask { return m.all &^ bitrows.Preimage(m.on(event), m.all) }

// universal returns the greatest set of marked states in which each has every event back into the set.
// They mark every string.
func (m *matrices) universal() mask {
	for states := m.marked; ; {
		left := states
		for _, event := range m.source.Alphabet {
			left &= bitrows.Preimage(m.on(event), left)
		}
		if left == states || left == 0 {
			return left
		}
		states = left
	}
}

// accepts reports whether the automaton marks its projection of a string.
func (m *matrices) accepts(s []int32) bool {
	states := m.initial
	for _, event := range s {
		states = m.after(states, event)
	}
	return states&m.marked != 0
}

package vectors

import (
	"math"

	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/limit/budget"
)

// A Problem asks whether Spec is controllable against Plant. The two have one
// alphabet.
type Problem struct {
	Plant, Spec    *automaton.Automaton
	Table          automaton.Table
	Uncontrollable []automaton.Degree // by event, in Table
}

// A Band is the cuts of one lane whose ranks are above Floor and at most Ceiling.
type Band struct {
	Lane           int
	Floor, Ceiling uint32
}

// rank returns a degree as the band sees it: from 0, which none of its cuts
// keeps, to its width, which all do. The map is monotone, so it commutes with
// meets and joins.
func (b Band) rank(t automaton.Table, d automaton.Degree) uint32 {
	return min(max(t.Rank(d, b.Lane), b.Floor), b.Ceiling) - b.Floor
}

// A Violation is a string and an event at which the cut of Rank is uncontrollable.
type Violation struct {
	String []int32
	Event  int32
	Rank   uint32
}

// Progress is how far a search has come.
type Progress struct {
	// Closed means that no cut of the band has a violation shorter than the bound,
	// or than the one given here.
	Closed    bool
	Violation *Violation
	// Proved is the rank up to which the band's cuts have no violation at all.
	Proved uint32
	// Futile means that the backward search can prune nothing, which leaves the
	// forward search no better than the paper's algorithm.
	Futile       bool
	Work, States int
}

// A Search decides the cuts of a band. It can be resumed, and must be closed.
type Search interface {
	// Run searches for a violation shorter than bound, until the work so far
	// reaches the allowance. A step of work takes about as long as following an arc.
	Run(allowance, bound int) (Progress, error)
	Close()
}

// New starts a search on the narrowest ranks that hold the band.
func New(p Problem, b Band, meter *budget.Meter) Search {
	switch width := b.Ceiling - b.Floor; {
	case width <= math.MaxUint8:
		return newSearch[uint8](p, b, meter)
	case width <= math.MaxUint16:
		return newSearch[uint16](p, b, meter)
	}
	return newSearch[uint32](p, b, meter)
}

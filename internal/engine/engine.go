// Package engine holds what all engines have in common: the form of an answer,
// and the sizes at which they change their methods.
package engine

import (
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/replay"
)

// A Witness is where a property fails. It counts for nothing until it has been replayed.
type Witness = replay.Claim

// NoEvent is the Event of a witness against a property of strings alone.
const NoEvent = -1

// An Answer is a proof, a witness or a limit. The zero Answer is none of them,
// and is a fault: that an engine found no witness proves nothing.
type Answer struct {
	proved  bool
	witness *Witness
	limit   error
}

// Proved is the answer of a search that has run to its end without a violation.
func Proved() Answer { return Answer{proved: true} }

// Refuted is the answer of a search that has found a violation.
func Refuted(w Witness) Answer { return Answer{witness: &w} }

// Stopped is the answer of a search that a limit has left undecided.
func Stopped(limit error) Answer { return Answer{limit: limit} }

// IsProof reports whether the property holds.
func (a Answer) IsProof() bool { return a.proved }

// Witness returns the witness, or nil if the answer is not one.
func (a Answer) Witness() *Witness { return a.witness }

// Limit returns the limit, or nil if the answer is not one.
func (a Answer) Limit() error { return a.limit }

// Cost is what an answer took.
type Cost struct {
	Pairs  int  // state pairs or product states enumerated
	Nodes  int  // in the largest other search
	Work   int  // steps, each about as long as following an arc
	Kernel bool // a vector kernel ran
}

// Add takes in the cost of a further search.
func (c *Cost) Add(more Cost) {
	c.Pairs = max(c.Pairs, more.Pairs)
	c.Nodes = max(c.Nodes, more.Nodes)
	c.Work += more.Work
	c.Kernel = c.Kernel || more.Kernel
}

// A Goal says what a search is for. A check first asks for every verdict, and
// only then asks again for shorter witnesses.
type Goal struct {
	// Known is a witness that has been confirmed, or nil. The search then looks
	// only for shorter ones, and answers with Known if it finds none.
	Known *Witness
	// ShorteningBudget is the work that a search may go on for once it has a witness.
	ShorteningBudget int
	// Effort, if not 0, is about the work after which the search gives way to another
	// engine, and stops with [ErrEffort].
	Effort int
	// EveryCutCounts has the symbolic engine give way also where the cuts after the widest are
	// likely to take more than Effort. Otherwise it ends what it has shown that it can do.
	EveryCutCounts bool
	// Ranks, if not nil, keeps the symbolic engine to the cuts of Lane at those ranks, which ascend.
	Lane  int
	Ranks []uint32
}

// ErrEffort is the limit of a search that has spent its [Goal.Effort].
var ErrEffort = &budget.Error{Kind: budget.States, Detail: "the search has had its turn"}

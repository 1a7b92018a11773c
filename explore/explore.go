// Package explore lists the reachable state pairs of a model: the first step of
// the paper's algorithm, and its Table III.
//
// The search is breadth-first and parallel, and its results are the same for
// any number of workers.
package explore

import (
	"context"
	"iter"

	"bfdverify/internal/budget"
	"bfdverify/model"
)

// Limits bounds one computation. The zero Limits sets no bound and uses every
// core; a time limit is the context's deadline. Its fields are:
//
//	Workers   int    goroutines at most; 0 means GOMAXPROCS
//	MaxStates int64  states, pairs or nodes that one search may store
//	MaxMemory int64  bytes that the searches may hold at once
type Limits = budget.Limits

// ErrLimit is wrapped by every error that a limit, a deadline or a cancelled
// context causes.
var ErrLimit = budget.ErrLimit

// A Pair is a reachable pair of a state of G and a state of R.
type Pair struct {
	// String is the first string that reaches the pair, by length and then by
	// the order of the model's events.
	String []int32
	// State is the model's state after String.
	State model.State
	// Next holds, for each event, the position of the pair that it leads to.
	Next []int
}

// Count returns the number of reachable pairs. With an error, it is the number
// found so far.
func Count(ctx context.Context, m *model.Model, limits Limits) (int, error) {
	panic("next commit")
}

// Pairs yields the reachable pairs in the order of their strings. An error
// ends the sequence.
func Pairs(ctx context.Context, m *model.Model, limits Limits) iter.Seq2[Pair, error] {
	panic("next commit")
}

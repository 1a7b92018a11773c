package explore

import (
	"context"
	"errors"
	"iter"

	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/flatten"
	"bfdverify/internal/engine/pairs"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/replay"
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
	meter := budget.NewMeter(ctx, limits)
	p, err := pack(m, meter)
	if err != nil {
		return 0, err
	}
	s, err := newSearch(p, meter, pairs.Options{})
	if err != nil {
		return 0, err
	}
	defer s.Close()
	err = s.Walk(pairs.Visitor{})
	return s.Len(), err
}

// pack packs a model, which it flattens if it has guards or variables.
func pack(m *model.Model, meter *budget.Meter) (*automaton.Model, error) {
	plain, err := flatten.Languages(m, meter)
	if err != nil {
		return nil, err
	}
	return automaton.Pack(plain, meter)
}

// Pairs yields the reachable pairs in the order of their strings. An error
// ends the sequence.
func Pairs(ctx context.Context, m *model.Model, limits Limits) iter.Seq2[Pair, error] {
	return func(yield func(Pair, error) bool) {
		err := walk(ctx, m, limits, yield)
		if err != nil && err != errUnwanted {
			yield(Pair{}, err)
		}
	}
}

// errUnwanted ends a walk whose caller wants no more pairs.
var errUnwanted = errors.New("no more pairs are wanted")

func walk(ctx context.Context, m *model.Model, limits Limits, yield func(Pair, error) bool) error {
	meter := budget.NewMeter(ctx, limits)
	p, err := pack(m, meter)
	if err != nil {
		return err
	}
	s, err := newSearch(p, meter, pairs.Options{Trace: true})
	if err != nil {
		return err
	}
	defer s.Close()
	states := replay.NewWalker(m)
	return s.Walk(pairs.Visitor{Expanded: func(i int, c pairs.Cursor) error {
		if err := meter.Err(); err != nil {
			return err
		}
		pair := Pair{String: s.String(i), Next: make([]int, len(m.Events))}
		pair.State = states.After(pair.String)
		for e := range pair.Next {
			pair.Next[e] = c.Next(e)
		}
		if !yield(pair, nil) {
			return errUnwanted
		}
		return nil
	}})
}

// Package fit tells whether the tuples of a model with guards can be written out. Counting them
// on diagrams takes far less than listing them, so a listing that is hopeless can be refused
// before it fills the memory.
package fit

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/flatten"
	"bfdverify/internal/engine/symbolic"
	"bfdverify/internal/limit/budget"
	"bfdverify/model"
)

// tupleSize estimates the bytes that a tuple takes, with its entry in a table.
func tupleSize(m *model.Model) int64 { return int64(96 + 8*(len(m.Automata)+len(m.Logic.Variables))) }

// uncounted is a number of tuples that takes less time to list than to count.
const uncounted = 1 << 16

// Bound returns at least the number of the initial tuples of a model, or else of all its
// tuples. It may be infinite.
func Bound(m *model.Model, initial bool) float64 {
	product := 1.0
	for _, a := range m.Automata {
		choices := len(a.States)
		if initial {
			choices = len(a.Initial)
		}
		product *= float64(max(1, choices))
	}
	for i := 0; m.Logic != nil && i < len(m.Logic.Variables); i++ {
		v := &m.Logic.Variables[i]
		choices := int(v.Values())
		if initial && v.Initial != nil {
			choices = len(v.Initial)
		}
		product *= float64(max(1, choices))
	}
	return product
}

// Initial returns a limit if the initial tuples of a model with guards are certain to
// be too many to list.
func Initial(m *model.Model, meter *budget.Meter) error {
	if m.Logic == nil || Bound(m, true) <= uncounted {
		return nil
	}
	still := *m
	still.Automata = slices.Clone(m.Automata)
	for i, a := range m.Automata {
		b := *a
		b.Edges, b.Guarded, still.Automata[i] = nil, nil, &b
	}
	return counted(&still, "initial", meter)
}

// Reachable is [Initial] for the reachable tuples.
func Reachable(m *model.Model, meter *budget.Meter) error {
	if m.Logic == nil || Bound(m, false) <= uncounted {
		return nil
	}
	if err := Initial(m, meter); err != nil {
		return err
	}
	return counted(m, "reachable", meter)
}

// Languages returns [flatten.Languages], unless that is hopeless.
func Languages(m *model.Model, meter *budget.Meter) (*model.Model, error) {
	if err := Reachable(m, meter); err != nil {
		return nil, err
	}
	return flatten.Languages(m, meter)
}

func counted(m *model.Model, kind string, meter *budget.Meter) error {
	packed, err := automaton.PackGuarded(m, meter)
	if err != nil {
		return err
	}
	diagrams := symbolic.New(m, packed, meter)
	count, err := diagrams.Count()
	diagrams.Close()
	if errors.Is(err, budget.ErrLimit) { // the listing may fit where the diagrams do not
		return meter.Err()
	}
	if err != nil {
		return err
	}
	tuples := math.MaxInt32
	if count.Cmp(big.NewInt(math.MaxInt32)) < 0 {
		tuples = int(count.Int64())
	}
	account := meter.Open()
	defer account.Close()
	limit := account.Use(tuples, int64(tuples)*tupleSize(m))
	if !budget.OutOfRoom(limit) {
		return meter.Err()
	}
	number := count.String()
	if !count.IsInt64() {
		number = "about " + new(big.Float).SetInt(count).Text('e', 1)
	}
	return &budget.Error{Kind: budget.KindOf(limit), Detail: fmt.Sprintf("the model has %s %s states, which are too many to write out", number, kind)}
}

// State returns the state of any model at the empty string. It and its successors keep to
// the limits, so ask each for its [model.State.Err].
func State(m *model.Model, meter *budget.Meter) model.State {
	if m.Logic == nil {
		return m.Start()
	}
	return m.StartWithin(func(tuples int) error {
		account := meter.Open()
		defer account.Close()
		err := account.Use(tuples, 4*int64(tuples)*tupleSize(m)) // a step holds G and R, before and after
		if err != nil {
			return fmt.Errorf("%w, while listing the states that the model can be in at once", err)
		}
		return nil
	})
}

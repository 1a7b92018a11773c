package initial

// Counting tuples on diagrams takes far less than listing them, so a listing that is
// hopeless can be refused before it fills the memory.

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

// tupleSize estimates the bytes that a tuple takes, with its entry in a table.
func tupleSize(m *model.Model) int64 { return int64(96 + 8*(len(m.Automata)+len(m.Logic.Variables))) }

// uncounted is a number of tuples that takes less time to list than to count.
const uncounted = 1 << 16

// bound returns at least the number of the initial tuples of a model, or else of all its
// tuples. It may be infinite.
func bound(m *model.Model, initial bool) float64 {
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

// InitialFit returns a limit if the initial tuples of a model with guards are certain to
// be too many to list.
func InitialFit(m *model.Model, meter *budget.Meter) error {
	if m.Logic == nil || bound(m, true) <= uncounted {
		return nil
	}
	still := *m
	still.Automata = slices.Clone(m.Automata)
	for i, a := range m.Automata {
		b := *a
		b.Edges, b.Guarded, still.Automata[i] = nil, nil, &b
	}
	return fit(&still, "initial", meter)
}

// ReachableFit is [InitialFit] for the reachable tuples.
func ReachableFit(m *model.Model, meter *budget.Meter) error {
	if m.Logic == nil || bound(m, false) <= uncounted {
		return nil
	}
	if err := InitialFit(m, meter); err != nil {
		return err
	}
	return fit(m, "reachable", meter)
}

// Flattened returns [flatten.Languages], unless that is hopeless.
func Flattened(m *model.Model, meter *budget.Meter) (*model.Model, error) {
	if err := ReachableFit(m, meter); err != nil {
		return nil, err
	}
	return flatten.Languages(m, meter)
}

func fit(m *model.Model, kind string, meter *budget.Meter) error {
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

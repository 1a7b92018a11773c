package lang

// The paper's concatenation gives a string the join, over its splits uv, of
// Lm1(u) ⊓ Lm2(v). Here the two automata stand side by side, and whatever enters a
// marked state of the first also enters the initial states of the second, to the
// meet of the three degrees. A path crosses once, so the paths that end in the
// second automaton are exactly the splits.

import (
	"context"

	"bfdverify/explore"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// Concatenation returns a model that marks Lm1 · Lm2 and generates
// L1 ∪ Lm1 · L2, and so on for more models.
func Concatenation(ctx context.Context, limits explore.Limits, models ...*model.Model) (*model.Model, error) {
	ctx, meter := budget.Share(ctx, limits)
	account := meter.Open()
	defer account.Close()
	return combine(ctx, limits, "concatenation", models, func(frame *model.Model, automata []*model.Automaton) (*model.Automaton, error) {
		a := automata[0]
		for _, b := range automata[1:] {
			if err := account.Use(len(a.States)+len(b.States), concatenationSize(a, b)); err != nil {
				return nil, err
			}
			a = concatenate(len(frame.Events), a, b)
		}
		return a, nil
	})
}

// concatenationSize returns about how many bytes concatenate needs. Each edge into
// a marked state of a is repeated for each initial state of b.
func concatenationSize(a, b *model.Automaton) int64 {
	marks := modelop.Marking(a)
	edges := int64(len(a.Edges) + len(b.Edges))
	for _, e := range a.Edges {
		if !marks[e.To].IsZero() {
			edges += int64(len(b.Initial))
		}
	}
	return 64 * (edges + int64(len(a.States)+len(b.States)))
}

// concatenate lets whatever enters a marked state of a enter the initial states
// of b too.
func concatenate(events int, a, b *model.Automaton) *model.Automaton {
	marks := modelop.Marking(a)
	first, second := *a, *b
	first.AllMarked, first.Marked, second.Initial = false, nil, nil
	c := modelop.Union(events, &first, &second)
	offset := int32(len(a.States))
	_, markedAtEmpty := modelop.AtEmpty(a)
	for _, w := range b.Initial {
		d := markedAtEmpty.Meet(w.Degree)
		if !d.IsZero() {
			c.Initial = append(c.Initial, model.Weight{State: w.State + offset, Degree: d})
		}
		for _, e := range a.Edges {
			e.Degree = e.Degree.Meet(marks[e.To]).Meet(w.Degree)
			e.To = w.State + offset
			if !e.Degree.IsZero() {
				c.Edges = append(c.Edges, e)
			}
		}
	}
	return c
}

package record

import (
	"cmp"
	"context"
	"errors"

	"bfdverify/check"
	"bfdverify/explore"
	"bfdverify/fd"
	"bfdverify/internal/property"
	"bfdverify/model"
)

// An Explanation says where a property fails, beyond its one witness.
type Explanation struct {
	Cuts       []FailingCut `json:"cuts"`
	Tolerances []Tolerance  `json:"tolerances,omitempty"` // for controllable only
	// Incomplete is the limit that cut the explanation short.
	Incomplete string `json:"incomplete,omitempty"`
}

// A FailingCut is the record of a [check.FailingCut].
type FailingCut struct {
	Level string `json:"level"`
	End   string `json:"end"` // lower, upper or both
	Above string `json:"above"`
	UpTo  string `json:"up_to"`
	Violation
}

// A Tolerance sets an event's uncontrollability beside the greatest that would
// leave the specification controllable.
type Tolerance struct {
	Event          string    `json:"event"`
	Uncontrollable fd.Degree `json:"uncontrollable"`
	Greatest       fd.Degree `json:"greatest"`
	Exceeded       bool      `json:"exceeded"`
}

// Explain returns the explanation of a failed property. If a limit cuts it short, it
// returns what it has with the limit's error.
func Explain(ctx context.Context, m *model.Model, p *property.Definition, limits explore.Limits) (*Explanation, error) {
	e := &Explanation{Cuts: []FailingCut{}}
	var err error
	if p.SplitsByCuts {
		err = e.addCuts(ctx, m, p.Name, limits)
	}
	if err == nil && p.Name == model.Controllable {
		err = e.addTolerances(ctx, m, limits)
	}
	return e, err
}

// AddExplanations gives each failed property what explain returns, which may be nil with an
// error. A limit is no error: it leaves the verdicts alone and the explanation incomplete.
func (r *Result) AddExplanations(explain func(*property.Definition) (*Explanation, error)) error {
	for p, o := range r.Properties.All() {
		if o.Verdict != check.Fails {
			continue
		}
		e, err := explain(p)
		if err != nil && !errors.Is(err, explore.ErrLimit) {
			return err
		}
		o.Explanation = cmp.Or(e, &Explanation{Cuts: []FailingCut{}})
		if err != nil {
			o.Explanation.Incomplete = err.Error()
		}
	}
	return nil
}

func (e *Explanation) addCuts(ctx context.Context, m *model.Model, p model.Property, limits explore.Limits) error {
	cuts, err := check.FailingCuts(ctx, m, p, limits)
	for _, c := range cuts {
		end := "both"
		if !c.Upper {
			end = "lower"
		} else if !c.Lower {
			end = "upper"
		}
		e.Cuts = append(e.Cuts, FailingCut{c.Level.String(), end, c.Above.String(), c.UpTo.String(), newViolation(m, &c.Witness)})
	}
	return err
}

func (e *Explanation) addTolerances(ctx context.Context, m *model.Model, limits explore.Limits) error {
	greatest, err := check.Tolerances(ctx, m, limits)
	for i, d := range greatest {
		event := m.Events[i]
		e.Tolerances = append(e.Tolerances, Tolerance{event.Name, event.Uncontrollable, d, !event.Uncontrollable.Leq(d)})
	}
	return err
}

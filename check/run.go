package check

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"bfdverify/internal/budget"
	"bfdverify/internal/packed"
	"bfdverify/internal/replay"
	"bfdverify/model"
)

// Run decides the properties. Reaching a limit is no error: it leaves the
// properties that were still open [Unknown].
func Run(ctx context.Context, m *model.Model, opts Options) (*Result, error) {
	return RunAll(ctx, m, opts, nil)
}

// Violators yields a witness for each state pair (and event) that violates one
// of the properties, as the pairs engine finds them. An error ends the
// sequence; it wraps [explore.ErrLimit] if a limit cut the list short.
func Violators(ctx context.Context, m *model.Model, opts Options) iter.Seq2[Witness, error] {
	return func(yield func(Witness, error) bool) {
		wanted := true
		result, err := RunAll(ctx, m, opts, func(w Witness) bool {
			wanted = yield(w, nil)
			return wanted
		})
		if err == nil {
			err = result.Incomplete
		}
		if err != nil && wanted {
			yield(Witness{}, err)
		}
	}
}

// RunAll is [Run] and [Violators] in one search. If yield returns false, the
// properties that are still open are left [Unknown].
func RunAll(ctx context.Context, m *model.Model, opts Options, yield func(Witness) bool) (_ *Result, err error) {
	defer budget.Recover(&err)
	j := &job{source: m, meter: budget.NewMeter(ctx, opts.Limits), yield: yield}
	if j.model, err = packed.New(m); err != nil {
		return nil, err
	}
	wanted := opts.Properties
	if len(wanted) == 0 {
		wanted = m.DefaultProperties()
	}
	all := model.Properties()
	for _, p := range wanted {
		if !slices.Contains(all, p) {
			return nil, fmt.Errorf("unknown property %q", p)
		}
	}
	j.Outcomes = make([]Outcome, 0, len(wanted))
	for _, p := range all {
		if slices.Contains(wanted, p) {
			j.Outcomes = append(j.Outcomes, Outcome{Property: p, Verdict: Unknown})
		}
	}
	switch opts.Engine {
	case "", Auto:
		err = j.auto()
	case Pairs:
		err = j.pairs(0)
	case Cuts:
		if yield != nil {
			return nil, errors.New("only the pairs engine can list all violators")
		}
		err = j.cuts()
	default:
		return nil, fmt.Errorf("unknown engine %q", opts.Engine)
	}
	if err != nil {
		return nil, err
	}
	result := j.Result
	return &result, nil
}

// A job is the check of one model. Its outcomes start Unknown.
type job struct {
	Result
	source *model.Model
	model  *packed.Model
	meter  *budget.Meter
	walker *replay.Walker
	yield  func(Witness) bool // if all violators are wanted
}

func (j *job) decided() bool {
	return !slices.ContainsFunc(j.Outcomes, func(o Outcome) bool { return o.Verdict == Unknown })
}

// byConstruction reports whether p holds in every model of this one's shape.
func (j *job) byConstruction(p model.Property) bool {
	switch p {
	case model.Contained, model.MarkedContained:
		return j.model.Composed
	case model.Closed:
		return j.model.Composed && !slices.ContainsFunc(j.model.Specs, (*packed.Automaton).Marks)
	case model.Nonblocking:
		return !slices.ContainsFunc(j.model.Factors(), (*packed.Automaton).Marks)
	}
	// With R = G, the left side is a meet with the right one.
	return len(j.model.Specs) == 0
}

// fail records a violation that an engine claims, if plain arithmetic agrees.
// The first for a property is its witness.
func (j *job) fail(o *Outcome, s []int32, event int32, shortest bool) (Witness, error) {
	if j.walker == nil {
		j.walker = replay.NewWalker(j.source)
	}
	left, right, violated, err := j.walker.Sides(j.meter, o.Property, s, event)
	if err != nil {
		return Witness{}, err
	}
	if !violated {
		return Witness{}, fmt.Errorf("internal error: the %s engine's witness %q for %s does not replay", j.Engine, j.source.EventNames(s), o.Property)
	}
	w := Witness{o.Property, s, event, left, right, shortest}
	if o.Witness == nil {
		o.Verdict, o.Witness, o.Reason = Fails, &w, nil
	} else if len(s) > len(o.Witness.String) {
		return Witness{o.Property, s, event, left, right, false}, nil
	}
	return w, nil
}

// conclude closes an outcome that no violation has closed, after a search that
// ended with err. It returns err unless that is a limit.
func (o *Outcome) conclude(err error) error {
	switch {
	case err != nil && !errors.Is(err, budget.ErrLimit):
		return err
	case o.Verdict != Unknown:
	case err == nil:
		o.Verdict, o.Reason = Holds, nil
	default:
		o.Reason = err
	}
	return nil
}

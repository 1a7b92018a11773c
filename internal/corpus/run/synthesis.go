package run

import (
	"context"
	"errors"

	"bfdverify/internal/analysis/caveat"
	"bfdverify/internal/corpus/load"
	"bfdverify/internal/engine/initial"
	"bfdverify/internal/engine/symbolic"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/limit/overdue"
	"bfdverify/internal/modelop"
	"bfdverify/internal/result/record"
	"bfdverify/model"
	"bfdverify/synth"
)

// A Synthesiser says what is synthesised from a model that has been read.
type Synthesiser struct {
	Kind    string // [record.Supremal] or [record.Infimal]
	Options synth.Options
}

// ForOneModel returns a context under which the searches that follow a synthesis learn from it.
func ForOneModel(ctx context.Context) context.Context { return symbolic.SharingPlans(ctx) }

// Model synthesises, and finds the caveats. A result may come with an error: the limit that
// has cut short only the count of its states.
func (y *Synthesiser) Model(ctx context.Context, m *load.Input) (*record.Result, *synth.Result, error) {
	ctx = ForOneModel(ctx)
	synthesise := synth.Supremal
	if y.Kind == record.Infimal {
		synthesise = synth.Infimal
	}
	made, err := synthesise(ctx, m.Model, y.Options)
	uncounted := made != nil && y.Options.Count && made.Controlled == nil && errors.Is(err, budget.ErrLimit)
	if err != nil && !uncounted {
		return nil, nil, err
	}
	result := &record.Result{Kind: y.Kind, Path: m.Path, States: new(0), Grid: m.Grid, Synthesis: y.describe(made)}
	specs := []*model.Automaton{made.Spec}
	if made.Spec == nil {
		specs = modelop.Factors(made.Model)
		result.Synthesis.Factors = len(specs)
	}
	for _, a := range specs {
		*result.States += len(a.States)
		result.Synthesis.Transitions += len(a.Edges) + len(a.Guarded)
	}
	least, stopped := initial.Least(made.Model, budget.NewMeter(ctx, y.Options.Limits))
	if stopped != nil {
		return nil, nil, stopped
	}
	result.LeastStart = least
	result.Verdict = result.Synthesis.Verdict()
	result.Caveats = m.Subject().OfSynthesis(ctx, y.Options.Limits, &caveat.Synthesis{
		Model: made.Model, AtEmpty: made.AtEmpty,
		Minimised: made.Minimised, Normal: made.Normal, Safe: made.Safe, Guards: made.Guards, FewerStarts: made.FewerStarts,
		Changed: len(made.Changes) > 0, Marked: !y.Options.PrefixClosed, Supremal: y.Kind == record.Supremal,
	})
	return result, made, err
}

func (y *Synthesiser) describe(made *synth.Result) *record.Synthesis {
	s := &record.Synthesis{
		Minimised: made.Minimised, AtEmpty: made.AtEmpty,
		Changes: []record.Altered{}, Normal: made.Normal, Safe: made.Safe, Best: y.Options.BestNonblocking,
	}
	if y.Kind == record.Supremal && modelop.Relaxed(made.Model) {
		s.To = made.Model.NonblockingTo
	}
	if made.Guards {
		s.Guards, s.Restricted = new(len(made.Spec.Guarded)), len(made.Spec.Alphabet)
	}
	if y.Options.Count && made.Controlled != nil {
		s.Controlled = made.Controlled.String()
	}
	for _, c := range made.Changes {
		s.Changes = append(s.Changes, record.Altered{String: made.Model.EventNames(c.String), Before: c.Before, After: c.After})
	}
	lost := made.LostRun
	if lost != nil {
		s.LostRun = &record.LostRun{Events: made.Model.EventNames(lost.String), From: lost.Before, To: lost.After}
	}
	return s
}

// synthesise returns the record of one of a run's models, and writes its result.
func (r *Run) synthesise(ctx context.Context, t *task, m *load.Input) (*record.Result, error) {
	type synthesis struct {
		result    *record.Result
		made      *synth.Result
		uncounted error
	}
	output, err := r.Output.claim(t, m.Sources)
	if err != nil {
		return nil, err
	}
	s, err := overdue.Punctually(ctx, func() (synthesis, error) {
		result, made, err := r.Synthesiser.Model(ctx, m)
		if result == nil {
			return synthesis{}, err
		}
		return synthesis{result, made, err}, nil
	})
	if err != nil {
		return nil, err
	}
	result := s.result
	result.Path, result.Levels, result.Set, result.Warnings = t.Path, m.Unmodelled.Levels, m.Set, m.Warnings
	result.Part = partOf(m, result.Caveats)
	if s.uncounted != nil {
		result.Reason, result.Unfinished = s.uncounted.Error(), []string{record.Count}
	}
	if r.Steps {
		result.Spell(m.Spellings())
	}
	return result, r.Output.write(output, result, s.made.Model)
}

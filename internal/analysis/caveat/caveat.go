// Package caveat decides, for every command, where an answer is true of the
// model but may not be what its author asked.
//
// The models are those of package format, whose edges are sorted and above 0. An
// ordinary one costs a glance at its alphabets and initial states.
package caveat

import (
	"context"
	"fmt"
	"slices"

	"bfdverify/check"
	"bfdverify/internal/format/parsed"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/internal/result/record"
	"bfdverify/model"
	"bfdverify/synth"
)

// A Caveat is one reason not to take an answer at its word.
type Caveat = record.Caveat

// A Kind names a caveat for scripts.
type Kind = record.CaveatKind

// The kinds.
const (
	NoSpec            Kind = "no-spec"
	EmptyPlant        Kind = "empty-plant"
	EmptySpec         Kind = "empty-spec"
	Unobservable      Kind = "unobservable"
	Forbidden         Kind = "forbidden"
	Vacuous           Kind = "vacuous"
	CanStop           Kind = "can-stop"
	SpecIgnoresEvent  Kind = "spec-ignores-event"
	PlantIgnoresEvent Kind = "plant-ignores-event"
	EmptyString       Kind = "epsilon-one"
	ApproximateShapes Kind = "approximate-shapes"
	SteppedShapes     Kind = "stepped-shapes"
	DeadState         Kind = "dead-state"
	FewerStarts       Kind = "fewer-starts"
	Overflow          Kind = "overflow"
	OverflowUnknown        = record.OverflowUnknown
	EmptyUnknown           = record.EmptyUnknown
	DeadStateUnknown       = record.DeadStateUnknown
	Unconfirmed       Kind = "unconfirmed-reading"
	PassedOver        Kind = "passed-over"
	DisputedEvent     Kind = "disputed-event"
	Overridden        Kind = "overridden"
)

// A Subject is a model with what its files say beyond it.
type Subject struct {
	*model.Model
	parsed.Unmodelled
}

// OfCheck returns the caveats of a check. It may search, within the limits.
func (s Subject) OfCheck(ctx context.Context, limits budget.Limits, checked *check.Result) []Caveat {
	has := func(p model.Property, v check.Verdict) bool {
		return slices.ContainsFunc(checked.Outcomes, func(o check.Outcome) bool { return o.Property == p && o.Verdict == v })
	}
	holds := func(p model.Property) bool { return has(p, check.Holds) }
	var found list
	if slices.ContainsFunc(checked.Outcomes, needsSpec) {
		found.noSpec(s.Model)
	}
	empty := found.emptyWithin(ctx, limits, s.Model)
	if !empty && (holds(model.MarkedContained) || holds(model.Closed)) {
		found.marksNothingWithin(ctx, limits, s.Model, modelop.Factors(s.Model))
	}
	found.ofObservation(s.Model, checked)
	found.ofFiles(s)
	found.plantIgnores(s.Model)
	if !empty && holds(model.Nonblocking) {
		fits := !has(model.Contained, check.Fails) && !has(model.MarkedContained, check.Fails) && !has(model.Closed, check.Fails)
		if s.JudgedByStates() {
			found.emptyRun(ctx, limits, s.Model)
		} else {
			found.emptyString(s.Model, s.Model)
			found.deadStateOf(ctx, limits, s.Model, fits)
		}
	}
	found.overflow(ctx, limits, s.Model)
	return found
}

// OfSupervisor returns the caveats of a supervisor that achieves L_R. It may search,
// within the limits.
func (s Subject) OfSupervisor(ctx context.Context, limits budget.Limits) []Caveat {
	var found list
	found.noSpec(s.Model)
	found.emptyWithin(ctx, limits, s.Model)
	found.overflow(ctx, limits, s.Model)
	found = append(found, s.OfSimulation()...)
	if s.Forbids() && !provedSafe(ctx, limits, s.Model) {
		found.forbidden(s.Model)
	}
	found.ofFiles(s)
	found.plantIgnores(s.Model)
	return found
}

// provedSafe reports whether R keeps out of the forbidden states.
func provedSafe(ctx context.Context, limits budget.Limits, m *model.Model) bool {
	result, err := check.Run(ctx, m, check.Options{Properties: []model.Property{model.Safe}, Limits: limits})
	return err == nil && result.Verdict() == check.Holds
}

// OfSimulation returns the caveats of the steps of a supervisor.
func (s Subject) OfSimulation() []Caveat {
	var found list
	if s.Observation.FromFlags {
		found.seenUnless(s.Model, "--observed heeds the files' flags")
	}
	return found
}

// OfSynthesis returns the caveats of a synthesis. With marked, its K was the
// marked language; with supremal too, it promises that the result does not block.
// It may search, within the limits.
func (s Subject) OfSynthesis(ctx context.Context, limits budget.Limits, r *synth.Result, marked, supremal bool) []Caveat {
	var found list
	if !r.Safe { // forbidden states are a specification
		found.noSpec(s.Model)
	}
	empty := found.emptyWithin(ctx, limits, s.Model)
	if !empty && marked {
		found.marksNothingWithin(ctx, limits, s.Model, s.Automata)
	}
	switch {
	case !supremal:
		found.unobservable(s.Model)
	case !r.Normal:
		found.seenUnless(s.Model, "--normal allows for that")
	}
	if !r.Safe {
		found.forbidden(s.Model)
	}
	found.ofFiles(s)
	found.plantIgnores(s.Model)
	found.overflow(ctx, limits, s.Model)
	if r.FewerStarts {
		found.add(FewerStarts, "the result leaves out some initial states, from which no supervisor can keep the specification; it is right only if the plant does not start in one")
	}
	if !empty && marked && supremal && !r.AtEmpty.IsZero() && !r.Guards {
		found.emptyString(modelop.With(s.Model, modelop.As(model.Plant, s.Automata...)), r.Model)
		found.deadStateUnder(ctx, limits, s.Model, r)
	}
	if !empty && marked && supremal && !r.AtEmpty.IsZero() && r.Guards {
		found.emptyRun(ctx, limits, r.Model)
	}
	return append(found, OfWritten(s.Shapes, r.Model)...)
}

// OfConversion returns the caveats that a check of the converted file will not
// be able to give.
func (s Subject) OfConversion() []Caveat {
	var found list
	found.ofFiles(s)
	return found
}

// OfOperand returns the caveats of a comparison that holds, for a model whose
// generated or marked language was found to be within another.
func OfOperand(path string, m *model.Model, marked bool) []Caveat {
	factors := modelop.Factors(m)
	var found list
	if a := firstEmpty(factors); a != nil {
		found.add(EmptySpec, "%s is empty, since %s has no initial state; the empty language is within any other", path, name(a))
	} else if a := firstUnmarked(factors); marked && a != nil {
		found.add(EmptySpec, "%s marks nothing, since %s reaches no marked state; the empty language is within any other", path, name(a))
	}
	return found
}

// A list gathers caveats. Each of its methods adds those of one cause.
type list []Caveat

func (l *list) add(kind Kind, format string, args ...any) {
	*l = append(*l, Caveat{Kind: kind, Text: fmt.Sprintf(format, args...)})
}

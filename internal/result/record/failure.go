package record

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/property"
	"bfdverify/internal/shape"
)

// A Failure is a violation with the levels through which it goes on, at one end of the cuts.
// At each of them it violates the cuts for which Low < v ≤ High at that end.
type Failure struct {
	*Violation
	shape.Span
	Low, High fd.Degree // its two sides
}

// Failures returns where each distinct witness of some cuts fails. A cut keeps a side exactly
// if that reaches v, so the two sides say all of it.
func Failures(cuts []FailingCut, relation property.Relation) (all []Failure) {
	seen := map[string]bool{}
	for i := range cuts {
		v := &cuts[i].Violation
		key := string(AppendValue(nil, v))
		if seen[key] {
			continue
		}
		seen[key] = true
		all = appendFailures(all, v, v.Right, v.Left)
		if relation == property.Equal {
			all = appendFailures(all, v, v.Left, v.Right)
		}
	}
	return all
}

func appendFailures(all []Failure, v *Violation, low, high fd.Degree) []Failure {
	for _, span := range shape.Excess(high.Shape(), low.Shape()) {
		all = append(all, Failure{v, span, low, high})
	}
	return all
}

// EndName returns lower or upper.
func (f *Failure) EndName() string {
	if f.End == shape.Lower {
		return "lower"
	}
	return "upper"
}

// Constant returns the one value that a side has throughout the failure, if it has but one.
func (f *Failure) Constant(side fd.Degree) (value string, ok bool) {
	pieces := side.Shape()[f.End]
	first := pieces[slices.IndexFunc(pieces, func(p shape.Piece) bool { return p.End.Cmp(f.From) > 0 })]
	return shape.Number(first.Foot), first.IsConstant() && first.End.Cmp(f.To) >= 0
}

// Cut returns the failure as the cut at one of its levels, with all its levels beside.
func (f *Failure) Cut() FailingCut {
	const places = 20 // of an end that has no decimal form
	level := f.Level()
	end := func(side fd.Degree) string { return shape.Decimal(side.Shape().At(f.End, level), places) }
	return FailingCut{
		Level: shape.Number(level), End: f.EndName(), Above: end(f.Low), UpTo: end(f.High),
		Violation: *f.Violation, Levels: &Levels{shape.Number(f.From), shape.Number(f.To)},
	}
}

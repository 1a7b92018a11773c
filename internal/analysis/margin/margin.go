// Package margin finds the degrees of one name for which a model's properties hold.
//
// A property holds exactly when it holds in every crisp cut of the model, and in a cut the named
// degree x is 0 or 1. So a cut that fails with x = 1 must drop x, one that fails with x = 0 must
// keep it, and the degrees that do both are an interval of the lattice, or there are none.
//
// A witness at any degree of x names such cuts: those that keep its higher side and drop its lower
// one. The search starts with the bounds 0 and 1, checks the model at a bound, and moves the bounds
// only as far as a witness demands. It ends when the model holds at both. Each cut of a degree
// between them is a cut of one of the two, so the model holds there too.
package margin

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"bfdverify/check"
	"bfdverify/fd"
	"bfdverify/internal/analysis/caveat"
	"bfdverify/internal/analysis/evidence"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/property"
	"bfdverify/internal/result/record"
	"bfdverify/model"
)

// A Problem is a model that has been checked, and one of its named degrees.
type Problem struct {
	Name  string
	Value fd.Degree
	// With returns the model with another degree for the name. Each of its degrees must be a
	// constant, or the join of a constant and the meet of that degree with another.
	With func(fd.Degree) (caveat.Subject, error)

	Model   *model.Model
	Options check.Options // with the properties
	Checked *check.Result // of Model, under Options
	Caveats []caveat.Caveat
	// Steps asks for the steps of the witnesses.
	Steps bool
}

// patience is the number of times that a bound moves by one witness for each property. Most are
// found by then. After that it moves by all failing cuts at once, which costs one explanation.
const patience = 4

// Find returns the margin of a name. A limit leaves it unknown. The error is a [*Refusal] if the
// degrees that will do need not be an interval.
func Find(ctx context.Context, p Problem) (*record.Margin, error) { return find(ctx, p, patience) }

func find(ctx context.Context, p Problem, patience int) (*record.Margin, error) {
	s := &search{Problem: p, ctx: ctx, patience: patience, greatest: bound{degree: fd.One()}, ends: map[fd.Degree]caveat.Subject{}}
	s.margin = &record.Margin{Name: p.Name, Value: p.Value, Properties: p.Options.Properties, Caveats: slices.Clone(p.Caveats)}
	err := s.run()
	if errors.Is(err, budget.ErrLimit) {
		s.margin.Verdict, s.margin.Reason = record.Unknown, err.Error()
		return s.margin, nil
	}
	if err != nil {
		return nil, err
	}
	s.margin.Verdict = record.Fails
	if !s.isEmpty() {
		s.margin.Least, s.margin.Greatest = &s.least.degree, &s.greatest.degree
	}
	if s.admits(p.Value) {
		s.margin.Verdict = record.Holds
	}
	s.margin.Below, s.margin.Above = s.breach(s.least), s.breach(s.greatest)
	return s.margin, nil
}

type search struct {
	Problem
	ctx      context.Context
	patience int
	ends     map[fd.Degree]caveat.Subject // the models at 0 and 1, until they are checked

	// Every degree that will do lies between these.
	least, greatest bound
	held            []fd.Degree // where the properties are known to hold
	margin          *record.Margin
}

// A bound has the failure that moved it last, if any did.
type bound struct {
	degree fd.Degree
	by     *failure
}

// A failure is a witness against the model in which the name has some degree.
type failure struct {
	at       fd.Degree
	model    *model.Model
	property *property.Definition
	witness  *check.Witness
}

func (s *search) isEmpty() bool { return !s.least.degree.Leq(s.greatest.degree) }

func (s *search) admits(x fd.Degree) bool { return s.least.degree.Leq(x) && x.Leq(s.greatest.degree) }

func (s *search) run() error {
	for _, x := range []fd.Degree{{}, fd.One()} {
		end, err := s.With(x)
		if err != nil {
			return err
		}
		s.ends[x] = end
	}
	if err := covered(s.ends[fd.Degree{}].Model, s.ends[fd.One()].Model, s.Options.Properties); err != nil {
		return err
	}
	if err := s.learn(s.Value, s.Model, s.Checked, false); err != nil {
		return err
	}
	if err := s.settle(&s.greatest); err != nil {
		return err
	}
	if err := s.settle(&s.least); err != nil {
		return err
	}
	if slices.ContainsFunc(s.held, func(x fd.Degree) bool { return !s.admits(x) }) {
		return errors.New("internal error: a witness rules out a degree at which the properties hold")
	}
	return nil
}

// settle moves a bound until the properties hold there, or no degree is left.
func (s *search) settle(b *bound) error {
	for round := 0; !s.isEmpty() && !slices.Contains(s.held, b.degree); round++ {
		x := b.degree
		subject, checked, err := s.try(x)
		if err != nil {
			return err
		}
		// The cuts are checked on an engine of package check's own choice.
		anyEngine := s.Options.Engine == "" || s.Options.Engine == check.Auto
		if err := s.learn(x, subject.Model, checked, anyEngine && round >= s.patience); err != nil {
			return err
		}
		switch {
		case checked.Verdict() == check.Holds:
			s.addCaveats(x, subject.OfCheck(s.ctx, s.Options.Limits, checked))
		case checked.Verdict() == check.Unknown:
			return limitOf(checked)
		case s.admits(x):
			return fmt.Errorf("internal error: the witness at %s does not rule that degree out", x.Short())
		}
	}
	return nil
}

// try checks the model with a degree for the name.
func (s *search) try(x fd.Degree) (subject caveat.Subject, checked *check.Result, err error) {
	// An easy check ends before it looks at the clock, and any number of them may follow.
	if err := budget.RunOf(s.ctx).Err(s.ctx); err != nil {
		return subject, nil, err
	}
	subject, isRead := s.ends[x]
	delete(s.ends, x)
	if !isRead {
		subject, err = s.With(x)
	}
	if err == nil {
		checked, err = check.Run(s.ctx, subject.Model, s.Options)
	}
	return subject, checked, err
}

func limitOf(checked *check.Result) error {
	i := slices.IndexFunc(checked.Outcomes, func(o check.Outcome) bool { return o.Verdict == check.Unknown })
	return checked.Outcomes[i].Reason
}

// learn takes in the check of the model m, in which the name has the degree x.
func (s *search) learn(x fd.Degree, m *model.Model, checked *check.Result, allCuts bool) error {
	if checked.Verdict() == check.Holds {
		s.held = append(s.held, x)
	}
	for _, o := range checked.Outcomes {
		if o.Verdict != check.Fails {
			continue
		}
		p, err := property.Of(m, o.Property)
		if err != nil {
			return err
		}
		s.narrow(&failure{x, m, p, o.Witness})
		if !allCuts || s.isEmpty() {
			continue
		}
		cuts, err := check.FailingCuts(s.ctx, m, o.Property, s.Options.Limits)
		if err != nil {
			return err
		}
		for i := range cuts {
			s.narrow(&failure{x, m, p, &cuts[i].Witness})
		}
	}
	return nil
}

// narrow rules out the degrees that have, in some cut in which a witness fails, what the name had there.
func (s *search) narrow(f *failure) {
	if s.isEmpty() {
		return
	}
	high, low := f.witness.Left, f.witness.Right
	if f.property.Relation == property.Equal {
		high, low = high.Join(low), high.Meet(low)
	}
	greatest := s.greatest.degree.Meet(high.Meet(f.at).Implies(low))
	if greatest != s.greatest.degree {
		s.greatest = bound{greatest, f}
	}
	least := s.least.degree.Join(difference(high, low.Join(f.at)))
	if least != s.least.degree {
		s.least = bound{least, f}
	}
}

// difference returns the least x with a ⊑ b ⊔ x. It is the dual of implication.
func difference(a, b fd.Degree) fd.Degree {
	return b.Complement().Implies(a.Complement()).Complement()
}

// addCaveats adds those of a bound that are of a new kind. A margin may reach down to 0, for
// example, only because the plant can then do nothing.
func (s *search) addCaveats(x fd.Degree, caveats []caveat.Caveat) {
	known := s.margin.Caveats
	for _, c := range caveats {
		if !slices.ContainsFunc(known, func(old caveat.Caveat) bool { return old.Kind == c.Kind }) {
			c.Text = fmt.Sprintf("with %s = %s, %s", s.Name, x.Short(), c.Text)
			s.margin.Caveats = append(s.margin.Caveats, c)
		}
	}
}

func (s *search) breach(b bound) *record.Breach {
	f := b.by
	if f == nil {
		return nil
	}
	return &record.Breach{Property: f.property.Name, To: f.property.To, At: f.at, Witness: evidence.NewWitness(f.model, f.property, f.witness, s.Steps)}
}

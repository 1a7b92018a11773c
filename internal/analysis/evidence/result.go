// Package evidence turns a check into its record. It replays each witness on the model, so that
// the record has all that a reader is shown, and runs the searches that explain a failure.
package evidence

import (
	"cmp"
	"context"
	"slices"

	"bfdverify/check"
	"bfdverify/explore"
	"bfdverify/fd"
	"bfdverify/internal/analysis/blocking"
	"bfdverify/internal/engine/initial"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/internal/property"
	"bfdverify/internal/result/record"
	"bfdverify/model"
)

// NewResult returns the record of a check. If explain is set, it also holds
// the steps of each witness and the premises of the theorems, which cost a
// replay on the model.
func NewResult(ctx context.Context, path string, m *model.Model, checked *check.Result, explain bool) (*record.Result, error) {
	r := &record.Result{Path: path, Verdict: record.Verdict(checked.Verdict()), Engine: string(checked.Engine), Kernel: checked.Kernel, States: new(checked.States)}
	r.Properties.Grow(len(checked.Outcomes))
	for _, c := range checked.Outcomes {
		p, err := property.Of(m, c.Property)
		if err != nil {
			return nil, err
		}
		o := record.Outcome{Verdict: record.Verdict(c.Verdict), To: p.To, Expected: expected(m, c.Property)}
		if c.Reason != nil {
			o.Reason = c.Reason.Error()
		}
		if c.Diagnosis != nil {
			diagnose(&o, c.Diagnosis)
		}
		r.Reason = cmp.Or(r.Reason, o.Reason)
		if c.Witness != nil {
			o.Witness = NewWitness(m, p, c.Witness, explain)
		}
		r.Properties.Add(p, o)
		r.ByStates = r.ByStates || m.JudgedByStates() && (p.Name == model.Controllable || p.Name == model.Nonblocking)
	}
	if checked.Reachable != nil {
		r.Reachable = checked.Reachable.String()
	}
	if checked.Incomplete != nil {
		r.Reason = cmp.Or(r.Reason, checked.Incomplete.Error())
	}
	if explain {
		r.Premises = newPremises(ctx, m)
	}
	return r, nil
}

// expected returns the verdict that a model's last expect line for a property
// asks for, or "".
func expected(m *model.Model, p model.Property) record.Verdict {
	for _, e := range slices.Backward(m.Expect) {
		switch {
		case e.Property != p:
		case e.Holds:
			return record.Holds
		default:
			return record.Fails
		}
	}
	return ""
}

// premiseNodes bounds the diagrams of the initial tuples. Past it, no theorem is cited.
const premiseNodes = 1 << 20

func newPremises(ctx context.Context, m *model.Model) *record.Premises {
	p := &record.Premises{Composed: m.Composed(), Spec: fd.One(), SpecMarked: fd.One(), OfRuns: modelop.StatesMatter(m)}
	if m.Epsilon == model.EpsilonComputed {
		var err error
		p.Spec, p.SpecMarked, err = initial.Degrees(m, budget.NewMeter(ctx, budget.Limits{MaxStates: premiseNodes}))
		if err != nil {
			return nil
		}
	}
	return p
}

// diagnose adds what is known of the ambiguity.
func diagnose(o *record.Outcome, d *check.Diagnosis) {
	if d.Limit == nil {
		o.Ambiguity = new(d.Ambiguity)
		return
	}
	o.LeastAmbiguity = new(d.Ambiguity)
	o.Reason = d.Limit.Error()
}

// ClassifyBlocking adds to a result, if nonblocking fails, whether that is a
// deadlock or a livelock. It takes a search within the limits.
func ClassifyBlocking(ctx context.Context, r *record.Result, m *model.Model, checked *check.Result, limits explore.Limits) {
	for _, o := range checked.Outcomes {
		if o.Property != model.Nonblocking || o.Witness == nil {
			continue
		}
		kind, events, limit := blocking.Classify(ctx, limits, m, o.Witness, checked.States)
		b := &record.Blocking{Kind: kind}
		if len(events) > 0 {
			b.Continuation = m.EventNames(events)
		}
		for _, i := range o.Witness.Blamed {
			b.Components = append(b.Components, m.Automata[i].Name)
		}
		if limit != nil {
			b.Reason = limit.Error()
		}
		r.Properties.Get(o.Property).Blocking = b
	}
}

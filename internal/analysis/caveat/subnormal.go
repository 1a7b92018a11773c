package caveat

import (
	"context"

	"bfdverify/fd"
	"bfdverify/internal/engine/initial"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// subnormal looks at a controllable model whose R is not empty. Every controlled system has the
// empty string to degree 1, and starts wherever the plant does. So none generates an L_R that has less.
func (l *list) subnormal(ctx context.Context, limits budget.Limits, m *model.Model) {
	if startsCrisply(m) {
		return
	}
	meter := budget.NewMeter(ctx, limits)
	atEmpty, where := fd.One(), ""
	least, err := initial.Least(m, meter)
	switch {
	case least != nil:
		atEmpty, where = *least, "in some initial states "
	case err == nil && m.Epsilon == model.EpsilonComputed:
		atEmpty, _, err = initial.Degrees(m, meter)
	}
	switch {
	case err != nil:
		l.add(EmptyUnknown, "%v; it is not known whether the specification starts to degree 1, as a supervisor needs", err)
	case atEmpty != fd.One():
		l.add(Subnormal, "no supervisor exists, though the specification is controllable: %sit starts only to degree %s, and a supervisor needs 1. "+
			"If synth supremal wrote it, add --nonblocking-to best there; otherwise raise its initial degrees", where, atEmpty.Short())
	}
}

// startsCrisply reports whether every initial degree of R's automata is 0 or 1.
func startsCrisply(m *model.Model) bool {
	for _, a := range modelop.Factors(m) {
		for _, w := range a.Initial {
			if !w.Degree.IsCrisp() {
				return false
			}
		}
	}
	return true
}

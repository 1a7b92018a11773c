package modelop

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/support/intern"
	"bfdverify/model"
)

// A ClosedLoop is where a string has led the plant of a model with guards, under the supervisor
// that sees the tuple. That enables an event to the degree to which R takes it from there,
// joined with its uncontrollability. Where R is controllable, the plant then stays within R.
// A ClosedLoop is immutable.
type ClosedLoop struct {
	model  *model.Model
	tuples *model.Tuples
	meter  *budget.Meter
	at     []controlled
	degree fd.Degree
}

// A controlled tuple is reached to some degree, and by runs of R to another.
type controlled struct {
	tuple          model.Tuple
	degree, inSpec fd.Degree
}

// StartClosedLoop returns the closed loop at the empty string. An error is a limit.
func StartClosedLoop(m *model.Model, meter *budget.Meter) (*ClosedLoop, error) {
	l := &ClosedLoop{model: m, tuples: m.Tuples(), meter: meter}
	next := l.gatherer()
	starts := WithPlantStarts(m).Tuples()
	starts.Interrupted = next.stopped
	starts.Starts(func(x model.Tuple, d fd.Degree) bool {
		next.add(controlled{slices.Clone(x), d, l.tuples.Initial(x, model.Whole)})
		return true
	})
	next.degree = fd.One()
	return next.finish()
}

// Degree returns L_S/G of the string.
func (l *ClosedLoop) Degree() fd.Degree { return l.degree }

// Step returns the closed loop after an event. An error is a limit.
func (l *ClosedLoop) Step(event int32) (*ClosedLoop, error) {
	next := l.gatherer()
	l.tuples.Interrupted = next.stopped
	for i := 0; i < len(l.at) && !next.stopped(); i++ {
		from := l.at[i]
		outcomes := l.tuples.Outcomes(from.tuple, event)
		reaching := from.degree.Meet(l.enabled(from, event))
		for _, o := range outcomes {
			if len(o.Steps) == 0 {
				next.add(controlled{tuple: o.To, degree: reaching.Meet(o.Plant)})
			}
			for _, s := range o.Steps {
				next.add(controlled{s.To, reaching.Meet(o.Plant), from.inSpec.Meet(s.Degree())})
			}
		}
	}
	return next.finish()
}

func (l *ClosedLoop) enabled(at controlled, event int32) fd.Degree {
	offer := OfferAt(l.model, l.tuples, at.tuple, event)
	uc := l.model.Events[event].Uncontrollable
	if overflowFails(l.model) && !offer.Undefined.IsZero() {
		return uc
	}
	return at.inSpec.Meet(offer.Spec).Join(uc)
}

// A gatherer joins the ways to each tuple.
type gatherer struct {
	*ClosedLoop
	numbers intern.Table
	ticker  budget.Ticker
}

func (l *ClosedLoop) gatherer() *gatherer {
	g := &gatherer{ClosedLoop: &ClosedLoop{model: l.model, tuples: l.tuples, meter: l.meter}}
	g.ticker = l.meter.NewTicker(func() (int, int64) { return len(g.at), 2*g.numbers.Size() + 64*int64(len(g.at)) })
	return g
}

func (g *gatherer) stopped() bool { return g.ticker.Stopped() }

func (g *gatherer) add(c controlled) {
	g.degree = g.degree.Join(c.degree)
	if c.tuple == nil || c.degree.IsZero() { // nothing follows an undefined step
		return
	}
	i, added := g.numbers.Add(intern.Bytes(c.tuple))
	if added {
		g.at = append(g.at, controlled{tuple: c.tuple})
	}
	g.at[i].degree = g.at[i].degree.Join(c.degree)
	g.at[i].inSpec = g.at[i].inSpec.Join(c.inSpec)
}

func (g *gatherer) finish() (*ClosedLoop, error) {
	defer g.ticker.Close()
	return g.ClosedLoop, g.ticker.Charge()
}

package simulate

// This file says why a model with guards holds an event back.

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/format/notation"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/logic"
	"bfdverify/internal/modelop"
	"bfdverify/internal/replay"
	"bfdverify/internal/result/label"
	"bfdverify/model"
)

// The bounds of an explanation.
const (
	maxObstacles = 3
	maxCondition = 240 // characters
	maxUnfolding = 3   // definitions within definitions
)

type obstacles struct {
	model   *model.Model
	tuples  *model.Tuples
	printer *notation.Printer
}

func newObstacles(m *model.Model, meter *budget.Meter) *obstacles {
	o := &obstacles{m, m.Tuples(), notation.NewPrinter(m)}
	o.tuples.Interrupted = meter.Interrupter()
	return o
}

// to returns what holds an event back in the first tuple where something does. If the
// plant can take the event, it names the requirements alone.
func (o *obstacles) to(event int32, tuples []model.Tuple, possible bool) []string {
	for _, x := range tuples {
		offer := modelop.OfferAt(o.model, o.tuples, x, event)
		if possible && offer.Plant.Leq(offer.Spec) {
			continue
		}
		var found []string
		for i, a := range o.model.Automata {
			if a.Has(event) && (a.Role != model.Plant) == possible {
				found = append(found, o.within(i, x, event, offer.Plant)...)
			}
		}
		switch {
		case found != nil:
			return found[:min(len(found), maxObstacles)]
		case !offer.Undefined.IsZero():
			return []string{"it " + replay.Fault(o.model, x, event)}
		}
		return []string{"no choice of its edges satisfies the guards, the updates and the invariants together"}
	}
	return nil
}

// within says how one automaton keeps an event at 0, or below the degree that the plant offers.
func (o *obstacles) within(i int, x model.Tuple, event int32, offered fd.Degree) (found []string) {
	a := o.model.Automata[i]
	v := modelop.EvaluatorAt(o.model, x)
	exits := modelop.ExitsAt(o.model, x, i, event)
	allowed := modelop.JoinOf(slices.Concat(exits.Open, exits.Undefined)) // an undefined guard is told of as a fault
	if !allowed.IsZero() && offered.Leq(allowed) {
		return nil
	}
	who := a.Role.String() + " " + label.InText.Name(a.Name)
	for _, e := range exits.Closed {
		switch {
		case allowed.IsZero():
			found = append(found, who+" needs "+o.falsePart(v, e.Action.Guard, maxUnfolding))
		case !e.Degree.Leq(allowed):
			found = append(found, "for more than "+allowed.Short()+", "+who+" needs "+o.falsePart(v, e.Action.Guard, maxUnfolding))
		}
	}
	switch {
	case found != nil:
		return found
	case allowed.IsZero():
		return []string{who + " has no edge for it in " + label.InText.Name(a.States[x[i]])}
	}
	return []string{who + " allows it only to " + allowed.Short() + " in " + label.InText.Name(a.States[x[i]])}
}

// falsePart returns the part of a false guard that is to blame, and unfolds some definitions.
func (o *obstacles) falsePart(v *logic.Evaluator, e *logic.Expr, unfold int) string {
	for e.Op == logic.And {
		e = e.Operands[slices.IndexFunc(e.Operands, v.Fails)]
	}
	text := label.Shorten(o.printer.Expr(e), maxCondition)
	if e.Op == logic.Named && unfold > 0 {
		text += ", and so " + o.falsePart(v, e.Operands[0], unfold-1)
	}
	return text
}

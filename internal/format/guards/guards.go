// Package guards helps the readers of other tools' formats to build expressions, and
// to give a model its logic.
package guards

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/format/parsed"
	"bfdverify/internal/format/text"
	"bfdverify/internal/logic"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// Is reports whether a predicate is that constant.
func Is(e *logic.Expr, holds bool) bool { return e.Op == logic.Constant && (e.Value != 0) == holds }

// Apply is [logic.Apply], but computes what is constant. The result has the same value
// in every tuple, and is undefined in the same ones.
func Apply(op logic.Op, operands ...*logic.Expr) (*logic.Expr, error) {
	e, err := logic.Apply(op, operands...)
	switch {
	case err != nil:
		return nil, err
	case op == logic.And || op == logic.Or:
		return connective(op, operands)
	case op == logic.If && operands[0].Op == logic.Constant:
		return operands[2-operands[0].Value], nil
	case op == logic.Not && operands[0].Op == logic.Not:
		return operands[0].Operands[0], nil
	case slices.ContainsFunc(operands, func(e *logic.Expr) bool { return e.Op != logic.Constant }):
		return e, nil
	}
	value, defined := logic.Compute(op, operands[0].Value, operands[len(operands)-1].Value)
	if !defined {
		return e, nil
	}
	return logic.Literal(e.Type, value), nil
}

// connective drops the operands that decide nothing, and those that are never reached.
func connective(op logic.Op, operands []*logic.Expr) (*logic.Expr, error) {
	decisive := op == logic.Or
	var kept []*logic.Expr
	for _, e := range operands {
		if !Is(e, !decisive) {
			kept = append(kept, e)
		}
		if Is(e, decisive) {
			break
		}
	}
	switch len(kept) {
	case 0:
		return logic.Truth(!decisive), nil
	case 1:
		return kept[0], nil
	}
	return logic.Apply(op, kept...)
}

// Share returns an expression that may stand in several places: e if it is small, and
// otherwise a definition of that name.
func Share(name string, e *logic.Expr) *logic.Expr {
	const small = 12
	if e.ReadsNext() || roomAfter(e, small) >= 0 {
		return e
	}
	return logic.Define(name, e)
}

// roomAfter takes the nodes of an expression from room, and stops below zero.
func roomAfter(e *logic.Expr, room int) int {
	room--
	for i := 0; e.Op != logic.Named && i < len(e.Operands) && room >= 0; i++ {
		room = roomAfter(e.Operands[i], room)
	}
	return room
}

// AddEdge gives an automaton a crisp edge, unless its guard is the constant false.
func AddEdge(a *model.Automaton, move parsed.Move, action logic.Action) {
	edge := model.Edge{From: move.From, Event: move.Event, To: move.To, Degree: fd.One()}
	if action.Guard != nil && Is(action.Guard, true) {
		action.Guard = nil
	}
	switch {
	case action.Guard == nil && len(action.Updates) == 0:
		a.Edges = append(a.Edges, edge)
	case action.Guard == nil || !Is(action.Guard, false):
		a.Guarded = append(a.Guarded, model.GuardedEdge{Edge: edge, Action: action})
	}
}

// Attach gives a model its logic, if it needs any. It sorts the guarded edges, and lists
// the definitions that are in use, under names that nothing else has.
func Attach(m *model.Model, l *logic.Logic) {
	for _, a := range m.Automata {
		slices.SortStableFunc(a.Guarded, func(a, b model.GuardedEdge) int { return model.CompareEdges(a.Edge, b.Edge) })
	}
	roots := modelop.Expressions(l, m.Automata)
	if len(roots) == 0 && len(l.Variables) == 0 {
		return
	}
	m.Logic = l
	l.Definitions = logic.DefinitionsIn(roots)
	var names []string
	for _, v := range l.Variables {
		names = append(names, v.Name)
	}
	for _, d := range l.Definitions {
		names = append(names, d.Name)
	}
	for i, name := range text.Distinct(names)[len(l.Variables):] {
		l.Definitions[i].Name = name
	}
}

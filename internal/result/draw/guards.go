package draw

import (
	"slices"

	"bfdverify/internal/format/notation"
	"bfdverify/internal/logic"
	"bfdverify/internal/result/label"
	"bfdverify/internal/result/record"
	"bfdverify/model"
)

// The bounds of what a picture says of guards and variables.
const (
	maxAction       = 80 // characters on an edge
	maxDeclarations = 24 // lines of the caption
)

// withGuarded returns an automaton whose Edges end with the guarded ones.
func withGuarded(a *model.Automaton) *model.Automaton {
	b := *a
	b.Edges = slices.Clip(a.Edges)
	for _, e := range a.Guarded {
		b.Edges = append(b.Edges, e.Edge)
	}
	return &b
}

// action returns the guard and the updates of an edge, or nil.
func (s *sketch) action(edge int) *logic.Action {
	plain := len(s.Edges) - len(s.Guarded)
	if edge < plain {
		return nil
	}
	return &s.Guarded[edge-plain].Action
}

func (w *writer) describeAction(a *logic.Action) string {
	if a == nil {
		return ""
	}
	return " " + label.Shorten(w.printer.Action(*a), maxAction)
}

// describeLogic returns the lines of the caption for the variables and predicates.
func (w *writer) describeLogic() (lines []string) {
	l := w.model.Logic
	if l == nil {
		return nil
	}
	for i := range l.Variables {
		lines = append(lines, "variable "+w.printer.Variable(i))
	}
	for _, d := range w.printer.Definitions {
		lines = append(lines, "define "+notation.Name(w.printer.DefinitionName(d))+" = "+w.printer.Expr(d.Operands[0]))
	}
	words := []string{"initial when ", "marked when ", "invariant ", "forbidden when "}
	for i, predicates := range [][]*logic.Expr{l.Initial, l.Marked, l.Invariants, l.Forbidden} {
		for _, e := range predicates {
			lines = append(lines, words[i]+w.printer.Expr(e))
		}
	}
	more := len(lines) - maxDeclarations
	if more > 1 {
		lines = append(lines[:maxDeclarations], "… and "+label.Number(more)+" more variables, definitions and predicates")
	}
	return lines
}

// statesIn returns, in ascending order, those that an automaton is in.
func statesIn(t record.Stage, automaton int) (states []int32) {
	for i := 0; i < len(t.Tuples) && !t.Ignores(automaton); i++ {
		states = append(states, t.Tuples[i][automaton])
	}
	slices.Sort(states)
	return slices.Compact(states)
}

// opens reports whether an edge of one of so many automata has a tuple that its guard admits.
func opens(t record.Stage, automaton, automata int, from int32, a *logic.Action) bool {
	return slices.ContainsFunc(t.Tuples, func(x model.Tuple) bool {
		v := logic.Evaluator{States: x[:automata], Values: x[automata:]}
		return x[automaton] == from && (a == nil || a.Guard == nil || a.Guard.ReadsNext() || v.Holds(a.Guard))
	})
}

// traceStages is trace for one of so many automata, where a witness has stages.
func (s *sketch) traceStages(stages []record.Stage, automaton, automata int, events []int32, length int) {
	for n, t := range stages {
		states := statesIn(t, automaton)
		if n == length {
			s.final = states
		}
		for _, q := range states {
			if !slices.Contains(s.visited, q) {
				s.visited = append(s.visited, q)
			}
			for _, i := range s.out[q] {
				e := s.Edges[i]
				if n == len(events) || e.Event != events[n] || len(s.steps[i]) > maxSteps || !opens(t, automaton, automata, q, s.action(i)) {
					continue
				}
				if n >= length || slices.Contains(statesIn(stages[n+1], automaton), e.To) {
					s.steps[i] = append(s.steps[i], n+1)
				}
			}
		}
	}
}

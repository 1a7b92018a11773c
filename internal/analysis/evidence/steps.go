package evidence

import (
	"slices"

	"bfdverify/check"
	"bfdverify/fd"
	"bfdverify/internal/property"
	"bfdverify/internal/replay"
	"bfdverify/internal/result/record"
	"bfdverify/model"
)

// keptSteps is how many steps are kept at each end of a long witness.
const keptSteps = 100

// steps replays a witness with the plain arithmetic of package model, and
// returns a step for each prefix of its string, from the empty one to the
// whole. Of a very long witness it returns the first and the last steps. It also
// returns where the automata are at the end. If memory runs out, it returns neither.
func steps(m *model.Model, p *property.Definition, w *check.Witness) ([]record.Step, []record.Position) {
	if w.Run != nil {
		return stepsOfRun(m, p, w), positionsOfRun(m, p, w)
	}
	n := len(w.String)
	steps := make([]record.Step, 0, min(n+1, 2*keptSteps))
	start := replay.Start(m)
	state := start
	var end []record.Position
	for i := 0; i <= n; i++ {
		event, next := w.Event, state
		if i < n {
			event = w.String[i]
		}
		if event >= 0 {
			next = state.Step(event)
		}
		if next.Err() != nil {
			return nil, nil
		}
		if i < keptSteps || i > n-keptSteps {
			step := record.Step{Length: i}
			last := len(steps) - 1
			if last >= 0 && steps[last].Length == i-1 && steps[last].Next != nil {
				step.At = steps[last].Next.After
			} else {
				step.At = record.Languages(state.Languages())
			}
			if p.Reads(property.Event) {
				e := m.Events[event]
				step.Next = &record.Move{Event: e.Name, Uncontrollable: e.Uncontrollable, After: record.Languages(next.Languages())}
			}
			step.Left, step.Right = sides(&step, p, w)
			steps = append(steps, step)
		}
		if i == n {
			end = positions(m, p, start, state, next, event)
		}
		state = next
	}
	return steps, end
}

func sides(s *record.Step, p *property.Definition, w *check.Witness) (fd.Degree, *fd.Degree) {
	left, right := p.Sides(s.Point())
	switch {
	case !p.Reads(property.Search):
		return left, new(right)
	case s.Length == len(w.String):
		return left, new(w.Right)
	case w.Shortest && p.Relation == property.Equal: // the equation is true of every shorter string
		return left, new(left)
	}
	return left, nil
}

// keptStates is how many entries of a vector are kept.
const keptStates = 100

// positions takes the states at ε, at s and, unless the event is -1, at sσ.
func positions(m *model.Model, p *property.Definition, start, end, next model.State, event int32) []record.Position {
	if m.Logic != nil { // vectors know nothing of guards
		return nil
	}
	marks := p.ReadsMarks()
	list := make([]record.Position, len(m.Automata))
	for i, a := range m.Automata {
		vector := end.Vector(i)
		at := record.Position{Name: a.Name, Role: a.Role.String(), Moved: !slices.Equal(vector, start.Vector(i))}
		at.States = slices.Grow(at.States, len(vector))
		for _, w := range vector {
			at.States = append(at.States, record.StateDegree{State: a.States[w.State], Degree: w.Degree})
		}
		at.States = record.Highest(at.States, keptStates)
		at.More = len(vector) - len(at.States)
		if event >= 0 && a.Has(event) {
			generated, _ := next.Degrees(i)
			at.Next = &generated
		}
		if marks {
			_, marked := end.Degrees(i)
			at.Marked = &marked
		}
		list[i] = at
	}
	return list
}

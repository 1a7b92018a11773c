package record

import (
	"bfdverify/check"
	"bfdverify/fd"
	"bfdverify/internal/property"
	"bfdverify/model"
)

// keptSteps is how many steps are kept at each end of a long witness.
const keptSteps = 100

// A Step tests a property's condition at one prefix s of a witness. For
// controllable it is a row of the paper's Table IV.
type Step struct {
	Length int       `json:"length"` // of s
	At     Languages `json:"at"`     // the degrees of s
	Next   *Move     `json:"next,omitempty"`
	// Left and Right are the sides of the condition. Right is nil where it is
	// not known: a side that takes a search, as pr(Lm_R) does, is not searched again.
	Left  fd.Degree  `json:"left"`
	Right *fd.Degree `json:"right,omitempty"`
	// Changes, in a run, are what the last event of s has set. At ε they are the start of
	// whatever has several.
	Changes []Setting `json:"changes,omitempty"`
}

// A Move is the σ of a step, if the condition has one. Where the violation has a [LostOutcome],
// the last move is that outcome, and Uncontrollable is the degree to which σ must be enabled.
type Move struct {
	Event          string    `json:"event"`
	Uncontrollable fd.Degree `json:"uncontrollable"`
	After          Languages `json:"after"` // the degrees of sσ
}

// Languages holds the degrees of one string in the four languages.
type Languages struct {
	Plant       fd.Degree `json:"plant"`
	PlantMarked fd.Degree `json:"plant_marked"`
	Spec        fd.Degree `json:"spec"`
	SpecMarked  fd.Degree `json:"spec_marked"`
}

// point returns the step as a place to evaluate terms at. One that takes a search
// is known there only if the right side is.
func (s *Step) point() *property.Point {
	point := &property.Point{At: model.Languages(s.At)}
	if s.Next != nil {
		point.After, point.Uncontrollable = model.Languages(s.Next.After), s.Next.Uncontrollable
	}
	if s.Right != nil {
		point.Searched = *s.Right
	}
	return point
}

// Cells returns the value of each term at the step, or "?" where it is not known.
func (s *Step) Cells(terms []*property.Term, word func(fd.Degree) string) []string {
	point, cells := s.point(), make([]string, len(terms))
	for i, term := range terms {
		cells[i] = "?"
		if s.Right != nil || term.Reads&property.Search == 0 {
			cells[i] = word(term.At(point))
		}
	}
	return cells
}

// steps replays a witness with the plain arithmetic of package model, and
// returns a step for each prefix of its string, from the empty one to the
// whole. Of a very long witness it returns the first and the last steps. It also
// returns where the automata are at the end.
func steps(m *model.Model, p *property.Definition, w *check.Witness) ([]Step, []Position) {
	if w.Run != nil {
		return stepsOfRun(m, p, w), positionsOfRun(m, p, w)
	}
	n := len(w.String)
	steps := make([]Step, 0, min(n+1, 2*keptSteps))
	start := m.Start()
	state := start
	var end []Position
	for i := 0; i <= n; i++ {
		event, next := w.Event, state
		if i < n {
			event = w.String[i]
		}
		if event >= 0 {
			next = state.Step(event)
		}
		if i < keptSteps || i > n-keptSteps {
			step := Step{Length: i}
			if last := len(steps) - 1; last >= 0 && steps[last].Length == i-1 && steps[last].Next != nil {
				step.At = steps[last].Next.After
			} else {
				step.At = Languages(state.Languages())
			}
			if p.Reads(property.Event) {
				e := m.Events[event]
				step.Next = &Move{e.Name, e.Uncontrollable, Languages(next.Languages())}
			}
			step.Left, step.Right = step.sides(p, w)
			steps = append(steps, step)
		}
		if i == n {
			end = positions(m, p, start, state, next, event)
		}
		state = next
	}
	return steps, end
}

func (s *Step) sides(p *property.Definition, w *check.Witness) (fd.Degree, *fd.Degree) {
	left, right := p.Sides(s.point())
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

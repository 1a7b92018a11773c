package render

import (
	"fmt"

	"bfdverify/check"
	"bfdverify/fd"
	"bfdverify/internal/analysis/evidence"
	"bfdverify/internal/engine/observe"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/internal/property"
	"bfdverify/internal/result/label"
	"bfdverify/internal/result/record"
	"bfdverify/model"
)

// A Simulation prints the steps of a plant under Theorem 1's supervisor, under the one that
// sees only observations, or with guards under the one that sees the state.
type Simulation struct {
	format Format
	stream *Stream
	model  *model.Model
	page   *page

	tracker   *observe.Tracker    // nil if the supervisor sees every event
	loop      *modelop.ClosedLoop // nil unless it sees the state
	walk      Walk
	obstacles *obstacles // nil without guards
	step      simulationStep
}

type simulationStep struct {
	Step         int     `json:"step"`
	Event        *string `json:"event,omitempty"`
	Unobservable bool    `json:"unobservable,omitempty"`
	record.Languages
	Controlled fd.Degree `json:"controlled"` // L of S/G
	position
	Why  []string        `json:"why,omitempty"` // as in the move that led here
	Next []simulatedMove `json:"next"`
}

// A simulatedMove is an event that the plant or the specification has next.
type simulatedMove struct {
	Event      string    `json:"event"`
	Plant      fd.Degree `json:"plant"`
	Spec       fd.Degree `json:"spec"`
	Enabled    fd.Degree `json:"enabled"`
	Controlled fd.Degree `json:"controlled"`
	// Why says what holds the event back, in a model with guards.
	Why []string `json:"why,omitempty"`
}

// NewSimulation returns a simulation at the start of a walk.
func NewSimulation(f Format, s *Stream, m *model.Model, walk Walk, tracker *observe.Tracker, meter *budget.Meter) *Simulation {
	simulation := &Simulation{format: f, stream: s, model: m, page: s.newPage(s.widths.Out), tracker: tracker, walk: walk}
	simulation.step.Controlled = fd.One()
	if m.Logic != nil {
		simulation.obstacles = newObstacles(m, meter)
	}
	return simulation
}

// SeeState has the supervisor see the state of a model with guards, from the start of a string.
func (s *Simulation) SeeState(start *modelop.ClosedLoop) { s.loop = start }

// Start prints the first step.
func (s *Simulation) Start() error { return s.print() }

// move applies Equations 28 and 21 to an event.
func (s *Simulation) move(event int32) (simulatedMove, error) {
	e := s.model.Events[event]
	l, err := s.walk.peek(event)
	enabled := l.Spec.Join(e.Uncontrollable)
	if s.tracker != nil {
		enabled = s.tracker.Demand(event).Join(e.Uncontrollable)
	}
	move := simulatedMove{e.Name, l.Plant, l.Spec, enabled, s.step.Controlled.Meet(l.Plant).Meet(enabled), nil}
	if s.loop != nil && err == nil && !l.Plant.IsZero() {
		var next *modelop.ClosedLoop
		next, err = s.loop.Step(event)
		move.Controlled = next.Degree()
	}
	if s.obstacles != nil && !l.Plant.Meet(s.step.Spec).Leq(l.Spec) {
		move.Why = s.obstacles.to(event, s.step.tuples, true)
	}
	return move, err
}

// Step takes an event and prints the result.
func (s *Simulation) Step(event int32) error {
	move, err := s.move(event)
	if err != nil {
		return err
	}
	if s.obstacles != nil && move.Plant.IsZero() && !s.step.Spec.IsZero() {
		move.Why = s.obstacles.to(event, s.step.tuples, false)
	}
	if err := s.walk.step(event); err != nil {
		return err
	}
	if s.loop != nil {
		s.loop, err = s.loop.Step(event)
	}
	if err != nil {
		return err
	}
	// A run may have a lower degree than the best step on its event.
	controlled := move.Controlled.Meet(s.walk.languages().Plant)
	s.step = simulationStep{Step: s.step.Step + 1, Event: &move.Event, Controlled: controlled, Why: move.Why}
	if s.tracker != nil {
		s.tracker.Step(event)
		s.step.Unobservable = s.model.Observation.Hides(event)
	}
	return s.print()
}

func (s *Simulation) print() error {
	s.step.Languages, s.step.Next = record.Languages(s.walk.languages()), []simulatedMove{}
	s.step.position = s.walk.position()
	for e := range int32(len(s.model.Events)) {
		move, err := s.move(e)
		if err != nil {
			return err
		}
		if !move.Plant.IsZero() || !move.Spec.IsZero() {
			s.step.Next = append(s.step.Next, move)
		}
	}
	if s.format != JSONL {
		return s.stream.printOn(s.page, s.write)
	}
	return printJSON(s.stream, "step", &s.step)
}

func (s *Simulation) write(b *page) {
	step := &s.step
	if step.Event == nil {
		b.WriteString("start\n")
	} else {
		fmt.Fprintf(b, "\nstep %d: %s\n", step.Step, label.InText.Name(*step.Event))
	}
	if step.Unobservable {
		b.WriteString("  The supervisor does not see this event, and enables what it did before.\n")
	}
	step.position.write(b)
	fmt.Fprintf(b, "  L_G %s, Lm_G %s; L_R %s, Lm_R %s; L_S/G %s\n",
		b.degree(step.Plant), b.degree(step.PlantMarked), b.degree(step.Spec), b.degree(step.SpecMarked), b.degree(step.Controlled))
	switch {
	case step.Event != nil && step.Plant.IsZero():
		b.WriteString("  The plant cannot do this.\n")
	case step.Controlled.IsZero():
		b.WriteString("  The supervisor does not let this happen.\n")
	case !step.Controlled.Leq(step.Spec):
		b.WriteString("  The controlled system has this string to more than the specification allows.\n")
	}
	for _, why := range step.Why {
		b.line("  ", label.InText.Name(*step.Event), ": ", why)
	}
	if len(step.Next) == 0 {
		b.WriteString("  No event can follow.\n")
		return
	}
	next := table{keys: 1, ofDegrees: true}
	next.add("next σ", "L_G(sσ)", "L_R(sσ)", "enabled", "L_S/G(sσ)")
	for _, m := range step.Next {
		next.add(label.InText.Name(m.Event), b.degree(m.Plant), b.degree(m.Spec), b.degree(m.Enabled), b.degree(m.Controlled))
	}
	next.drain(b, "    ")
	for _, m := range step.Next {
		for _, why := range m.Why {
			b.line("    ", label.InText.Name(m.Event), ": ", why)
		}
	}
}

// Violation ends the replay of a witness by saying what it shows.
func (s *Simulation) Violation(path string, w *check.Witness) error {
	p, err := property.Lookup(w.Property)
	if err != nil {
		return err
	}
	if s.format == JSONL {
		return printJSON(s.stream, "violator", evidence.NewViolator(path, s.model, w))
	}
	return s.stream.printOn(s.page, func(b *page) {
		b.WriteString("\nThat was the witness:\n")
		writeViolation(b, s.model, p, w)
	})
}

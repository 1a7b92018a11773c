// Package simulate steps a model with the plain arithmetic of package model: along a string or
// a run, alone or under its supervisor. It returns records, which the printers show.
package simulate

import (
	"bfdverify/check"
	"bfdverify/fd"
	"bfdverify/internal/analysis/supervise"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/flatten/fit"
	"bfdverify/internal/engine/initial"
	"bfdverify/internal/engine/observe"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/internal/result/record"
	"bfdverify/internal/support/array"
	"bfdverify/model"
)

// A Simulation steps a plant under Theorem 1's supervisor, under the one that sees only
// observations, or with guards under the one that sees the state.
type Simulation struct {
	// FromOneStart says that the initial tuples may be too many to follow at once, so that
	// one of them was chosen.
	FromOneStart bool

	model     *model.Model
	walk      walk
	tracker   *observe.Tracker    // nil if the supervisor sees every event
	loop      *modelop.ClosedLoop // nil unless it sees the state
	obstacles *obstacles          // nil without guards

	step   record.SimulationStep
	tuples []model.Tuple // of that step
}

// followedAtOnce bounds the initial tuples that a simulation follows side by side.
const followedAtOnce = 1 << 10

// New returns a simulation that takes any events or, given a witness, its [Events]. It does not
// ask whether the supervisor achieves L_R.
func New(m *model.Model, w *check.Witness, meter *budget.Meter) (*Simulation, error) {
	tracker, err := newTracker(m, meter)
	if err != nil {
		return nil, err
	}
	s := &Simulation{model: m, tracker: tracker}
	s.step.Controlled = fd.One()
	if m.Logic != nil {
		s.obstacles = newObstacles(m, meter)
	}
	if followsRun(m, w) {
		s.walk, err = alongRun(m, w, meter)
		return s, err
	}
	s.FromOneStart = w == nil && m.Logic != nil && !initial.Few(m, followedAtOnce)
	return s, s.startString(meter)
}

// startString puts a simulation at the empty string.
func (s *Simulation) startString(meter *budget.Meter) (err error) {
	from := s.model
	if s.FromOneStart {
		x, err := initial.Any(from, meter)
		if err != nil {
			return err
		}
		from = modelop.KeepingStart(from, x)
	}
	start := fit.State(from, meter)
	if start.Err() != nil {
		return start.Err()
	}
	s.walk = &stringWalk{model: from, at: start}
	if from.Logic != nil && s.tracker == nil {
		s.loop, err = modelop.StartClosedLoop(from, meter)
	}
	return err
}

// newTracker returns what a supervisor that sees only observations knows, or nil if it sees
// every event.
func newTracker(m *model.Model, meter *budget.Meter) (*observe.Tracker, error) {
	hidden := supervise.Unseen(m)
	if len(hidden) == 0 {
		return nil, nil
	}
	plain, err := fit.Languages(m, meter)
	if err != nil {
		return nil, err
	}
	packed, err := automaton.Pack(plain, meter)
	if err != nil {
		return nil, err
	}
	return observe.NewTracker(packed, array.Flags(len(m.Events), hidden), meter)
}

// followsRun reports whether a witness is followed along its run, and not its string.
func followsRun(m *model.Model, w *check.Witness) bool {
	return w != nil && w.Run != nil && m.Composed()
}

// Events returns those that the simulation of a witness takes.
func Events(m *model.Model, w *check.Witness) []int32 {
	if followsRun(m, w) { // it has no step on σ
		return w.String
	}
	return w.Events()
}

// Start returns the step at the empty string. It must be called once, before [Simulation.Step].
func (s *Simulation) Start() (record.SimulationStep, error) { return s.arrive() }

// Step takes an event.
func (s *Simulation) Step(event int32) (record.SimulationStep, error) {
	move, err := s.move(event)
	if err != nil {
		return record.SimulationStep{}, err
	}
	if s.obstacles != nil && move.Plant.IsZero() && !s.step.Spec.IsZero() {
		move.Why = s.obstacles.to(event, s.tuples, false)
	}
	err = s.walk.step(event)
	if err == nil && s.loop != nil {
		s.loop, err = s.loop.Step(event)
	}
	if err != nil {
		return record.SimulationStep{}, err
	}
	// A run may have a lower degree than the best step on its event.
	controlled := move.Controlled.Meet(s.walk.languages().Plant)
	s.step = record.SimulationStep{Step: s.step.Step + 1, Event: &move.Event, Controlled: controlled, Why: move.Why}
	if s.tracker != nil {
		s.tracker.Step(event)
		s.step.Unobservable = s.model.Observation.Hides(event)
	}
	return s.arrive()
}

// arrive completes the step with where the walk is, and what can follow.
func (s *Simulation) arrive() (record.SimulationStep, error) {
	s.step.Languages = record.Languages(s.walk.languages())
	s.step.ModelState, s.tuples = s.walk.state()
	s.step.Next = []record.SimulatedMove{}
	for e := range int32(len(s.model.Events)) {
		move, err := s.move(e)
		if err != nil {
			return record.SimulationStep{}, err
		}
		if !move.Plant.IsZero() || !move.Spec.IsZero() {
			s.step.Next = append(s.step.Next, move)
		}
	}
	return s.step, nil
}

// move applies Equations 28 and 21 to an event.
func (s *Simulation) move(event int32) (record.SimulatedMove, error) {
	e := s.model.Events[event]
	l, err := s.walk.peek(event)
	demand := l.Spec
	if s.tracker != nil {
		demand = s.tracker.Demand(event)
	}
	move := record.SimulatedMove{Event: e.Name, Plant: l.Plant, Spec: l.Spec, Enabled: demand.Join(e.Uncontrollable)}
	move.Controlled = s.step.Controlled.Meet(l.Plant).Meet(move.Enabled)
	if s.loop != nil && err == nil && !l.Plant.IsZero() {
		var next *modelop.ClosedLoop
		next, err = s.loop.Step(event)
		move.Controlled = next.Degree()
	}
	if s.obstacles != nil && !l.Plant.Meet(s.step.Spec).Leq(l.Spec) {
		move.Why = s.obstacles.to(event, s.tuples, true)
	}
	return move, err
}

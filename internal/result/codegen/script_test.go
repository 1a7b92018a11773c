package codegen_test

// A script is a list of commands for a controller, each with its right answer. This file makes
// scripts from the model's own arithmetic, and drive_test.go runs them in each language.

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"bfdverify/fd"
	"bfdverify/internal/analysis/simulate"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/logic"
	"bfdverify/internal/modelop"
	"bfdverify/internal/result/record"
	"bfdverify/internal/result/record/controller"
	"bfdverify/internal/shape"
	"bfdverify/model"
	"bfdverify/synth"
)

// A command is a letter and three numbers, and its answer is a list of numbers:
//
//	r                        resets
//	i PLACE VALUE            sets an input
//	s EVENT                  steps, and answers 1 if that is accepted
//	q EVENT LEVEL THRESHOLD  answers the ends of the cut, and 1 if it reaches the threshold
//	e EVENT                  answers the cuts that Python's enabled returns
type command struct {
	letter byte
	index  int
	a, b   float64
	want   []float64
}

type script struct {
	model      *model.Model
	controller *controller.Controller
	commands   []command
	steps      int
	questions  map[fd.Degree][]command
}

func (s *script) reset() { s.commands = append(s.commands, command{letter: 'r'}) }

func (s *script) step(event int32, accepted bool) {
	want := []float64{0}
	if accepted {
		want[0] = 1
		s.steps++
	}
	s.commands = append(s.commands, command{letter: 's', index: int(event), want: want})
}

// expect asks for a degree at each of its levels, and between them.
func (s *script) expect(event int32, d fd.Degree) {
	if s.questions == nil {
		s.questions = map[fd.Degree][]command{}
	}
	if s.questions[d] == nil {
		s.questions[d] = questionsAbout(d)
	}
	for _, c := range s.questions[d] {
		c.index = int(event)
		s.commands = append(s.commands, c)
	}
}

func questionsAbout(d fd.Degree) (commands []command) {
	cuts := command{letter: 'e'}
	below := 0.0
	for _, c := range d.Cuts() {
		level := c.Level.Float64()
		cuts.want = append(cuts.want, level, c.Lo.Float64(), c.Hi.Float64())
		between, _ := strconv.ParseFloat(fmt.Sprintf("%.4f", below+(level-below)/7), 64)
		commands = append(commands, cutAt(d, level, 0), cutAt(d, between, 1e-9))
		below = level
	}
	return append(commands, cuts)
}

// cutAt asks for a threshold that is so far above the lower end of the true cut.
func cutAt(d fd.Degree, level, above float64) command {
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(level, 'f', -1, 64))
	lowest := d.Shape().At(shape.Lower, exact)
	low, _ := lowest.Float64()
	high, _ := d.Shape().At(shape.Upper, exact).Float64()
	c := command{letter: 'q', a: level, b: low + above, want: []float64{low, high, 0}}
	if above == 0 {
		c.want[2] = 1
	}
	if above == 0 && shape.Number(lowest) != strconv.FormatFloat(low, 'f', -1, 64) { // no float says it
		c.b = low - 1e-9
	}
	return c
}

// An oracle says what a controller must do after some events.
type oracle interface {
	// restart returns to a start, and take goes on by an event. Both may choose, by a number.
	restart(choice int)
	take(event int32, choice int)
	// enabled is false if the oracle does not say.
	enabled(event int32) (d fd.Degree, says bool)
	// accepts says whether the controller must accept an event, and possible whether the oracle can take it.
	accepts(event int32) bool
	possible(event int32) bool
	// key is equal where the future is. Tuple is nil if the controller needs no inputs.
	key() string
	tuple() model.Tuple
}

// simulated is the simulate command.
type simulated struct {
	t          testing.TB
	model      *model.Model
	simulation *simulate.Simulation
	at         record.SimulationStep
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func (o *simulated) restart(int) {
	o.simulation = must(simulate.New(o.model, nil, budget.NewMeter(o.t.Context(), budget.Limits{})))
	o.at = must(o.simulation.Start())
}

func (o *simulated) take(event int32, _ int) { o.at = must(o.simulation.Step(event)) }
func (o *simulated) tuple() model.Tuple      { return nil }
func (o *simulated) key() string             { return fmt.Sprint(o.at.ModelState, o.at.Next) }

func (o *simulated) move(event int32) (record.SimulatedMove, bool) {
	i := slices.IndexFunc(o.at.Next, func(m record.SimulatedMove) bool { return m.Event == o.model.Events[event].Name })
	if i < 0 {
		return record.SimulatedMove{Enabled: o.model.Events[event].Uncontrollable}, false
	}
	return o.at.Next[i], true
}

// A supervisor that misses events may enable one for the sake of a string that looks alike.
func (o *simulated) enabled(event int32) (fd.Degree, bool) {
	move, listed := o.move(event)
	return move.Enabled, listed || len(synth.Unseen(o.model)) == 0
}

func (o *simulated) possible(event int32) bool {
	move, _ := o.move(event)
	return !move.Spec.IsZero()
}

func (o *simulated) accepts(event int32) bool {
	return o.possible(event) || len(synth.Unseen(o.model)) > 0
}

// tabulated is a table, which the tests of package synth hold against the plant.
type tabulated struct {
	*synth.Supervisor
	state int
}

func (o *tabulated) restart(int)                           { o.state = 0 }
func (o *tabulated) take(event int32, _ int)               { o.state = o.Next(o.state, event) }
func (o *tabulated) enabled(event int32) (fd.Degree, bool) { return o.Enabled(o.state, event), true }
func (o *tabulated) accepts(event int32) bool              { return o.Next(o.state, event) >= 0 }
func (o *tabulated) possible(event int32) bool             { return o.accepts(event) }
func (o *tabulated) key() string                           { return strconv.Itoa(o.state) }
func (o *tabulated) tuple() model.Tuple                    { return nil }

// sighted is the supervisor that sees the tuple, along one run of a model with guards.
type sighted struct {
	model  *model.Model
	tuples *model.Tuples
	starts []model.Tuple
	start  fd.Degree
	at     model.Tuple
	run    fd.Degree
}

// newSighted takes the initial tuples that come first.
func newSighted(m *model.Model) *sighted {
	o := &sighted{model: m, tuples: m.Tuples()}
	o.tuples.Starts(func(x model.Tuple, d fd.Degree) bool {
		o.starts = append(o.starts, slices.Clone(x))
		o.start = o.start.Join(d)
		return len(o.starts) < 1<<12
	})
	return o
}

func (o *sighted) restart(choice int) { o.at, o.run = o.starts[choice%len(o.starts)], o.start }
func (o *sighted) key() string        { return fmt.Sprint(o.at, o.run) }
func (o *sighted) tuple() model.Tuple { return o.at }

func (o *sighted) degree(event int32) fd.Degree {
	offer := modelop.OfferAt(o.model, o.tuples, o.at, event)
	if o.model.Logic.Overflow == logic.OverflowFails && !offer.Undefined.IsZero() {
		return fd.Degree{}
	}
	return o.run.Meet(offer.Spec)
}

func (o *sighted) enabled(event int32) (fd.Degree, bool) {
	return o.degree(event).Join(o.model.Events[event].Uncontrollable), true
}

func (o *sighted) accepts(event int32) bool  { return !o.degree(event).IsZero() }
func (o *sighted) possible(event int32) bool { return o.accepts(event) }

func (o *sighted) take(event int32, choice int) {
	var targets []model.Tuple
	o.tuples.Steps(o.at, event, model.Whole, func(s model.Step) bool {
		if s.To != nil {
			targets = append(targets, slices.Clone(s.To))
		}
		return true
	})
	o.run = o.degree(event)
	o.at = targets[choice%len(targets)]
}

// supply sets the inputs that differ from those in a tuple, which may be nil.
func (s *script) supply(o oracle, before model.Tuple) {
	for place, value := range o.tuple() {
		if s.controller.Places[place].Input && (before == nil || before[place] != value) {
			s.commands = append(s.commands, command{letter: 'i', index: place, a: float64(value)})
		}
	}
}

func (s *script) restart(o oracle, choice int) {
	o.restart(choice)
	s.reset()
	s.supply(o, nil)
}

func (s *script) take(o oracle, event int32, choice int) {
	before := o.tuple()
	o.take(event, choice)
	s.step(event, true)
	s.supply(o, before)
}

// ask expects the degree of an event. If that is ruled out, its step must fail and change nothing.
func (s *script) ask(o oracle, event int32) {
	if !o.accepts(event) {
		s.step(event, false)
	}
	d, says := o.enabled(event)
	if says {
		s.expect(event, d)
	}
}

// explore takes every transition from the first so many states, and asks about every event after each.
func (s *script) explore(o oracle, states int) {
	type turn struct {
		event  int32
		choice int
	}
	choices := 1
	if _, chooses := o.(*sighted); chooses {
		choices = 3
	}
	var paths [][]turn
	for choice := range choices {
		paths = append(paths, []turn{{choice: choice}})
	}
	seen := map[string]bool{}
	for i := 0; i < len(paths); i++ {
		s.restart(o, paths[i][0].choice)
		for _, t := range paths[i][1:] {
			s.take(o, t.event, t.choice)
		}
		fresh := !seen[o.key()] && len(seen) < states
		if fresh {
			seen[o.key()] = true
		}
		for event := range int32(len(s.model.Events)) {
			s.ask(o, event)
			for choice := 0; fresh && choice < choices && o.possible(event); choice++ {
				paths = append(paths, append(slices.Clip(paths[i]), turn{event, choice}))
			}
		}
	}
}

// wander takes random steps, and asks about each event before it is taken, and about the others
// that were drawn. It starts again now and then, since the degree of a run only falls.
func (s *script) wander(o oracle, steps, restartEvery int) {
	r := rand.New(rand.NewPCG(1, 2))
	s.restart(o, r.Int())
	for taken := 1; s.steps < steps; taken++ {
		order := r.Perm(len(s.model.Events))
		i := slices.IndexFunc(order, func(event int) bool { return o.possible(int32(event)) })
		for _, event := range order[max(0, i-2):min(len(order), i+2)] {
			s.ask(o, int32(event))
		}
		if i >= 0 {
			s.take(o, int32(order[i]), r.Int())
		}
		if i < 0 || taken%restartEvery == 0 {
			s.restart(o, r.Int())
		}
	}
}

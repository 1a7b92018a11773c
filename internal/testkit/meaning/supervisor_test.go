package meaning

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"bfdverify/check"
	"bfdverify/explore"
	"bfdverify/fd"
	"bfdverify/format"
	"bfdverify/internal/analysis/caveat"
	"bfdverify/internal/analysis/evidence"
	"bfdverify/internal/analysis/supervise"
	"bfdverify/internal/engine/flatten"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/logic"
	"bfdverify/internal/modelop"
	"bfdverify/internal/property"
	"bfdverify/internal/result/render"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
	"bfdverify/synth"
)

// printedRules is what the supervisor command prints as JSON.
type printedRules struct {
	Events []struct {
		Event          string
		Uncontrollable fd.Degree
		Joint          bool
		Requirements   []struct {
			Name  string
			Edges []map[string]string
		}
	}
	Initial []struct {
		Name   string
		States []struct{ State, Degree string }
	}
	Overflow bool
}

// printed returns the supervisor as printed, and the model with requirements that are made of that alone.
func printed(t *rapid.T, m *model.Model) (rules printedRules, rebuilt *model.Model) {
	var out, file bytes.Buffer
	stream := render.NewStream(&out, io.Discard)
	undefined := len(caveat.OfUndefined(t.Context(), budget.Limits{}, m)) > 0
	var document map[string]json.RawMessage
	var automata []map[string]json.RawMessage
	err := errors.Join(
		render.PrintRules(render.JSON, stream, supervise.Rules(m, undefined)), stream.Flush(), json.Unmarshal(exactly(out.Bytes()), &rules),
		format.Write(&file, "m.json", m, format.WriteOptions{}), json.Unmarshal(file.Bytes(), &document),
		json.Unmarshal(document["automata"], &automata))
	if err != nil {
		fail(t, m, "%v", err)
	}
	for _, start := range rules.Initial {
		a := automata[slices.IndexFunc(m.Automata, func(a *model.Automaton) bool { return a.Name == start.Name })]
		a["alphabet"], a["edges"] = rules.edgesOf(start.Name)
		initial := map[string]string{}
		for _, s := range start.States {
			initial[s.State] = s.Degree
		}
		a["initial"], _ = json.Marshal(initial)
	}
	document["automata"], _ = json.Marshal(automata)
	data, _ := json.Marshal(document)
	read, err := format.Read("m.json", data, format.Options{})
	if err != nil {
		fail(t, m, "%v\n%s", err, data)
	}
	return rules, read.Model
}

// exactly puts the exact forms of a record's degrees in the place of their steps, as a script would.
func exactly(record []byte) []byte {
	var forms struct{ Exact map[string]string }
	_ = json.Unmarshal(record, &forms) // the caller reads it again
	for steps, exact := range forms.Exact {
		record = bytes.ReplaceAll(record, []byte(`"`+steps+`"`), []byte(`"`+exact+`"`))
	}
	return record
}

func (rules printedRules) edgesOf(name string) (alphabetJSON, edgesJSON []byte) {
	alphabet, edges := []string{}, []map[string]string{}
	for _, e := range rules.Events {
		for _, r := range e.Requirements {
			if r.Name != name {
				continue
			}
			alphabet = append(alphabet, e.Event)
			for _, edge := range r.Edges {
				edge["event"] = e.Event
				edges = append(edges, edge)
			}
		}
	}
	alphabetJSON, _ = json.Marshal(alphabet)
	edgesJSON, _ = json.Marshal(edges)
	return alphabetJSON, edgesJSON
}

// alone returns the composition in which only one automaton moves, and no invariant holds it back.
func alone(m *model.Model, i int) *model.Tuples {
	only := *m
	only.Logic, only.Automata = new(*m.Logic), slices.Clone(m.Automata)
	only.Logic.Invariants = nil
	for j, a := range m.Automata {
		if j != i {
			only.Automata[j] = &model.Automaton{Role: a.Role, States: a.States}
		}
	}
	return only.Tuples()
}

func highest(steps []model.Step) (d fd.Degree) {
	for _, s := range steps {
		if s.To != nil {
			d = d.Join(s.Degree())
		}
	}
	return d
}

func isUndefined(s model.Step) bool { return s.To == nil }

// enabled follows the printed instructions.
func (rules printedRules) enabled(m *model.Model, x model.Tuple, event int32) fd.Degree {
	e, together := rules.Events[event], steps(m.Tuples(), x, event, model.Whole)
	allowed := fd.One()
	for i, a := range m.Automata {
		if a.Role != model.Plant && a.Has(event) {
			allowed = allowed.Meet(highest(steps(alone(m, i), x, event, model.Whole)))
		}
	}
	if e.Joint {
		allowed = highest(together)
	}
	if rules.Overflow && slices.ContainsFunc(together, isUndefined) {
		allowed = fd.Degree{}
	}
	return allowed.Join(e.Uncontrollable)
}

// within reports whether a step of all automata does all that a step of the plants does.
func within(m *model.Model, from, plant, all model.Tuple) bool {
	for place := range from {
		ofPlant := place < len(m.Automata) && m.Automata[place].Role == model.Plant
		if plant[place] != all[place] && (ofPlant || plant[place] != from[place]) {
			return false
		}
	}
	return true
}

func TestThePlantUnderThePrintedSupervisorTakesTheStepsOfR(t *testing.T) {
	met := tally{}
	onModels(t, 6, func(t *rapid.T, m *model.Model) {
		result := checked(t, m, model.Controllable)
		if result.Verdict() == check.Fails {
			p, _ := property.Lookup(model.Controllable)
			lost := evidence.NewWitness(m, p, result.Outcomes[0].Witness, true).Lost
			if lost != nil && lost.Undefined != "" {
				met["one outcome is undefined"]++
			} else if lost != nil {
				met["one outcome is ruled out"]++
			}
			return
		}
		rules, supervised := printed(t, m)
		tuples, degrees := reached(m)
		if _, again := reached(supervised); !maps.Equal(degrees, again) {
			fail(t, m, "the printed requirements reach %v, and R reaches %v", again, degrees)
		}
		for _, x := range tuples {
			for event := range int32(len(m.Events)) {
				enabled := rules.enabled(supervised, x, event)
				compareSteps(t, m, x, degrees[fmt.Sprint(x)], event, enabled)
				if rules.Events[event].Joint && !enabled.IsZero() {
					met["a joint event is enabled"]++
				}
			}
		}
	})
	met.demand(t, 20, "one outcome is undefined", "one outcome is ruled out", "a joint event is enabled")
}

func compareSteps(t *rapid.T, m *model.Model, x model.Tuple, run fd.Degree, event int32, enabled fd.Degree) {
	ofR := steps(m.Tuples(), x, event, model.Whole)
	if !run.Meet(highest(ofR)).Leq(enabled) {
		fail(t, m, "in %v, %s is enabled to %v, which is less than R takes it", x, m.Events[event].Name, enabled)
	}
	for _, s := range steps(m.Tuples(), x, event, model.PlantSide) {
		if s.To == nil && m.Logic.Overflow == logic.OverflowBlocks {
			continue
		}
		differs := func(r model.Step) bool { return s.To == nil || r.To == nil || !within(m, x, s.To, r.To) }
		followed := highest(slices.DeleteFunc(slices.Clone(ofR), differs))
		if !run.Meet(s.Plant).Meet(enabled).Leq(followed) {
			fail(t, m, "from %v, the plant takes %s to %v, and R does so only to %v", x, m.Events[event].Name, s.To, followed)
		}
	}
}

// startsAtOne reports whether a supervisor can achieve R at the empty string, from every initial tuple.
func startsAtOne(m *model.Model) bool {
	for _, a := range m.Automata {
		if slices.ContainsFunc(a.Initial, func(w model.Weight) bool { return w.Degree != fd.One() }) {
			return false
		}
	}
	return m.Start().Languages().Spec == fd.One()
}

func TestSimulationOfAControllableModelStaysWithinR(t *testing.T) {
	met := tally{}
	onModels(t, 3, func(t *rapid.T, m *model.Model) {
		if !startsAtOne(m) {
			return
		}
		holds := checked(t, m, model.Controllable).Verdict() == check.Holds
		for _, s := range modeltest.Strings(m, 3)[1:] {
			loop, _ := modelop.StartClosedLoop(m, unlimited(t))
			for _, event := range s {
				loop, _ = loop.Step(event)
			}
			l := m.Start().Step(s...).Languages()
			if holds && loop.Degree() != l.Spec {
				fail(t, m, "the closed loop has %v to %v, and R to %v", s, loop.Degree(), l.Spec)
			}
			if !loop.Degree().Leq(l.Spec) {
				met["beyond R"]++
			}
		}
	})
	met.demand(t, 20, "beyond R")
}

// A table sees only events. Where one is given, the plant keeps to R under it, step by step.
func TestThePlantUnderATableTakesTheStepsOfR(t *testing.T) {
	met := tally{}
	onModels(t, 3, func(t *rapid.T, m *model.Model) {
		table, err := synth.NewSupervisor(t.Context(), m, explore.Limits{})
		_, none := errors.AsType[*synth.NoSupervisorError](err)
		switch {
		case errors.Is(err, flatten.ErrNeedsState):
			met["needs the state"]++
			return
		case none:
			return
		case err != nil:
			fail(t, m, "%v", err)
		}
		met["a table"]++
		branching := func(a *model.Automaton) bool { return a.Role != model.Plant && len(a.Guarded) == 0 }
		if slices.ContainsFunc(m.Automata, branching) { // a table stands for all of its states at once
			return
		}
		for _, s := range modeltest.Strings(m, 2) {
			state, at := m.Start().Step(s...), 0
			for _, event := range s {
				at = table.Next(at, event)
			}
			tuples, degrees, _ := state.Reached()
			for i := 0; i < len(tuples) && at != synth.Outside && !state.Languages().Spec.IsZero(); i++ {
				for event := range int32(len(m.Events)) {
					if !m.Tuples().Initial(tuples[i], model.Whole).IsZero() || len(s) > 0 {
						compareSteps(t, m, tuples[i], degrees[i], event, table.Enabled(at, event))
					}
				}
			}
		}
	})
	met.demand(t, 5, "needs the state", "a table")
}

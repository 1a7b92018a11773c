package synth_test

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"bfdverify/fd"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/observe"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/internal/support/array"
	"bfdverify/internal/testkit/fdtest"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/lang"
	"bfdverify/model"
	"bfdverify/synth"
)

// depth is the length of the longest string of a finite model.
const depth = 3

// drawHiding draws a model with at least one unobservable event.
func drawHiding(t *rapid.T) *model.Model {
	m := modeltest.Models().Draw(t, "model")
	hidden := rapid.SliceOfNDistinct(rapid.Int32Range(0, int32(len(m.Events)-1)), 1, 2, rapid.ID).Draw(t, "unobservable")
	slices.Sort(hidden)
	m.Observation.Unobservable = hidden
	return m
}

// finite returns m with G a factor of R, and a plant that stops after depth events. A join
// over all strings can then be taken one by one.
func finite(m *model.Model) *model.Model {
	clock := &model.Automaton{
		Name: "clock", States: []string{"0"}, Alphabet: array.Upto(len(m.Events)), Initial: []model.Weight{{Degree: fd.One()}}, AllMarked: true,
	}
	for q := range int32(depth) {
		clock.States = append(clock.States, fmt.Sprint(q+1))
		for _, e := range clock.Alphabet {
			clock.Edges = append(clock.Edges, model.Edge{From: q, Event: e, To: q + 1, Degree: fd.One()})
		}
	}
	f := modelop.With(m, []*model.Automaton{clock})
	for _, a := range m.Automata {
		f.Automata = append(f.Automata, modelop.As(map[bool]model.Role{true: model.Plant, false: model.Requirement}[a.Role == model.Plant], a)...)
	}
	return f
}

// joinAlike returns, for a finite model, the join of a degree over the strings that look like s.
func joinAlike(m *model.Model, degree func([]int32) fd.Degree) func(s []int32) fd.Degree {
	joins := map[string]fd.Degree{}
	key := func(s []int32) string { return fmt.Sprint(m.Observation.Project(s)) }
	for _, s := range modeltest.Strings(m, depth) {
		joins[key(s)] = joins[key(s)].Join(degree(s))
	}
	return func(s []int32) fd.Degree { return joins[key(s)] }
}

func stateAfter(p synth.Policy, s []int32) (state int) {
	for _, e := range s {
		state = p.Next(state, e)
	}
	return state
}

// achieves fails unless the policy is admissible, sees only observations, and gives the
// plant L_R. It steps the closed loop in plain arithmetic.
func achieves(t *rapid.T, m *model.Model, p synth.Policy) {
	if bad, err := synth.Admissible(t.Context(), m, p, none); bad != nil || err != nil {
		t.Fatalf("%+v, %v\n%s", bad, err, modeltest.Show(m))
	}
	for _, s := range modeltest.Strings(m, depth)[1:] {
		before, last := s[:len(s)-1], s[len(s)-1]
		state, l := stateAfter(p, before), at(m, s)
		if state != stateAfter(p, m.Observation.Project(before)) {
			t.Fatalf("the supervisor sees an unobservable event in %v\n%s", before, modeltest.Show(m))
		}
		if got := at(m, before).Spec.Meet(l.Plant).Meet(p.Enabled(state, last)); got != l.Spec {
			t.Fatalf("at %v the closed loop has %v, want %v\n%s", s, got, l.Spec, modeltest.Show(m))
		}
	}
}

// The theorem of partial observation, sufficiency: where R is controllable and observable,
// S(w)(σ) = uc(σ) ⊔ ⊔{L_R(tσ) : Pt = w} achieves it.
func TestObservabilitySuffices(t *testing.T) {
	achieved, unobservable := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		drawn, w := finite(drawHiding(t)), world{t: t}
		supremal := func(normal bool) *model.Model {
			return w.result(synth.Supremal(t.Context(), drawn, synth.Options{PrefixClosed: true, Normal: normal}))
		}
		for _, m := range []*model.Model{drawn, supremal(false), supremal(true)} {
			s, err := synth.NewSupervisor(t.Context(), m, none)
			refusal, refused := errors.AsType[*synth.NoSupervisorError](err)
			exists := holds(t, m, model.Controllable, model.Contained, model.Observable) && at(m, nil).Spec == fd.One()
			if exists != (err == nil) || exists == refused {
				t.Fatalf("got %v\n%s", err, modeltest.Show(m))
			}
			if refused {
				if refusal.Witness != nil && refusal.Witness.Property == model.Observable {
					unobservable++
				}
				continue
			}
			achieved++
			achieves(t, m, s)
			for e, event := range m.Events {
				demand := joinAlike(m, func(s []int32) fd.Degree { return at(m, append(slices.Clip(s), int32(e))).Spec })
				for _, events := range modeltest.Strings(m, depth) {
					got, want := s.Enabled(stateAfter(s, events), int32(e)), demand(events).Join(event.Uncontrollable)
					if got != want {
						t.Fatalf("after %v, %s is enabled to %v, want %v\n%s", events, event.Name, got, want, modeltest.Show(m))
					}
				}
			}
		}
	})
	if achieved < 20 || unobservable == 0 {
		t.Errorf("only %d models met the conditions, and %d failed on observability alone", achieved, unobservable)
	}
}

// A blindCounter is an admissible policy that counts the observable events.
type blindCounter struct {
	counter
	model *model.Model
}

func (c blindCounter) Next(state int, event int32) int {
	if c.model.Observation.Hides(event) {
		return state
	}
	return c.counter.Next(state, event)
}

func (c blindCounter) Enabled(state int, event int32) fd.Degree {
	return c.counter.Enabled(state, event).Join(c.model.Events[event].Uncontrollable)
}

func drawClosedLoop(t *rapid.T, m *model.Model) *model.Model {
	row := rapid.SliceOfN(fdtest.Degrees(fdtest.Interval), len(m.Events), len(m.Events))
	policy := blindCounter{rapid.SliceOfN(row, 1, 3).Draw(t, "policy"), m}
	return world{t: t}.must(synth.Controlled(t.Context(), m, policy, none))
}

// Necessity: whatever an admissible supervisor achieves from observations is controllable
// and observable, and so the theorem's supervisor achieves it too.
func TestObservabilityIsNecessary(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		loop := drawClosedLoop(t, drawHiding(t))
		s, err := synth.NewSupervisor(t.Context(), loop, none)
		if err != nil {
			t.Fatalf("%v\n%s", err, modeltest.Show(loop))
		}
		achieves(t, loop, s)
		p, err := automaton.New(loop)
		if err != nil {
			t.Fatal(err)
		}
		tracker, err := observe.NewTracker(p, array.Flags(p.Events(), synth.Unseen(loop)), budget.NewMeter(t.Context(), none))
		if err != nil {
			t.Fatal(err)
		}
		state := 0
		for _, e := range rapid.SliceOfN(rapid.Int32Range(0, int32(p.Events()-1)), 6, 6).Draw(t, "string") {
			if got := tracker.Demand(e).Join(loop.Events[e].Uncontrollable); got != s.Enabled(state, e) {
				t.Fatalf("the tracker enables %v, and the table %v\n%s", got, s.Enabled(state, e), modeltest.Show(loop))
			}
			tracker.Step(e)
			state = s.Next(state, e)
		}
	})
}

func TestReducedSupervisorsControlAlike(t *testing.T) {
	before, after := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		drawn, w := drawHiding(t), world{t: t}
		normal := w.result(synth.Supremal(t.Context(), drawn, synth.Options{Normal: true}))
		seen := modelop.With(drawn, drawn.Automata)
		seen.Observation = model.Observation{}
		up := w.result(synth.Supremal(t.Context(), seen, synth.Options{}))
		for _, m := range []*model.Model{drawn, normal, drawClosedLoop(t, drawn), seen, up, drawClosedLoop(t, seen)} {
			opts := synth.Options{PrefixClosed: rapid.Bool().Draw(t, "prefix-closed")}
			full, refusal := synth.NewSupervisor(t.Context(), m, none)
			r, err := synth.Reduce(t.Context(), m, opts)
			if fmt.Sprint(err) != fmt.Sprint(refusal) {
				t.Fatalf("got %v, want %v\n%s", err, refusal, modeltest.Show(m))
			}
			if err != nil {
				continue
			}
			achieves(t, m, r.Supervisor)
			if opts.PrefixClosed && (r.Marks || r.Supervisor.States() > full.States()) || !opts.PrefixClosed && !r.Marks && synth.Unseen(m) == nil {
				t.Fatalf("%d states for %d, marks %v\n%s", r.Supervisor.States(), full.States(), r.Marks, modeltest.Show(m))
			}
			before, after = before+r.Before, after+r.Supervisor.States()
			for _, s := range modeltest.Strings(m, depth) {
				l, got := at(m, s), at(r.Model, s)
				marked := map[bool]fd.Degree{true: l.SpecMarked, false: l.Spec}[r.Marks].Meet(l.PlantMarked)
				if got.Spec != l.Spec || got.SpecMarked != marked {
					t.Fatalf("at %v: %v, want %v and %v\n%s", s, got, l.Spec, marked, modeltest.Show(m))
				}
			}
		}
	})
	if after >= before {
		t.Errorf("%d states became %d", before, after)
	}
}

// The two ways to a normal K↑ agree on models with cycles.
func TestNormalCutByCut(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		m, w := drawHiding(rt), world{t: rt}
		whole := w.result(synth.Supremal(rt.Context(), m, synth.Options{Normal: true}))
		defer synth.AvoidGraph(t)()
		if !w.equal(whole, w.result(synth.Supremal(rt.Context(), m, synth.Options{Normal: true}))) {
			rt.Fatalf("the results differ\n%s", modeltest.Show(m))
		}
	})
}

// safeTree returns a requirement that has each string of a finite model as far as the
// forbidden states allow.
func safeTree(m *model.Model) *model.Automaton {
	tree := &model.Automaton{Name: "tree", Role: model.Requirement, Alphabet: array.Upto(len(m.Events)), AllMarked: true}
	for n, s := range modeltest.Strings(m, depth) {
		state, allowed := m.Start().Step(s...), fd.One()
		for i, a := range m.Automata {
			for _, c := range a.Forbidden {
				allowed = allowed.Meet(modelop.ByState(len(a.States), state.Vector(i))[c.State].Implies(c.Above))
			}
		}
		tree.States = append(tree.States, fmt.Sprint(n))
		if n == 0 {
			tree.Initial = []model.Weight{{Degree: allowed}}
			continue
		}
		tree.Edges = append(tree.Edges, model.Edge{From: int32((n - 1) / len(m.Events)), Event: s[len(s)-1], To: int32(n), Degree: allowed})
	}
	return tree
}

func TestForbiddenStatesAreAvoided(t *testing.T) {
	changed := 0
	rapid.Check(t, func(t *rapid.T) {
		free, w := finite(drawHiding(t)), world{t: t}
		m := modelop.With(free, modelop.As(model.Plant, free.Automata[0]))
		for _, a := range free.Automata[1:] {
			b := *a
			for range rapid.IntRange(0, 2).Draw(t, "forbidden") {
				state := int32(len(a.States) - 1 - rapid.IntRange(0, len(a.States)-1).Draw(t, "state"))
				above := rapid.OneOf(fdtest.Degrees(fdtest.Interval), fdtest.Degrees(fdtest.Sloped)).Draw(t, "above")
				b.Forbidden = append(b.Forbidden, model.Ceiling{State: state, Above: above})
			}
			m.Automata = append(m.Automata, &b)
		}
		opts := synth.Options{Normal: rapid.Bool().Draw(t, "normal"), PrefixClosed: rapid.Bool().Draw(t, "prefix-closed")}
		r, err := synth.Supremal(t.Context(), m, opts)
		got := w.result(r, err)
		tree := safeTree(m)
		computed := modelop.With(m, modelop.Plants(m))
		computed.Epsilon = model.EpsilonComputed
		if m.Epsilon == model.EpsilonOne && tree.Initial[0].Degree != fd.One() && computed.Start().Languages().Plant != fd.One() {
			return // the tuple of the start is reached to less than the empty string, which neither the tree nor the result shows
		}
		if got.Forbids() && !holds(t, got, model.Safe) {
			t.Fatalf("the result is not safe\n%s", modeltest.Show(m))
		}
		if m.Epsilon == model.EpsilonOne && tree.Initial[0].Degree != fd.One() {
			if !r.AtEmpty.Leq(tree.Initial[0].Degree) {
				t.Fatalf("the empty string has %v\n%s", r.AtEmpty, modeltest.Show(m))
			}
			return // epsilon one would hide the tree's initial degree
		}
		want, err := synth.Supremal(t.Context(), modelop.With(free, free.Automata, []*model.Automaton{tree}), opts)
		if !w.equal(got, w.result(want, err)) {
			t.Fatalf("the result is not the greatest\n%s", modeltest.Show(m))
		}
		if len(r.Changes) > 0 && len(want.Changes) == 0 {
			changed++
		}
	})
	if changed == 0 {
		t.Error("no change was due to a forbidden state alone")
	}
}

func TestProjectionJoinsStringsThatLookAlike(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := finite(drawHiding(t))
		projected := world{t: t}.must(lang.Project(t.Context(), none, m))
		generated := joinAlike(m, func(s []int32) fd.Degree { return at(m, s).Spec })
		marked := joinAlike(m, func(s []int32) fd.Degree { return at(m, s).SpecMarked })
		for _, s := range modeltest.Strings(m, depth) {
			got := at(projected, modeltest.Events(projected, m.EventNames(m.Observation.Project(s))))
			if got.Spec != generated(s) || got.SpecMarked != marked(s) {
				t.Fatalf("at %v: %v, want %v and %v\n%s", s, got, generated(s), marked(s), modeltest.Show(m))
			}
		}
	})
}

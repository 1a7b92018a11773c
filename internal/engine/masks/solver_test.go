package masks

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/modular"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/replay"
	"bfdverify/internal/testkit/fdtest"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

func unlimited() *budget.Meter { return budget.NewMeter(context.Background(), budget.Limits{}) }

func solverOf(m *automaton.Model, p model.Property, meter *budget.Meter) *Solver {
	var questions []modular.Question
	for _, spec := range m.Specs {
		switch p {
		case model.Controllable:
			questions = append(questions, modular.Question{Left: m.Plants, Right: spec, Control: true, Others: m.Specs})
		case model.Closed:
			questions = append(questions, modular.Question{Left: slices.Concat(automaton.Generated(m.Specs), m.Plants), Right: spec})
		}
	}
	for _, plant := range m.Plants {
		if p == model.Closed {
			questions = append(questions, modular.Question{Left: m.Factors(), Right: plant})
		}
	}
	if p == model.Nonblocking {
		return Nonblocking(m, meter)
	}
	return New(m, questions, meter)
}

// A trial holds a solver against the paper's search of the pairs.
type trial struct {
	testing.TB
	source    *model.Model
	packed    *automaton.Model
	property  model.Property
	violators []modeltest.Violator
}

func (t trial) row(d fd.Degree) []uint32 {
	row := make([]uint32, t.packed.Lanes)
	if !fd.Pack(t.packed.Grid, row, d) {
		t.Fatalf("%v is not on the grid", d)
	}
	return row
}

// parts reports whether a cut keeps just one of two degrees.
func (t trial) parts(lane int, rank uint32, left, right fd.Degree) bool {
	keeps := func(d fd.Degree) bool { return t.row(d)[lane] >= rank }
	return keeps(left) != keeps(right) && (keeps(left) || t.property == model.Closed)
}

// explain has a solver find witnesses until each failing cut has one. It leaves out the cuts of each.
func (t trial) explain(s *Solver) {
	var sides [][2]fd.Degree
	for {
		w, err := s.Search(engine.Goal{})
		if w == nil && err == nil {
			break
		}
		if err != nil {
			t.Fatalf("%s: %v\n%s", t.property, err, modeltest.Show(t.source))
		}
		left, right, _, err := replay.NewWalker(t.source).Sides(unlimited(), t.property, *w)
		if t.property == model.Closed {
			left, right = left.Join(right), left.Meet(right)
		}
		if err != nil || !s.Exclude(t.row(right), t.row(left)) {
			t.Fatalf("%s: %+v is not in its cut (%v)\n%s", t.property, w, err, modeltest.Show(t.source))
		}
		sides = append(sides, [2]fd.Degree{left, right})
	}
	for lane := 0; lane < t.packed.Lanes; lane += 1 + t.packed.Lanes/3 {
		for _, rank := range t.packed.Thresholds(lane) {
			got := slices.ContainsFunc(sides, func(d [2]fd.Degree) bool { return t.parts(lane, rank, d[0], d[1]) })
			want := slices.ContainsFunc(t.violators, func(v modeltest.Violator) bool { return t.parts(lane, rank, v.Left, v.Right) })
			if got != want {
				t.Fatalf("%s: lane %d at %d has a witness: %t, want %t\n%s", t.property, lane, rank, got, want, modeltest.Show(t.source))
			}
		}
	}
}

// search has a solver find ever shorter witnesses in all cuts, in turns of a little effort.
func (t trial) search(s *Solver) {
	var best *engine.Witness
	for effort := 1; ; {
		w, err := s.Search(engine.Goal{Known: best, Effort: effort})
		if errors.Is(err, engine.ErrEffort) {
			effort *= 4
			continue
		}
		if w == nil && err == nil {
			break
		}
		if err != nil {
			t.Fatalf("%s: %v\n%s", t.property, err, modeltest.Show(t.source))
		}
		_, _, violated, err := replay.NewWalker(t.source).Sides(unlimited(), t.property, *w)
		if err != nil || !violated {
			t.Fatalf("%s: %+v does not replay (%v)\n%s", t.property, w, err, modeltest.Show(t.source))
		}
		best = w
	}
	if (best == nil) != (len(t.violators) == 0) || best != nil && len(best.String) != len(t.violators[0].String) {
		t.Fatalf("%s: the shortest witness is %+v, want one of %+v\n%s", t.property, best, t.violators, modeltest.Show(t.source))
	}
}

// matchOracle tries each direction by itself, with and without a bound.
func matchOracle(t testing.TB, m *model.Model, answer *modeltest.Answer) {
	packed, err := automaton.New(m)
	if err != nil {
		t.Fatal(err)
	}
	subnormal := func(a *automaton.Automaton) bool { return !slices.Contains(a.Initial, automaton.One) }
	for _, p := range []model.Property{model.Controllable, model.Closed, model.Nonblocking} {
		if p == model.Controllable && packed.EpsilonOne && slices.ContainsFunc(packed.Factors(), subnormal) {
			continue
		}
		t := trial{t, m, packed, p, answer.Violators[p]}
		for way := range 2 {
			for _, use := range []func(*Solver){t.explain, t.search} {
				s := solverOf(packed, p, unlimited())
				for _, q := range s.questions {
					q[1-way] = q[way]
				}
				use(s)
				s.Close()
			}
		}
	}
}

// A rapidTB lets a property test use what takes a [testing.TB].
type rapidTB struct {
	testing.TB
	drawn *rapid.T
}

func (t rapidTB) Fatalf(format string, args ...any) { t.drawn.Fatalf(format, args...) }

func TestSweepsAgreeWithOracle(t *testing.T) {
	test := func(t *testing.T) {
		rapid.Check(t, func(drawn *rapid.T) {
			m := rapid.OneOf(modeltest.Models(), modeltest.SlopedModels()).Draw(drawn, "model")
			answer := modeltest.Oracle(m, 300)
			if answer == nil {
				drawn.Skip("too many pairs for the oracle")
			}
			matchOracle(rapidTB{t, drawn}, m, answer)
		})
	}
	t.Run("breadth-first", test)
	modeltest.Starve(t, false)
	t.Run("best-first", test)
}

// sparseRing returns plants and specs with few edges, of which neighbours share an event. It has
// longer witnesses than the models of package modeltest, and products that block where no factor does.
func sparseRing(t *testing.T, seed uint64) *model.Model {
	r := rand.New(rand.NewPCG(seed, 0))
	degree := func() string { return []string{"0.5", "1", "1"}[r.IntN(3)] }
	var text strings.Builder
	fmt.Fprintf(&text, "epsilon %s\n", []string{"one", "computed"}[r.IntN(2)])
	text.WriteString("event e0 uncontrollable 0.5\nevent e1\nevent e2\n")
	for i, role := range []string{"plant", "spec", "spec", "spec"}[:3+r.IntN(2)] {
		fmt.Fprintf(&text, "%s A%d\nstates q0 q1 q2 q3\ninitial q0\nmarked q%d\nalphabet e%d e%d\n", role, i, r.IntN(4), i%3, (i+1)%3)
		for cell := range 32 {
			if r.IntN(5) < 2 {
				fmt.Fprintf(&text, "edge q%d e%d q%d %s\n", cell%4, (i+cell/16)%3, cell/4%4, degree())
			}
		}
		text.WriteString("end\n")
	}
	return modeltest.Parse(t, text.String())
}

func TestSweepsOfRingsAgreeWithOracle(t *testing.T) {
	const seeds = 100
	modeltest.Starve(t, false)
	judged := 0
	for seed := range uint64(seeds) {
		m := sparseRing(t, seed)
		answer := modeltest.Oracle(m, 300)
		if answer != nil {
			judged++
			matchOracle(t, m, answer)
		}
	}
	if judged < seeds/2 {
		t.Errorf("the oracle has judged only %d models", judged)
	}
}

func TestALimitProvesNothing(t *testing.T) {
	packed, err := automaton.New(modeltest.Workload(t, "hiddenfull-2-16-point-100", "1")[0])
	if err != nil {
		t.Fatal(err)
	}
	goals := map[budget.Limits]engine.Goal{{}: {Effort: 1}, {MaxMemory: 1}: {}}
	for limits, goal := range goals {
		s := solverOf(packed, model.Controllable, budget.NewMeter(t.Context(), limits))
		w, err := s.Search(goal)
		if w != nil || !errors.Is(err, budget.ErrLimit) {
			t.Errorf("under %+v, got %+v (%v)", limits, w, err)
		}
		s.Close()
	}
}

// Each plant refuses one of the spec's events, so a proof needs them all.
func TestTooManyFactorsAreALimit(t *testing.T) {
	var text strings.Builder
	text.WriteString("event a\nevent b\nevent c\nevent d\nspec r\nstates q\ninitial q\nalphabet a b c d\nend\n")
	for _, event := range "abcd" {
		fmt.Fprintf(&text, "plant g%c\nalphabet %[1]c\n", event)
		for q := range mostStates {
			fmt.Fprintf(&text, "states q%d\n", q)
		}
		text.WriteString("initial q0\nend\n")
	}
	m := modeltest.Parse(t, text.String())
	for e := range m.Events {
		m.Events[e].Uncontrollable = fd.One()
	}
	packed, err := automaton.New(m)
	if err != nil {
		t.Fatal(err)
	}
	s := solverOf(packed, model.Controllable, unlimited())
	defer s.Close()
	w, err := s.Search(engine.Goal{})
	if w != nil || !errors.Is(err, ErrUnfit) {
		t.Errorf("got %+v (%v)", w, err)
	}
}

func TestMain(m *testing.M) { fdtest.Main(m) }

package symbolic_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"bfdverify/check"
	"bfdverify/fd"
	"bfdverify/internal/engine/symbolic"
	"bfdverify/internal/logic"
	"bfdverify/internal/testkit/fdtest"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
	"bfdverify/synth"
)

func supremal(t rapid.TB, m *model.Model) *symbolic.Supervisor {
	e := symbolic.New(m, pack(t, m), unlimited())
	defer e.Close()
	supervisor, err := e.Supremal(false)
	if err != nil {
		t.Fatalf("%v\n%s", err, modeltest.Show(m))
	}
	return supervisor
}

// enabled returns the degree to which a supervisor's guards allow an event in a tuple.
func enabled(m *model.Model, s *symbolic.Supervisor, x model.Tuple, event int32) (d fd.Degree) {
	if !slices.Contains(s.Alphabet, event) {
		return fd.One()
	}
	at := logic.Evaluator{States: x[:len(m.Automata)], Values: x[len(m.Automata):]}
	for _, loop := range s.Loops {
		if loop.Event == event && (loop.Action.Guard == nil || at.Holds(loop.Action.Guard)) {
			d = d.Join(loop.Degree)
		}
	}
	return d
}

// controlled returns the degree of a string in a deterministic model under a supervisor.
func controlled(m *model.Model, supervisor *symbolic.Supervisor, s []int32) fd.Degree {
	state, degree := m.Start(), supervisor.Start
	for i := 0; i < len(s) && !degree.IsZero(); i++ {
		var x model.Tuple
		for a := range m.Automata {
			if len(state.Vector(a)) == 0 {
				return fd.Degree{}
			}
			x = append(x, state.Vector(a)[0].State)
		}
		state = state.Step(s[i])
		degree = degree.Meet(enabled(m, supervisor, x, s[i])).Meet(state.Languages().Spec)
	}
	return degree
}

// drawDeterministic draws a composed model, and keeps one start and one edge for each event
// of a state.
func drawDeterministic(t *rapid.T) *model.Model {
	m := modeltest.Models().Draw(t, "model")
	for _, a := range m.Automata {
		if a.Role == model.Spec {
			a.Role = model.Requirement
		}
		a.Initial = a.Initial[:1]
		a.Edges = slices.CompactFunc(slices.Clone(a.Edges), func(e, f model.Edge) bool { return e.From == f.From && e.Event == f.Event })
	}
	return m
}

func TestSupervisorGivesTheExplicitSupremal(t *testing.T) {
	lowered := 0
	inBothTunings(t, func(t *rapid.T) {
		for range 4 {
			m := drawDeterministic(t)
			explicit, err := synth.Supremal(t.Context(), m, synth.Options{Engine: check.Pairs})
			if err != nil {
				t.Fatal(err)
			}
			supervisor := supremal(t, m)
			lowered += min(1, len(supervisor.Alphabet))
			for _, s := range modeltest.Strings(m, 3) {
				got, want := controlled(m, supervisor, s), explicit.Model.Start().Step(s...).Languages().Spec
				if got != want {
					t.Fatalf("at %v: %v, want %v\n%s", s, got, want, modeltest.Show(m))
				}
			}
		}
	})
	if lowered < 20 {
		t.Errorf("only %d supervisors restrict an event", lowered)
	}
}

// Wherever risky holds, go leads to a state that is forbidden above 0.5. Every value of the
// other places is initial. The first variable has a name that a guard's part could get.
const gate = `bfd 2
epsilon computed
event go
variable case1 from -3 to 5 initially any value
variable n from 2 to 9 initially any value
variable open boolean initially any value
variable light one of red, amber, green initially any value
define risky = %s
plant gate
  states shut done hot
  alphabet go
  initial shut
  forbidden hot above 0.5
  edge shut go hot when risky
  edge shut go done when not risky
end
plant dial
  states low mid high
  alphabet go
  initial low
  initial mid
  initial high
  edge low go low
  edge mid go mid
  edge high go high
end
`

// randomSet returns a union of boxes of the gate's tuples.
func randomSet(r *rand.Rand, boxes int) string {
	between := func(name string, least, values int) string {
		from := r.IntN(values)
		return fmt.Sprintf("%s >= %d and %[1]s <= %[3]d", name, least+from, least+from+r.IntN(3))
	}
	oneOf := func(tests ...string) string { return tests[r.IntN(len(tests))] }
	var terms []string
	for range boxes {
		terms = append(terms, strings.Join([]string{
			oneOf(between("case1", -3, 9), between("case1", -3, 9), "true"),
			between("n", 2, 8),
			oneOf("open", "not open", "true"),
			oneOf("light = red", "light = amber", "light != amber", "true"),
			oneOf("dial is low", "dial is high", "dial is not high", "true"),
		}, " and "))
	}
	return strings.Join(terms, " or ")
}

// The guard of go must say exactly where it is risky, so this writes random diagrams as
// expressions, and evaluates those in every tuple.
func TestGuardsSayWhatTheirDiagramsHold(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	half, named := fdtest.Degree("0.5"), 0
	for boxes := 1; boxes <= 30; boxes++ {
		m := modeltest.Parse(t, fmt.Sprintf(gate, randomSet(r, boxes)))
		supervisor := supremal(t, m)
		m.Tuples().Starts(func(x model.Tuple, _ fd.Degree) bool {
			want := fd.One()
			at := logic.Evaluator{States: x[:2], Values: x[2:]}
			if at.Holds(m.Logic.Definitions[0]) {
				want = half
			}
			got := enabled(m, supervisor, x, 0)
			if got != want {
				t.Fatalf("in %v, go is enabled to %v, want %v\n%s", x, got, want, modeltest.Show(m))
			}
			return true
		})
		testDefinitions(t, m, supervisor)
		named += len(supervisor.Definitions)
	}
	if named < 10 {
		t.Errorf("only %d parts of guards have a name", named)
	}
}

// testDefinitions checks that the named parts are listed, each after those that it uses
// and under a name of its own.
func testDefinitions(t *testing.T, m *model.Model, supervisor *symbolic.Supervisor) {
	names := []string{m.Logic.Variables[0].Name}
	listed := func(roots []*logic.Expr, in []*logic.Expr) bool {
		return !slices.ContainsFunc(logic.DefinitionsIn(roots), func(d *logic.Expr) bool { return !slices.Contains(in, d) })
	}
	for i, d := range supervisor.Definitions {
		if slices.Contains(names, d.Name) || !listed(d.Operands, supervisor.Definitions[:i]) {
			t.Fatalf("%s is taken, or comes before a part that it uses\n%s", d.Name, modeltest.Show(m))
		}
		names = append(names, d.Name)
	}
	for _, loop := range supervisor.Loops {
		if !listed(loop.Action.Expressions(), supervisor.Definitions) {
			t.Fatalf("a guard uses a part that is not listed\n%s", modeltest.Show(m))
		}
	}
}

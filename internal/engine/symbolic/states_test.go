package symbolic_test

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/symbolic"
	"bfdverify/internal/logic"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

// A node is a reachable tuple, with its degrees by the definitions.
type node struct {
	tuple              model.Tuple
	steps              []step
	reached, completed fd.Degree
	marked             fd.Degree
	enabled            fd.Degree // the join of its steps on the events that some automaton has
	undefined          bool
}

type step struct {
	to     *node
	degree fd.Degree
}

// plainGraph lists the reachable tuples one at a time.
func plainGraph(m *model.Model) (nodes []*node) {
	tuples, known := m.Tuples(), map[string]*node{}
	nodeOf := func(x model.Tuple) *node {
		key := fmt.Sprint(x)
		if known[key] == nil {
			known[key] = &node{tuple: slices.Clone(x)}
			nodes = append(nodes, known[key])
		}
		return known[key]
	}
	tuples.Starts(func(x model.Tuple, d fd.Degree) bool {
		nodeOf(x).reached = d
		return true
	})
	for i := 0; i < len(nodes); i++ {
		n := nodes[i]
		n.marked = tuples.Marked(n.tuple, model.Whole)
		n.completed = n.marked
		for event := range int32(len(m.Events)) {
			if !slices.ContainsFunc(m.Automata, func(a *model.Automaton) bool { return a.Has(event) }) {
				continue
			}
			tuples.Steps(n.tuple, event, model.Whole, func(s model.Step) bool {
				if s.To == nil {
					n.undefined = true
					return true
				}
				n.steps = append(n.steps, step{nodeOf(s.To), s.Degree()})
				n.enabled = n.enabled.Join(s.Degree())
				return true
			})
		}
	}
	spread(nodes)
	return nodes
}

// spread raises the degrees of reaching and of completing each tuple until none changes.
func spread(nodes []*node) {
	changed := true
	raise := func(d *fd.Degree, to fd.Degree) {
		if !to.Leq(*d) {
			*d = d.Join(to)
			changed = true
		}
	}
	for changed {
		changed = false
		for _, n := range nodes {
			for _, s := range n.steps {
				raise(&s.to.reached, n.reached.Meet(s.degree))
				raise(&n.completed, s.degree.Meet(s.to.completed))
			}
		}
	}
}

func divides(e *logic.Expr) bool {
	return e.Op == logic.Div || e.Op == logic.Mod || slices.ContainsFunc(e.Operands, divides)
}

// drawGuarded draws a model with guards in which only steps can be undefined.
func drawGuarded(t *rapid.T) *model.Model {
	m := modeltest.GuardedModels().Draw(t, "model")
	m.Epsilon = model.EpsilonComputed
	for _, predicates := range []*[]*logic.Expr{&m.Logic.Initial, &m.Logic.Marked, &m.Logic.Invariants} {
		*predicates = slices.DeleteFunc(*predicates, divides)
	}
	return m
}

func TestStatesAgreeWithThePlainGraph(t *testing.T) {
	verdicts := map[string]int{}
	inBothTunings(t, func(t *rapid.T) {
		for range 2 {
			m := drawGuarded(t)
			nodes := plainGraph(m)
			e := symbolic.New(m, pack(t, m), unlimited())
			defer e.Close()
			test := func(name string, ask func(engine.Goal) (engine.Answer, error), bad func(*node) bool) {
				w := decided(t, m, func() (engine.Answer, error) { return ask(engine.Goal{}) })
				if (w != nil) != slices.ContainsFunc(nodes, bad) {
					t.Fatalf("%s: got %+v\n%s", name, w, modeltest.Show(m))
				}
				verdicts[fmt.Sprint(name, " ", w == nil)]++
				endsRun := func(n *node) bool { return bad(n) && slices.Equal(n.tuple, w.Run[len(w.String)]) }
				if w != nil && w.Run != nil && !slices.ContainsFunc(nodes, endsRun) {
					t.Fatalf("%s: %+v ends in no bad tuple\n%s", name, w, modeltest.Show(m))
				}
			}
			nonblocking := func(g engine.Goal) (engine.Answer, error) { return e.Nonblocking(true, g) }
			test("nonblocking", nonblocking, func(n *node) bool { return !n.reached.Leq(n.completed) })
			test("deadlock-free", e.DeadlockFree, func(n *node) bool { return !n.reached.Leq(n.enabled) })
			test("defined", e.Defined, func(n *node) bool { return n.undefined })
			test("unmarked", e.Unmarked, func(n *node) bool { return !n.marked.IsZero() })
			testCounts(t, m, e, nodes)
		}
	})
	for _, name := range []string{"nonblocking", "deadlock-free", "defined", "unmarked"} {
		if min(verdicts[name+" true"], verdicts[name+" false"]) < 5 {
			t.Errorf("too few models on one side of %s: %v", name, verdicts)
		}
	}
}

func testCounts(t *rapid.T, m *model.Model, e *symbolic.Engine, nodes []*node) {
	count, err := e.Count()
	if err != nil || count.Int64() != int64(len(nodes)) {
		t.Fatalf("%v tuples (%v), want %d\n%s", count, err, len(nodes), modeltest.Show(m))
	}
	rests := map[string]bool{}
	for _, n := range nodes {
		rests[fmt.Sprint(n.tuple[1:])] = true
	}
	count, err = e.CountWithout(0)
	if err != nil || count.Int64() != int64(len(rests)) {
		t.Fatalf("%v tuples without the first automaton (%v), want %d\n%s", count, err, len(rests), modeltest.Show(m))
	}
}

// No plain edge has the degree that tells the cuts apart.
func TestDegreeOfAGuardedEdgeMakesACut(t *testing.T) {
	m := modeltest.Parse(t, `bfd 2
event a
variable n from 0 to 1 initially 0
plant G
  states p
  initial p
  edge p a p when n = 0 do n := 1
  edge p a p 0.6 when n = 1 do n := 0
end
marked when n = 0
`)
	e := symbolic.New(m, pack(t, m), unlimited())
	defer e.Close()
	w := decided(t, m, func() (engine.Answer, error) { return e.Nonblocking(true, engine.Goal{}) })
	if w == nil || len(w.String) != 1 {
		t.Errorf("got %+v, want the string a", w)
	}
}

package blocking

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"bfdverify/check"
	"bfdverify/fd"
	"bfdverify/format"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/internal/result/record"
	"bfdverify/internal/testkit/fdtest"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

func TestMain(m *testing.M) { fdtest.Main(m) }

// A plain is the cut of a composition, walked one tuple at a time.
type plain struct {
	factors []*model.Automaton
	events  int32
	keeps   cut
}

// tuples returns every choice of one state from each list.
func tuples(choices [][]int32) [][]int32 {
	all := [][]int32{nil}
	for _, states := range choices {
		var longer [][]int32
		for _, tuple := range all {
			for _, q := range states {
				longer = append(longer, append(slices.Clone(tuple), q))
			}
		}
		all = longer
	}
	return all
}

func (p plain) after(events []int32) [][]int32 {
	choices := make([][]int32, len(p.factors))
	for i, a := range p.factors {
		for _, w := range a.Initial {
			if p.keeps(w.Degree) {
				choices[i] = append(choices[i], w.State)
			}
		}
	}
	reached := tuples(choices)
	for _, event := range events {
		var next [][]int32
		for _, tuple := range reached {
			next = append(next, p.step(tuple, event)...)
		}
		slices.SortFunc(next, slices.Compare)
		reached = slices.CompactFunc(next, slices.Equal)
	}
	return reached
}

func (p plain) step(tuple []int32, event int32) [][]int32 {
	choices := make([][]int32, len(p.factors))
	for i, a := range p.factors {
		if !a.Has(event) {
			choices[i] = tuple[i : i+1]
		}
		for _, e := range a.Edges {
			if e.From == tuple[i] && e.Event == event && p.keeps(e.Degree) {
				choices[i] = append(choices[i], e.To)
			}
		}
	}
	return tuples(choices)
}

func (p plain) successors(tuple []int32) (next [][]int32) {
	for event := range p.events {
		if slices.ContainsFunc(p.factors, func(a *model.Automaton) bool { return a.Has(event) }) {
			next = append(next, p.step(tuple, event)...)
		}
	}
	return next
}

func (p plain) reachable(from ...[]int32) (all [][]int32) {
	seen := map[string]bool{}
	for queue := slices.Clone(from); len(queue) > 0; queue = queue[1:] {
		if key := fmt.Sprint(queue[0]); !seen[key] {
			seen[key] = true
			all = append(all, queue[0])
			queue = append(queue, p.successors(queue[0])...)
		}
	}
	return all
}

func (p plain) marked(tuple []int32) bool {
	for i, a := range p.factors {
		if !p.keeps(modelop.Marking(a)[tuple[i]]) {
			return false
		}
	}
	return true
}

func (p plain) dead(tuple []int32) bool  { return !slices.ContainsFunc(p.reachable(tuple), p.marked) }
func (p plain) stuck(tuple []int32) bool { return len(p.successors(tuple)) == 0 }

func drawModel(t *rapid.T) *model.Model {
	m := modeltest.Models().Draw(t, "model").MapDegrees(func(d fd.Degree) fd.Degree { return d })
	for _, a := range m.Automata {
		slices.SortFunc(a.Edges, model.CompareEdges)
	}
	return m
}

func TestFindDeadAgainstPlainSearch(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := drawModel(t)
		p := plain{m.Automata, int32(len(m.Events)), support}
		dead, err := FindDead(t.Context(), budget.Limits{}, m.Events, m.Automata)
		if want := slices.ContainsFunc(p.reachable(p.after(nil)...), p.dead); err != nil || (dead != nil) != want {
			t.Fatalf("got %v, %v; want a dead state: %v", dead, err, want)
		}
		if dead == nil {
			return
		}
		reached := slices.ContainsFunc(p.after(dead.String), func(tuple []int32) bool { return slices.Equal(tuple, dead.States) })
		if !reached || !p.dead(dead.States) {
			t.Fatalf("%v is not reached, or not dead", dead)
		}
	})
}

func blockingWitness(t rapid.TB, checked *check.Result, err error) *check.Witness {
	if err != nil {
		t.Fatal(err)
	}
	return checked.Outcomes[0].Witness
}

var nonblocking = check.Options{Properties: []model.Property{model.Nonblocking}}

func TestClassifyAgainstPlainSearch(t *testing.T) {
	seen := map[record.BlockingKind]int{}
	rapid.Check(t, func(t *rapid.T) {
		m := drawModel(t)
		checked, err := check.Run(t.Context(), m, nonblocking)
		w := blockingWitness(t, checked, err)
		if w == nil {
			return
		}
		p := plain{modelop.Factors(m), int32(len(m.Events)), widestBlockingCut(w.Left, w.Right)}
		ahead := p.reachable(p.after(w.String)...)
		if len(ahead) == 0 || slices.ContainsFunc(ahead, p.marked) {
			t.Fatal("the witness does not block in its cut")
		}
		want := record.Livelock
		if slices.ContainsFunc(ahead, p.stuck) {
			want = record.Deadlock
		}
		kind, continuation, err := Classify(t.Context(), budget.Limits{}, m, w, 0)
		if err != nil || kind != want {
			t.Fatalf("got %s, %v; want %s", kind, err, want)
		}
		if kind == record.Deadlock && !slices.ContainsFunc(p.after(slices.Concat(w.String, continuation)), p.stuck) {
			t.Fatalf("%v leads to no deadlock", continuation)
		}
		seen[kind]++
	})
	if seen[record.Deadlock] == 0 || seen[record.Livelock] == 0 {
		t.Errorf("the models gave only %v", seen)
	}
}

// A state that a round has not expanded has no arcs either, but is no deadlock.
func TestClassifyBeyondTheFirstRound(t *testing.T) {
	const length = 3 * firstRound
	for last, want := range map[string]record.BlockingKind{"": record.Deadlock, fmt.Sprintf("edge q%d a q0\n", length): record.Livelock} {
		var states, edges strings.Builder
		for q := range length {
			fmt.Fprintf(&states, " q%d", q+1)
			fmt.Fprintf(&edges, "edge q%d a q%d\n", q, q+1)
		}
		src := fmt.Sprintf("epsilon computed\nevent a\nplant G\nstates q0%s\ninitial q0\nmarked q0 0\n%s%send\n"+
			"requirement R\nstates r\ninitial r\nedge r a r\nend\n", &states, &edges, last)
		file, err := format.Read("m.bfd", []byte(src), format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		checked, err := check.Run(t.Context(), file.Model, nonblocking)
		w := blockingWitness(t, checked, err)
		kind, continuation, err := Classify(t.Context(), budget.Limits{}, file.Model, w, 0)
		if err != nil || kind != want || want == record.Deadlock && len(continuation) != length {
			t.Errorf("got %s after %d events, %v; want %s", kind, len(continuation), err, want)
		}
		if kind, _, err := Classify(t.Context(), budget.Limits{MaxStates: 10}, file.Model, w, 0); kind != record.Unclassified || err == nil {
			t.Errorf("under a limit: got %s, %v", kind, err)
		}
	}
}

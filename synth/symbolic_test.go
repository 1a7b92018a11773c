package synth

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"bfdverify/check"
	"bfdverify/fd"
	"bfdverify/internal/analysis/decide"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/explicit"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/logic"
	"bfdverify/internal/modelop"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

// sameLanguages holds the symbolic K↑ against the explicit one. A small symbolic result is
// written out from its guards, so this tests those too.
func sameLanguages(t rapid.TB, m *model.Model, prefixClosed bool) {
	opts := Options{PrefixClosed: prefixClosed, Count: true, Engine: check.Pairs}
	want, err := Supremal(context.Background(), m, opts)
	if err != nil {
		t.Fatalf("%v\n%s", err, modeltest.Show(m))
	}
	opts.Engine = check.Symbolic
	got, err := Supremal(context.Background(), m, opts)
	if err == nil && got.Guards && !atMost(got.Controlled, smallResult) {
		return
	}
	if err != nil || got.Guards || got.AtEmpty != want.AtEmpty || (got.Changes == nil) != (want.Changes == nil) {
		t.Fatalf("%+v, %v; want %+v\n%s", got, err, want, modeltest.Show(m))
	}
	for _, pair := range [][2]*model.Automaton{{got.Spec, want.Spec}, {want.Spec, got.Spec}} {
		within := modelop.With(m, modelop.As(model.Plant, pair[0]), modelop.As(model.Spec, pair[1]))
		within.Epsilon = model.EpsilonComputed
		w, err := decide.With(context.Background(), within, check.Options{Properties: []model.Property{model.Contained, model.MarkedContained}})
		if w != nil || err != nil {
			t.Fatalf("the languages differ at %+v (%v)\n%s", w, err, modeltest.Show(m))
		}
	}
}

func TestSymbolicAgreesWithExplicit(t *testing.T) {
	test := func(t *rapid.T) {
		for i := range 3 {
			sameLanguages(t, modeltest.Models().Draw(t, "model"), i == 2)
		}
	}
	rapid.Check(t, test)
	for _, seed := range []string{"1", "2", "3"} {
		sameLanguages(t, modeltest.Workload(t, "line-4", seed)[0], false)
	}
	modeltest.Starve(t, false)
	rapid.Check(t, test)
}

// plainControlled returns the tuples that a crisp model reaches under its most permissive
// supervisor, by the definition and one tuple at a time.
func plainControlled(m *model.Model, g *explicit.Graph) (reached []int32) {
	good := slices.Repeat([]bool{true}, g.Len())
	allowed := func(from, event int32) bool {
		fails := m.Logic.Overflow == logic.OverflowFails && !modelop.OfferAt(m, g.Tuples, g.Tuple(from), event).Undefined.IsZero()
		return !fails && !slices.ContainsFunc(g.From(from), func(a model.Edge) bool { return a.Event == event && !good[a.To] })
	}
	closure := func(set []int32) []int32 {
		for i := 0; i < len(set); i++ {
			for _, a := range g.From(set[i]) {
				if !slices.Contains(set, a.To) && allowed(set[i], a.Event) {
					set = append(set, a.To)
				}
			}
		}
		return set
	}
	marked := func(q int32) bool { return !g.Marked(g.Tuple(q), model.Whole).IsZero() }
	for changed := true; changed; {
		changed = false
		for q := range int32(g.Len()) {
			slips := func(a model.Edge) bool { return !m.Events[a.Event].Uncontrollable.IsZero() && !good[a.To] }
			if good[q] && (g.Forbidden(g.Tuple(q)) || g.Refused()(nil, q, fd.One()) != nil || slices.ContainsFunc(g.From(q), slips) || !slices.ContainsFunc(closure([]int32{q}), marked)) {
				good[q], changed = false, true
			}
		}
	}
	for q := range int32(len(g.Initial)) {
		if good[q] {
			reached = append(reached, q)
		}
	}
	return closure(reached)
}

func TestGuardsAgreeWithTheDefinition(t *testing.T) {
	restricted := 0
	t.Cleanup(func() { engine.Tuning.SkippedHeuristics = 0 })
	test := func(t *rapid.T) {
		for heuristic := range 5 {
			m := modeltest.GuardedModels().Draw(t, "model")
			m.Epsilon = model.EpsilonComputed
			engine.Tuning.SkippedHeuristics = heuristic % 2
			r, err := Supremal(t.Context(), m, Options{})
			if err != nil {
				t.Fatalf("%v\n%s", err, modeltest.Show(m))
			}
			widest, meter := modelop.Cut(m, func(d fd.Degree) bool { return !d.IsZero() }), budget.NewMeter(t.Context(), budget.Limits{})
			g, _ := explicit.Explore(widest, meter)
			if g.Len() > 60 {
				continue
			}
			controlled, _ := explicit.Explore(r.Model, meter)
			if want := len(plainControlled(widest, g)); r.evenStart == nil && controlled.Len() != want || r.Controlled != nil && r.Controlled.Int64() != int64(want) {
				t.Fatalf("%d tuples, counted as %v; want %d\n%s", controlled.Len(), r.Controlled, want, modeltest.Show(m))
			}
			restricted += min(1, len(r.Spec.Guarded))
		}
	}
	rapid.Check(t, test)
	modeltest.Starve(t, false)
	rapid.Check(t, test)
	if restricted < 5 {
		t.Errorf("only %d supervisors have a guard", restricted)
	}
}

// Each machine may start only when the buffer after it is empty, whatever the length of the line.
func TestLargeResultIsShortGuards(t *testing.T) {
	var events, blocks strings.Builder
	for i := range 40 {
		fmt.Fprintf(&events, "event start%d\nevent finish%[1]d uncontrollable\n", i)
		const cycle = "%s\nstates a b\ninitial a\nmarked a\nalphabet %s %s\nedge a %[2]s b\nedge b %[3]s a\nend\n"
		fmt.Fprintf(&blocks, cycle, fmt.Sprint("plant machine", i), fmt.Sprint("start", i), fmt.Sprint("finish", i))
		if i > 0 {
			fmt.Fprintf(&blocks, cycle, fmt.Sprint("requirement buffer", i), fmt.Sprint("finish", i-1), fmt.Sprint("start", i))
		}
	}
	m := modeltest.Parse(t, "bfd 1\n"+events.String()+blocks.String())
	want := new(big.Int).Exp(big.NewInt(3), big.NewInt(39), nil) // no machine is busy with its buffer full
	want.Lsh(want, 1)
	r, err := Supremal(t.Context(), m, Options{})
	if err != nil || len(r.Spec.Guarded) != 39 || len(r.Model.Automata) != len(m.Automata)+1 || r.Controlled.Cmp(want) != 0 {
		t.Fatalf("%+v, %v", r, err)
	}
	for _, loop := range r.Spec.Guarded {
		leaves := 0
		logic.Leaves(func(*logic.Expr) { leaves++ }, loop.Action.Guard)
		if leaves != 1 {
			t.Errorf("the guard of %s has %d tests", m.Events[loop.Event].Name, leaves)
		}
	}
}

func TestFuzzyResultThatStaysGuardsHasTheSameLanguages(t *testing.T) {
	defer func(small, tiny int) { smallFuzzyResult, tinyProduct = small, tiny }(smallFuzzyResult, tinyProduct)
	smallFuzzyResult, tinyProduct = 0, 0
	stayed := 0
	rapid.Check(t, func(t *rapid.T) {
		m := modeltest.Models().Draw(t, "model")
		want, wantErr := Supremal(t.Context(), m, Options{Engine: check.Pairs})
		got, err := Supremal(t.Context(), m, Options{Engine: check.Symbolic})
		if err != nil || wantErr != nil {
			t.Fatalf("%v, %v\n%s", err, wantErr, modeltest.Show(m))
		}
		if !got.Guards {
			return
		}
		stayed++
		for _, s := range modeltest.Strings(m, 3)[1:] {
			a, b := got.Model.Start().Step(s...).Languages(), want.Model.Start().Step(s...).Languages()
			if a.Spec != b.Spec || a.SpecMarked != b.SpecMarked {
				t.Fatalf("at %v: %v, want %v\n%s", s, a, b, modeltest.Show(m))
			}
		}
	})
	if stayed < 3 {
		t.Errorf("only %d results stayed guards", stayed)
	}
}

package synth_test

import (
	"testing"

	"pgregory.net/rapid"

	"bfdverify/check"
	"bfdverify/fd"
	"bfdverify/internal/modelop"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
	"bfdverify/synth"
)

// byEachMethod returns the results of the pair graph, of the cuts and, unless the result must be
// normal, of the diagrams.
func byEachMethod(outer *testing.T, t *rapid.T, m *model.Model, opts synth.Options) (results []*synth.Result) {
	add := func(engine check.Engine) {
		opts.Engine = engine
		results = append(results, supremal(t, m, opts))
	}
	add(check.Pairs)
	restore := synth.AvoidGraph(outer)
	defer restore()
	add(check.Cuts)
	if !opts.Normal {
		add(check.Symbolic)
	}
	return results
}

func supremal(t *rapid.T, m *model.Model, opts synth.Options) *synth.Result {
	r, err := synth.Supremal(t.Context(), m, opts)
	if err != nil {
		t.Fatalf("%+v: %v\n%s", opts, err, modeltest.Show(m))
	}
	return r
}

func (k tree) meet(l tree) tree {
	for n := range k {
		k[n] = k[n].meet(l[n])
	}
	return k
}

func (k tree) nonblockingTo(d interval, marked tree) bool {
	completed := k.meet(marked).closure()
	for n := range k {
		if !d.meet(k[n]).leq(completed[n]) {
			return false
		}
	}
	return true
}

func TestNonblockingToADegreeAgainstAllLanguages(outer *testing.T) {
	rapid.Check(outer, func(t *rapid.T) {
		draw := func() interval { return rapid.SampledFrom(intervals).Draw(t, "degree") }
		var plant, allowed, k tree
		for n := range nodes {
			plant[n], allowed[n], k[n] = draw(), draw(), draw()
		}
		plant = plant.closure()
		allowed = allowed.closure().meet(plant)
		k = k.meet(allowed)
		uc, d := [2]interval{draw(), draw()}, draw()
		var want tree
		between(tree{}, allowed, func(p tree) {
			if p != p.closure() || !p.controllable(plant, uc) || !p.nonblockingTo(d, k) {
				return
			}
			for n := range want {
				want[n] = want[n].join(p[n])
			}
		})
		spec := allowed.automaton(model.Spec)
		spec.Marked = k.automaton(model.Spec).Marked
		// A second initial state changes no language, and makes the model one for the cuts.
		spec.States = append(spec.States, "")
		spec.Initial = append(spec.Initial, model.Weight{State: nodes, Degree: allowed[0].degree()})
		m := &model.Model{
			Events:        []model.Event{{Name: "a", Uncontrollable: uc[0].degree()}, {Name: "b", Uncontrollable: uc[1].degree()}},
			Automata:      []*model.Automaton{modelop.Generated(plant.automaton(model.Plant))[0], spec},
			Epsilon:       model.EpsilonComputed,
			NonblockingTo: new(d.degree()),
		}
		for method, r := range byEachMethod(outer, t, m, synth.Options{}) {
			for n, s := range modeltest.Strings(m, 2) {
				got := at(r.Model, s)
				if got.Spec != want[n].degree() || got.SpecMarked != want[n].meet(k[n]).degree() {
					t.Fatalf("method %d at %v: %v, want %v\n%s", method, s, got, want[n].degree(), modeltest.Show(m))
				}
			}
		}
	})
}

func TestMethodsAgreeOnNonblockingToADegree(outer *testing.T) {
	rapid.Check(outer, func(t *rapid.T) {
		m := rapid.OneOf(modeltest.Models(), modeltest.SlopedModels()).Draw(t, "model")
		m = modelop.WithNonblockingTo(m, modeltest.DegreeFor(m).Draw(t, "to"))
		opts := synth.Options{Normal: rapid.IntRange(0, 3).Draw(t, "normal") == 3}
		if opts.Normal {
			m.Observation.Unobservable = []int32{0}
		}
		results := byEachMethod(outer, t, m, opts)
		for _, s := range modeltest.Strings(m, 3) {
			want, asked := at(results[0].Model, s), at(m, s)
			if want.SpecMarked != want.Spec.Meet(asked.SpecMarked).Meet(asked.PlantMarked) {
				t.Fatalf("at %v it marks %v, and not P ⊓ K\n%s", s, want.SpecMarked, modeltest.Show(m))
			}
			for method, r := range results {
				if at(r.Model, s) != want || modelop.NonblockingTo(r.Model) != modelop.NonblockingTo(m) {
					t.Fatalf("method %d at %v: %v, want %v\n%s", method, s, at(r.Model, s), want, modeltest.Show(m))
				}
			}
		}
	})
}

func TestLawsOfTheBestDegree(t *testing.T) {
	rescued := 0
	rapid.Check(t, func(t *rapid.T) {
		m := rapid.OneOf(modeltest.Models(), modeltest.SlopedModels(), modeltest.GuardedModels()).Draw(t, "model")
		m.Epsilon = model.EpsilonComputed
		strict, closed := supremal(t, m, synth.Options{}), supremal(t, m, synth.Options{PrefixClosed: true})
		if losesStarts(m, strict) || losesStarts(m, closed) {
			return
		}
		d := strict.AtEmpty
		best := supremal(t, m, synth.Options{BestNonblocking: true})
		free := supremal(t, modelop.WithNonblockingTo(m, fd.Degree{}), synth.Options{})
		if modelop.NonblockingTo(best.Model) != d || (best.AtEmpty == fd.One()) != (closed.AtEmpty == fd.One()) {
			t.Fatalf("best is %v and starts to %v\n%s", best.Model.NonblockingTo, best.AtEmpty, modeltest.Show(m))
		}
		for _, s := range modeltest.Strings(m, 3) {
			if d.Meet(at(best.Model, s).Spec) != at(strict.Model, s).Spec || at(free.Model, s).Spec != at(closed.Model, s).Spec {
				t.Fatalf("d ⊓ P is not pr(K↑) at %v, or P for 0 is not the prefix-closed result\n%s", s, modeltest.Show(m))
			}
		}
		other := modeltest.DegreeFor(m).Draw(t, "to")
		r := supremal(t, modelop.WithNonblockingTo(m, other), synth.Options{})
		if !losesStarts(m, r) && r.AtEmpty == fd.One() && !other.Leq(d) {
			t.Fatalf("%v leaves a supervisor, and is not below %v\n%s", other, d, modeltest.Show(m))
		}
		if !d.IsCrisp() && best.AtEmpty == fd.One() {
			rescued++
		}
	})
	if rescued == 0 {
		t.Error("no sub-normal result became a supervisor")
	}
}

// losesStarts reports whether a result leaves some initial tuples out, or lowers some more than others.
func losesStarts(m *model.Model, r *synth.Result) bool {
	return r.FewerStarts || r.Guards && len(r.Model.Automata) > len(m.Automata)+1
}

// K↑ starts to 1 in one state and to 0.6 in the other.
func TestBestDegreeHoldsFromEveryStart(t *testing.T) {
	m := modeltest.Parse(t, `bfd 2
by states
epsilon computed
event go
plant p
  states near far done
  initial near
  initial far
  marked done
  edge near go done
  edge far go done 0.6
end`)
	strict, err := synth.Supremal(t.Context(), m, synth.Options{})
	if err != nil || strict.AtEmpty != fd.One() || strict.LostRun == nil || strict.LostRun.After.Short() != "0.6" {
		t.Errorf("K↑ is %+v, %v", strict, err)
	}
	r, err := synth.Supremal(t.Context(), m, synth.Options{BestNonblocking: true})
	if err != nil || r.AtEmpty != fd.One() || r.FewerStarts || r.Model.NonblockingTo.Short() != "0.6" {
		t.Errorf("%+v, %v", r, err)
	}
}

package margin

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"bfdverify/check"
	"bfdverify/fd"
	"bfdverify/internal/analysis/caveat"
	"bfdverify/internal/result/record"
	"bfdverify/internal/testkit/fdtest"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

func TestMain(m *testing.M) { fdtest.Main(m) }

// places returns a deep copy of a model, and all the places of its degrees.
func places(m *model.Model) (*model.Model, []*fd.Degree) {
	m = m.MapDegrees(func(d fd.Degree) fd.Degree { return d })
	var all []*fd.Degree
	for i := range m.Events {
		all = append(all, &m.Events[i].Uncontrollable)
	}
	if m.NonblockingTo != nil {
		all = append(all, m.NonblockingTo)
	}
	for _, a := range m.Automata {
		for i := range a.Initial {
			all = append(all, &a.Initial[i].Degree)
		}
		for i := range a.Marked {
			all = append(all, &a.Marked[i].Degree)
		}
		for i := range a.Edges {
			all = append(all, &a.Edges[i].Degree)
		}
		for i := range a.Guarded {
			all = append(all, &a.Guarded[i].Degree)
		}
		for i := range a.Forbidden {
			all = append(all, &a.Forbidden[i].Above)
		}
	}
	return m, all
}

// named returns the model as a function of one name, which stands in some of its places.
func named(m *model.Model, seed uint64) func(fd.Degree) *model.Model {
	return func(x fd.Degree) *model.Model {
		random := rand.New(rand.NewPCG(seed, 0))
		changed, all := places(m)
		share := 2 + random.IntN(6)
		for _, place := range all {
			if random.IntN(share) == 0 {
				*place = x
			}
		}
		changed, _ = places(changed) // without the entries of degree 0, as a reader leaves it
		return changed
	}
}

func problem(t rapid.TB, at func(fd.Degree) *model.Model, value fd.Degree, opts check.Options) Problem {
	checked, err := check.Run(context.Background(), at(value), opts)
	if err != nil {
		t.Fatal(err)
	}
	with := func(x fd.Degree) (caveat.Subject, error) { return caveat.Subject{Model: at(x)}, nil }
	return Problem{Name: "x", Value: value, With: with, Model: at(value), Options: opts, Checked: checked}
}

// A judge says whether a property holds, if it can tell.
type judge func(*rapid.T, *model.Model, model.Property) (holds, known bool)

func byOracle(_ *rapid.T, m *model.Model, p model.Property) (holds, known bool) {
	if slices.Contains(modeltest.PaperProperties(), p) {
		answer := modeltest.Oracle(m, 150)
		return answer != nil && len(answer.Violators[p]) == 0, answer != nil
	}
	answer := modeltest.ObservedOracle(m, 150)
	return answer != nil && !answer.Fails[p], answer != nil
}

// byPlainSearch is for guards, which the oracle does not read.
func byPlainSearch(t *rapid.T, m *model.Model, p model.Property) (holds, known bool) {
	checked, err := check.Run(t.Context(), m, check.Options{Properties: []model.Property{p}, Engine: check.Pairs})
	if err != nil {
		t.Fatal(err)
	}
	return checked.Verdict() == check.Holds, true
}

func holdAgainst(t *testing.T, models *rapid.Generator[*model.Model], properties []model.Property, judge judge) {
	bounded := 0
	rapid.Check(t, func(t *rapid.T) {
		m := models.Draw(t, "model")
		at := named(m, rapid.Uint64().Draw(t, "places"))
		degrees := fdtest.Degrees(fdtest.Kind(rapid.IntRange(0, int(fdtest.Sloped)).Draw(t, "kind")))
		opts := check.Options{
			Properties: rapid.SliceOfNDistinct(rapid.SampledFrom(properties), 1, 2, rapid.ID).Draw(t, "properties"),
			Engine:     rapid.SampledFrom([]check.Engine{check.Auto, check.Auto, check.Pairs, check.Cuts, check.Symbolic}).Draw(t, "engine"),
		}
		value := degrees.Draw(t, "value")
		found, err := find(t.Context(), problem(t, at, value, opts), rapid.SampledFrom([]int{0, patience}).Draw(t, "patience"))
		if _, refused := errors.AsType[*Refusal](err); refused {
			return
		}
		if err != nil || found.Verdict == record.Unknown {
			t.Fatalf("%+v, %v\n%s", found, err, modeltest.Show(at(value)))
		}
		trials := append(rapid.SliceOfN(degrees, 2, 2).Draw(t, "trials"), fd.Degree{}, fd.One(), value)
		if found.Least != nil {
			least, greatest := *found.Least, *found.Greatest
			for _, x := range trials[:2] {
				trials = append(trials, x.Join(least).Meet(greatest), x.Join(greatest), x.Meet(least))
			}
			trials = append(trials, least, greatest)
			if !least.IsZero() || greatest != fd.One() {
				bounded++
			}
		}
		seen := map[fd.Degree]bool{}
		for _, x := range trials {
			if seen[x] {
				continue
			}
			seen[x] = true
			all := true
			for _, p := range opts.Properties {
				holds, known := judge(t, at(x), p)
				if !known {
					return
				}
				all = all && holds
			}
			within := found.Least != nil && found.Least.Leq(x) && x.Leq(*found.Greatest)
			if within != all || x == value && all != (found.Verdict == record.Holds) {
				t.Fatalf("at %v the properties hold: %v, but the margin is %v to %v\n%s", x, all, found.Least, found.Greatest, modeltest.Show(at(x)))
			}
		}
	})
	if bounded == 0 {
		t.Error("no margin had a bound")
	}
}

func TestThePapersProperties(t *testing.T) {
	holdAgainst(t, rapid.OneOf(modeltest.Models(), modeltest.SlopedModels()), modeltest.PaperProperties(), byOracle)
}

func TestNonblockingToADegree(t *testing.T) {
	models := rapid.Custom(func(t *rapid.T) *model.Model {
		m := modeltest.Models().Draw(t, "model")
		m.NonblockingTo = new(fdtest.Degrees(fdtest.Sloped).Draw(t, "to"))
		return m
	})
	holdAgainst(t, models, []model.Property{model.Nonblocking}, func(_ *rapid.T, m *model.Model, p model.Property) (holds, known bool) {
		answer := modeltest.Oracle(m, 150) // of strict nonblocking
		blocks := func(v modeltest.Violator) bool { return !m.NonblockingTo.Meet(v.Left).Leq(v.Right) }
		return answer != nil && !slices.ContainsFunc(answer.Violators[p], blocks), answer != nil
	})
}

func TestPartialObservation(t *testing.T) {
	holdAgainst(t, modeltest.ObservedModels(), modeltest.ObservedProperties(), byOracle)
}

func TestGuards(t *testing.T) {
	observed := func(m *model.Model) *model.Model {
		m, _ = places(m)
		a := m.Automata[0]
		last := int32(len(a.States) - 1)
		a.Secret, a.Forbidden = []int32{last}, []model.Ceiling{{State: last}}
		m.Observation = model.Observation{Unobservable: []int32{0}, Faults: []int32{0}}
		return m
	}
	models := rapid.Map(rapid.OneOf(modeltest.GuardedModels(), modeltest.ContestedModels()), observed)
	t.Run("by states", func(t *testing.T) {
		holdAgainst(t, models, []model.Property{model.Controllable, model.Nonblocking, model.Safe}, byPlainSearch)
	})
	t.Run("by strings", func(t *testing.T) {
		holdAgainst(t, models, append(slices.Clone(modeltest.ObservedProperties()), model.Closed), byPlainSearch)
	})
}

// ladder returns a model in which each longer witness lowers the bound a little.
func ladder(t *testing.T, rungs int) func(fd.Degree) *model.Model {
	return func(x fd.Degree) *model.Model {
		var states, edges string
		for i := range rungs {
			states += fmt.Sprintf(" q%d", i)
			edges += fmt.Sprintf("edge q%d a q%d\nedge q%[1]d u end 0.%[3]d\n", i, (i+1)%rungs, 99-i)
		}
		return modeltest.Parse(t, "event a\nevent u uncontrollable "+x.Short()+"\nplant G\nstates p end\ninitial p\nedge p a p\nedge p u end\nend\n"+
			"spec R\nstates end"+states+"\ninitial q0\n"+edges+"end\n")
	}
}

func TestNoSweep(t *testing.T) {
	p := problem(t, ladder(t, 60), fd.One(), check.Options{Properties: []model.Property{model.Controllable}})
	with, readings := p.With, 0
	p.With = func(x fd.Degree) (caveat.Subject, error) {
		readings++
		return with(x)
	}
	found, err := Find(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	if *found.Greatest != fdtest.Degree("0.4") || len(found.Above.Witness.String) != 59 || readings > patience+4 {
		t.Errorf("the bound is %v by %v, after %d readings", found.Greatest, found.Above.Witness.String, readings)
	}
}

func TestALimitGivesNoBounds(t *testing.T) {
	opts := check.Options{Properties: []model.Property{model.Controllable}, Engine: check.Pairs}
	opts.Limits.MaxStates = 20
	found, err := Find(t.Context(), problem(t, ladder(t, 60), fd.One(), opts))
	if err != nil || found.Verdict != record.Unknown || found.Least != nil || found.Greatest != nil {
		t.Errorf("got %+v, %v", found, err)
	}
}

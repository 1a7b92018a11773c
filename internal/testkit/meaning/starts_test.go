package meaning

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"bfdverify/explore"
	"bfdverify/fd"
	"bfdverify/internal/engine/initial"
	"bfdverify/internal/logic"
	"bfdverify/internal/modelop"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
	"bfdverify/synth"
)

// A fuzzySet has the degrees of tuples, by their text.
type fuzzySet map[string]fd.Degree

// raise reports whether it has changed the set.
func (s fuzzySet) raise(x model.Tuple, d fd.Degree) bool {
	before := s[fmt.Sprint(x)]
	if d.Leq(before) {
		return false
	}
	s[fmt.Sprint(x)] = before.Join(d)
	return true
}

// A definition is K↑ by states under epsilon computed, on whole degrees and one tuple at a time.
type definition struct {
	*model.Model
	tuples []model.Tuple
	good   fuzzySet // the greatest degree to which the controlled system may be in each
}

func define(m *model.Model) *definition {
	d := &definition{Model: m, good: fuzzySet{}}
	d.tuples, _ = reached(m)
	for _, x := range d.tuples {
		ceiling := fd.One()
		for i, a := range m.Automata {
			ceiling = ceiling.Meet(modelop.Ceilings(a)[x[i]])
		}
		if !m.Tuples().Forbidden(x) {
			d.good.raise(x, ceiling)
		}
	}
	for d.lower() {
	}
	return d
}

// enabled returns the greatest degree to which an event keeps the plant within R and the good tuples.
func (d *definition) enabled(x model.Tuple, event int32) fd.Degree {
	t, enabled := d.Tuples(), fd.One()
	offer := modelop.OfferAt(d.Model, t, x, event)
	if d.Logic.Overflow == logic.OverflowFails {
		enabled = offer.Undefined.Implies(fd.Degree{})
	}
	for _, o := range t.Outcomes(x, event) {
		enabled = enabled.Meet(o.Plant.Meet(offer.Spec).Implies(modelop.Followed(o)))
		for _, s := range o.Steps {
			enabled = enabled.Meet(s.Degree().Implies(d.good[fmt.Sprint(s.To)]))
		}
	}
	return enabled
}

type controlledStep struct {
	from, to model.Tuple
	degree   fd.Degree
}

func (d *definition) steps() (all []controlledStep) {
	for _, x := range d.tuples {
		for event := range int32(len(d.Events)) {
			enabled := d.enabled(x, event).Meet(d.good[fmt.Sprint(x)])
			for _, s := range steps(d.Tuples(), x, event, model.Whole) {
				if s.To != nil {
					all = append(all, controlledStep{x, s.To, s.Degree().Meet(enabled)})
				}
			}
		}
	}
	return all
}

// closed returns all that some steps reach from a set.
func closed(set fuzzySet, steps []controlledStep) fuzzySet {
	set = maps.Clone(set)
	for changed := true; changed; {
		changed = false
		for _, s := range steps {
			changed = set.raise(s.to, s.degree.Meet(set[fmt.Sprint(s.from)])) || changed
		}
	}
	return set
}

// lower holds each tuple to how far it is controllable and can finish, and reports whether any fell.
func (d *definition) lower() (fell bool) {
	t, marked, back := d.Tuples(), fuzzySet{}, d.steps()
	for i, s := range back {
		back[i].from, back[i].to = s.to, s.from
	}
	for _, x := range d.tuples {
		marked.raise(x, t.Marked(x, model.Whole).Meet(d.good[fmt.Sprint(x)]))
	}
	finishing := closed(marked, back)
	for _, x := range d.tuples {
		good := finishing[fmt.Sprint(x)]
		for event, e := range d.Events {
			offer := modelop.OfferAt(d.Model, t, x, int32(event))
			good = good.Meet(e.Uncontrollable.Implies(d.enabled(x, int32(event)).Meet(offer.Plant.Implies(offer.Spec))))
		}
		fell = fell || good != d.good[fmt.Sprint(x)]
		d.good[fmt.Sprint(x)] = good
	}
	return fell
}

// startsOf returns the degrees of a model's initial tuples, after a projection.
func startsOf(m *model.Model, project func(model.Tuple) model.Tuple) fuzzySet {
	starts := fuzzySet{}
	m.Tuples().Starts(func(x model.Tuple, d fd.Degree) bool {
		starts.raise(project(slices.Clone(x)), d)
		return true
	})
	return starts
}

// leastStart is [initial.Least], one tuple at a time.
func leastStart(m *model.Model) *fd.Degree {
	ofPlants := func(x model.Tuple) model.Tuple {
		for i, a := range m.Automata {
			if a.Role != model.Plant {
				x[i] = 0
			}
		}
		return x
	}
	var start fd.Degree
	inR := startsOf(m, ofPlants)
	for _, d := range inR {
		start = start.Join(d)
	}
	even := fd.One()
	for x, inG := range startsOf(modelop.WithPlantStarts(m), ofPlants) {
		even = even.Meet(inG.Meet(start).Implies(inR[x]))
	}
	if even == fd.One() {
		return nil
	}
	return new(even.Meet(start))
}

// onManyStarts is onModels, with models whose starts often fare differently.
func onManyStarts(t *testing.T, test func(*rapid.T, *model.Model)) {
	rapid.Check(t, func(t *rapid.T) {
		for range 2 {
			test(t, modeltest.ManyStartsModels().Draw(t, "model"))
		}
	})
	onModels(t, 1, test)
}

func TestEachStartIsKeptToItsOwnDegree(t *testing.T) {
	met := tally{}
	onManyStarts(t, func(t *rapid.T, m *model.Model) {
		m.Epsilon = model.EpsilonComputed
		r, err := synth.Supremal(t.Context(), m, synth.Options{Count: true})
		if err != nil {
			fail(t, m, "%v", err)
		}
		original := func(x model.Tuple) model.Tuple { return slices.Delete(x, len(m.Automata), len(r.Model.Automata)) }
		d, starts := define(m), fuzzySet{}
		for _, x := range d.tuples {
			starts.raise(x, m.Tuples().Initial(x, model.Whole).Meet(d.good[fmt.Sprint(x)]))
		}
		if got := startsOf(r.Model, original); !maps.Equal(got, starts) {
			fail(t, m, "the result starts in %v, want %v:\n%s", got, starts, modeltest.Show(r.Model))
		}
		got, want := fuzzySet{}, closed(starts, d.steps())
		tuples, degrees := reached(r.Model)
		for _, x := range tuples {
			got.raise(original(slices.Clone(x)), degrees[fmt.Sprint(x)])
		}
		if !maps.Equal(got, want) || r.Controlled.Int64() != int64(len(want)) {
			fail(t, m, "the result reaches %v, counted as %v; want %v:\n%s", got, r.Controlled, want, modeltest.Show(r.Model))
		}
		least, err := initial.Least(r.Model, unlimited(t))
		if err != nil || fmt.Sprint(least) != fmt.Sprint(leastStart(r.Model)) {
			fail(t, r.Model, "the least start is %v (%v), want %v", least, err, leastStart(r.Model))
		}
		if len(r.Model.Automata) > len(m.Automata)+1 {
			met["uneven"]++
			testUneven(t, m, r, least, met)
		}
	})
	met.demand(t, 20, "uneven", "refused", "evened by the best degree")
}

// testUneven tests what other commands make of a result with several degrees for its starts.
func testUneven(t *rapid.T, m *model.Model, r *synth.Result, least *fd.Degree, met tally) {
	testChanges(t, m, r, met)
	again, err := synth.Supremal(t.Context(), r.Model, synth.Options{Count: true})
	if err != nil || again.Changes != nil || again.LostRun != nil || again.Controlled.Cmp(r.Controlled) != 0 {
		fail(t, r.Model, "a second synthesis gives %+v, %v", again, err)
	}
	if least == nil {
		return
	}
	_, err = synth.NewSupervisor(t.Context(), r.Model, explore.Limits{})
	_, refused := errors.AsType[*synth.NoSupervisorError](err)
	if !refused {
		fail(t, r.Model, "a table gives %v", err)
	}
	met["refused"]++
	best, err := synth.Supremal(t.Context(), m, synth.Options{BestNonblocking: true})
	if err != nil || !modelop.NonblockingTo(best.Model).Leq(*least) {
		fail(t, m, "the best degree gives %+v, %v; want no more than %v", best, err, least)
	}
	if best.AtEmpty == fd.One() && leastStart(best.Model) == nil {
		met["evened by the best degree"]++
	}
}

// Epsilon one lets a start end at once, so these are held against the checks and the strings.
func TestUnevenStartsUnderEpsilonOne(t *testing.T) {
	met := tally{}
	onManyStarts(t, func(t *rapid.T, m *model.Model) {
		m.Epsilon = model.EpsilonOne
		r := supremal(t, m)
		if r == nil || len(r.Model.Automata) == len(m.Automata)+1 {
			return
		}
		met["uneven"]++
		for _, o := range checked(t, r.Model, byStates...).Outcomes {
			if o.Witness != nil {
				fail(t, m, "the result fails %s:\n%s", o.Property, modeltest.Show(r.Model))
			}
		}
		testChanges(t, m, r, met)
	})
	met.demand(t, 5, "uneven")
}

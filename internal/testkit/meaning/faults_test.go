package meaning

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"bfdverify/fd"
	"bfdverify/internal/analysis/caveat"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/logic"
	"bfdverify/internal/modelop"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
	"bfdverify/synth"
)

// Adding to full, or to other, overflows.
const faulty = `bfd 2
event e uncontrollable
variable x from 0 to 2 initially 0
variable y from 0 to 2 initially 0
variable full from 0 to 1 initially 1
variable other from 0 to 1 initially 1
invariant %s
plant first
  states s
  initial s
  edge s e s 0.8 %s
end
plant second
  states s
  initial s
  edge s e s %s
end
requirement r
  states s t
  initial s
  edge s e t %s
  edge t e t
end
`

func TestAFaultCountsOnlyInAStepThatCanHappen(t *testing.T) {
	type step int
	const (
		none step = iota
		taken
		refused
		undefined
	)
	const overflow = "do full := full + 1"
	for _, c := range []struct {
		name, invariant, first, second, requirement string
		want                                        step
	}{
		{"the plants disagree", "true", "do x := 1", "do x := 2", overflow, none},
		{"and the guard has no value", "true", "do x := 1", "do x := 2", "when 1 div y = 0", none},
		{"the plants agree", "true", "do x := 1", "do x := 1", overflow, undefined},
		{"the requirement disagrees", "true", "do x := 1", "", overflow + ", x := 2", undefined},
		{"a plant overflows too", "true", "do x := 1", "do x := 2, other := 2 * other", overflow, undefined},
		{"a plant overflows alone", "true", "do x := 1", "do x := 2, other := 2 * other", "", undefined},
		{"the disagreement overflows", "true", "do x := 1", "do x := y + 3", "", undefined},
		{"the plants break an invariant", "x != 1", "do x := 1", "", overflow, none},
		{"whatever the requirement sets it to", "x != 1", "do x := 1", "", overflow + ", x := 2", none},
		{"a plant overflows into that", "x != 1", "do x := 1", overflow, "", undefined},
		{"the invariant has no value", "1 div (1 - x) = 1", "do x := 1", "", overflow, undefined},
		{"a requirement's variable may mend it", "x = y", "do x := 1", "", overflow + ", y := 1", undefined},
		{"a requirement's state may mend it", "x = 0 or r is t", "do x := 1", "", overflow, undefined},
		{"a plant's guard rules the update out", "true", "do x := 1", "when next x = 2", overflow, none},
		{"and has the fault itself", "true", "do x := 1", "when next x = 2 " + overflow, "", none},
		{"it admits the update", "true", "do x := 1", "when next x = 1 " + overflow, "", undefined},
		{"it admits one of two", "true", "do x := 1", "when next x = 2 " + overflow + ", x := 2", "", undefined},
		{"it reads a value out of range", "true", "do x := y + 3", "when next x = 2", "", undefined},
		{"the requirement's guard rules it out", "true", "do x := 1", "", "when next x = 2 " + overflow, refused},
		{"a plant divides by the next value", "true", "do x := 1", "when 2 div next x = 2", "", taken},
		{"a requirement divides by it", "true", "do x := 1", "", "when 2 div next x = 2", taken},
		{"and by one that it sets", "true", "", "", "when 2 div next x = 2 do x := 1", taken},
		{"that value is 0", "true", "do x := 0", "", "when 2 div next x = 2", undefined},
		{"that value is free", "true", "when next x = 0", "", "when 2 div next x = 2 do x := 1", undefined},
	} {
		m := modeltest.Parse(t, fmt.Sprintf(faulty, c.invariant, c.first, c.second, c.requirement))
		fails := c.want == refused || c.want == undefined
		for _, e := range engines {
			w := witnessOn(t, e, m, model.Controllable)
			if (w != nil) != fails || fails && w.Left.Short() != "0.8" {
				t.Errorf("%s, %s: got the witness %+v", c.name, e, w)
			}
		}
		l := m.Start().Step(0).Languages()
		if l.Plant.IsZero() != (c.want == none) || l.Spec.IsZero() == (c.want == taken) {
			t.Errorf("%s: the event has the degrees %+v", c.name, l)
		}
		caveats := caveat.OfUndefined(t.Context(), budget.Limits{}, m)
		if (caveats != nil) != (c.want == undefined) {
			t.Errorf("%s: got the caveats %v", c.name, caveats)
		}
		r, err := synth.Supremal(t.Context(), m, synth.Options{})
		if err != nil || r.AtEmpty.IsZero() != fails {
			t.Errorf("%s: got %+v, %v", c.name, r, err)
		}
	}
}

// Controllability is about steps of G, so it may count no others.
func TestEachUndefinedStepGoesWithAStepOfG(t *testing.T) {
	met := tally{}
	onModels(t, 2, func(t *rapid.T, m *model.Model) {
		if m.Logic.Overflow != logic.OverflowFails {
			return
		}
		tuples, _ := reached(m)
		g := m.Generator(model.PlantSide)
		for _, x := range tuples {
			for event := range int32(len(m.Events)) {
				var inG fd.Degree
				g.Steps(g.Project(x), event, func(_ model.Tuple, d fd.Degree) { inG = inG.Join(d) })
				undefined := modelop.OfferAt(m, m.Tuples(), x, event).Undefined
				if !undefined.Leq(inG) {
					fail(t, m, "in %v, %s is undefined to %v, and G takes it to %v", x, m.Events[event].Name, undefined, inG)
				}
				if !undefined.IsZero() {
					met["undefined"]++
				}
			}
		}
	})
	met.demand(t, 100, "undefined")
}

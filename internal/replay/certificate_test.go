package replay_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"bfdverify/fd"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/internal/replay"
	"bfdverify/internal/testkit/fdtest"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

// certified returns pr(Lm_R) at a claim, as a certificate shows it.
func certified(t *testing.T, m *model.Model, claim replay.Claim, c *replay.Certificate) (fd.Degree, error) {
	walker := replay.NewWalker(m)
	walker.Certify = func(replay.Position) (*replay.Certificate, error) { return c, nil }
	meter := budget.NewMeter(t.Context(), budget.Limits{})
	_, completion, _, err := walker.Sides(meter, model.Nonblocking, claim)
	return completion, err
}

// trapOf writes tuples of some automata as a tree.
func trapOf(bound fd.Degree, automata []int, tuples ...model.Tuple) replay.Trap {
	tuples = slices.SortedFunc(slices.Values(tuples), slices.Compare)
	trap := replay.Trap{Bound: bound}
	nodes := [][]model.Tuple{tuples}
	for place, automaton := range automata {
		layer := replay.Layer{Automaton: automaton, Nodes: make([][]replay.Branch, len(nodes))}
		var below [][]model.Tuple
		for node, members := range nodes {
			for i, x := range members {
				if i == 0 || x[place] != members[i-1][place] {
					layer.Nodes[node] = append(layer.Nodes[node], replay.Branch{State: x[place], Next: int32(len(below))})
					below = append(below, nil)
				}
				below[len(below)-1] = append(below[len(below)-1], x)
			}
		}
		trap.Layers = append(trap.Layers, layer)
		nodes = below
	}
	return trap
}

// After a, R gets back to its marked state by b b, to the degree 0.4. G marks nothing.
const weakReturn = `bfd 1
epsilon computed
event a
event b
plant G
  states on off
  initial on
  marked off
  edge on a on
  edge on b on
end
spec R
  states home out far
  initial home
  marked home
  edge home a out
  edge out b far
  edge far b home 0.4
end
`

func TestFalseCertificatesAreRefused(t *testing.T) {
	const a, b = 0, 1
	m := modeltest.Parse(t, weakReturn)
	weak, spec := fdtest.Degree("0.4"), []int{1}
	home, out, far := model.Tuple{0}, model.Tuple{1}, model.Tuple{2}
	ofString := replay.Claim{String: []int32{a}}
	ofRun := replay.Claim{String: []int32{a}, Run: []model.Tuple{{0, 0}, {0, 1}}}
	back := []replay.Completion{{String: []int32{b, b}, Run: []model.Tuple{{0, 1}, {0, 2}, {0, 0}}}}
	trap := trapOf(weak, spec, out, far)
	with := func(completions []replay.Completion, traps ...replay.Trap) *replay.Certificate {
		return &replay.Certificate{Completions: completions, Traps: traps}
	}
	for _, claim := range []replay.Claim{ofString, ofRun} {
		got, err := certified(t, m, claim, with(back, trap))
		if got != weak || err != nil {
			t.Fatalf("the true certificate gives %v, %v", got, err)
		}
		for name, c := range map[string]*replay.Certificate{
			"no evidence":                     with(nil),
			"no trap":                         with(back),
			"no completion":                   with(nil, trap),
			"a completion that stops short":   with([]replay.Completion{{String: []int32{b}, Run: back[0].Run[:2]}}, trap),
			"a trap without the position":     with(back, trapOf(weak, spec, far)),
			"a trap that a step leaves":       with(back, trapOf(weak, spec, out)),
			"a trap with a marked state":      with(back, trapOf(weak, spec, home, out, far)),
			"a trap with too low a bound":     with(nil, trapOf(fd.Degree{}, spec, out, far)),
			"a trap of no automaton":          with(nil, replay.Trap{}),
			"a trap of a plant that is not R": with(nil, trapOf(fd.Degree{}, []int{0}, model.Tuple{0})),
			"a trap with one automaton twice": with(back, trapOf(weak, []int{1, 1}, model.Tuple{1, 1}, model.Tuple{2, 2})),
		} {
			got, err := certified(t, m, claim, c)
			if !errors.Is(err, replay.ErrCertificate) {
				t.Errorf("%s, with the run %v: got %v, %v", name, claim.Run, got, err)
			}
		}
	}
	for name, c := range map[string]*replay.Certificate{
		"no certificate":                   nil,
		"a completion without its run":     with([]replay.Completion{{String: []int32{b, b}}}, trap),
		"a completion from somewhere else": with([]replay.Completion{{String: []int32{b}, Run: back[0].Run[1:]}}, trap),
	} {
		got, err := certified(t, m, ofRun, c)
		if !errors.Is(err, replay.ErrCertificate) {
			t.Errorf("%s, for a run: got %v, %v", name, got, err)
		}
	}
}

// A highPart is some automata of a model, with only the degrees that are not ⊑ a bound.
type highPart struct {
	model    *model.Model
	automata []int
	bound    fd.Degree
}

// product returns the tuples that have one of the given high states of each automaton.
func (p highPart) product(choices func(place int, a *model.Automaton) []model.Weight) []model.Tuple {
	tuples := []model.Tuple{{}}
	for place, i := range p.automata {
		var longer []model.Tuple
		for _, x := range tuples {
			for _, w := range choices(place, p.model.Automata[i]) {
				if !w.Degree.Leq(p.bound) {
					longer = append(longer, append(slices.Clip(x), w.State))
				}
			}
		}
		tuples = longer
	}
	return tuples
}

func (p highPart) after(x model.Tuple) (next []model.Tuple) {
	for event := range int32(len(p.model.Events)) {
		next = append(next, p.product(func(place int, a *model.Automaton) (targets []model.Weight) {
			if !a.Has(event) {
				return []model.Weight{{State: x[place], Degree: fd.One()}}
			}
			for _, e := range a.Edges {
				if e.From == x[place] && e.Event == event {
					targets = append(targets, model.Weight{State: e.To, Degree: e.Degree})
				}
			}
			return targets
		})...)
	}
	return next
}

func hasTuple(set []model.Tuple, x model.Tuple) bool {
	return slices.ContainsFunc(set, func(y model.Tuple) bool { return slices.Equal(x, y) })
}

func (p highPart) reached(from []model.Tuple) (set []model.Tuple) {
	for queue := slices.Clone(from); len(queue) > 0; queue = queue[1:] {
		if !hasTuple(set, queue[0]) {
			set = append(set, queue[0])
			queue = append(queue, p.after(queue[0])...)
		}
	}
	return set
}

// flaw returns why a set is no trap, or "".
func (p highPart) flaw(set, start []model.Tuple) string {
	outside := func(x model.Tuple) bool { return !hasTuple(set, x) }
	marked := p.product(func(_ int, a *model.Automaton) []model.Weight { return modelop.Weights(modelop.Marking(a)) })
	switch {
	case slices.ContainsFunc(start, outside):
		return "lacks the start"
	case slices.ContainsFunc(marked, func(x model.Tuple) bool { return hasTuple(set, x) }):
		return "is marked"
	case slices.ContainsFunc(p.reached(set), outside):
		return "is open"
	}
	return ""
}

// Each set is what the start reaches, with up to one tuple more or less. Its bound is the
// marking at the position, so nothing but the trap can make the certificate fail.
func TestTrapsAreConfirmedAsDefined(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	flaws := map[string]int{}
	for seed := range 600 {
		m := modeltest.Models().Example(seed)
		m.Epsilon = model.EpsilonComputed
		m.Automata = modelop.As(model.Plant, m.Automata...)
		s := []int32{r.Int32N(int32(len(m.Events)))}[:r.IntN(2)]
		state := m.Start().Step(s...)
		p := highPart{m, r.Perm(len(m.Automata))[:1+r.IntN(len(m.Automata))], state.Languages().SpecMarked}
		start := p.product(func(place int, _ *model.Automaton) []model.Weight { return state.Vector(p.automata[place]) })
		if len(start) == 0 {
			continue
		}
		reached := p.reached(start)
		other := p.product(func(_ int, a *model.Automaton) []model.Weight {
			return []model.Weight{{State: r.Int32N(int32(len(a.States))), Degree: fd.One()}}
		})
		sets := [][]model.Tuple{reached, slices.Concat(reached, other)}
		for i := range reached {
			sets = append(sets, slices.Concat(reached[:i], reached[i+1:]))
		}
		for _, set := range sets {
			flaw := p.flaw(set, start)
			flaws[flaw]++
			c := &replay.Certificate{Traps: []replay.Trap{trapOf(p.bound, p.automata, set...)}}
			got, err := certified(t, m, replay.Claim{String: s}, c)
			if flaw == "" && (err != nil || got != p.bound) || flaw != "" && !errors.Is(err, replay.ErrCertificate) {
				about := fmt.Sprintf("after %v, the set %v of the automata %v", s, set, p.automata)
				t.Fatalf("%s has the flaw %q, but got %v, %v\n%s", about, flaw, got, err, modeltest.Show(m))
			}
		}
	}
	for _, flaw := range []string{"", "lacks the start", "is marked", "is open"} {
		if flaws[flaw] < 20 {
			t.Errorf("only %d sets have the flaw %q", flaws[flaw], flaw)
		}
	}
}

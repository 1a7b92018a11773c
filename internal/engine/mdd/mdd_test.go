package mdd

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
)

// The tests hold diagrams against plain sets of the tuples of these variables.
var sizes = []int32{3, 1, 2, 7, 2}

type plainSet []bool

func allTuples() (tuples [][]int32) {
	tuples = [][]int32{{}}
	for _, size := range sizes {
		var longer [][]int32
		for _, t := range tuples {
			for value := range size {
				longer = append(longer, append(slices.Clip(t), value))
			}
		}
		tuples = longer
	}
	return tuples
}

var tuples = allTuples()

func setOf(has func(i int) bool) plainSet {
	set := make(plainSet, len(tuples))
	for i := range set {
		set[i] = has(i)
	}
	return set
}

type fixture struct {
	*testing.T
	*Forest
	*rand.Rand
}

// forSeeds runs a test on new forests, half of which free nodes at every chance, and in both forms of saturation.
func forSeeds(t *testing.T, test func(fixture)) {
	defer func(before int) { FirstCollection = before }(FirstCollection)
	for seed := range uint64(200) {
		FirstCollection = []int{1, 1 << 20}[seed%2]
		f := fixture{t, New(sizes, func(int, int64) error { return nil }), rand.New(rand.NewPCG(seed, 0))}
		f.Conditional, f.Wary = seed%4 < 2, seed%8 < 4
		if err := f.Do(Unlimited, func() { test(f) }); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func (f fixture) diagram(set plainSet) Node {
	var members []Node
	for i, has := range set {
		if has {
			members = append(members, f.Only(tuples[i]))
		}
	}
	return f.Any(members)
}

// randomSet ignores some variables, so that its diagram skips levels.
func (f fixture) randomSet(chance float64) plainSet {
	ignored, chosen := f.IntN(1<<len(sizes))&f.IntN(1<<len(sizes)), map[int]bool{}
	return setOf(func(i int) bool {
		key := 0
		for v, value := range tuples[i] {
			key = 8*key + int(value)*(1-ignored>>v&1)
		}
		if _, known := chosen[key]; !known {
			chosen[key] = f.Float64() < chance
		}
		return chosen[key]
	})
}

func (f fixture) expect(what string, got Node, want plainSet) {
	f.Helper()
	count := 0
	for i, has := range want {
		if f.Contains(got, tuples[i]) != has {
			f.Fatalf("%s: %v is in it: want %v", what, tuples[i], has)
		}
		if has {
			count++
		}
	}
	if got != f.diagram(want) || f.Count(got).Int64() != int64(count) {
		f.Fatalf("%s: not canonical, or %v tuples in place of %d", what, f.Count(got), count)
	}
}

func TestSetOperations(t *testing.T) {
	forSeeds(t, func(f fixture) {
		x, y := f.randomSet(0.3), f.randomSet(0.5)
		a, b := f.diagram(x), f.diagram(y)
		f.Collect(slices.Values([]Node{a, b}))
		f.expect("or", f.Or(a, b), setOf(func(i int) bool { return x[i] || y[i] }))
		f.expect("and", f.And(a, b), setOf(func(i int) bool { return x[i] && y[i] }))
		f.expect("minus", f.Minus(a, b), setOf(func(i int) bool { return x[i] && !y[i] }))
		if f.Meets(a, b) != (f.And(a, b) != False) {
			f.Fatal("Meets disagrees with And")
		}
	})
}

// randomRelation returns a relation with a move for each of some variables, and its steps.
func (f fixture) randomRelation() (Relation, func(from, to int) bool) {
	r, moves := Identity, make([][]Move, len(sizes))
	for v := len(sizes) - 1; v >= 0; v-- {
		if f.IntN(2) == 0 {
			continue
		}
		for _, cell := range f.Perm(int(sizes[v] * sizes[v]))[:1+f.Int32N(sizes[v])] {
			moves[v] = append(moves[v], Move{int32(cell) / sizes[v], int32(cell) % sizes[v], r})
		}
		r = f.Relate(v, slices.Clone(moves[v]))
	}
	return r, func(from, to int) bool {
		for v, own := range moves {
			a, b := tuples[from][v], tuples[to][v]
			if own == nil && a != b || own != nil && !slices.ContainsFunc(own, func(m Move) bool { return m.From == a && m.To == b }) {
				return false
			}
		}
		return true
	}
}

func TestSaturationAgreesWithBreadthFirstSearch(t *testing.T) {
	forSeeds(t, func(f fixture) {
		var relations []Relation
		var steps []func(from, to int) bool
		for range 6 {
			r, step := f.randomRelation()
			relations, steps = append(relations, r), append(steps, step)
		}
		image := func(set plainSet) plainSet {
			return setOf(func(to int) bool {
				for from, has := range set {
					if has && slices.ContainsFunc(steps, func(step func(int, int) bool) bool { return step(from, to) }) {
						return true
					}
				}
				return false
			})
		}
		system, start := f.NewSystem(relations), f.randomSet(0.04)
		f.expect("image", f.Image(f.diagram(start), system), image(start))
		var reached plainSet
		for _, within := range []plainSet{f.randomSet(0.8), setOf(func(int) bool { return true })} {
			reached = setOf(func(i int) bool { return start[i] && within[i] })
			for before := plainSet(nil); !slices.Equal(before, reached); {
				next := image(reached)
				before, reached = reached, setOf(func(i int) bool { return reached[i] || next[i] && within[i] })
			}
			f.expect("reach", f.Reach(f.diagram(start), system, f.diagram(within)), reached)
		}
		number := func(t []int32) int {
			return slices.IndexFunc(tuples, func(u []int32) bool { return slices.Equal(t, u) })
		}
		for i := f.IntN(7); i < len(tuples); i += 7 {
			if !reached[i] {
				continue
			}
			p := f.Trace(f.diagram(start), system, tuples[i])
			valid := start[number(p.Tuples[0])] && number(p.End()) == i
			for j, event := range p.Events {
				valid = valid && steps[event](number(p.Tuples[j]), number(p.Tuples[j+1])) && f.Relates(relations[event], p.Tuples[j], p.Tuples[j+1])
			}
			if !valid {
				f.Fatalf("%v is no path to %v", p, tuples[i])
			}
		}
	})
}

// counter returns the system that counts in binary, which makes far more nodes than it keeps.
func counter(f *Forest) *System {
	var events []Relation
	carry := Identity
	for v := f.Variables() - 1; v >= 0; v-- {
		events = append(events, f.Relate(v, []Move{{0, 1, carry}}))
		carry = f.Relate(v, []Move{{1, 0, carry}})
	}
	return f.NewSystem(events)
}

func TestStoppedWorkCanBeDoneAgain(t *testing.T) {
	const bits = 200
	limit := errors.New("limit")
	var stop error
	f := New(slices.Repeat([]int32{2}, bits), func(int, int64) error { return stop })
	reached := False
	count := func() { reached = f.Reach(f.Only(make([]int32, bits)), counter(f), True) }
	if err := f.Do(5000, count); err != ErrAllowance {
		t.Errorf("with a small allowance: %v", err)
	}
	stop = limit
	if err := f.Do(Unlimited, count); err != limit {
		t.Errorf("at a limit: %v", err)
	}
	stop = nil
	if err := f.Do(Unlimited, count); err != nil || reached != True {
		t.Errorf("without a limit: %v, and node %d in place of all tuples", err, reached)
	}
}

func TestCollectFreesWhatIsNotNeeded(t *testing.T) {
	forSeeds(t, func(f fixture) {
		set := f.randomSet(0.5)
		kept, nodes := f.diagram(set), 2
		f.Walk(kept, func(Node) { nodes++ })
		f.collect(slices.Values([]Node{kept}), 0)
		if f.Nodes() != nodes {
			f.Fatalf("%d nodes are left, want %d", f.Nodes(), nodes)
		}
		f.expect("kept", kept, set)
	})
}

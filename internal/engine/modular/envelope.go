package modular

// The envelope of an automaton is its finest deterministic quotient: states that
// one string can reach together are merged, and merged entries are joined. Every
// run of the automaton is a run of its envelope, to at least the same degree. So
// the envelope can stand beside it on the left side without changing that, and a
// proof that needs only the envelope is a proof.
//
// It pays where an automaton is a nondeterministic plant under a deterministic
// guard, flattened. Its envelope is then about as small as the guard, and the
// product of the plant with that is far smaller than with the automaton.

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/support/array"
)

// hasEnvelope reports whether a factor of an inclusion is worth an envelope. It
// must mark all its states, since a marking would not survive the merging.
func hasEnvelope(a *automaton.Automaton) bool {
	return len(a.Arcs) >= engine.Tuning.LargeArcs/32 && !a.Marks() && !a.Deterministic()
}

// addEnvelope puts a factor's envelope before it, unless it is there already or
// there is no room for it, and reports whether it did.
func (q *subsystem) addEnvelope(a *automaton.Automaton, meter *budget.Meter) bool {
	if slices.Contains(q.enveloped, a) || !meter.Fits(envelopeSize(a)) {
		return false
	}
	q.enveloped = append(q.enveloped, a)
	q.Left = slices.Insert(slices.Clone(q.Left), slices.Index(q.Left, a), envelope(a))
	return true
}

// envelopeSize returns about how many bytes envelope needs. A new degree takes two arcs to join.
func envelopeSize(a *automaton.Automaton) int64 {
	const perState, perArc = 128, 64
	degrees := a.DerivedDegrees(a.Len() + len(a.Arcs)/2)
	return perState*int64(a.States()) + perArc*int64(len(a.Arcs)) + automaton.BuilderSize(a.Table, degrees)
}

// envelope returns the finest deterministic quotient of a, with all states marked.
func envelope(a *automaton.Automaton) *automaton.Automaton {
	class, classes := mergeConfusable(a)
	members := make([][]int32, classes)
	for q, c := range class {
		members[c] = append(members[c], int32(q))
	}
	b := &automaton.Automaton{Alphabet: a.Alphabet, Start: []int32{0}, Marked: slices.Repeat([]automaton.Degree{automaton.One}, classes)}
	degrees := automaton.NewBuilder(a.Table)
	join := make([]uint32, a.Lanes)
	for _, states := range members {
		var arcs []automaton.Arc
		clear(join)
		for _, q := range states {
			arcs = append(arcs, a.From(q)...)
			fd.Join(join, join, a.Row(a.Initial[q]))
		}
		b.Initial = append(b.Initial, degrees.Add(join))
		slices.SortFunc(arcs, func(x, y automaton.Arc) int { return int(x.Event - y.Event) })
		for len(arcs) > 0 {
			first := arcs[0]
			for clear(join); len(arcs) > 0 && arcs[0].Event == first.Event; arcs = arcs[1:] {
				fd.Join(join, join, a.Row(arcs[0].Degree))
			}
			b.Arcs = append(b.Arcs, automaton.Arc{Event: first.Event, To: class[first.To], Degree: degrees.Add(join)})
		}
		b.Start = append(b.Start, int32(len(b.Arcs)))
	}
	b.Table = degrees.Table
	return b
}

// mergeConfusable numbers the classes of the finest partition in which the initial
// states share a class, and so do the targets of a class on each event.
func mergeConfusable(a *automaton.Automaton) (class []int32, classes int) {
	parent := array.Upto(a.States())
	find := func(q int32) int32 {
		for parent[q] != q {
			parent[q] = parent[parent[q]]
			q = parent[q]
		}
		return q
	}
	// targets holds, by the root of a class and by event, one state that it leads to.
	targets := make([]map[int32]int32, a.States())
	var merges [][2]int32
	lead := func(root, event, to int32) {
		other, ok := targets[root][event]
		if ok {
			merges = append(merges, [2]int32{other, to})
		} else {
			targets[root][event] = to
		}
	}
	firstInitial := int32(slices.IndexFunc(a.Initial, func(d automaton.Degree) bool { return d != automaton.Zero }))
	for q := range int32(a.States()) {
		targets[q] = map[int32]int32{}
		for _, arc := range a.From(q) {
			lead(q, arc.Event, arc.To)
		}
		if a.Initial[q] != automaton.Zero {
			merges = append(merges, [2]int32{firstInitial, q})
		}
	}
	for len(merges) > 0 {
		last := merges[len(merges)-1]
		merges = merges[:len(merges)-1]
		kept, merged := find(last[0]), find(last[1])
		if kept == merged {
			continue
		}
		if len(targets[kept]) < len(targets[merged]) {
			kept, merged = merged, kept
		}
		parent[merged] = kept
		for event, to := range targets[merged] {
			lead(kept, event, to)
		}
		targets[merged] = nil
	}
	// Classes are numbered by their first members, so the order of merging does not show.
	class = make([]int32, a.States())
	numbers := map[int32]int32{}
	for q := range int32(a.States()) {
		_, ok := numbers[find(q)]
		if !ok {
			numbers[find(q)] = int32(len(numbers))
		}
		class[q] = numbers[find(q)]
	}
	return class, len(numbers)
}

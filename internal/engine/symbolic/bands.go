package symbolic

// A model with a few hundred triangles has tens of thousands of cuts, but few different
// answers. So a question is first put to a whole band of cuts, and the band is split only
// where that proves nothing.
//
// Each cut of a band keeps at most what its widest does, and at least what its narrowest
// does. So it reaches only tuples that the widest reaches, and can finish from each that
// the narrowest can. A band is judged by such bounds alone: it may be called bad though
// none of its cuts is, but never the other way round. Witnesses come from single cuts.

import (
	"slices"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/engine/mdd"
)

// A filter chooses the degrees that a crisp system keeps. A cut is one.
type filter interface {
	Keeps(automaton.Table, automaton.Degree) bool
}

// A band is the cuts between two. As a filter it is the widest for the plants, and the
// narrowest for the other parts; see [cutSystem.keeps].
type band struct{ wide, narrow cuts.Cut }

func (b band) Keeps(t automaton.Table, d automaton.Degree) bool { return b.wide.Keeps(t, d) }

// hull returns the least band that has the cuts. No degree is lower in a later lane.
func hull(list []cuts.Cut) band {
	b := band{list[0], list[0]}
	for _, c := range list {
		b.wide = cuts.Cut{Lane: max(b.wide.Lane, c.Lane), Min: min(b.wide.Min, c.Min)}
		b.narrow = cuts.Cut{Lane: min(b.narrow.Lane, c.Lane), Min: max(b.narrow.Min, c.Min)}
	}
	return b
}

// varying counts the degrees that some cuts of the band keep, and others drop.
func (b band) varying(t automaton.Table) (n int) {
	for d := range automaton.Degree(t.Len()) {
		if b.wide.Keeps(t, d) && !b.narrow.Keeps(t, d) {
			n++
		}
	}
	return n
}

// halves reorders two or more cuts, and divides them: between lanes or between ranks,
// whichever more degrees vary along.
func halves(t automaton.Table, list []cuts.Cut) (narrower, wider []cuts.Cut) {
	b := hull(list)
	lane, rank := (b.narrow.Lane+b.wide.Lane)/2, (b.narrow.Min+b.wide.Min)/2
	alongLanes := band{cuts.Cut{Lane: b.wide.Lane, Min: rank}, cuts.Cut{Lane: b.narrow.Lane, Min: rank}}
	alongRanks := band{cuts.Cut{Lane: lane, Min: b.wide.Min}, cuts.Cut{Lane: lane, Min: b.narrow.Min}}
	byLane := b.wide.Min == b.narrow.Min || alongLanes.varying(t) > alongRanks.varying(t)
	n := 0
	for i, c := range list {
		if byLane && c.Lane <= lane || !byLane && c.Min > rank {
			list[n], list[i] = c, list[n]
			n++
		}
	}
	return list[:n], list[n:]
}

// A bandTest returns a system that reaches all that a cut of a band does, and a question's
// tests in a form that is true of each tuple which is bad in some cut.
type bandTest func(s *space, b band) (cutSystem, []mdd.Node)

// inWidest is the bandTest of tests that find no fewer bad tuples where more is kept.
func inWidest(tests func(cutSystem) []mdd.Node) bandTest {
	return func(s *space, b band) (cutSystem, []mdd.Node) {
		return cutSystem{s, b.wide}, tests(cutSystem{s, b.wide})
	}
}

// inNarrowest is the bandTest of tests that find no fewer bad tuples where less is kept.
func inNarrowest(tests func(cutSystem) []mdd.Node) bandTest {
	return func(s *space, b band) (cutSystem, []mdd.Node) {
		return cutSystem{s, b.wide}, tests(cutSystem{s, b.narrow})
	}
}

// judgeBand is judge for all cuts of a band at once.
func (s *space) judgeBand(q *question, b band) *badStates {
	if q.tests == nil {
		return cutSystem{s, b.wide}.judgeBy(q, nil, b.narrow)
	}
	sys, tests := q.overBand(s, b)
	return sys.judgeBy(q, tests, nil)
}

// A sweep goes through cuts from the narrowest on, and passes over the bands that are clear.
// The order of the cuts does not depend on which bands those are.
type sweep struct {
	table automaton.Table
	todo  [][]cuts.Cut // the next is last
	// credit is what may still be lost on bands that are not clear. Each cut that is
	// visited earns a little, and each that is passed over more.
	credit int
}

// A band that is not clear costs so much credit, and a cut that is visited earns 1.
const bandPrice = 4

func newSweep(t automaton.Table, list []cuts.Cut) *sweep {
	const firstBands = 24
	w := &sweep{table: t, credit: firstBands * bandPrice}
	if len(list) > 0 {
		w.todo = append(w.todo, list)
	}
	return w
}

// next returns the next cut that is in no clear band, or false at the end. After a band that
// is not clear it goes on from its narrowest cut, in bands that double. Narrow cuts reach
// little, so a witness that is cheap to find comes before any proof that is dear.
func (w *sweep) next(isClear func(band) bool) (cuts.Cut, bool) {
	for len(w.todo) > 0 {
		list := w.todo[len(w.todo)-1]
		w.todo = w.todo[:len(w.todo)-1]
		if len(list) >= engine.Tuning.LeastBand && w.credit >= bandPrice {
			if isClear(hull(list)) {
				w.credit += bandPrice * (len(list) - 1)
				continue
			}
			w.credit -= bandPrice
		}
		for len(list) > 1 {
			narrower, wider := halves(w.table, list)
			list, w.todo = narrower, append(w.todo, wider)
		}
		w.credit++
		return list[0], true
	}
	return cuts.Cut{}, false
}

// shares divides what is left of a sweep into about so many, in order.
func (w *sweep) shares(n int) (sweeps []*sweep) {
	most := 1 + w.left()/n
	for todo := slices.Clone(w.todo); len(todo) > 0; {
		list := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if len(list) > most {
			narrower, wider := halves(w.table, list)
			todo = append(todo, wider, narrower)
			continue
		}
		sweeps = append(sweeps, &sweep{w.table, [][]cuts.Cut{list}, bandPrice + w.credit/n})
	}
	return sweeps
}

// left counts the cuts to come.
func (w *sweep) left() (n int) {
	for _, list := range w.todo {
		n += len(list)
	}
	return n
}

package check

// To replay a loop or an estimate on full matrices takes millions of meets and joins, nearly all of
// degrees too low to matter. Each side of such a witness is made of the edges' degrees by meets and joins.
// So fewer edges give a lower bound of it, and edges that are ⊑ a lower bound add nothing to that bound.

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/masks"
	"bfdverify/internal/property"
	"bfdverify/internal/replay"
	"bfdverify/model"
)

// worthThinning reports whether a query's witnesses are of that kind, and its matrices that full.
func (q *query) worthThinning() bool {
	p := q.outcome.Property
	if p != model.Diagnosable && p != model.Opaque || q.source.Logic != nil || q.model.Crisp() || !masks.Suits(q.model) {
		return false
	}
	return arcsOf(q.model) >= engine.Tuning.LargeArcs
}

// thinnedSides is [replay.Walker.Sides] by two replays on few edges. Ranks only choose those of the first.
func (q *query) thinnedSides(w engine.Witness) (left, right fd.Degree, violated bool, err error) {
	definition, err := property.Of(q.source, q.outcome.Property)
	if err != nil {
		return left, right, false, err
	}
	oneSided := definition.Reads(property.Loops) // the right side is 0
	var floor fd.Degree
	for _, least := range q.strongRanks() {
		left, right, err = q.sidesWithout(w, func(d fd.Degree) bool { return q.rows[d][q.model.Lanes-1] < least })
		floor = left
		if !oneSided {
			floor = left.Meet(right)
		}
		if err != nil || !floor.IsZero() {
			break
		}
	}
	if err == nil {
		left, right, err = q.sidesWithout(w, func(d fd.Degree) bool { return d.Leq(floor) })
	}
	left = left.Join(floor)
	if !oneSided {
		right = right.Join(floor)
	}
	return left, right, !definition.Relation.Holds(left, right), err
}

// strongRanks returns the ranks in the highest lane that ever more of the edges reach, up to a quarter
// of them. It returns none if there is no room for the ranks.
func (q *query) strongRanks() (descending []uint32) {
	q.rowsOnce.Do(q.packRows)
	if q.rowsErr != nil {
		return nil
	}
	var ranks []uint32
	for _, a := range slices.Concat(q.model.Plants, q.model.Specs) {
		for _, arc := range a.Arcs {
			ranks = append(ranks, a.Rank(arc.Degree, a.Lanes-1))
		}
	}
	slices.Sort(ranks)
	for _, oneIn := range []int{32, 24, 16, 12, 8, 4} {
		descending = append(descending, ranks[len(ranks)-1-len(ranks)/oneIn])
	}
	return slices.Compact(descending)
}

// sidesWithout replays a witness on the model without the edges of some degrees.
func (q *query) sidesWithout(w engine.Witness, dropped func(fd.Degree) bool) (left, right fd.Degree, err error) {
	thin := *q.source
	thin.Automata = nil
	for _, a := range q.source.Automata {
		b := *a
		b.Edges = nil
		for _, e := range a.Edges {
			if !dropped(e.Degree) {
				b.Edges = append(b.Edges, e)
			}
		}
		thin.Automata = append(thin.Automata, &b)
	}
	walker := replay.NewWalkerFrom(&thin, func() model.State { return replay.Start(&thin) })
	left, right, _, err = walker.Sides(q.meter, q.outcome.Property, w)
	return left, right, err
}

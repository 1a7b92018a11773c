package compose

// A tuple is in conflict if its states can each reach a marked one to a higher degree than they
// can together. In a cut without such a tuple, the prefix closure of a product is the product of
// the prefix closures. This file finds the degree to which each tuple is coreachable. It lists no
// arc of the product: an event acts on the table of all tuples one factor at a time.

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/kernel"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// The search for conflicts gives up where its tables would have more than maxTableRanks, and after
// maxWork. The work of a pass over a table is its tuples, times their lanes and a cost of their own.
const maxTableRanks, maxWork, workPerTuple = 1 << 22, 1 << 30, 4

// Nonconflicting returns a degree such that no tuple of the R of m is in conflict in a cut that
// keeps it. It is 0 if the tuples are too many, or their completions too long.
func Nonconflicting(m *model.Model, meter *budget.Meter) (fd.Degree, error) {
	factors := modelop.With(m, modelop.As(model.Plant, modelop.Factors(m)...))
	if !modelop.Marks(factors) {
		return fd.One(), nil
	}
	p, err := automaton.Pack(factors, meter)
	if err != nil {
		return fd.Degree{}, err
	}
	t := tupleTable{model: p, tuples: 1}
	for _, a := range p.Plants {
		t.strides = append(t.strides, t.tuples)
		t.tuples *= a.States()
		if t.tuples*p.Lanes > maxTableRanks {
			return fd.Degree{}, nil
		}
	}
	account := meter.Open()
	defer account.Close()
	err = account.Use(0, 3*p.RowsSize(t.tuples))
	if err != nil {
		return fd.Degree{}, err
	}
	together, err := t.coreachable(meter)
	if err != nil || together.Ranks == nil {
		return fd.Degree{}, err
	}
	var live []*automaton.Automaton
	for _, a := range p.Plants {
		live = append(live, a.MarkCoreachable())
	}
	apart, degree := t.marking(live), slices.Clone(p.Row(automaton.One))
	for tuple := range automaton.Degree(t.tuples) {
		if !fd.Leq(apart.Row(tuple), together.Row(tuple)) {
			fd.Meet(degree, degree, together.Row(tuple))
		}
	}
	return fd.Unpack(p.Grid, degree), nil
}

// A tupleTable numbers all tuples of the plants of a model, as rows of a table.
type tupleTable struct {
	model   *automaton.Model
	strides []int // by plant
	tuples  int
}

// pattern repeats a packed degree, for the blocks of a factor.
func (t *tupleTable) pattern(factor int, degree []uint32) []uint32 {
	const ranksAtOnce = 256
	return slices.Repeat(degree, min(t.strides[factor], 1+ranksAtOnce/len(degree)))
}

// marking returns for each tuple the meet of the markings that its states have in some automata.
func (t *tupleTable) marking(automata []*automaton.Automaton) automaton.Table {
	ranks := t.model.Row(automaton.One) // of the tuples of the automata so far
	for i, a := range automata {
		longer := make([]uint32, len(ranks)*a.States())
		for q, d := range a.Marked {
			raiseBy(longer[q*len(ranks):][:len(ranks)], ranks, t.pattern(i, a.Row(d)))
		}
		ranks = longer
	}
	return automaton.Table{Lanes: t.model.Lanes, Ranks: ranks}
}

// coreachable returns the least table above the marking that no event raises, or no rows if it
// gives up.
func (t *tupleTable) coreachable(meter *budget.Meter) (automaton.Table, error) {
	reach := t.marking(t.model.Plants)
	before := automaton.Table{Lanes: reach.Lanes, Ranks: slices.Clone(reach.Ranks)}
	spare := automaton.Table{Lanes: reach.Lanes, Ranks: slices.Clone(reach.Ranks)}
	passes := maxWork / max(1, t.tuples*(reach.Lanes+workPerTuple))
	for event, idle := int32(0), 0; idle < t.model.Events(); event = (event + 1) % int32(t.model.Events()) {
		copy(before.Ranks, reach.Ranks)
		for i, a := range t.model.Plants {
			if slices.Contains(a.Alphabet, event) {
				t.stepBack(spare, before, i, event)
				before, spare = spare, before
				passes--
			}
		}
		idle++
		if kernel.Raise(reach.Ranks, before.Ranks, before.Ranks) {
			idle = 0
		}
		if meter.Interrupted() || passes < 0 {
			return automaton.Table{}, meter.Err()
		}
	}
	return reach, nil
}

// stepBack gives each tuple the join, over one factor's arcs on an event, of the arc's degree met
// with that of the tuple that it leads to. Tuples that differ only in the earlier factors stand together
// and take the same arcs, so an arc is one operation on a whole block of ranks.
func (t *tupleTable) stepBack(dst, src automaton.Table, factor int, event int32) {
	a, block := t.model.Plants[factor], t.strides[factor]*dst.Lanes
	clear(dst.Ranks)
	for q := range int32(a.States()) {
		for _, arc := range a.On(q, event) {
			degree := t.pattern(factor, a.Row(arc.Degree))
			for first := 0; first < len(dst.Ranks); first += block * a.States() {
				raiseBy(dst.Ranks[first+int(q)*block:][:block], src.Ranks[first+int(arc.To)*block:], degree)
			}
		}
	}
}

// raiseBy is [kernel.Raise] with a pattern that repeats.
func raiseBy(dst, src, pattern []uint32) {
	for at := 0; at < len(dst); at += len(pattern) {
		kernel.Raise(dst[at:min(at+len(pattern), len(dst))], src[at:], pattern)
	}
}

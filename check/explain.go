package check

// This file lists the failing cuts at a cost that follows the witnesses, and not the cuts. A witness
// violates its property in every cut between its two sides, and a band of cuts holds exactly when
// each of them does. So each gap between the known witnesses takes one check, which either proves
// all of it, or finds a witness that splits it.

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"bfdverify/explore"
	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/engine/masks"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/property"
	"bfdverify/model"
)

// A FailingCut is a range of crisp models in which a property fails. Each keeps
// the entries whose cut at Level has its lower or upper end at v or higher, for
// one v with Above < v ≤ UpTo.
type FailingCut struct {
	Level        fd.Value
	Lower, Upper bool // both, if the two ends are equal in every degree
	Above, UpTo  fd.Value
	// Witness violates the property throughout the range.
	Witness Witness
}

// FailingCuts lists all cuts in which a property fails, from the lowest lower
// end to the highest upper end. For sloped degrees they are those at the levels of the
// model's [fd.Grid]; each witness then also violates the property at every other level, between
// its two sides, and together they cover all cuts that fail. With an error, it returns those found so far.
func FailingCuts(ctx context.Context, m *model.Model, p model.Property, limits explore.Limits) ([]FailingCut, error) {
	return failingCuts(ctx, m, p, limits, anyBand)
}

const anyBand = math.MaxInt

// failingCuts is [FailingCuts] with at most so many cuts in one check. With one, it does without the masks.
func failingCuts(ctx context.Context, m *model.Model, p model.Property, limits explore.Limits, widest int) ([]FailingCut, error) {
	definition, err := property.Of(m, p)
	if err != nil {
		return nil, err
	}
	if !definition.SplitsByCuts {
		return nil, fmt.Errorf("the property %s does not split by cuts", p)
	}
	ctx, meter := budget.Share(ctx, limits)
	if err := meter.Err(); err != nil {
		return nil, err
	}
	m, err = judged(m, p, meter)
	if err != nil {
		return nil, err
	}
	var j job
	if err := j.init(ctx, m, Options{Properties: []model.Property{p}, Limits: limits}, nil); err != nil {
		return nil, err
	}
	if j.noRoom != nil {
		return nil, j.noRoom
	}
	j.modular = len(m.Automata) >= engine.Tuning.ManyAutomata
	e := &explanation{asked: j.queries[0], ctx: ctx, limits: limits, widest: widest, settled: j.between}
	if definition.Relation == property.Equal {
		e.settled = func(left, right fd.Degree) (low, high []uint32) { return j.between(left.Join(right), left.Meet(right)) }
	}
	if e.asked.route == byStates {
		// A violation at the start is found for all cuts at once, and would be claimed for each band.
		var atStart *engine.Witness
		if p == model.Controllable {
			atStart, err = j.uncontrollableAtStart()
		}
		e.onOwnDiagrams = atStart == nil
	}
	if err != nil {
		return nil, err
	}
	if p == model.Diagnosable && widest > 1 && e.asked.route == byReduction {
		err = e.findLassos()
		return e.list(), err
	}
	if widest > 1 {
		e.onMasks, e.translate = e.asked.standIn()
	}
	err = e.findWitnesses()
	return e.list(), err
}

// between returns the bounds of the cuts that keep the left side of a witness, and not its right side.
func (j *job) between(left, right fd.Degree) (low, high []uint32) {
	return j.packed(right), j.packed(left)
}

// An explanation is the search for the failing cuts of a query.
type explanation struct {
	asked  query
	ctx    context.Context
	limits explore.Limits
	widest int
	// settled returns the cuts that need no search once a witness with two sides is known.
	settled func(left, right fd.Degree) (low, high []uint32)
	// onMasks, if not nil, has the same cuts and fails in the same ones, and package masks is asked about
	// it first. Its witnesses go through translate.
	onMasks   *query
	translate func(engine.Witness) engine.Witness
	// onOwnDiagrams says that a band is put to a query's engine, and not checked as a model.
	onOwnDiagrams bool

	known []*packedWitness
}

// A packedWitness violates its property in the cuts whose rank is above low and at most high.
type packedWitness struct {
	Witness
	low, high []uint32 // by lane
}

// findWitnesses goes on until each cut holds or has a witness. What the masks leave is searched lane by lane.
func (e *explanation) findWitnesses() error {
	var solver *masks.Solver
	if e.onMasks != nil {
		solver = e.onMasks.rule.onMasks(e.onMasks)
	}
	if solver != nil {
		misses, err := e.searchOnMasks(solver)
		solver.Close()
		if misses == 0 || err != nil {
			return err
		}
	}
	account := e.asked.meter.Open()
	defer account.Close()
	ranks, err := e.asked.distinctCuts(&account)
	if err != nil {
		return err
	}
	for lane := 0; lane < len(ranks) && solver != nil; lane++ {
		ranks[lane] = slices.DeleteFunc(ranks[lane], func(rank uint32) bool { return !solver.IsAside(lane, rank) })
	}
	return e.searchLanes(ranks)
}

// searchOnMasks gives each band a turn that is about as long as a check of it would be, and counts those that
// it sets aside. Neighbouring bands are hard for the same reasons, so the turns get shorter where they keep missing.
func (e *explanation) searchOnMasks(solver *masks.Solver) (misses int, _ error) {
	const shorter, missesPerHalving, mostHalvings = 8, 2, 3
	q := e.asked
	defer q.close()
	for {
		effort := engine.Tuning.FirstEffort / shorter >> min(misses/missesPerHalving, mostHalvings)
		claimed, err := solver.Search(engine.Goal{Effort: 1 + effort})
		if budget.OutOfRoom(err) {
			misses++
			solver.SetAside()
			continue
		}
		if claimed == nil {
			return misses, err
		}
		confirmed, err := q.confirm(e.translate(*claimed))
		if err != nil {
			return misses, err
		}
		w := e.pack(confirmed)
		if !solver.Exclude(w.low, w.high) {
			return misses, errOutsideItsCuts(w)
		}
		e.known = append(e.known, w)
	}
}

func errOutsideItsCuts(w *packedWitness) error {
	return fmt.Errorf("internal error: a witness for %s does not replay in its cuts", w.Property)
}

// searchLanes searches the lanes in waves, side by side. What a wave finds is shared only when it
// ends, and each place in a wave has its own diagrams, so no witness depends on the workers.
//
// Of the cuts that keep the same degrees only one is searched. The sides of a witness are meets and
// joins of those degrees, so it is in all of these cuts or in none.
func (e *explanation) searchLanes(ranks [][]uint32) (err error) {
	const firstWave, widestWave, widestOnDiagrams = 2, 16, 4
	m, meter := e.asked.model, e.asked.meter
	searches := make([]laneSearch, widestWave)
	if e.onOwnDiagrams {
		searches = searches[:widestOnDiagrams]
	}
	for i := range searches {
		searches[i] = laneSearch{explanation: e, query: new(e.asked)}
		defer searches[i].close()
	}
	team := meter.NewTeam()
	defer team.Close()
	rest := spreadOut(m.Lanes)
	for width := firstWave; len(rest) > 0 && err == nil; width *= 2 {
		width = min(width, len(searches), len(rest))
		err = team.All(width, func(i int) error { return searches[i].search(rest[i], ranks[rest[i]]) })
		for i := range width {
			e.known = append(e.known, searches[i].found...)
			searches[i].found = nil
		}
		rest = rest[width:]
	}
	return err
}

// findLassos stands in for findWitnesses. A cut that keeps more has more lassos, so those that fail are
// the ones that keep the ambiguity.
func (e *explanation) findLassos() error {
	e.asked.requested = Auto
	if e.asked.rule.byConstruction(e.asked.model) {
		return nil
	}
	search := e.asked.newLassoSearch()
	defer search.close()
	lassos, err := search.raiseAmbiguity(new(fd.Degree))
	for _, w := range lassos {
		e.known = append(e.known, e.pack(w))
	}
	return err
}

func (e *explanation) pack(w Witness) *packedWitness {
	w.Shortest = false
	low, high := e.settled(w.Left, w.Right)
	return &packedWitness{w, low, high}
}

// distinctCuts lists, by lane, the ranks of the cuts that differ in a degree which the property may read.
func (q *query) distinctCuts(account *budget.Account) (ranks [][]uint32, err error) {
	var distinct []cuts.Cut
	if q.ofFactorsAlone() {
		distinct, err = cuts.List(account, q.model.Factors()...)
	} else {
		distinct, err = cuts.OfTable(account, q.model.Table)
	}
	ranks = make([][]uint32, q.model.Lanes)
	for _, c := range distinct {
		ranks[c.Lane] = append(ranks[c.Lane], c.Min)
	}
	return ranks, err
}

// ofFactorsAlone reports whether a query is about the strings of R's factors, and nothing else.
func (q *query) ofFactorsAlone() bool {
	return q.route == byStrings && q.outcome.Property == model.Nonblocking
}

// list returns the cuts that the known witnesses are in. Each range has the shortest of
// those in its first cut.
func (e *explanation) list() (failing []FailingCut) {
	grid := e.asked.model.Grid
	slices.SortStableFunc(e.known, func(a, b *packedWitness) int { return len(a.String) + len(a.Other) - len(b.String) - len(b.Other) })
	for lane := range grid.Lanes() {
		var cut FailingCut
		cut.Level, cut.Lower, cut.Upper = grid.Lane(lane)
		for done := uint32(0); ; {
			w, above := nextWitness(e.known, lane, done)
			if w == nil {
				break
			}
			cut.Above = cut.UpTo
			if above != done { // a sloped grid is slow to give a value
				cut.Above = grid.Value(int(above))
			}
			done = w.high[lane]
			cut.UpTo, cut.Witness = grid.Value(int(done)), w.Witness
			failing = append(failing, cut)
		}
	}
	return failing
}

// nextWitness finds the lowest cut of a lane above a rank that some of the witnesses are in. It returns
// the first of them, and the rank just below that cut. Without one it returns nil and the greatest rank.
func nextWitness(witnesses []*packedWitness, lane int, rank uint32) (next *packedWitness, below uint32) {
	below = math.MaxUint32
	for _, w := range witnesses {
		low := max(w.low[lane], rank)
		if low < w.high[lane] && low < below {
			next, below = w, low
		}
	}
	return next, below
}

// spreadOut orders the lanes so that each is far from those before it, whose witnesses then serve
// the lanes between them.
func spreadOut(lanes int) []int {
	order := make([]int, lanes)
	for i := range order {
		order[i] = i
	}
	fromLast := func(lane int) uint { return bits.Reverse(uint(lanes - 1 - lane)) }
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(fromLast(a), fromLast(b)) })
	return order
}

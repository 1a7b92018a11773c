package check

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"bfdverify/explore"
	"bfdverify/fd"
	"bfdverify/internal/engine"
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

// decide returns the witness against one property, or nil if it holds.
func decide(ctx context.Context, m *model.Model, p model.Property, limits explore.Limits) (*Witness, error) {
	// An easy check ends before it looks at the clock, and any number of them may follow.
	if err := budget.RunOf(ctx).Err(ctx); err != nil {
		return nil, err
	}
	result, err := Run(ctx, m, Options{Properties: []model.Property{p}, Limits: limits})
	if err != nil {
		return nil, err
	}
	return result.Outcomes[0].Witness, result.Outcomes[0].Reason
}

// FailingCuts lists all cuts in which a property fails, from the lowest lower
// end to the highest upper end. For sloped degrees they are those at the levels of the
// model's [fd.Grid]; each witness then also violates the property at every other level, between
// its two sides, and together they cover all cuts that fail. With an error, it returns those found so far.
func FailingCuts(ctx context.Context, m *model.Model, p model.Property, limits explore.Limits) ([]FailingCut, error) {
	return failingCuts(ctx, m, p, limits, math.MaxInt)
}

// failingCuts is [FailingCuts] with at most so many cuts in one check.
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
	defer j.close()
	j.modular = len(m.Automata) >= engine.Tuning.ManyAutomata
	e := explainer{query: &j.queries[0], ctx: ctx, limits: limits, widest: widest, relation: definition.Relation}
	if e.route == byStates {
		// A violation at the start is found for all cuts at once, and would be claimed for each band.
		var atStart *engine.Witness
		if p == model.Controllable {
			atStart, err = j.uncontrollableAtStart()
		}
		e.onOwnDiagrams = atStart == nil
	}
	for lane := 0; lane < j.model.Lanes && err == nil; lane++ {
		err = e.addLane(lane)
	}
	return e.failing, err
}

// An explainer lists the failing cuts of a query.
type explainer struct {
	*query
	ctx      context.Context
	limits   explore.Limits
	widest   int
	relation property.Relation
	// onOwnDiagrams says that a band is put to the query's engine, and not checked as a model.
	onOwnDiagrams bool
	failing       []FailingCut
	known         []packedWitness // of a sloped model, whose lanes are many and alike
}

// A packedWitness violates its property in the cuts that keep one of its sides and not the other.
type packedWitness struct {
	Witness
	left, right []uint32
	equation    bool
}

func (w *packedWitness) violates(lane int, rank uint32) bool {
	left, right := w.left[lane] >= rank, w.right[lane] >= rank
	return left && !right || w.equation && left != right
}

// addLane goes up through the cuts of a lane. A band of cuts holds exactly when each of them
// does, so one check can pass over many: the band doubles while it holds, and is halved while
// it fails, down to the one cut that gives the witness.
func (e *explainer) addLane(lane int) error {
	rest := e.model.Thresholds(lane)
	done, width := uint32(0), 1
	for len(rest) > 0 {
		width = min(width, e.widest, len(rest))
		w, fails, err := e.witnessIn(lane, rest[:width])
		switch {
		case err != nil:
			return err
		case !fails:
			done, rest = rest[width-1], rest[width:]
			width *= 2
		case w == nil:
			width /= 2
		default:
			upTo := max(w.left[lane], w.right[lane], rest[0])
			e.add(lane, done, upTo, w.Witness)
			covered, _ := slices.BinarySearch(rest, upTo+1)
			done, rest = upTo, rest[covered:]
		}
	}
	return nil
}

// witnessIn reports whether the property fails in a band of cuts. It returns a witness only if
// that is known to be one in the first of them.
func (e *explainer) witnessIn(lane int, band []uint32) (_ *packedWitness, fails bool, err error) {
	for i := range e.known {
		if e.known[i].violates(lane, band[0]) {
			return &e.known[i], true, nil
		}
	}
	claimed, err := e.claimIn(lane, band)
	if claimed == nil || len(band) > 1 {
		return nil, claimed != nil, err
	}
	confirmed, err := e.confirm(*claimed)
	if err != nil {
		return nil, true, err
	}
	confirmed.Shortest = false
	w := packedWitness{confirmed, make([]uint32, e.model.Lanes), make([]uint32, e.model.Lanes), e.relation == property.Equal}
	fd.Pack(e.model.Grid, w.left, w.Left)
	fd.Pack(e.model.Grid, w.right, w.Right)
	if e.model.Sloped() {
		e.known = append(e.known, w)
	}
	return &w, true, nil
}

// claimIn returns a witness in a band of cuts, or nil if the property holds there.
func (e *explainer) claimIn(lane int, band []uint32) (*engine.Witness, error) {
	if e.onOwnDiagrams {
		return e.claimOnDiagrams(engine.Goal{Lane: lane, Ranks: band})
	}
	w, err := decide(e.ctx, e.bandOf(lane, band[0], band[len(band)-1]), e.outcome.Property, e.limits)
	if w == nil {
		return nil, err
	}
	return new(w.claimed()), nil
}

// claimOnDiagrams asks the query's own engine, which keeps its order and its diagrams from band
// to band. Only the witness of a single cut is reported, so only that is shortened.
func (e *explainer) claimOnDiagrams(goal engine.Goal) (*engine.Witness, error) {
	if err := e.meter.Err(); err != nil {
		return nil, err
	}
	e.asked, e.goal = Symbolic, goal
	answer, err := e.rule.bySymbolic(e.query)
	w := answer.Witness()
	switch {
	case err != nil || answer.IsProof():
		return nil, err
	case w == nil:
		return nil, cmp.Or(answer.Limit(), errors.New("internal error: the symbolic engine gave no answer for a band of cuts"))
	case w.Shortest || len(goal.Ranks) > 1:
		return w, nil
	}
	e.goal.Known, e.goal.ShorteningBudget = w, minShortening
	answer, err = e.rule.bySymbolic(e.query)
	return cmp.Or(answer.Witness(), w), err
}

func (e *explainer) add(lane int, above, upTo uint32, w Witness) {
	grid := e.model.Grid
	cut := FailingCut{Above: grid.Value(int(above)), UpTo: grid.Value(int(upTo)), Witness: w}
	cut.Level, cut.Lower, cut.Upper = grid.Lane(lane)
	e.failing = append(e.failing, cut)
}

// Tolerances returns, for each event, the greatest degree of uncontrollability
// that it could have for the specification to be controllable. The events are
// independent: a model is controllable exactly when each event's degree is ⊑
// its tolerance. There are none if no degrees will do, because the specification
// takes only some outcomes of an event.
func Tolerances(ctx context.Context, m *model.Model, limits explore.Limits) ([]fd.Degree, error) {
	ctx, meter := budget.Share(ctx, limits)
	if m.Logic != nil {
		w, err := decide(ctx, allControllable(m), model.Controllable, limits)
		if w != nil || err != nil {
			return nil, err
		}
	}
	tolerances := make([]fd.Degree, len(m.Events))
	errs := make([]error, len(m.Events))
	find := func(event int) error {
		tolerances[event], errs[event] = tolerance(ctx, m, event, limits)
		if budget.KindOf(errs[event]) == budget.Memory { // it may fit once the others have ended
			return nil
		}
		return errs[event]
	}
	team := meter.NewTeam()
	err := team.Each(len(m.Events), find)
	team.Close()
	if err == nil {
		err = budget.RetryAlone(len(errs), func(event int) bool { return errs[event] != nil }, find)
	}
	err = cmp.Or(cmp.Or(errs...), err)
	if err != nil {
		return nil, err
	}
	return tolerances, nil
}

func allControllable(m *model.Model) *model.Model {
	trial := *m
	trial.Events = make([]model.Event, len(m.Events))
	return &trial
}

// tolerance starts from 1. Each violation lowers the degree as far as that one demands, and no further.
func tolerance(ctx context.Context, m *model.Model, event int, limits explore.Limits) (fd.Degree, error) {
	trial := allControllable(m)
	for uc := fd.One(); ; {
		trial.Events[event].Uncontrollable = uc
		w, err := decide(ctx, trial, model.Controllable, limits)
		if w == nil || err != nil {
			return uc, err
		}
		uc = uc.Meet(w.Left.Implies(w.Right))
	}
}

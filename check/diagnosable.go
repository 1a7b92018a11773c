package check

import (
	"cmp"
	"errors"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/engine/flatten/fit"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// A Diagnosis is what is known beside the verdict on [model.Diagnosable].
type Diagnosis struct {
	// Ambiguity is the degree to which a fault can stay hidden for ever. If Limit is not
	// nil, that has cut the search short, and the degree may be greater.
	Ambiguity fd.Degree
	Limit     error
	// Where the property holds, Stops says that the model was seen to have a state without
	// a step, and Faultless that it was seen to have no step on a fault.
	Stops, Faultless bool
}

func faultless(m *automaton.Model) bool { return m.Faults == nil }

var errLassos = errors.New("the violations of diagnosable are cycles, which cannot all be listed: name the other properties, or ask for just one")

// diagnosableByTwinPlant looks for a lasso. A meet of degrees above 0 is above 0, so the widest
// cut decides.
func diagnosableByTwinPlant(q *query) (engine.Answer, error) {
	d := q.newLassoSearch()
	defer d.close()
	w, err := d.lasso(cuts.UnionOf(cuts.Widest(q.model.Table)))
	if err != nil {
		return engine.Answer{}, err
	}
	if w == nil {
		survey := d.finders[0].Survey()
		q.outcome.Diagnosis = &Diagnosis{Stops: survey.Stops, Faultless: survey.Faultless}
		return engine.Proved(), nil
	}
	err = fit.Initial(q.source, q.meter) // replay lists them
	if err != nil {
		return engine.Answer{}, err
	}
	answer := engine.Refuted(*w)
	err = q.settle(answer) // before the rest of the time goes on the ambiguity
	if err != nil || q.undecided() {
		return answer, err
	}
	found := &Diagnosis{Ambiguity: q.outcome.Witness.Left}
	q.outcome.Diagnosis = found
	_, err = d.raiseAmbiguity(&found.Ambiguity)
	if errors.Is(err, budget.ErrLimit) {
		found.Limit, err = err, nil
	}
	return answer, err
}

// An ambiguitySearch joins the degrees of lassos, until each lane is at the highest cut that has one.
type ambiguitySearch struct {
	*lassoSearch
	replay    func(engine.Witness) (Witness, error)
	ambiguity *fd.Degree
	lassos    *[]Witness
}

// raiseAmbiguity raises a degree to the ambiguity, and returns the lassos that have done so.
func (d *lassoSearch) raiseAmbiguity(ambiguity *fd.Degree) (lassos []Witness, err error) {
	a := ambiguitySearch{d, d.confirm, ambiguity, &lassos}
	lean := d.withoutImplied()
	if lean != nil {
		a.lassoSearch = lean.newLassoSearch()
		defer a.close()
	}
	err = a.settleLanes(0, d.model.Lanes)
	return lassos, err
}

// withoutImplied returns the query about a model with the same strings and fewer automata, or nil. An
// automaton adds nothing beside one that is the same with some degrees lowered, as a spec often is of its
// plant. But it squares the twin plant.
func (q *query) withoutImplied() *query {
	if q.source.Logic != nil {
		return nil
	}
	var plants, specs []*model.Automaton
	for _, a := range q.source.Automata {
		if a.Role == model.Plant {
			plants = append(plants, a)
		} else {
			specs = append(specs, a)
		}
	}
	byRole := slices.Concat(plants, specs)
	generated := automaton.Generated(slices.Concat(q.model.Plants, q.model.Specs))
	var kept []*model.Automaton
	for i, a := range generated {
		implies := func(b *automaton.Automaton) bool { return cuts.Problem{Left: b, Right: a}.ByIdentity() }
		if !slices.ContainsFunc(generated[i+1:], implies) {
			kept = append(kept, byRole[i])
		}
	}
	if len(kept) == len(generated) {
		return nil
	}
	lean := *q.source
	lean.Automata = modelop.As(model.Plant, kept...)
	packed, err := automaton.PackOn(q.model.Grid, &lean, q.meter)
	if err != nil { // no room
		return nil
	}
	return q.about(&lean, packed, model.Diagnosable)
}

// settleLanes settles the lanes from one up to another. It begins with the middle one, whose
// lassos mostly serve its neighbours too. A lasso that would raise any lane of a half has only
// degrees that are above the ambiguity there. So one search among those can settle the half.
func (a ambiguitySearch) settleLanes(first, past int) error {
	middle := (first + past) / 2
	err := a.settleLane(middle)
	for _, half := range [][2]int{{first, middle}, {middle + 1, past}} {
		if err != nil || half[0] == half[1] {
			continue
		}
		var found *engine.Witness
		found, err = a.lassoIn(a.above(half[0], half[1]))
		if found != nil {
			err = a.settleLanes(half[0], half[1])
		}
	}
	return err
}

// above returns the cuts just above the ambiguity, in the lanes from one up to another.
func (a ambiguitySearch) above(first, past int) *cuts.Union {
	row := a.packed(*a.ambiguity)
	for lane := range row {
		row[lane]++
	}
	return &cuts.Union{FirstLane: first, Min: row[first:past]}
}

// settleLane finds the highest cut of a lane that has a lasso. A cut that keeps less has fewer,
// and a smaller twin plant. So it steps down from the top, each time twice as far, and bisects
// once it has a lasso. Only the last one is replayed, which can cost more than all the searches.
func (a ambiguitySearch) settleLane(lane int) (err error) {
	open := a.model.Thresholds(lane)
	open = open[upTo(open, a.packed(*a.ambiguity)[lane]):]
	var best *engine.Witness
	var bestRank uint32
	for stride := 1; len(open) > 0 && err == nil; stride *= 2 {
		stride = min(stride, (len(open)+1)/2)
		next := len(open) - stride
		var found *engine.Witness
		found, err = a.lassoIn(cuts.UnionOf(cuts.Cut{Lane: lane, Min: open[next]}))
		if found != nil {
			best, bestRank, open = found, open[next], open[next+1:]
		} else {
			open = open[:next]
		}
	}
	if best != nil {
		err = cmp.Or(a.raise(*best, lane, bestRank), err)
	}
	return err
}

// lassoIn returns a lasso within some cuts, or nil.
func (a ambiguitySearch) lassoIn(within *cuts.Union) (*engine.Witness, error) {
	if !within.Keeps(a.model.Table, automaton.One) {
		return nil, nil
	}
	return a.lasso(within)
}

// raise joins the replayed degree of a lasso in a cut into the ambiguity.
func (a ambiguitySearch) raise(claimed engine.Witness, lane int, rank uint32) error {
	w, err := a.replay(claimed)
	if err != nil {
		return err
	}
	if a.packed(w.Left)[lane] < rank {
		return errors.New("internal error: a witness for diagnosable does not replay in its cut")
	}
	*a.ambiguity = a.ambiguity.Join(w.Left)
	*a.lassos = append(*a.lassos, w)
	return nil
}

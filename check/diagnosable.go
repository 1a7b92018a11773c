package check

import (
	"errors"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/engine/flatten/fit"
	"bfdverify/internal/limit/budget"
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

var errLassos = errors.New("the violators of diagnosable are cycles, which cannot all be listed: name the other properties, or ask for one witness")

// diagnosableByTwinPlant looks for a lasso. A meet of degrees above 0 is above 0, so the widest
// cut decides.
func diagnosableByTwinPlant(q *query) (engine.Answer, error) {
	d := q.newLassoSearch()
	defer d.close()
	w, err := d.lasso(cuts.Widest(q.model.Table))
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
	err = q.raiseAmbiguity(d, &found.Ambiguity)
	if errors.Is(err, budget.ErrLimit) {
		found.Limit, err = err, nil
	}
	return answer, err
}

// rank returns one lane of a degree. The model's degrees, and their meets and joins, are on its grid.
func (j *job) rank(d fd.Degree, lane int) uint32 {
	if j.row == nil {
		j.row = make([]uint32, j.model.Lanes)
	}
	fd.Pack(j.model.Grid, j.row, d)
	return j.row[lane]
}

// raiseAmbiguity joins the degrees of lassos, until each lane is at the highest cut that has
// one. A cut that keeps less has fewer lassos, so that cut is found by bisection.
func (q *query) raiseAmbiguity(d *lassoSearch, ambiguity *fd.Degree) error {
	var proved []cuts.Cut
	for lane := q.model.Lanes - 1; lane >= 0; lane-- {
		open := q.model.Thresholds(lane)
		for {
			reached := q.rank(*ambiguity, lane)
			open = slices.DeleteFunc(open, func(v uint32) bool { return v <= reached })
			if len(open) == 0 {
				break
			}
			middle := len(open) / 2
			cut := cuts.Cut{Lane: lane, Min: open[middle]}
			if slices.ContainsFunc(proved, func(wider cuts.Cut) bool { return keepsNoMore(q.model.Table, cut, wider) }) {
				open = open[:middle]
				continue
			}
			degree, err := q.lassoDegree(d, cut)
			if err != nil {
				return err
			}
			if degree.IsZero() {
				open = open[:middle]
				proved = append(proved, cut)
			}
			*ambiguity = ambiguity.Join(degree)
		}
	}
	return nil
}

// lassoDegree returns the replayed degree of a lasso in a cut, or 0 if it has none.
func (q *query) lassoDegree(d *lassoSearch, cut cuts.Cut) (fd.Degree, error) {
	claimed, err := d.lasso(cut)
	if claimed == nil {
		return fd.Degree{}, err
	}
	w, err := q.confirm(*claimed)
	if err == nil && q.rank(w.Left, cut.Lane) < cut.Min {
		err = errors.New("internal error: a witness for diagnosable does not replay in its cut")
	}
	return w.Left, err
}

func keepsNoMore(t automaton.Table, cut, than cuts.Cut) bool {
	for d := range automaton.Degree(t.Len()) {
		if cut.Keeps(t, d) && !than.Keeps(t, d) {
			return false
		}
	}
	return true
}

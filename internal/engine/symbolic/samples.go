package symbolic

import (
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/engine/mdd"
	"bfdverify/model"
)

// A Sampling says which initial tuples of a cut are of interest.
type Sampling uint8

// The samplings.
const (
	AnyAndMarked   Sampling = iota // any one, and a marked one
	Stuck                          // one that is not marked and has no step
	Offering                       // for each event, one in which the plants offer it
	Taking                         // for each event, one in which all automata take it
	UndefinedStart                 // one that would be initial, but for a predicate that is undefined there
)

// Samples returns, for each cut of R, those initial tuples of interest that it has. An
// error may be a limit.
func (e *Engine) Samples(sampling Sampling) (samples []model.Tuple, err error) {
	solver := e.onSpecSide()
	account := e.meter.Open()
	defer account.Close()
	all, err := solver.distinctCuts(&account, nil)
	if err != nil {
		return nil, err
	}
	for _, cut := range all {
		found, err := first(solver, 0, func(s *space, allowance int) ([]model.Tuple, error) {
			return s.samples(e.source, cut, sampling, allowance)
		})
		if err != nil {
			return nil, err
		}
		samples = append(samples, found...)
	}
	return samples, nil
}

func (s *space) samples(m *model.Model, cut cuts.Cut, sampling Sampling, allowance int) (samples []model.Tuple, err error) {
	err = s.do(allowance, func() {
		s.collect()
		for _, set := range (view{s, cut}).sampled(sampling) {
			if set != mdd.False {
				samples = append(samples, s.tuple(m, s.pick(set)))
			}
		}
	})
	return samples, err
}

// sampled returns the sets that a sampling takes one tuple from.
func (v view) sampled(sampling Sampling) (sets []mdd.Node) {
	initial := v.initial()
	switch sampling {
	case AnyAndMarked:
		return []mdd.Node{initial, v.And(initial, v.marked(everyPart))}
	case UndefinedStart:
		return []mdd.Node{v.undefinedStarts()}
	case Stuck:
		unmarked := v.Minus(initial, v.marked(everyPart))
		for event := range v.participants {
			unmarked = v.Minus(unmarked, v.taken(event))
		}
		return []mdd.Node{unmarked}
	}
	for event := range v.participants {
		if sampling == Offering {
			sets = append(sets, v.And(initial, v.offered(event)))
		} else {
			sets = append(sets, v.And(initial, v.taken(event)))
		}
	}
	return sets
}

// Unmarked answers whether R reaches no marked tuple.
func (e *Engine) Unmarked(goal engine.Goal) (engine.Answer, error) {
	marked := func(v view) []mdd.Node { return []mdd.Node{v.marked(everyPart)} }
	return e.onSpecSide().answer(e.source, &question{tests: marked}, goal)
}

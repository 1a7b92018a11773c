package check

// This file searches the gaps between the known witnesses of a lane, for explain.go.

import (
	"cmp"
	"errors"
	"slices"
	"sort"

	"bfdverify/internal/engine"
	"bfdverify/internal/limit/budget"
)

// A laneSearch finds the witnesses of one lane after another.
type laneSearch struct {
	*explanation
	*query
	lane  int
	found []*packedWitness // in this wave
}

// search goes up through the cuts of a lane at some ranks, until each holds or has a witness.
func (s *laneSearch) search(lane int, ranks []uint32) error {
	s.lane = lane
	for len(ranks) > 0 {
		w, below := nextWitness(slices.Concat(s.known, s.found), lane, ranks[0]-1)
		gap := ranks[:min(upTo(ranks, below), s.widest)]
		if len(gap) == 0 {
			ranks = ranks[upTo(ranks, w.high[lane]):]
			continue
		}
		holds, err := s.examine(gap)
		if err != nil {
			return err
		}
		if holds {
			ranks = ranks[len(gap):]
		}
	}
	return nil
}

// upTo counts the ascending ranks that are at most one.
func upTo(ranks []uint32, most uint32) int {
	return sort.Search(len(ranks), func(i int) bool { return ranks[i] > most })
}

// examine adds a witness in some cuts of a band, or reports that the property holds in all of them.
func (s *laneSearch) examine(band []uint32) (holds bool, err error) {
	claimed, err := s.claimIn(band)
	if claimed == nil {
		return true, err
	}
	confirmed, err := s.confirm(*claimed)
	if err != nil {
		return false, err
	}
	w := s.pack(confirmed)
	if upTo(band, w.low[s.lane]) >= upTo(band, w.high[s.lane]) {
		return false, errOutsideItsCuts(w)
	}
	s.found = append(s.found, w)
	return false, nil
}

// claimIn returns a witness in a band of cuts, or nil if the property holds there. A product is
// nonblocking for much the same reasons in all lanes, so there the query's diagrams get a turn first.
func (s *laneSearch) claimIn(band []uint32) (*engine.Witness, error) {
	const shorter = 8
	goal := engine.Goal{Lane: s.lane, Ranks: band}
	if s.onOwnDiagrams {
		return s.claimOnDiagrams(goal)
	}
	if s.modular && s.ofFactorsAlone() {
		goal.Effort, goal.EveryCutCounts = 1+engine.Tuning.FirstEffort/shorter, true
		w, err := s.claimOnDiagrams(goal)
		s.goal = engine.Goal{}
		if !budget.OutOfRoom(err) {
			return w, err
		}
		s.closeDiagrams()
	}
	m, err := s.bandOf(s.lane, band)
	if err != nil {
		return nil, err
	}
	w, err := decide(s.ctx, m, s.outcome.Property, s.limits, s.share())
	if w == nil {
		return nil, err
	}
	return new(w.claimed()), nil
}

// share returns among how many checks the effort for shorter witnesses is shared. Each degree may take one.
func (s *laneSearch) share() int { return s.model.Len() - 1 }

// claimOnDiagrams asks the query's own engine, which keeps its order and its diagrams from band
// to band.
func (s *laneSearch) claimOnDiagrams(goal engine.Goal) (*engine.Witness, error) {
	if err := s.meter.Err(); err != nil {
		return nil, err
	}
	s.query.asked, s.goal = Symbolic, goal
	answer, err := s.rule.bySymbolic(s.query)
	w := answer.Witness()
	switch {
	case err != nil || answer.IsProof():
		return nil, err
	case w == nil:
		return nil, cmp.Or(answer.Limit(), errors.New("internal error: the symbolic engine gave no answer for a band of cuts"))
	case w.Shortest:
		return w, nil
	}
	s.goal.Known, s.goal.ShorteningBudget = w, minShortening/s.share()
	answer, err = s.rule.bySymbolic(s.query)
	return cmp.Or(answer.Witness(), w), err
}

package check

// This file searches the gaps between the known witnesses of a lane, for explain.go.

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sort"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/masks"
	"bfdverify/internal/limit/budget"
)

// A laneSearch finds the witnesses of one lane after another.
type laneSearch struct {
	*explanation
	*query
	solver *masks.Solver // or nil
	lane   int
	// In this wave:
	found  []*packedWitness
	missed int
}

// search goes up through the cuts of a lane at some ranks, until each holds or has a witness.
func (s *laneSearch) search(lane int, ranks []uint32) error {
	s.lane = lane
	if s.onMasks != nil && s.solver == nil {
		s.solver = s.onMasks.rule.onMasks(s.onMasks)
	}
	for len(ranks) > 0 {
		w, below := nextWitness(slices.Concat(s.known, s.found), lane, ranks[0]-1)
		gap := ranks[:min(upTo(ranks, below), s.widest)]
		if len(gap) == 0 {
			ranks = ranks[upTo(ranks, w.high[lane]):]
			continue
		}
		held, err := s.examine(gap)
		if err != nil {
			return err
		}
		ranks = ranks[held:]
	}
	return nil
}

func (s *laneSearch) close() {
	if s.solver != nil {
		s.solver.Close()
	}
	s.query.close()
}

// upTo counts the ascending ranks that are at most one.
func upTo(ranks []uint32, most uint32) int {
	return sort.Search(len(ranks), func(i int) bool { return ranks[i] > most })
}

// examine returns in how many of the first cuts of a band it has proved the property. Unless that is
// a good share of them, it adds a witness in some of the others.
func (s *laneSearch) examine(band []uint32) (held int, err error) {
	const shares = 8
	held, claimed, err := s.sweepBand(band)
	if claimed == nil && (err != nil || shares*held >= len(band)) {
		return held, err
	}
	if claimed == nil {
		s.missed++
		claimed, err = s.claimIn(band[held:])
	}
	if claimed == nil {
		return len(band), err
	}
	confirmed, err := s.confirm(*claimed)
	if err != nil {
		return 0, err
	}
	w := s.pack(confirmed)
	if upTo(band[held:], w.low[s.lane]) >= upTo(band[held:], w.high[s.lane]) {
		return 0, fmt.Errorf("internal error: a witness for %s does not replay in its cuts", confirmed.Property)
	}
	s.found = append(s.found, w)
	return held, nil
}

// sweepBand gives the masks a turn that is about as long as a check of the band would be. Neighbouring
// lanes are hard for the same reasons, so the turns get shorter where they keep missing.
func (s *laneSearch) sweepBand(band []uint32) (held int, _ *engine.Witness, _ error) {
	const shorter, missesPerHalving, mostHalvings = 8, 2, 3
	if s.solver == nil {
		return 0, nil, nil
	}
	effort := engine.Tuning.FirstEffort / shorter >> min(s.misses/missesPerHalving, mostHalvings)
	held, w, err := s.solver.Sweep(engine.Goal{Lane: s.lane, Ranks: band, Effort: 1 + effort})
	switch {
	case w != nil:
		return held, new(s.translate(*w)), nil
	case budget.OutOfRoom(err):
		return held, nil, nil
	}
	return held, nil, err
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

package symbolic

// Without sloped degrees the cuts form a grid of lanes and ranks. Each lies inside the rank before
// it and the same rank of the next lane, and needs no other solution. So two lanes are solved side
// by side, the narrower a step behind, each in a space of its own. Which space solves a cut does not
// depend on the workers, and so neither do the guards.

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/engine/mdd"
	"bfdverify/internal/limit/budget"
)

// partner returns the synthesis that takes every other lane. That is s itself where a second
// space would not repay its start, or might not fit.
func (s *synthesis) partner(meter *budget.Meter, firstWork int) *synthesis {
	const leastWork, mostNodes = 512, 1 << 18
	small := firstWork*int(s.model.Top()) < leastWork*engine.Tuning.FirstSteps
	if s.model.Lanes == 1 || small || s.Nodes() > mostNodes || meter.BoundsStates() {
		return s
	}
	s.exporter = new(mdd.Exporter)
	return &synthesis{space: newSpace(s.network, s.plan, meter), branching: s.branching, exporter: new(mdd.Exporter), isPartner: true}
}

// solveLanes solves all cuts, from the widest on. An error may be a limit.
func (s *synthesis) solveLanes(meter *budget.Meter, firstWork int) error {
	table, partner := s.model.Table, s.partner(meter, firstWork)
	if partner != s {
		defer func() {
			s.Tally(partner.Work())
			partner.close()
		}()
	}
	team := meter.NewTeam()
	defer team.Close()
	unrestricted := s.unrestricted()
	err := s.do(mdd.Unlimited, func() { s.solveWidest(unrestricted) })
	above := slices.Repeat([]*solution{unrestricted}, int(table.Top())+1)
	degrees := map[*solution][]uint32{}
	for lane := table.Lanes - 1; lane >= 0 && err == nil; {
		var rows [][]*solution
		rows, err = s.solvePair(partner, team, lane, above)
		for _, above = range rows {
			joinCuts(degrees, above, lane, table.Lanes)
			lane--
		}
	}
	if err != nil {
		return err
	}
	return s.do(mdd.Unlimited, func() {
		for sol, degree := range degrees {
			s.own(sol).degree = fd.Unpack(s.model.Grid, degree)
		}
	})
}

// solvePair returns the solutions by rank of a lane and, with a partner, of the one before it.
func (s *synthesis) solvePair(partner *synthesis, team *budget.Team, lane int, above []*solution) ([][]*solution, error) {
	solvers := []*synthesis{s}
	if partner != s && lane > 0 {
		solvers = append(solvers, partner)
	}
	// The first solver always starts, and never waits.
	streams := []chan *solution{make(chan *solution, len(above)), make(chan *solution, len(above))}
	for _, sol := range above {
		streams[0] <- sol
	}
	rows, known, widest := make([][]*solution, len(solvers)), len(partner.solutions), s.widest
	err := team.Each(len(solvers), func(i int) error {
		solved := func(sol *solution) { rows[i] = append(rows[i], sol) }
		if i == 0 {
			defer close(streams[1])
			solved = func(sol *solution) {
				rows[i] = append(rows[i], sol)
				streams[1] <- sol
			}
		}
		return solvers[i].do(mdd.Unlimited, func() { solvers[i].solveLane(lane-i, widest, streams[i], solved) })
	})
	if err != nil {
		return nil, err
	}
	if len(solvers) == 1 {
		return rows, nil
	}
	return rows, s.do(mdd.Unlimited, func() {
		for _, sol := range partner.solutions[known:] {
			own := s.own(sol)
			s.solutions = append(s.solutions, own)
			if s.lowered == nil {
				c := s.inCut(sol.cut, own)
				s.lowered, s.loweredAt = c.firstLoss(own, s.Or(c.controlledFrom(own), own.kept), false)
			}
		}
	})
}

// solveLane goes through the ranks of a lane, as the solutions of the next lane come in. Rank 0
// stands for a cut that is wider than all. It stops early if they end, which is an error of their solver.
func (s *synthesis) solveLane(lane int, widest *solution, next <-chan *solution, solved func(*solution)) {
	table, thresholds := s.model.Table, s.thresholds(lane)
	var above []*solution
	var sol *solution
	for rank := range table.Top() + 1 {
		around, more := <-next
		if !more {
			return
		}
		above = append(above, around)
		c, before := cuts.Cut{Lane: lane, Min: rank}, sol
		s.Spend(1)
		switch {
		case rank == 0:
			sol = around
		case c == cuts.Widest(table):
			sol = widest
		case solvedAsRankBefore(rank, thresholds, before, above):
		case s.solvedAsNextLane(c, before, above):
			sol = around
		default:
			s.widest = s.own(widest)
			sol = s.solveInside(c, s.meet(s.own(before), s.own(around)))
		}
		solved(sol)
	}
}

// sets lists the diagrams of a solution.
func (sol *solution) sets() []mdd.Node {
	return append([]mdd.Node{sol.initial, sol.kept, sol.good}, sol.allowed...)
}

// own returns a solution as it is in this space.
func (s *synthesis) own(sol *solution) *solution {
	if sol.exported == nil || sol.space == s.space {
		return sol
	}
	if s.copies == nil {
		s.copies = map[*solution]*solution{}
	}
	if s.copies[sol] == nil {
		s.Keep(4 * len(sol.allowed))
		sets := s.importer.Import(s.Forest, sol.exported)
		s.copies[sol] = &solution{starts: sol.starts, uneven: sol.uneven, initial: sets[0], kept: sets[1], good: sets[2], allowed: sets[3:]}
	}
	return s.copies[sol]
}

// joinCuts raises the degree of each solution to the cuts of a lane that have it.
func joinCuts(degrees map[*solution][]uint32, row []*solution, lane, lanes int) {
	for rank := 1; rank < len(row); rank++ {
		sol := row[rank]
		if rank+1 < len(row) && row[rank+1] == sol {
			continue
		}
		if degrees[sol] == nil {
			degrees[sol] = make([]uint32, lanes)
		}
		degree := degrees[sol]
		for l := lane; l < lanes; l++ {
			degree[l] = max(degree[l], uint32(rank))
		}
	}
}

// solvedAsRankBefore reports whether a cut has the solution of the rank before it. Solutions
// nest, so it has if that one is empty. It also has if the two cuts have equal automata,
// and lie inside the same solution of the next lane: with fewer uncontrollable events, that
// solution is still one, and no greater one lies inside it.
func solvedAsRankBefore(rank uint32, thresholds []uint32, before *solution, above []*solution) bool {
	if !before.starts {
		return true
	}
	_, dropsDegrees := slices.BinarySearch(thresholds, rank-1)
	sameCut := rank > 1 && !dropsDegrees
	return sameCut && above[rank] == above[rank-1]
}

// thresholds returns, ascending, the ranks that the degrees of the automata have in a lane.
func (s *synthesis) thresholds(lane int) (ranks []uint32) {
	for _, p := range s.parts {
		for _, d := range slices.Concat(p.Initial, p.Marked, p.Ceiling) {
			ranks = append(ranks, p.Rank(d, lane))
		}
		for _, a := range p.Arcs {
			ranks = append(ranks, p.Rank(a.Degree, lane))
		}
		for _, g := range p.guarded {
			ranks = append(ranks, p.Rank(g.degree, lane))
		}
	}
	slices.Sort(ranks)
	return slices.Compact(ranks)
}

// solvedAsNextLane is solvedAsRankBefore for the other neighbour: the same rank of the next lane.
func (s *synthesis) solvedAsNextLane(c cuts.Cut, before *solution, above []*solution) bool {
	if !above[c.Min].starts {
		return true
	}
	sameBound := before == above[c.Min-1]
	return sameBound && s.keepsAsNextLane(c)
}

// keepsAsNextLane reports whether a cut keeps all that the same rank of the next lane does.
func (s *synthesis) keepsAsNextLane(c cuts.Cut) bool {
	table := s.model.Table
	s.Spend(table.Len() / 8)
	for i := c.Lane; i < len(table.Ranks); i += table.Lanes {
		if c.Lane+1 == table.Lanes || table.Ranks[i] < c.Min && table.Ranks[i+1] >= c.Min {
			return false
		}
	}
	return true
}

package masks

// A string blocks only if it leads each factor to a set whose states are all in dead tuples. How far a
// factor is from that can be worked out by itself. The distances guide the forward search to witnesses
// that are too long for any other, and where one is infinite there is no witness.

import "bfdverify/internal/engine"

// An approach has the stages of one factor's way into its part of the dead tuples, the nearest first.
type approach []landmark

type landmark struct {
	lost, saved mask
	distance    int
}

// approachTo lists all the stages that no earlier ones cover. The matrices are reversed.
func (s *Solver) approachTo(bad, good mask, left, right *matrices, t turn) (approach, error) {
	sys := system{pivot: s.in(t.widest, left)}
	sys.addRight(s.in(t.narrowest, right))
	start := root{node{pivot: bad}, atStart}
	sys.right[0].put(&start.node, good)
	t.bestFirst, t.shortest = false, true
	_, err := s.search.run(&sys, []root{start}, listing{&sys}, t)
	var stages approach
	for i := range s.search.nodes {
		n := &s.search.nodes[i]
		stages = append(stages, landmark{n.pivot, sys.right[0].of(n), int(s.search.links[i].length)})
	}
	return stages, err
}

// A listing is the judge of a search that goes through all stages.
type listing struct{ *system }

func (l listing) worthwhile(n *node) mask    { return n.pivot &^ l.right[0].of(n) }
func (listing) violated(*node) (int32, bool) { return engine.NoEvent, false }

// distance returns how many events a factor needs from its sets on the two sides, and whether any will do.
func (a approach) distance(left, right mask) (_ int, finite bool) {
	for _, l := range a {
		if left&l.lost != 0 && right&l.saved == 0 {
			return l.distance, true
		}
	}
	return 0, false
}

package symbolic

// Plain replay cannot search 10^50 states for pr(Lm_R) at a witness. So the engine closes
// in on that degree from both sides, with evidence that is cheap to check. A completion
// gives a lower bound. A trap gives an upper one: it is a set of tuples that holds those of
// the witness, that no step leaves, and that has no marked tuple.
//
// Each bound is a whole degree, and so speaks for all lanes. Only a lane in which the two
// sides still differ is searched, and the evidence grows with the pieces of the degree,
// however many lanes those span.

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/replay"
	"bfdverify/model"
)

// A certifier gathers the evidence for one witness.
type certifier struct {
	*solver
	source *model.Model
	from   replay.Position
	starts [][]packedWeight // by place

	// lower is the join of the completions, and upper the meet of the traps and of L_R.
	lower, upper []uint32
	completions  []replay.Completion
	traps        []packedTrap

	coreWork int // see minCoreWork
	lastWork int // the engine's work at which it gives way, or 0
}

type packedWeight struct {
	state int32
	ranks []uint32
}

type packedTrap struct {
	bound  []uint32
	layers []replay.Layer
}

// Certify returns the evidence for pr(Lm_R) at a position. An error may be a limit. With an
// effort that is not 0, it stops at [engine.ErrEffort] after about so many steps.
func (e *Engine) Certify(from replay.Position, effort int) (*replay.Certificate, error) {
	c := &certifier{solver: e.onSpecSide(), source: e.source, from: from}
	c.coreWork = minCoreWork + c.work/2
	if effort > 0 {
		c.lastWork = c.cost.Work + effort
	}
	ceiling := c.packStart()
	var err error
	if !c.model.Crisp() {
		c.trapAlone()
		err = c.settle(0, c.model.Lanes)
	}
	if err == nil {
		err = c.blame(ceiling)
	}
	if err != nil {
		return nil, err
	}
	certificate := &replay.Certificate{Completions: c.completions}
	for _, t := range c.traps {
		certificate.Traps = append(certificate.Traps, replay.Trap{Bound: fd.Unpack(c.model.Grid, t.bound), Layers: t.layers})
	}
	return certificate, nil
}

func (c *certifier) packed(d fd.Degree) []uint32 {
	ranks := make([]uint32, c.model.Lanes)
	fd.Pack(c.model.Grid, ranks, d) // it is made of the model's degrees
	return ranks
}

// packStart packs the position, and returns L_R there.
func (c *certifier) packStart() (ceiling []uint32) {
	ceiling = c.packed(c.from.Degree)
	c.lower, c.upper = make([]uint32, len(ceiling)), slices.Clone(ceiling)
	known := map[fd.Degree][]uint32{c.from.Degree: ceiling}
	c.starts = make([][]packedWeight, len(c.parts))
	for place, p := range c.parts {
		for _, w := range c.from.Vectors[p.source] {
			if known[w.Degree] == nil {
				known[w.Degree] = c.packed(w.Degree)
			}
			c.starts[place] = append(c.starts[place], packedWeight{w.State, known[w.Degree]})
		}
	}
	return ceiling
}

func (c *certifier) isOpen(lane int) bool { return c.lower[lane] < c.upper[lane] }

// settle closes the lanes from lo up to hi, the middle one first. If that took a trap, the
// lanes on either side are likely to need one too, and one may do for them all.
func (c *certifier) settle(lo, hi int) error {
	for lo < hi && !c.isOpen(lo) {
		lo++
	}
	for lo < hi && !c.isOpen(hi-1) {
		hi--
	}
	if lo == hi {
		return nil
	}
	middle := (lo + hi) / 2
	before := c.upper[middle]
	err := c.settleLane(middle)
	trapped := c.upper[middle] < before
	for _, side := range [][2]int{{lo, middle}, {middle + 1, hi}} {
		if err == nil && trapped {
			err = c.trapAtOnce(side[0], side[1])
		}
		if err == nil {
			err = c.settle(side[0], side[1])
		}
	}
	return err
}

// settleLane bisects the ranks between the bounds. The narrowest cut goes first.
func (c *certifier) settleLane(lane int) error {
	for rank := c.upper[lane]; c.isOpen(lane); rank = (c.lower[lane] + c.upper[lane] + 1) / 2 {
		err := c.search(c.slice(cuts.Cut{Lane: lane, Min: rank}), completeOrTrap)
		if err != nil {
			return err
		}
		if c.lower[lane] < rank && rank <= c.upper[lane] {
			return replay.ErrCertificate
		}
	}
	return nil
}

// trapAtOnce looks for one trap that brings some lanes down to their lower bounds.
func (c *certifier) trapAtOnce(lo, hi int) error {
	var above []cuts.Cut
	for lane := lo; lane < hi; lane++ {
		if c.isOpen(lane) && c.lower[lane] > 0 {
			above = append(above, cuts.Cut{Lane: lane, Min: c.lower[lane] + 1})
		}
	}
	if len(above) < engine.Tuning.LeastBand {
		return nil
	}
	return c.search(c.slice(above...), trapOnly)
}

// blame puts a trap first that names the components to blame, in the widest cut that blocks.
// For a crisp model that is all the evidence.
func (c *certifier) blame(ceiling []uint32) error {
	if c.source.Logic != nil && !c.model.Crisp() {
		return nil
	}
	for lane, rank := range slices.Backward(c.lower) {
		if rank < ceiling[lane] {
			return c.search(c.slice(cuts.Cut{Lane: lane, Min: rank + 1}), fewestTrapped)
		}
	}
	return nil
}

// search takes in what a probe finds.
func (c *certifier) search(in *slice, want wanted) error {
	effort := 0
	if c.lastWork > 0 {
		effort = max(1, c.lastWork-c.cost.Work)
	}
	if c.lastWork > 0 && c.cost.Work > c.lastWork {
		return engine.ErrEffort
	}
	p, err := runPortfolio(c.solver, effort, func(s *space, allowance int) (*probe, error) {
		p := &probe{cutSystem: cutSystem{s, in}, certifier: c, in: in}
		return p, s.do(allowance+3*c.coreWork, func() { p.find(want) })
	})
	switch {
	case err != nil:
		return err
	case p.completion != nil:
		return c.addCompletion(*p.completion)
	case p.trap != nil && want == fewestTrapped:
		c.traps = slices.Insert(c.traps, 0, *p.trap)
	case p.trap != nil:
		c.addTrap(*p.trap)
	}
	return nil
}

func (c *certifier) addCompletion(completion replay.Completion) error {
	degree, err := c.from.Completed(completion)
	if err != nil {
		return err
	}
	ranks := c.packed(degree)
	if fd.Leq(c.lower, ranks) {
		c.completions = nil
	}
	c.completions = append(c.completions, completion)
	fd.Join(c.lower, c.lower, ranks)
	return nil
}

func (c *certifier) addTrap(trap packedTrap) {
	c.traps = slices.DeleteFunc(c.traps, func(known packedTrap) bool { return fd.Leq(trap.bound, known.bound) })
	c.traps = append(c.traps, trap)
	fd.Meet(c.upper, c.upper, trap.bound)
}

// A slice is the filter that keeps what any of some cuts does. Whatever is trapped in it
// is trapped in each of them.
type slice struct {
	cuts []cuts.Cut
	kept []bool // by degree of the model's table
}

func (c *certifier) slice(list ...cuts.Cut) *slice {
	s := &slice{cuts: list, kept: make([]bool, c.model.Len())}
	for d := range s.kept {
		s.kept[d] = s.keepsRow(c.model.Row(automaton.Degree(d)))
	}
	return s
}

func (s *slice) Keeps(_ automaton.Table, d automaton.Degree) bool { return s.kept[d] }

func (s *slice) keepsRow(ranks []uint32) bool {
	return slices.ContainsFunc(s.cuts, func(c cuts.Cut) bool { return ranks[c.Lane] >= c.Min })
}

// dropped returns the join of the degrees that a slice drops, those of the position too.
func (c *certifier) dropped(s *slice) []uint32 {
	join := make([]uint32, c.model.Lanes)
	for d, kept := range s.kept {
		if !kept {
			fd.Join(join, join, c.model.Row(automaton.Degree(d)))
		}
	}
	for _, weights := range c.starts {
		for _, w := range weights {
			if !s.keepsRow(w.ranks) {
				fd.Join(join, join, w.ranks)
			}
		}
	}
	return join
}

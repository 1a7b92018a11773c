package cuts

import (
	"cmp"
	"errors"
	"math/big"
	"runtime"
	"slices"
	"sync/atomic"

	"bfdverify/fd"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/limit/budget"
)

// The cuts of a synthesised language must nest, so what a cut has to give up is lost in every
// cut that lies inside it: at a higher threshold, or further in along the lanes. With sloped
// degrees a cut stands for a whole
// region of levels and thresholds, and only a part of one region may lie inside some point of
// another. This file divides the regions in exact arithmetic.
//
// A region is the points that are under one degree and not under another. For a cut those are
// the meet a of the degrees that it keeps, and the join b of those that it drops. What lies
// inside none of its points is under a → b.

// Kept returns the meet of the degrees that the cut keeps.
func (c Cut) Kept(t automaton.Table) []uint32 {
	meet := slices.Clone(t.Row(automaton.One))
	for d := range automaton.Degree(t.Len()) {
		if c.Keeps(t, d) {
			fd.Meet(meet, meet, t.Row(d))
		}
	}
	return meet
}

// Dropped returns the join of the degrees that the cut drops. A meet or join of the table's
// degrees is kept exactly if it is not ⊑ that.
func (c Cut) Dropped(t automaton.Table) []uint32 {
	join := make([]uint32, t.Lanes)
	for d := range automaton.Degree(t.Len()) {
		if !c.Keeps(t, d) {
			fd.Join(join, join, t.Row(d))
		}
	}
	return join
}

// A Loss is how much of a cut its solution gives up, beyond what the solutions around it have.
type Loss uint8

// The losses.
const (
	LosesNothing Loss = iota
	LosesSome
	LosesAll
)

// A Nesting solves the cuts of a model, each within the solutions of those around it.
type Nesting[S any] struct {
	Model *automaton.Model
	Meter *budget.Meter
	// Solve returns the greatest solution of a cut within some others. The widest cut is first.
	Solve func(c Cut, within []S) (S, Loss, error)
	// Enter, if not nil, hears of each solution, with the least degree that covers its region.
	Enter func(solution S, degree fd.Degree)
	// Matters, if not nil, is false of cuts that are known to lose nothing. They are left out.
	Matters func(Cut) bool
	// Harmless, if not nil, is a first look at a cut within some solutions. True means that it loses
	// nothing, and is neither solved nor entered. It is called in parallel, also for cuts that are
	// then solved within other solutions.
	Harmless func(c Cut, within []S) bool

	losses []loss[S]
}

// A loss is a solution that has given something up.
type loss[S any] struct {
	solution S
	all      bool
	beside   fd.Degree // the greatest degree that lies inside no point of its region
	within   []int     // the earlier losses that it lies within
}

// Run solves all regions. An error is a limit, or Solve's.
func (n *Nesting[S]) Run() error {
	account := n.Meter.Open()
	defer account.Close()
	table := n.Model.Table
	all := &automaton.Automaton{Table: table}
	for d := range automaton.Degree(table.Len()) {
		all.Initial = append(all.Initial, d)
	}
	all.Marked = all.Initial
	list, err := List(&account, all)
	if err != nil {
		return err
	}
	if n.Matters != nil {
		list = slices.DeleteFunc(list, func(c Cut) bool { return !n.Matters(c) })
	}
	team := n.Meter.NewTeam()
	defer team.Close()
	for list = widestFirst(list, table); ; list = list[1:] {
		harmless, err := n.countHarmless(list, team)
		list = list[harmless:]
		if err != nil || len(list) == 0 {
			return err
		}
		err = n.divideCut(list[0], func(a, b fd.Degree, within []int) error { return n.solve(list[0], a, b, within) })
		if err != nil {
			return err
		}
	}
}

// countHarmless returns how many of the next cuts are harmless. Until a cut loses something, those
// after it lie within the same solutions, so the workers take them in order and stop at the first
// that may. The count is the same for any number of workers.
func (n *Nesting[S]) countHarmless(list []Cut, team *budget.Team) (int, error) {
	if n.Harmless == nil {
		return 0, nil
	}
	var next atomic.Int64
	var stop atomic.Bool
	ends := slices.Repeat([]int{len(list)}, min(len(list), runtime.GOMAXPROCS(0))) // by worker
	err := team.Each(len(ends), func(worker int) error {
		for !stop.Load() {
			i := int(next.Add(1)) - 1
			if i >= len(list) {
				break
			}
			if n.Meter.Err() != nil || !n.isHarmless(list[i]) {
				ends[worker] = i
				stop.Store(true)
			}
		}
		return nil
	})
	return slices.Min(append(ends, len(list))), cmp.Or(err, n.Meter.Err())
}

var errHarmful = errors.New("a part of the cut may lose something")

func (n *Nesting[S]) isHarmless(c Cut) bool {
	err := n.divideCut(c, func(_, _ fd.Degree, within []int) error {
		if n.Harmless(c, n.innermost(within)) {
			return nil
		}
		return errHarmful
	})
	return err == nil
}

func (n *Nesting[S]) divideCut(c Cut, visit func(a, b fd.Degree, within []int) error) error {
	kept := fd.Unpack(n.Model.Grid, c.Kept(n.Model.Table))
	dropped := fd.Unpack(n.Model.Grid, c.Dropped(n.Model.Table))
	return n.divide(kept, dropped, 0, nil, visit)
}

// widestFirst puts each cut after all that keep more.
func widestFirst(list []Cut, t automaton.Table) []Cut {
	kept := make(map[Cut]int, len(list))
	ranks, lane := make([]uint32, t.Len()), -1
	for _, c := range list { // those of a lane stand together
		if c.Lane != lane {
			lane = c.Lane
			for d := range ranks {
				ranks[d] = t.Rank(automaton.Degree(d), lane)
			}
			slices.Sort(ranks)
		}
		dropped, _ := slices.BinarySearch(ranks, c.Min)
		kept[c] = len(ranks) - dropped
	}
	slices.SortStableFunc(list, func(c, d Cut) int { return kept[d] - kept[c] })
	return list
}

// divide visits the parts of the region under a and not under b. It lies inside the given ones of the losses
// before the next. A part that lies inside fewer goes first, since it may add a loss for the rest.
func (n *Nesting[S]) divide(a, b fd.Degree, next int, within []int, visit func(a, b fd.Degree, within []int) error) error {
	for i := next; i < len(n.losses); i++ {
		beside := n.losses[i].beside
		if a.Leq(b.Join(beside)) {
			continue
		}
		outside := a.Meet(beside)
		if !outside.Leq(b) {
			err := n.divide(outside, b, i+1, slices.Clip(within), visit)
			if err != nil {
				return err
			}
			b = b.Join(beside)
		}
		if n.losses[i].all {
			return nil
		}
		within = append(within, i)
	}
	return visit(a, b, within)
}

func (n *Nesting[S]) solve(c Cut, a, b fd.Degree, within []int) error {
	err := n.Meter.Err()
	if err != nil {
		return err
	}
	solution, lost, err := n.Solve(c, n.innermost(within))
	if err != nil {
		return err
	}
	if lost != LosesNothing {
		n.losses = append(n.losses, loss[S]{solution, lost == LosesAll, a.Implies(b), within})
	}
	if n.Enter != nil {
		n.Enter(solution, covering(a, b))
	}
	return nil
}

// covering returns the least d with a ⊑ b ⊔ d. That is the dual of an implication.
func covering(a, b fd.Degree) fd.Degree { return b.Complement().Implies(a.Complement()).Complement() }

// A Region is all the points that lie inside the same losses.
type Region[S any] struct {
	Degree fd.Degree // the least that covers it
	Within []S       // the solutions of its innermost losses
	// Around are earlier regions whose losses are some of its own. Those around them are left out.
	Around []int
}

// Regions returns, after [Nesting.Run], the regions that have not lost all. An error is a limit.
func (n *Nesting[S]) Regions() (regions []Region[S], err error) {
	var losses []*big.Int // of each region, as a set
	err = n.divide(fd.One(), fd.Degree{}, 0, nil, func(a, b fd.Degree, within []int) error {
		own := new(big.Int)
		for _, i := range within {
			own.SetBit(own, i, 1)
		}
		r := Region[S]{Degree: covering(a, b), Within: n.innermost(within)}
		for i, other := range slices.Backward(losses) {
			implied := func(j int) bool { return subset(other, losses[j]) }
			if subset(other, own) && !slices.ContainsFunc(r.Around, implied) {
				r.Around = append(r.Around, i)
			}
		}
		regions, losses = append(regions, r), append(losses, own)
		return n.Meter.Err()
	})
	return regions, err
}

func subset(a, b *big.Int) bool { return new(big.Int).AndNot(a, b).Sign() == 0 }

// innermost returns the solutions of some losses, without those that another lies within.
func (n *Nesting[S]) innermost(within []int) (solutions []S) {
	implied := make([]bool, len(n.losses))
	for _, i := range slices.Backward(within) {
		if implied[i] {
			continue
		}
		solutions = append(solutions, n.losses[i].solution)
		for _, around := range n.losses[i].within {
			implied[around] = true
		}
	}
	return solutions
}

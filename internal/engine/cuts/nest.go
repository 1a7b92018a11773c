package cuts

import (
	"cmp"
	"errors"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"bfdverify/fd"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/shape"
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

// A Loss is how much of a cut its solution gives up, beyond what the solutions around it have.
type Loss uint8

// The losses.
const (
	LosesNothing Loss = iota
	LosesSome
	LosesAll
)

// A Nesting solves the cuts of a model, each within the solutions of those around it.
type Nesting[S comparable] struct {
	Model *automaton.Model
	Meter *budget.Meter
	// Cells are those of the model, or nil if they are yet to be listed.
	Cells *Cells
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
	within   []int     // other losses that its solution lies within
	// By lane: a cut lies inside it above the rank in inside, and does not up to that in outside.
	inside, outside []uint32
}

// add widens the loss by a region within a box. Both of its bounds ascend with the lanes, and have
// one more lane at each end.
func (l *loss[S]) add(beside fd.Degree, b box) {
	l.beside = l.beside.Meet(beside)
	for lane := -1; lane <= b.last; lane++ {
		l.outside[lane+1] = min(l.outside[lane+1], b.low)
		if lane <= b.first {
			l.inside[lane+1] = min(l.inside[lane+1], b.high)
		}
	}
}

// Run solves all regions. An error is a limit, or Solve's.
func (n *Nesting[S]) Run() error {
	account := n.Meter.Open()
	defer account.Close()
	if n.Cells == nil {
		var err error
		n.Cells, err = NewCells(n.Model.Table, &account)
		if err != nil {
			return err
		}
	}
	list := n.Cells.list
	if n.Matters != nil {
		list = slices.DeleteFunc(slices.Clone(list), func(c cell) bool { return !n.Matters(c.Cut) })
	}
	team := n.Meter.NewTeam()
	defer team.Close()
	for ; ; list = list[1:] {
		harmless, err := n.countHarmless(list, n.Harmless, team)
		list = list[harmless:]
		if err != nil || len(list) == 0 {
			return err
		}
		err = n.divideCut(list[0], n.solve)
		if err != nil {
			return err
		}
	}
}

// countHarmless returns how many of the next cuts are harmless. Until a cut loses something, those
// after it lie within the same solutions, so the workers take them in order and stop at the first
// that may. The count is the same for any number of workers.
func (n *Nesting[S]) countHarmless(list []cell, harmless func(Cut, []S) bool, team *budget.Team) (int, error) {
	if harmless == nil {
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
			if n.Meter.Err() != nil || !n.isHarmless(list[i], harmless) {
				ends[worker] = i
				stop.Store(true)
			}
		}
		return nil
	})
	return slices.Min(append(ends, len(list))), cmp.Or(err, n.Meter.Err())
}

var errHarmful = errors.New("a part of the cut may lose something")

func (n *Nesting[S]) isHarmless(c cell, harmless func(Cut, []S) bool) bool {
	err := n.divideCut(c, func(p piece) error {
		if harmless(c.Cut, n.innermost(p.within)) {
			return nil
		}
		return errHarmful
	})
	return err == nil
}

// A piece is the part of a region that lies inside some losses.
type piece struct {
	Cut
	box
	// bounds returns two degrees. The piece is under the first, and not under the second.
	bounds func() (fd.Degree, fd.Degree)
	within []int
}

func between(a, b fd.Degree) func() (fd.Degree, fd.Degree) {
	return func() (fd.Degree, fd.Degree) { return a, b }
}

func (n *Nesting[S]) divideCut(c cell, visit func(piece) error) error {
	m := n.Model
	bounds := sync.OnceValues(func() (kept, dropped fd.Degree) {
		return fd.Unpack(m.Grid, c.Kept(m.Table)), fd.Unpack(m.Grid, c.Dropped(m.Table))
	})
	return n.divide(piece{Cut: c.Cut, box: c.box(m), bounds: bounds}, 0, visit)
}

// divide visits the parts of a piece, which has been held against the losses before the next. A part
// that lies inside fewer goes first, since it may add a loss for the rest.
func (n *Nesting[S]) divide(p piece, next int, visit func(piece) error) error {
	for i := next; i < len(n.losses); i++ {
		l := n.losses[i]
		if p.high <= l.outside[p.first+1] {
			continue
		}
		if p.low < l.inside[p.last+1] {
			a, b := p.bounds()
			inside, outside := n.sides(a, b, l.beside)
			if !inside {
				continue
			}
			if outside {
				err := n.divide(piece{p.Cut, p.box, sync.OnceValues(func() (fd.Degree, fd.Degree) { return a.Meet(l.beside), b }), slices.Clip(p.within)}, i+1, visit)
				if err != nil {
					return err
				}
				p.bounds = sync.OnceValues(func() (fd.Degree, fd.Degree) { return a, b.Join(l.beside) })
			}
		}
		if l.all {
			return nil
		}
		p.within = append(p.within, i)
	}
	return visit(p)
}

// sides reports whether some of the points under a and not under b lie inside a loss, and whether some do not.
func (n *Nesting[S]) sides(a, b, beside fd.Degree) (inside, outside bool) {
	if !n.Model.Sloped() {
		return !a.Leq(b.Join(beside)), !a.Meet(beside).Leq(b)
	}
	// A sloped degree is a text, and writing that takes longer than finding its shape.
	x, y, z := a.Shape(), b.Shape(), beside.Shape()
	if shape.Leq(shape.Meet(x, z), y) {
		return true, false
	}
	return !shape.Leq(x, shape.Join(y, z)), true
}

func (n *Nesting[S]) solve(p piece) error {
	err := n.Meter.Err()
	if err != nil {
		return err
	}
	solution, lost, err := n.Solve(p.Cut, n.innermost(p.within))
	if err != nil {
		return err
	}
	if lost != LosesNothing {
		a, b := p.bounds()
		l := n.lossOf(solution, lost == LosesAll)
		l.add(a.Implies(b), p.box)
		l.within = slices.Compact(slices.Sorted(slices.Values(append(l.within, p.within...))))
	}
	if n.Enter != nil {
		n.Enter(solution, covering(p.bounds()))
	}
	return nil
}

// lossOf returns the one loss of all the regions that have a solution.
func (n *Nesting[S]) lossOf(solution S, all bool) *loss[S] {
	i := slices.IndexFunc(n.losses, func(l loss[S]) bool { return l.all == all && (all || l.solution == solution) })
	if i < 0 {
		i = len(n.losses)
		top := slices.Repeat([]uint32{n.Model.Top()}, n.Model.Lanes+2)
		n.losses = append(n.losses, loss[S]{solution: solution, all: all, beside: fd.One(), inside: top, outside: slices.Clone(top)})
	}
	return &n.losses[i]
}

// covering returns the least d with a ⊑ b ⊔ d. That is the dual of an implication.
func covering(a, b fd.Degree) fd.Degree { return b.Complement().Implies(a.Complement()).Complement() }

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

// Holding returns, after [Nesting.Run], a degree such that each cut which keeps it has lost all, or passes a test
// within its solutions. Some are known to. The test is made in parallel. An error is a limit.
func (n *Nesting[S]) Holding(known func(Cut) bool, passes func(c Cut, within []S) bool) (fd.Degree, error) {
	m := n.Model
	holding := slices.Clone(m.Row(automaton.One))
	team := n.Meter.NewTeam()
	defer team.Close()
	for list := slices.Clone(n.Cells.list); ; list = list[1:] {
		list = slices.DeleteFunc(list, func(c cell) bool { return known(c.Cut) || holding[c.Lane] < c.Min })
		passing, err := n.countHarmless(list, passes, team)
		list = list[passing:]
		if err != nil || len(list) == 0 {
			return fd.Unpack(m.Grid, holding), err
		}
		fd.Meet(holding, holding, list[0].Dropped(m.Table))
	}
}

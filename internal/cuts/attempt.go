package cuts

import (
	"slices"
	"sync"

	"bfdverify/internal/budget"
	"bfdverify/internal/intern"
)

// An attempt is the work on one cut. It can be resumed with a larger allowance.
type attempt struct {
	view, mirror, bold view
	proof              simulation
	exact              subsets
	backward           subsets // for an inclusion
	hunter             hunter
	account            budget.Account

	progress
	extent []uint32 // of a proof by simulation; else empty
}

type progress struct {
	overreached                   bool // a proof for several cuts has failed
	unprovable                    bool
	exactStarted, backwardStarted bool
	hunterStarted                 bool
	states                        int
}

var attempts = sync.Pool{New: func() any { return new(attempt) }}

// pooled is the most memory that an attempt may keep for the next.
const pooled = 1 << 20

func newAttempt(p *problem, c Cut, meter *budget.Meter) *attempt {
	a := attempts.Get().(*attempt)
	a.view.set(p, c)
	a.proof.company.reset(&a.view)
	a.proof.start(&a.view)
	a.account, a.progress, a.extent = meter.Open(), progress{}, a.extent[:0]
	return a
}

func (a *attempt) release() {
	a.account.Close()
	if a.proof.size()+a.exact.size()+a.backward.size()+a.hunter.size() < pooled {
		attempts.Put(a)
	}
}

// charge meters the attempt. Memory within what a pooled attempt may have
// inherited is free, so that a verdict does not depend on what ran before.
func (a *attempt) charge() error {
	states, bytes := len(a.proof.claims), a.proof.size()
	if a.exactStarted {
		states, bytes = max(states, len(a.exact.nodes)), bytes+a.exact.size()
	}
	if a.backwardStarted {
		states, bytes = max(states, len(a.backward.nodes)), bytes+a.backward.size()
	}
	if a.hunterStarted {
		states, bytes = max(states, len(a.hunter.nodes)), bytes+a.hunter.size()
	}
	if a.states = states; bytes < pooled {
		bytes = 0
	}
	return a.account.Use(states, bytes)
}

// An outcome is how far an attempt got.
type outcome struct {
	// closed means that the cut has no witness shorter than the bound, or than
	// the one given here.
	closed  bool
	witness *Witness
	err     error
}

// A turn says how much an attempt may do.
type turn struct {
	work  int // in all, for the exact search
	first int // the work of the first turn
	proof int // the work that a proof may do at once
	// reach, if above the cut's rank, asks first for one proof of all cuts up to it.
	reach  uint32
	bound  int  // on the length of a witness
	hunt   bool // any witness is welcome, not only a shortest
	mirror func() *problem
}

const (
	// slice is the work between two looks at the limits.
	slice = 1 << 16
	// For an inclusion, the backward search and the hunter start when the work
	// has grown this much.
	mirrorDelay = 16
	huntDelay   = 64
)

func (a *attempt) run(t turn) outcome {
	// Near the root the search costs less than a proof.
	if t.bound <= 2 || t.work == t.first && a.view.large() {
		if o := a.searchExact(t.work/4, t.bound); o.closed || o.err != nil {
			return o
		}
	}
	if t.reach > a.view.cut.Min {
		// What the highest cut keeps of right must answer what the lowest keeps of left.
		a.bold = a.view
		a.bold.inRight.min = t.reach
		a.proof.start(&a.bold)
		if proved, err := a.prove(t); proved || err != nil {
			return outcome{closed: err == nil, err: err}
		}
		a.proof.start(&a.view)
		a.unprovable, a.overreached = false, true
	}
	if proved, err := a.prove(t); proved || err != nil {
		return outcome{closed: err == nil, err: err}
	}
	if t.hunt && (a.view.control() && t.work > t.first || t.work >= huntDelay*t.first) {
		if o := a.hunt(t); o.closed || o.witness != nil || o.err != nil {
			return o
		}
	}
	if o := a.searchExact(t.work, t.bound); o.closed || o.err != nil || a.view.control() || t.work < mirrorDelay*t.first {
		return o
	}
	if !a.backwardStarted {
		a.mirror.set(t.mirror(), a.view.cut)
		a.backward.start(&a.mirror, true, nil)
		a.backwardStarted = true
	}
	o := a.search(&a.backward, a.backward.run, t.work/2, t.bound)
	if o.witness != nil {
		slices.Reverse(o.witness.String)
	}
	return o
}

func (a *attempt) searchExact(work, bound int) outcome {
	if !a.exactStarted {
		a.exact.start(&a.view, !a.view.control(), &a.proof)
		a.exactStarted = true
	}
	return a.search(&a.exact, a.exact.run, work, bound)
}

// hunt gives the hunter its turn. It starts afresh once the allowance covers its
// guide.
func (a *attempt) hunt(t turn) outcome {
	h, guided := &a.hunter, a.view.control() && a.view.cells() <= min(2*t.work, maxResistance)
	if !a.hunterStarted || guided && len(h.resistance) == 0 {
		h.start(&a.view, &a.proof, guided)
		a.hunterStarted = true
	}
	o := a.search(&h.subsets, h.run, t.work, t.bound)
	o.closed = o.closed && h.witness == nil && !h.lossy
	return o
}

// prove gives the simulation its turn. If it cannot prove the cut, a little
// more of it may still prune the exact search.
func (a *attempt) prove(t turn) (bool, error) {
	s, share := &a.proof, max(t.proof, t.work/2)
	if a.unprovable && s.company.doubted && t.work > t.first && s.company.refine(min(t.work, maxRefinement)) {
		s.start(&a.view)
		a.unprovable = false
	}
	for !a.unprovable && s.work < share {
		s.limit = min(share, s.work+slice)
		proved, decided := s.prove()
		if err := a.charge(); err != nil {
			return false, err
		}
		if proved {
			a.extent = intern.Zeroed(a.extent, a.view.cut.Lane+1)
			s.extent(a.extent)
			return true, nil
		}
		a.unprovable = decided
	}
	s.limit = min(share, s.work+t.work/16)
	return false, nil
}

// maxRefinement bounds the work, and so the memory, of an exact company.
const maxRefinement = 1 << 25

func (a *attempt) search(s *subsets, run func(limit, bound int) bool, work, bound int) outcome {
	for {
		// The proof may not run far ahead of the limits either.
		share := a.proof.limit
		a.proof.limit = min(share, a.proof.work+slice)
		ended := run(min(work, s.work+slice), bound)
		a.proof.limit = share
		err := a.charge()
		switch {
		case s.witness != nil && len(s.witness.String) < bound:
			return outcome{closed: true, witness: s.witness}
		case err != nil:
			return outcome{err: err}
		case ended || s.work >= work:
			return outcome{closed: ended}
		}
	}
}

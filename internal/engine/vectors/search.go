package vectors

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/limit/budget"
)

const (
	// Each time the forward search has cost prefixGrowth times as much as the last
	// backward one, another tells apart that many times more beginnings of words.
	prefixGrowth = 4
	// maxPrefixes bounds them, since each new vector is compared with all the others.
	maxPrefixes = 1 << 16
)

// A search lets the two directions take turns.
type search[T fd.Rank] struct {
	Problem
	band    Band
	account budget.Account

	plant, spec, transposed matrices[T] // each built when it is first needed
	matrixBytes             int64

	backward *backward[T] // the one under way, or nil
	bounds   *bounds[T]   // from the last one that ended, or nil
	prefixes int          // of the next one, or 0 if there will be none
	refineAt int          // the forward work at which it starts
	forward  forward[T]

	progress  Progress
	otherWork int // building matrices, and backward searches that have ended
	held      int64
}

func newSearch[T fd.Rank](p Problem, b Band, meter *budget.Meter) *search[T] {
	s := &search[T]{Problem: p, band: b, account: meter.Open(), prefixes: engine.Tuning.FirstPrefixes}
	s.progress.Proved = b.Floor
	return s
}

func (s *search[T]) Close() { s.account.Close() }

func (s *search[T]) Run(allowance, bound int) (Progress, error) {
	for !s.progress.Closed && s.work() < allowance {
		if err := s.step(bound); err != nil {
			return s.progress, err
		}
		s.progress.Work = s.work()
		if s.progress.Closed {
			break
		}
		if err := s.charge(); err != nil {
			return s.progress, err
		}
	}
	return s.progress, nil
}

// step does the next small piece of work.
func (s *search[T]) step(bound int) error {
	switch {
	case s.backward != nil && !s.backward.done():
		s.backward.step()
	case s.backward != nil:
		s.adoptBounds()
	case s.prefixes > 0 && s.forward.work >= s.refineAt:
		return s.startBackward()
	case s.forward.ended(bound):
		s.progress.Closed = true
	case s.plant.byEvent == nil:
		return s.buildForward()
	default:
		s.progress.Violation = s.expand()
		s.progress.Closed = s.progress.Violation != nil
	}
	return nil
}

func (s *search[T]) work() int {
	work := s.otherWork + s.forward.work
	if s.backward != nil {
		work += s.backward.work
	}
	return work
}

func (s *search[T]) charge() error {
	states := len(s.forward.links)
	bytes := s.matrixBytes + s.held + s.forward.size()
	if s.backward != nil {
		states = max(states, len(s.backward.kept))
		bytes = bytes + s.backward.size()
	}
	s.progress.States = max(s.progress.States, states)
	return s.account.Use(states, bytes)
}

// reserve pays for matrices before they are built.
func (s *search[T]) reserve(bytes int64, arcs int) error {
	s.matrixBytes += bytes
	s.otherWork += arcs
	return s.charge()
}

func (s *search[T]) buildForward() error {
	if err := s.reserve(matrixBytes[T](s.Plant)+matrixBytes[T](s.Spec), len(s.Plant.Arcs)+len(s.Spec.Arcs)); err != nil {
		return err
	}
	s.plant = newMatrices[T](s.Plant, s.band, forwards)
	s.spec = newMatrices[T](s.Spec, s.band, forwards)
	return nil
}

func (s *search[T]) startBackward() error {
	if s.transposed.byEvent == nil {
		if err := s.reserve(matrixBytes[T](s.Spec), len(s.Spec.Arcs)); err != nil {
			return err
		}
		s.transposed = newMatrices[T](s.Spec, s.band, backwards)
	}
	// A prefix has whole digits.
	digits, prefixes := len(s.Spec.Alphabet)+1, 1
	for digits > 1 && prefixes*digits <= s.prefixes {
		prefixes *= digits
	}
	s.backward = newBackward(&s.transposed, s.Spec.States(), T(s.band.Ceiling-s.band.Floor), prefixes)
	return nil
}

// adoptBounds passes the result of a backward search to the forward one.
func (s *search[T]) adoptBounds() {
	b, first := s.backward, s.bounds == nil
	s.backward = nil
	s.bounds = b.bounds()
	s.held = b.size()
	s.otherWork += b.work
	s.refineAt = s.forward.work + prefixGrowth*b.work
	s.prefixes *= prefixGrowth
	if !b.merged || s.prefixes > maxPrefixes { // the bounds are exact, or as good as they get
		s.prefixes = 0
	}
	s.progress.Futile = s.bounds.best == 0
	spec := initial[T](s.Spec, s.band)
	s.progress.Proved = max(s.progress.Proved, s.band.Floor+uint32(s.bounds.survival(spec)))
	f := &s.forward
	f.stale = len(f.links)
	if first {
		plant := initial[T](s.Plant, s.band)
		f.plantStates = len(plant)
		f.next = slices.Concat(plant, spec, []T{0})
		f.add(link{parent: -1}, height(plant), height(spec), s.bounds)
		f.levelEnd = len(f.links)
	}
}

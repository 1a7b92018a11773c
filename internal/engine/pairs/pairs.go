package pairs

import "bfdverify/internal/limit/budget"

// Options says what a search keeps.
type Options struct {
	// Prune drops the pairs at which L_R is 0, where no property can fail.
	Prune bool
	// Trace records how each pair was reached, for [Search.String].
	Trace bool
	// Coreach prepares for [Search.Blocking].
	Coreach bool
	// SplitRoot keeps the empty string apart from longer strings that lead to
	// the same pair, if epsilon one gives it other degrees than they have.
	SplitRoot bool
}

// A Search holds the pairs found so far, numbered in the order of their first
// strings. Pair 0 is that of the empty string. After an error it can still be read,
// but not continued. It must be closed.
type Search interface {
	// Walk expands the pairs a batch at a time. It returns nil only when every
	// reachable pair has been expanded.
	Walk(Visitor) error
	// Visit, within [Visitor.Opened], calls visit in parallel at each pair of the
	// batch. The pairs of one piece are visited in order by one goroutine, and the
	// pieces are numbered in order, from 0 to at most [MaxPieces]-1.
	Visit(visit func(piece, pair int, c Cursor)) (pieces int, err error)

	// Len returns the number of pairs found.
	Len() int
	// Expanded returns the number of pairs whose successors have been found. They
	// are the first ones.
	Expanded() int
	// String returns the first string that leads to a pair.
	String(pair int) []int32
	// RepeatsRoot reports whether a pair is the root's, reached by a longer string.
	RepeatsRoot(pair int) bool
	// Blocking returns, in order, the pairs at which a lane of pr(Lm_R) is below that
	// of L_R; without all, only the first. A pair that is not expanded is given the
	// benefit of the doubt, so those returned block in any case. It needs Trace and
	// Coreach, and is asked for the lanes from 0 up.
	Blocking(lane int, all bool) ([]int, error)
	// OnKernels reports whether some vectors are composed on the vector kernels.
	OnKernels() bool
	// Close returns the search's memory to the meter.
	Close()
}

// MaxPieces bounds the pieces of [Search.Visit].
const MaxPieces = 64

// A Visitor takes part in a walk. Any field may be zero, and an error ends the walk.
type Visitor struct {
	// MaxPairs ends the walk with [ErrEnough] after a batch that leaves more pairs.
	MaxPairs int
	// Opened is called before the successors of the pairs from lo to hi are stored.
	// Their first strings have one length.
	Opened func(lo, hi int) error
	// Skip reports whether to leave out the successors of a pair. It is called in parallel.
	Skip func(pair int) bool
	// Expanded is called at each pair in order, once its successors are stored.
	Expanded func(pair int, c Cursor) error
}

// ErrEnough ends a walk that has passed [Visitor.MaxPairs].
var ErrEnough = &budget.Error{Kind: budget.States, Detail: "the search has more pairs than were to be tried"}

// Ranks holds one lane of the four languages at a string.
type Ranks struct {
	Plant, PlantMarked, Spec, SpecMarked uint32
}

// A Cursor reads the pair of a string s. It is valid during the call that is given it.
type Cursor interface {
	// Ranks returns a lane of the languages at s.
	Ranks(lane int) Ranks
	// After returns a lane of L_G(sσ) and L_R(sσ).
	After(event, lane int) (plant, spec uint32)
	// Restricts reports whether R may allow less of an event than G does. If not,
	// L_R(s) ⊓ L_G(sσ) ⊑ L_R(sσ).
	Restricts(event int) bool
	// Offered returns the first event from this one on that G may allow: L_G(sσ)
	// is 0 for those between. It is the number of events if there is none.
	Offered(event int) int
	// Kept is like Offered for the events whose successors may not be pruned.
	Kept(event int) int
	// Next returns the pair that an event leads to, or -1 if that was pruned. The
	// pair must have been expanded.
	Next(event int) int
}

package vectors

// The backward search finds a few vectors such that each y(w) is ⊒ one of them.
// It keeps the all-ones vector, and ends when the successor of each kept vector
// under each event is ⊒ a kept one. Composition is monotone, so by induction on
// w that is the claim.
//
// A successor that is ⊒ none is kept. The exact antichain can be exponentially
// large, so words that begin with the same few events share one vector, their
// meet. A lower vector is still a lower bound. It is also a close one wherever
// the first events of a word matter more than the later ones, and a longer
// lookahead makes it closer.

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/support/array"
	"bfdverify/mat"
)

// A backward is a backward search with one lookahead.
type backward[T fd.Rank] struct {
	spec   *matrices[T] // transposed
	states int
	// A word's prefix is its first events as digits from 1, the first one lowest.
	// There are fewer than prefixes of them.
	prefixes int
	byPrefix map[int]int

	ranks  []T // the kept vectors, end to end
	kept   []keptVector
	queue  []int // kept vectors whose successors have yet to be looked at
	next   []T   // scratch
	merged bool  // some vector stands for more than one word
	work   int
}

type keptVector struct {
	prefix int
	queued bool
}

func newBackward[T fd.Rank](spec *matrices[T], states int, top T, prefixes int) *backward[T] {
	b := &backward[T]{spec: spec, states: states, prefixes: prefixes, byPrefix: map[int]int{}, next: make([]T, states)}
	b.keep(0, slices.Repeat([]T{top}, states))
	return b
}

func (b *backward[T]) at(i int) []T { return b.ranks[i*b.states:][:b.states] }

func (b *backward[T]) size() int64 { return int64(cap(b.ranks)*sizeOf[T]() + 64*len(b.kept)) }

func (b *backward[T]) done() bool { return len(b.queue) == 0 }

// step looks at the successors of one kept vector.
func (b *backward[T]) step() {
	i := b.queue[0]
	b.queue, b.kept[i].queued = b.queue[1:], false
	digits := len(b.spec.byEvent) + 1
	for event, m := range b.spec.byEvent {
		m.Apply(vector(b.next), vector(b.at(i)))
		b.work += b.spec.cost
		prefix := (b.kept[i].prefix*digits + event + 1) % b.prefixes
		if !b.bounded(prefix, b.next) {
			b.keep(prefix, b.next)
		}
	}
}

// bounded reports whether y is ⊒ a kept vector. That of its prefix is the
// likeliest.
func (b *backward[T]) bounded(prefix int, y []T) bool {
	alike, found := b.byPrefix[prefix]
	if found && b.below(alike, y) {
		return true
	}
	for i := range b.kept {
		if b.below(i, y) {
			return true
		}
	}
	return false
}

func (b *backward[T]) below(i int, y []T) bool {
	b.work += 3
	return vector(b.at(i)).Leq(vector(y))
}

// keep lowers the vector of a prefix to y or below, and queues it.
func (b *backward[T]) keep(prefix int, y []T) {
	i, known := b.byPrefix[prefix]
	if known {
		fd.Meet(b.at(i), b.at(i), y)
		b.merged = true
	} else {
		i = len(b.kept)
		b.byPrefix[prefix] = i
		b.kept = append(b.kept, keptVector{prefix: prefix})
		b.ranks = append(array.Grow(b.ranks, len(y)), y...)
	}
	b.work += len(y) / 4
	if !b.kept[i].queued {
		b.kept[i].queued = true
		b.queue = append(b.queue, i)
	}
}

// bounds holds the result of a backward search, each vector as a column.
type bounds[T fd.Rank] struct {
	columns  mat.Dense[T]
	products []T // scratch
	cost     int // of a call to survival
	// best is the most that survival can be, for any vector.
	best T
}

// bounds returns the ⊑-minimal vectors of a search that is done.
func (b *backward[T]) bounds() *bounds[T] {
	var minimal []int
	for i := range b.kept {
		if !slices.ContainsFunc(minimal, func(j int) bool { return b.below(j, b.at(i)) }) {
			minimal = slices.DeleteFunc(minimal, func(j int) bool { return b.below(i, b.at(j)) })
			minimal = append(minimal, i)
		}
	}
	out := &bounds[T]{columns: mat.NewDense[T](1, b.states, len(minimal)), products: make([]T, len(minimal)), best: ^T(0)}
	for col, i := range minimal {
		y := b.at(i)
		for q := range y {
			out.columns.Set(q, col, y[q:q+1])
		}
		out.best = min(out.best, height(y))
	}
	out.cost = 8 + b.states*max(len(minimal)*sizeOf[T](), 16)/bytesPerStep
	b.work += b.states * len(minimal)
	return out
}

// survival returns a degree to which the spec reads every word from the vector x.
func (b *bounds[T]) survival(x []T) T {
	b.columns.Apply(vector(b.products), vector(x))
	return slices.Min(b.products)
}

package shape

import (
	"cmp"
	"iter"
	"math/bits"
	"slices"
)

// A thousand triangles have some twenty million values. A sort by comparisons, or a search for
// each in the sorted list, would wait for memory most of the time. So they are dealt into piles by
// their leading bits, and each pile is sorted within the processor's cache.

const (
	numberBits  = 59 // of scale/2
	pileSize    = 1 << 14
	maxPassBits = 14
	fewNumbers  = 12 // are sorted by comparisons
)

// A numbered is a number with its place in a sequence.
type numbered struct {
	number int64
	place  int32
}

// sortWithPositions returns the distinct numbers of a sequence, ascending, and for each place the
// position of its number among those. The numbers are from 0 to scale/2, and the places are
// distinct and below a bound. The sequence is read twice.
func sortWithPositions(sequence iter.Seq[numbered], places int) (sorted []int64, positions []int32) {
	pileBits := bits.Len(uint(places / pileSize))
	low := numberBits - pileBits
	next := make([]int32, 1<<pileBits+1)
	for n := range sequence {
		next[n.number>>low+1]++
	}
	accumulate(next)
	numbers, origins := make([]int64, next[len(next)-1]), make([]int32, next[len(next)-1])
	for n := range sequence {
		at := &next[n.number>>low]
		numbers[*at], origins[*at] = n.number, n.place
		*at++
	}
	sorted, positions = numbers[:0], make([]int32, places) // sorted never overtakes the piles
	var pile, spare []numbered
	from := int32(0)
	for _, to := range next[:len(next)-1] {
		pile = slices.Grow(pile[:0], int(to-from))
		for ; from < to; from++ {
			pile = append(pile, numbered{numbers[from], origins[from]})
		}
		spare = slices.Grow(spare[:0], len(pile))[:len(pile)]
		sortByBits(pile, spare, low)
		for i, n := range pile {
			if i == 0 || n.number != pile[i-1].number {
				sorted = append(sorted, n.number)
			}
			positions[n.place] = int32(len(sorted) - 1)
		}
	}
	return sorted, positions
}

// Up to so many possible numbers for each that there is, a bit for each is cheaper than a sort.
const bitsPerNumber = 64

// countWithPositions is [sortWithPositions] for multiples of a unit, as the values of short decimals are.
func countWithPositions(sequence iter.Seq[numbered], places int, unit int64) (sorted []int64, positions []int32) {
	present := make([]uint64, scale/2/unit/64+1)
	for n := range sequence {
		i := uint64(n.number / unit)
		present[i/64] |= 1 << (i % 64)
	}
	before := make([]int32, len(present)+1)
	for i, word := range present {
		before[i+1] = before[i] + int32(bits.OnesCount64(word))
	}
	sorted, positions = make([]int64, 0, before[len(present)]), make([]int32, places)
	for i, word := range present {
		for ; word != 0; word &= word - 1 {
			sorted = append(sorted, unit*int64(64*i+bits.TrailingZeros64(word)))
		}
	}
	for n := range sequence {
		i := uint64(n.number / unit)
		positions[n.place] = before[i/64] + int32(bits.OnesCount64(present[i/64]&(1<<(i%64)-1)))
	}
	return sorted, positions
}

func accumulate(counts []int32) {
	for i := 1; i < len(counts); i++ {
		counts[i] += counts[i-1]
	}
}

// sortByBits is a radix sort of numbers that differ only in some low bits. The spare slice is at
// least as long.
func sortByBits(pile, spare []numbered, low int) {
	if len(pile) <= fewNumbers || low == 0 {
		slices.SortFunc(pile, func(a, b numbered) int { return cmp.Compare(a.number, b.number) })
		return
	}
	width := min(bits.Len(uint(len(pile))), maxPassBits, low)
	low -= width
	mask := int64(1)<<width - 1
	next := make([]int32, mask+2)
	for _, n := range pile {
		next[n.number>>low&mask+1]++
	}
	accumulate(next)
	for _, n := range pile {
		at := &next[n.number>>low&mask]
		spare[*at] = n
		*at++
	}
	copy(pile, spare)
	from := int32(0)
	for _, to := range next[:mask+1] {
		if to-from > 1 {
			sortByBits(pile[from:to], spare, low)
		}
		from = to
	}
}

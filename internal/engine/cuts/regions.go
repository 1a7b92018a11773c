package cuts

// The solution at a point is the meet of those of the losses that it lies inside. That only shrinks from
// a point to one inside it, so all that lies between two points with one solution has it too.

import (
	"iter"
	"math/big"
	"slices"

	"bfdverify/fd"
)

// A Region is all the points that have one solution, on one side of a split.
type Region[S any] struct {
	Degree   fd.Degree // the least that covers it
	Solution S
	Beyond   bool // its points are not under the split
	// Around are earlier regions that some of its points lie inside. Those around them are left out.
	Around []int
}

// Solutions yields, after [Nesting.Run], those that have given up something but not all.
func (n *Nesting[S]) Solutions() iter.Seq[S] {
	return func(yield func(S) bool) {
		for _, l := range n.losses {
			if !l.all && !yield(l.solution) {
				return
			}
		}
	}
}

// A patch is the points of a region that lie inside the same losses.
type patch struct {
	region int
	losses *big.Int // as a set
}

// Regions returns, after [Nesting.Run], the regions that have not lost all, split by a degree. Two results of meet must
// be equal if they lose the same. An error is a limit, or meet's.
func (n *Nesting[S]) Regions(split fd.Degree, meet func(...S) (S, error)) ([]Region[S], error) {
	var regions []Region[S]
	var patches []patch
	type key struct {
		solution S
		beyond   bool
	}
	numbers := map[key]int{}
	add := func(p piece, beyond bool) error {
		solution, err := meet(n.innermost(p.within)...)
		if err != nil {
			return err
		}
		number, known := numbers[key{solution, beyond}]
		if !known {
			number = len(regions)
			numbers[key{solution, beyond}] = number
			regions = append(regions, Region[S]{Solution: solution, Beyond: beyond})
		}
		r, own := &regions[number], new(big.Int)
		r.Degree = r.Degree.Join(covering(p.bounds()))
		for _, i := range p.within {
			own.SetBit(own, i, 1)
		}
		if beyond {
			own.SetBit(own, len(n.losses), 1)
		}
		var more big.Int
		for _, earlier := range patches {
			if earlier.region != number && more.AndNot(earlier.losses, own).Sign() == 0 {
				r.Around = append(r.Around, earlier.region)
			}
		}
		patches = append(patches, patch{number, own})
		return n.Meter.Err()
	}
	var err error
	everywhere := box{first: -1, last: n.Model.Lanes, high: n.Model.Top()}
	if !split.IsZero() {
		err = n.divide(piece{box: everywhere, bounds: between(split, fd.Degree{})}, 0, func(p piece) error { return add(p, false) })
	}
	if err == nil && split != fd.One() {
		err = n.divide(piece{box: everywhere, bounds: between(fd.One(), split)}, 0, func(p piece) error { return add(p, true) })
	}
	return outermostFirst(regions), err
}

// outermostFirst puts each region after those around it, and leaves it only the innermost of them.
func outermostFirst[S any](regions []Region[S]) (sorted []Region[S]) {
	places := slices.Repeat([]int{-1}, len(regions))
	var outer []*big.Int // by place: the places of all that are around it, as a set
	var place func(i int) int
	place = func(i int) int {
		if places[i] >= 0 {
			return places[i]
		}
		r, all := regions[i], new(big.Int)
		for j, around := range r.Around {
			r.Around[j] = place(around)
			all.Or(all, outer[r.Around[j]])
		}
		r.Around = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(r.Around))), func(j int) bool { return all.Bit(j) == 1 })
		for _, j := range r.Around {
			all.SetBit(all, j, 1)
		}
		places[i] = len(sorted)
		sorted, outer = append(sorted, r), append(outer, all)
		return places[i]
	}
	for i := range regions {
		place(i)
	}
	return sorted
}

package cuts

// The solution at a point is the meet of those of the losses that it lies inside. That only shrinks from
// a point to one inside it, so all that lies between two points with one solution has it too.

import (
	"math/big"
	"slices"

	"bfdverify/fd"
)

// A Region is all the points that have one solution.
type Region[S any] struct {
	Degree   fd.Degree // the least that covers it
	Solution S
	// Around are earlier regions that some of its points lie inside. Those around them are left out.
	Around []int
}

// A patch is the points of a region that lie inside the same losses.
type patch struct {
	region int
	losses *big.Int // as a set
}

// Regions returns, after [Nesting.Run], the regions that have not lost all. Two results of meet must
// be equal if they lose the same. An error is a limit, or meet's.
func (n *Nesting[S]) Regions(meet func(...S) (S, error)) ([]Region[S], error) {
	var regions []Region[S]
	var patches []patch
	numbers := map[S]int{}
	whole := piece{box: box{first: -1, last: n.Model.Lanes, high: n.Model.Top()}, bounds: between(fd.One(), fd.Degree{})}
	err := n.divide(whole, 0, func(p piece) error {
		solution, err := meet(n.innermost(p.within)...)
		if err != nil {
			return err
		}
		number, known := numbers[solution]
		if !known {
			number = len(regions)
			numbers[solution] = number
			regions = append(regions, Region[S]{Solution: solution})
		}
		r, own := &regions[number], new(big.Int)
		r.Degree = r.Degree.Join(covering(p.bounds()))
		for _, i := range p.within {
			own.SetBit(own, i, 1)
		}
		var beyond big.Int
		for _, earlier := range patches {
			if earlier.region != number && beyond.AndNot(earlier.losses, own).Sign() == 0 {
				r.Around = append(r.Around, earlier.region)
			}
		}
		patches = append(patches, patch{number, own})
		return n.Meter.Err()
	})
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

package fd

import (
	"fmt"
	"math/bits"
	"slices"
)

// A Grid packs degrees into arrays of [Grid.Lanes] ranks. It holds the values
// of the degrees it was made from, their complements, 0 and 1, so packing is
// exact for every degree built from those by the lattice operations. Lanes
// that are equal in all of them are stored once: type-1 degrees take one lane
// and intervals two. A Grid is immutable.
type Grid struct {
	values []keyed // ascending, and closed under complement
	keys   []uint64
	levels []keyed
	lanes  int // 2*len(levels), or one less if every cut at level 1 is a point
}

// NewGrid returns the least grid for the degrees. It fails if they have more
// than [MaxLevels] secondary levels between them.
func NewGrid(degrees ...Degree) (*Grid, error) {
	values, levels := newValueSet(16), newValueSet(4)
	values.add(Value{}.keyed())
	values.add(unit.keyed())
	levels.add(unit.keyed())
	pointed := true
	for _, d := range degrees {
		var level, lo, hi keyed
		for code := d.fullCode(); code != ""; {
			level, code = nextValue(code)
			lo, code = nextValue(code)
			hi, code = nextValue(code)
			levels.add(level)
			values.add(lo)
			if !hi.equal(lo) {
				values.add(hi)
			}
		}
		pointed = pointed && lo.equal(hi)
	}
	for _, v := range values.list {
		values.add(v.Complement().keyed())
	}
	g := &Grid{values: values.sorted()}
	g.levels, g.keys = levels.sorted(), make([]uint64, len(g.values))
	for i, v := range g.values {
		g.keys[i] = v.key
	}
	if len(g.levels) > MaxLevels {
		return nil, fmt.Errorf("the degrees have %d secondary levels between them; the limit is %d", len(g.levels), MaxLevels)
	}
	if g.lanes = 2 * len(g.levels); pointed {
		g.lanes--
	}
	return g, nil
}

// Lanes returns the length of a packed degree.
func (g *Grid) Lanes() int { return g.lanes }

// Top returns the rank of 1. The rank of 0 is 0.
func (g *Grid) Top() int { return len(g.values) - 1 }

// Value returns the value of a rank.
func (g *Grid) Value(rank int) Value { return g.values[rank].Value }

// Lane says which end of which cut a lane holds. Both lower and upper are true
// for the middle lane of a grid whose cuts at level 1 are all points.
func (g *Grid) Lane(i int) (level Value, lower, upper bool) {
	mirror := g.lanes - 1 - i
	return g.levels[min(i, mirror)].Value, i <= mirror, i >= mirror
}

func (g *Grid) rank(v keyed) (int, bool) {
	i := firstAtLeast(g.keys, v.key)
	if g.keys[i] != v.key || g.values[i].equal(v) {
		return i, g.keys[i] == v.key
	}
	return slices.BinarySearchFunc(g.values, v, keyed.compare)
}

// firstAtLeast is a binary search that gives the processor no branch to guess. The
// last of the ascending keys must be at least key.
func firstAtLeast(keys []uint64, key uint64) (i int) {
	for n := len(keys); n > 1; n -= n / 2 {
		_, below := bits.Sub64(keys[i+n/2-1], key, 0)
		i += n / 2 * int(below)
	}
	return i
}

// Pack writes d to dst, which has [Grid.Lanes] elements. It reports false if d
// is not on the grid or T is too narrow for the grid.
func Pack[T Rank](g *Grid, dst []T, d Degree) bool {
	if uint64(g.Top()) > uint64(^T(0)) {
		return false
	}
	lane := 0
	for code := d.fullCode(); code != ""; {
		var level, lower, upper keyed
		level, code = nextValue(code)
		lower, code = nextValue(code)
		upper, code = nextValue(code)
		lo, okLo := g.rank(lower)
		hi, okHi := lo, okLo
		if !upper.equal(lower) { // many cuts are points
			hi, okHi = g.rank(upper)
		}
		for ; lane < len(g.levels) && level.compare(g.levels[lane]) >= 0; lane++ {
			dst[g.lanes-1-lane], dst[lane] = T(hi), T(lo)
		}
		if !okLo || !okHi || lane == 0 || !g.levels[lane-1].equal(level) || dst[g.lanes-lane] != T(hi) {
			return false
		}
	}
	return true
}

// Unpack returns the degree that [Pack] or an operation on packed degrees
// wrote to a.
func Unpack[T Rank](g *Grid, a []T) Degree {
	var cs scratch
	cuts := cs[:0]
	for i, level := range g.levels {
		cuts = append(cuts, Cut{level.Value, g.values[a[i]].Value, g.values[a[g.lanes-1-i]].Value})
	}
	return encode(cuts)
}

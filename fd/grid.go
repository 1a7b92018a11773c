package fd

import (
	"fmt"
	"hash/maphash"
	"math/bits"
	"slices"
	"strings"
	"sync/atomic"
	"weak"

	"bfdverify/internal/shape"
)

// A Grid packs degrees into arrays of [Grid.Lanes] ranks. It holds the values
// of the degrees it was made from, their complements, 0 and 1, so packing is
// exact for every degree built from those by the lattice operations. Lanes
// that are equal in all of them are stored once: type-1 degrees take one lane
// and intervals two. A Grid is immutable.
//
// Where some degree is sloped, the lanes are at levels that the grid chooses, so that every
// comparison comes out as it does for the true shapes. Packing is then exact for the meets and
// joins of the degrees, and [Unpack] is also exact for their complements. Of any other ranks it
// gives the staircase at those levels.
type Grid struct {
	sloped  *shape.Arrangement // or else the rest is set
	degrees []Degree           // that it was made from, as a sorted set
	rows    []uint32           // those degrees, packed; nil if they are too many

	values []keyed // ascending, and closed under complement
	keys   []uint64
	levels []keyed
	lanes  int // 2*len(levels), or one less if every cut at level 1 is a point
}

// NewGrid returns the least grid for the degrees. It fails if they have more
// than [MaxLevels] secondary levels between them, or if they are sloped and
// cross far more often than a thousand triangles can.
func NewGrid(degrees ...Degree) (*Grid, error) {
	if slices.ContainsFunc(degrees, Degree.IsSloped) {
		return newSlopedGrid(degrees)
	}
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
		return nil, fmt.Errorf("the degrees have %d levels of membership between them; the limit is %d", len(g.levels), MaxLevels)
	}
	if g.lanes = 2 * len(g.levels); pointed {
		g.lanes--
	}
	return g, nil
}

// Lanes returns the length of a packed degree.
func (g *Grid) Lanes() int { return g.lanes }

// Top returns the rank of 1. The rank of 0 is 0.
func (g *Grid) Top() int {
	if g.sloped != nil {
		return g.sloped.Top()
	}
	return len(g.values) - 1
}

// Value returns the value of a rank. One that has no decimal form is rounded.
func (g *Grid) Value(rank int) Value {
	if g.sloped != nil {
		return ratValue(g.sloped.Value(rank))
	}
	return g.values[rank].Value
}

// Lane says which end of which cut a lane holds. Both lower and upper are true
// for the middle lane of a grid whose cuts at level 1 are all points.
func (g *Grid) Lane(i int) (level Value, lower, upper bool) {
	if g.sloped != nil {
		level, end := g.sloped.Lane(i)
		return ratValue(level), end == shape.Lower, end == shape.Upper
	}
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
	if g.rows != nil {
		i, found := slices.BinarySearchFunc(g.degrees, d, compareCodes)
		if found {
			for lane, rank := range g.rows[i*g.lanes:][:g.lanes] {
				dst[lane] = T(rank)
			}
			return true
		}
	}
	if g.sloped != nil {
		return g.sloped.Pack(d.Shape(), func(lane, rank int) { dst[lane] = T(rank) })
	}
	if d.IsSloped() {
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
	if g.sloped != nil {
		return g.unpackSloped(func(lane int) int { return int(a[lane]) })
	}
	var cs scratch
	cuts := cs[:0]
	for i, level := range g.levels {
		cuts = append(cuts, Cut{level.Value, g.values[a[i]].Value, g.values[a[g.lanes-1-i]].Value})
	}
	return encode(cuts)
}

// slopedGrids finds a grid that is still in use by the hash of its degrees. A command asks many
// questions about the same degrees, and arranging them can cost more than an answer.
var slopedGrids [1 << 6]atomic.Pointer[weak.Pointer[Grid]]

func newSlopedGrid(degrees []Degree) (*Grid, error) {
	degrees = append([]Degree{{}, One()}, degrees...)
	slices.SortFunc(degrees, compareCodes)
	degrees = slices.Compact(degrees)
	var hash maphash.Hash
	hash.SetSeed(cacheSeed)
	for _, d := range degrees {
		hash.WriteString(d.code)
	}
	slot := &slopedGrids[hash.Sum64()%uint64(len(slopedGrids))]
	var g *Grid
	last := slot.Load()
	if last != nil {
		g = last.Value()
	}
	if g != nil && slices.Equal(g.degrees, degrees) {
		return g, nil
	}
	sloped, err := shape.NewArrangement(func(yield func(shape.Shape) bool) {
		for _, d := range degrees {
			if !yield(d.Shape()) {
				return
			}
		}
	})
	if err != nil {
		return nil, err
	}
	g = &Grid{sloped: sloped, degrees: slices.Clone(degrees), lanes: sloped.Lanes()}
	g.rows = g.packAll()
	slot.Store(new(weak.Make(g)))
	return g, nil
}

func compareCodes(d, e Degree) int { return strings.Compare(d.code, e.code) }

// packAll packs a sloped grid's own degrees once, for all who share it. It returns nil if that would take
// more memory than goes without a meter.
func (g *Grid) packAll() []uint32 {
	const mostRanks = 1 << 18
	if int64(len(g.degrees))*int64(g.lanes) > mostRanks {
		return nil
	}
	rows := make([]uint32, len(g.degrees)*g.lanes)
	for i, d := range g.degrees {
		if !Pack(g, rows[i*g.lanes:][:g.lanes], d) {
			return nil
		}
	}
	return rows
}

// Arrangement returns nil unless some degree of the grid is sloped. It is for this module's
// engines, and its contents may change.
func (g *Grid) Arrangement() *shape.Arrangement { return g.sloped }

func (g *Grid) unpackSloped(rank func(lane int) int) Degree {
	s, ok := g.sloped.Unpack(rank)
	if ok {
		return fromShape(s)
	}
	s, ok = g.sloped.Unpack(func(lane int) int { return g.Top() - rank(g.lanes-1-lane) })
	if ok {
		return fromShape(s.Complement())
	}
	cuts := make([]Cut, g.lanes/2)
	for i := range cuts {
		level, _, _ := g.Lane(i)
		cuts[i] = Cut{level, g.Value(rank(i)), g.Value(rank(g.lanes - 1 - i))}
	}
	cuts[len(cuts)-1].Level = unit
	return encode(cuts)
}

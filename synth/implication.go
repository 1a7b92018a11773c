package synth

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/support/intern"
)

// An implier lowers packed degrees to implications, exactly. Ranks hold every implication of
// staircases. One of sloped degrees can have a jump or an upright side that the grid lacks. The
// implier then notes it and lowers too far, and the work must be done again on a finer grid.
// Each time that gets further, and work that has noted nothing was exact throughout.
type implier struct {
	grid    *fd.Grid
	row     []uint32
	known   map[string][]uint32 // by the operands
	missing []fd.Degree
}

func newImplier(grid *fd.Grid) *implier {
	return &implier{grid: grid, row: make([]uint32, grid.Lanes()), known: map[string][]uint32{}}
}

// lower sets v to v ⊓ (a → b), and reports whether that has changed it.
func (im *implier) lower(v, a, b []uint32) bool {
	fd.Meet(im.row, v, a)
	if fd.Leq(im.row, b) {
		return false
	}
	if im.grid.Arrangement() != nil {
		copy(v, im.ofSloped(v, a, b))
		return true
	}
	fd.Implies(im.grid, im.row, a, b)
	fd.Meet(v, v, im.row)
	return true
}

func (im *implier) ofSloped(v, a, b []uint32) []uint32 {
	const mostKnown = 1 << 22 // ranks
	key := string(intern.Bytes(slices.Concat(v, a, b)))
	lowered := im.known[key]
	if lowered != nil {
		return lowered
	}
	lowered = make([]uint32, len(v))
	exact := fd.Unpack(im.grid, v).Meet(fd.Unpack(im.grid, a).Implies(fd.Unpack(im.grid, b)))
	if !fd.Pack(im.grid, lowered, exact) {
		fd.Meet(lowered, v, b)
		if !slices.Contains(im.missing, exact) {
			im.missing = append(im.missing, exact)
		}
	}
	if 4*len(v)*len(im.known) > mostKnown {
		clear(im.known)
	}
	im.known[key] = lowered
	return lowered
}

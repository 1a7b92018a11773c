package control

import (
	"fmt"
	"math/big"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/result/record/controller"
	"bfdverify/internal/shape"
)

// maxRanks bounds the table of degrees, and with it the source of a controller.
const maxRanks = 1 << 22

var errManyLevels = fmt.Errorf("the sides of the degrees bend or cross at so many levels that a controller would need over %d numbers for them: "+
	"make them staircases with the line `levels 8` in the model, or round them with --grid", maxRanks)

// newScale returns the scale of some degrees. An [fd.Grid] would not do for sloped ones: its
// lanes decide comparisons, but a controller is asked for the cut at any level.
func newScale(degrees []fd.Degree, meter *budget.Meter) (s controller.Scale, err error) {
	shapes := make([]shape.Shape, len(degrees))
	for i, d := range degrees {
		shapes[i] = d.Shape()
		s.Sloped = s.Sloped || d.IsSloped()
	}
	levels, err := bandLevels(shapes, s.Sloped, meter)
	if err != nil {
		return s, err
	}
	s.Ranks = make([][]int, len(degrees))
	lanes, offsets := map[string]int{}, map[string]int{}
	laneOf := func(end shape.End, below, level *big.Rat) int {
		lines, ranks := ranked(shapes, end, below, level)
		linesKey := fmt.Sprint(lines)
		offset, known := offsets[linesKey]
		if !known {
			offset = len(s.Lines)
			offsets[linesKey] = offset
			s.Lines = append(s.Lines, lines...)
		}
		laneKey := fmt.Sprint(offset, ranks) // lanes that are equal in every degree stay so
		lane, known := lanes[laneKey]
		if !known {
			lane = len(s.Offsets)
			lanes[laneKey] = lane
			s.Offsets = append(s.Offsets, offset)
			for i, rank := range ranks {
				s.Ranks[i] = append(s.Ranks[i], rank)
			}
		}
		return lane
	}
	below := new(big.Rat)
	for i := 0; i < len(levels) && !meter.Interrupted(); i++ {
		level := levels[i]
		s.Bands = append(s.Bands, controller.Band{Level: level, Low: laneOf(shape.Lower, below, level), High: laneOf(shape.Upper, below, level)})
		below = level
	}
	return s, meter.Err()
}

// bandLevels returns the levels at which a side bends or jumps, or two like sides cross.
func bandLevels(shapes []shape.Shape, sloped bool, meter *budget.Meter) ([]*big.Rat, error) {
	levels := map[string]*big.Rat{}
	for _, end := range []shape.End{shape.Lower, shape.Upper} {
		var lines []shape.Line
		seen := map[string]bool{}
		for _, s := range shapes {
			for _, p := range s[end] {
				levels[p.End.String()] = p.End
				if sloped && !seen[fmt.Sprint(p.Line)] {
					seen[fmt.Sprint(p.Line)] = true
					lines = append(lines, p.Line)
				}
			}
		}
		for i := 0; i < len(lines) && 2*len(levels)*len(shapes) <= maxRanks && !meter.Interrupted(); i++ {
			for _, other := range lines[:i] {
				level := shape.Crossing(lines[i], other)
				if level != nil {
					levels[level.String()] = level
				}
			}
		}
	}
	if 2*len(levels)*len(shapes) > maxRanks {
		return nil, errManyLevels
	}
	var all []*big.Rat
	for _, level := range levels {
		all = append(all, level)
	}
	return shape.Ascending(all), meter.Err()
}

// ranked returns the lines that one end of the shapes follows in a band, ascending, and the rank
// of each shape's. No two cross there, so they are in the order of their values in the middle.
func ranked(shapes []shape.Shape, end shape.End, below, level *big.Rat) (lines []shape.Line, ranks []int) {
	middle := new(big.Rat).Add(below, level)
	middle.Quo(middle, big.NewRat(2, 1))
	own := make([]shape.Line, len(shapes))
	values := make([]*big.Rat, len(shapes))
	for i, s := range shapes {
		piece := slices.IndexFunc(s[end], func(p shape.Piece) bool { return p.End.Cmp(level) >= 0 })
		own[i] = s[end][piece].Line
		values[i] = own[i].At(middle)
	}
	ascending := shape.Ascending(slices.Clone(values))
	lines = make([]shape.Line, len(ascending))
	for i, value := range values {
		rank, _ := slices.BinarySearchFunc(ascending, value, (*big.Rat).Cmp)
		lines[rank] = own[i]
		ranks = append(ranks, rank)
	}
	return lines, ranks
}

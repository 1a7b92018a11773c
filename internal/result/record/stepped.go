package record

import (
	"maps"
	"math/big"
	"slices"
	"strings"

	"bfdverify/fd"
	"bfdverify/internal/shape"
)

// fewDegrees is the most degrees of a record whose steps keep the order of every two, and all
// their bends. Of more, that would make each one's text grow with their number.
const fewDegrees = 16

// InSteps returns degrees that are shown together, with the sloped ones in steps, as JSON has them.
func InSteps(degrees ...fd.Degree) []fd.Degree {
	if !slices.ContainsFunc(degrees, fd.Degree.IsSloped) {
		return degrees
	}
	return *replaced(&degrees, stepsOf(degreesIn(&degrees)))
}

// stepsOf returns a staircase for each sloped degree of some groups. All are cut at the same
// levels, which include those of the other degrees, so every ⊑ stays true. Levels are added until
// no two degrees look alike, none looks crisp, and every ⋢ within a group shows. If decimals
// cannot do that, there are no steps, since the exact text misleads nobody.
func stepsOf(groups [][]fd.Degree) map[fd.Degree]fd.Degree {
	all := append(slices.Concat(groups...), fd.Degree{}, fd.One())
	slices.SortFunc(all, func(a, b fd.Degree) int { return strings.Compare(a.String(), b.String()) })
	all = slices.Compact(all)
	few := len(all) <= fewDegrees
	if few {
		groups = [][]fd.Degree{all}
	}
	levels := firstLevels(all, few)
	for places := 20; places <= shape.MaxPlaces; {
		steps, err := cutAll(all, levels, places)
		if err != nil {
			break
		}
		hidden := slices.Concat(hiddenExcess(groups, steps), hiddenExcess(lookalikes(steps), steps))
		if len(hidden) == 0 {
			maps.DeleteFunc(steps, func(d, _ fd.Degree) bool { return !d.IsSloped() })
			return steps
		}
		before := len(levels)
		levels = shape.Ascending(append(levels, hidden...))
		if len(levels) == before { // it is the rounding of a fraction that hides it
			places *= 2
		}
	}
	return nil
}

// firstLevels returns the equal steps, the levels of the staircases, and perhaps the decimal
// levels at which sloped degrees bend.
func firstLevels(degrees []fd.Degree, bends bool) (levels []*big.Rat) {
	for i := range int64(fd.DefaultLevels) {
		levels = append(levels, big.NewRat(i+1, fd.DefaultLevels))
	}
	for _, d := range degrees {
		if bends || !d.IsSloped() {
			levels = append(levels, d.Shape().Levels()...)
		}
	}
	return slices.DeleteFunc(shape.Ascending(levels), func(level *big.Rat) bool { return !shape.IsDecimal(level) })
}

func cutAll(degrees []fd.Degree, levels []*big.Rat, places int) (steps map[fd.Degree]fd.Degree, err error) {
	steps = make(map[fd.Degree]fd.Degree, len(degrees))
	for _, d := range degrees {
		steps[d] = d
		if d.IsSloped() {
			steps[d], err = fd.Parse(d.Shape().Stepped(levels, places).String())
		}
		if err != nil { // there are more levels than a degree may have
			return nil, err
		}
	}
	return steps, nil
}

// lookalikes returns the groups of degrees that have the same steps.
func lookalikes(steps map[fd.Degree]fd.Degree) [][]fd.Degree {
	alike := map[fd.Degree][]fd.Degree{}
	for d, stepped := range steps {
		alike[stepped] = append(alike[stepped], d)
	}
	return slices.Collect(maps.Values(alike))
}

// hiddenExcess returns a level for each a ⋢ b within a group that the steps do not show.
func hiddenExcess(groups [][]fd.Degree, steps map[fd.Degree]fd.Degree) (levels []*big.Rat) {
	for _, group := range groups {
		for _, a := range group {
			for _, b := range group {
				if steps[a].Leq(steps[b]) && !a.Leq(b) {
					levels = append(levels, shape.Excess(a.Shape(), b.Shape())[0].Level())
				}
			}
		}
	}
	return levels
}

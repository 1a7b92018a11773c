package symbolic

import (
	"cmp"
	"slices"

	"bfdverify/internal/limit/budget"
)

// This file lowers the cost of an order, by FORCE and by moving one place at a time.

// improve lowers the cost of an order in place.
func (o *orders) improve(order []int, meter *budget.Meter) error {
	const maxRounds = 32
	for _, step := range []func([]int){o.force, o.sift} {
		cost := o.span(order)
		trial := slices.Clone(order)
		for range maxRounds {
			if err := meter.Err(); err != nil {
				return err
			}
			step(trial)
			before := cost
			cost = o.span(trial)
			if cost < before {
				copy(order, trial)
			}
			if cost >= 0.99*before {
				break
			}
		}
	}
	return nil
}

// force moves each place to the mean of the centres of its hyperedges.
func (o *orders) force(order []int) {
	at := o.positions(order)
	centres := make([]float64, len(o.hyperedges))
	targets := make([]float64, o.places())
	for i, t := range o.hyperedges {
		sum := 0
		for _, place := range t.places {
			sum += int(at[place])
		}
		centres[i] = float64(sum) / float64(len(t.places))
	}
	for _, place := range order {
		pull, weight := 0.0, 0.0
		for _, t := range o.hyperedgesOf[place] {
			pull, weight = pull+float64(o.hyperedges[t].weight*centres[t]), weight+o.hyperedges[t].weight
		}
		targets[place] = pull / weight
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(targets[a], targets[b]) })
}

// siftWindow is how far a place is tried to either side.
const siftWindow = 12

// sift moves each place to the position near it where the order costs least.
func (o *orders) sift(order []int) {
	s := sifter{o, order, o.positions(order), make([][2]int32, len(o.hyperedges))}
	for i := range o.hyperedges {
		s.ends[i][0], s.ends[i][1] = o.hyperedges[i].ends(s.at)
	}
	for _, place := range slices.Clone(order) {
		home := int(s.at[place])
		best, least := home, 0.0
		cost := 0.0
		for _, to := range []int{max(home-siftWindow, 0), min(home+siftWindow, len(order)-1)} {
			for int(s.at[place]) != to {
				cost += s.shift(place, to)
				if cost < least {
					best, least = int(s.at[place]), cost
				}
			}
		}
		for int(s.at[place]) != best {
			s.shift(place, best)
		}
	}
}

// A sifter keeps the ends of the hyperedges while places move.
type sifter struct {
	*orders
	order []int
	at    []int32
	ends  [][2]int32
}

// shift moves a place one position towards another, and returns the change in cost.
func (s *sifter) shift(place, towards int) (change float64) {
	upper := s.at[place]
	if towards < int(upper) {
		upper--
	}
	down, up := s.order[upper], s.order[upper+1]
	s.order[upper], s.order[upper+1] = up, down
	s.at[up], s.at[down] = upper, upper+1
	// A hyperedge that holds both keeps its ends. The lists ascend, so one pass finds the others.
	a, b := s.hyperedgesOf[down], s.hyperedgesOf[up]
	for len(a) > 0 || len(b) > 0 {
		switch {
		case len(b) == 0 || len(a) > 0 && a[0] < b[0]:
			change = change + s.moveEnd(a[0], upper, upper+1)
			a = a[1:]
		case len(a) == 0 || b[0] < a[0]:
			change = change + s.moveEnd(b[0], upper+1, upper)
			b = b[1:]
		default:
			a, b = a[1:], b[1:]
		}
	}
	return change
}

func (s *sifter) moveEnd(t, from, to int32) (change float64) {
	ends := &s.ends[t]
	before := ends[1] - ends[0]
	for i := range ends {
		if ends[i] == from {
			ends[i] = to
		}
	}
	return float64(s.hyperedges[t].weight * float64(ends[1]-ends[0]-before))
}

package shape

import "math/big"

// Centroid returns the centre of gravity of the area under the secondary membership, or the
// value itself if there is no area.
func (s Shape) Centroid() *big.Rat {
	area := sub(integral(s[Upper], 1), integral(s[Lower], 1))
	if area.Sign() == 0 {
		return s.At(Lower, one)
	}
	moment := sub(integral(s[Upper], 2), integral(s[Lower], 2))
	return quo(moment, add(area, area))
}

// MeanMidpoint returns the mean, over all levels, of the midpoints of the cuts.
func (s Shape) MeanMidpoint() *big.Rat {
	return quo(add(integral(s[Lower], 1), integral(s[Upper], 1)), big.NewRat(2, 1))
}

// integral integrates the first or the second power of an end over the levels.
func integral(pieces []Piece, power int) *big.Rat {
	sum := new(big.Rat)
	for i, p := range pieces {
		from := start(pieces, i)
		u, v := p.At(from), p.At(p.End)
		mean := quo(add(u, v), big.NewRat(2, 1))
		if power == 2 {
			mean = quo(add(mul(u, add(u, v)), mul(v, v)), big.NewRat(3, 1))
		}
		sum.Add(sum, mul(mean, sub(p.End, from)))
	}
	return sum
}

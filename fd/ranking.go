package fd

import "math/big"

// Centroid returns Yager's ranking index: the centre of gravity of the area
// under the secondary membership, or the value itself for a type-1 degree. It is
// computed exactly and rounded once, so degrees that tie get equal results.
func (d Degree) Centroid() float64 {
	return d.weightedMidpoint(func(c Cut) *big.Rat { return new(big.Rat).Sub(c.Hi.rat(), c.Lo.rat()) })
}

// MeanMidpoint returns the mean, over all levels, of the midpoints of the cuts.
// It is as exact as [Degree.Centroid].
func (d Degree) MeanMidpoint() float64 {
	return d.weightedMidpoint(func(Cut) *big.Rat { return big.NewRat(1, 1) })
}

func (d Degree) weightedMidpoint(weight func(Cut) *big.Rat) float64 {
	cuts := d.Cuts()
	sum, total, below := new(big.Rat), new(big.Rat), new(big.Rat)
	for _, c := range cuts {
		w := weight(c)
		w.Mul(w, below.Sub(c.Level.rat(), below))
		ends := c.Lo.rat()
		total.Add(total, w)
		sum.Add(sum, ends.Mul(ends.Add(ends, c.Hi.rat()), w))
		below = c.Level.rat()
	}
	if total.Sign() == 0 {
		return cuts[0].Lo.Float64()
	}
	f, _ := sum.Quo(sum, total.Add(total, total)).Float64()
	return f
}

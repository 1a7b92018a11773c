package shape

// Nearly all numbers that people write, and the crossings of their lines, are fractions of small
// whole numbers. Those are computed in 64 bits, where package big would allocate at every step.

import (
	"cmp"
	"math/big"
)

// A small is a fraction with a positive denominator. A sum of two products of such parts fits in 64 bits.
type small struct{ numerator, denominator int64 }

// smallOf returns the parts of a number, and whether they are small.
func smallOf(r *big.Rat) (_ small, ok bool) {
	const bits = 31
	numerator := r.Num()
	if r.IsInt() { // its Denom may allocate
		return small{numerator.Int64(), 1}, numerator.BitLen() <= bits
	}
	denominator := r.Denom()
	return small{numerator.Int64(), denominator.Int64()}, max(numerator.BitLen(), denominator.BitLen()) <= bits
}

func bothSmall(a, b *big.Rat) (x, y small, ok bool) {
	x, aIsSmall := smallOf(a)
	y, bIsSmall := smallOf(b)
	return x, y, aIsSmall && bIsSmall
}

// Ratio is [big.NewRat] for a positive denominator, with fewer allocations.
func Ratio(numerator, denominator int64) *big.Rat {
	divisor := commonDivisor(denominator, max(numerator, -numerator))
	r := new(big.Rat).SetInt64(numerator / divisor)
	r.Denom().SetInt64(denominator / divisor) // a reference, since r has been set
	return r
}

func commonDivisor(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func add(a, b *big.Rat) *big.Rat {
	x, y, ok := bothSmall(a, b)
	if !ok {
		return new(big.Rat).Add(a, b)
	}
	return Ratio(x.numerator*y.denominator+y.numerator*x.denominator, x.denominator*y.denominator)
}

func sub(a, b *big.Rat) *big.Rat {
	x, y, ok := bothSmall(a, b)
	if !ok {
		return new(big.Rat).Sub(a, b)
	}
	return Ratio(x.numerator*y.denominator-y.numerator*x.denominator, x.denominator*y.denominator)
}

func mul(a, b *big.Rat) *big.Rat {
	x, y, ok := bothSmall(a, b)
	if !ok {
		return new(big.Rat).Mul(a, b)
	}
	return Ratio(x.numerator*y.numerator, x.denominator*y.denominator)
}

func quo(a, b *big.Rat) *big.Rat {
	x, y, ok := bothSmall(a, b)
	if !ok || y.numerator == 0 {
		return new(big.Rat).Quo(a, b)
	}
	sign := int64(b.Sign())
	return Ratio(sign*x.numerator*y.denominator, sign*x.denominator*y.numerator)
}

func compare(a, b *big.Rat) int {
	if a == b {
		return 0
	}
	x, y, ok := bothSmall(a, b)
	if !ok {
		return a.Cmp(b)
	}
	return cmp.Compare(x.numerator*y.denominator, y.numerator*x.denominator)
}

func equal(a, b *big.Rat) bool { return compare(a, b) == 0 }

// inBillionths returns the values of a line at 0 and at 1, and whether both are whole billionths.
func (l Line) inBillionths() (foot, top int64, ok bool) {
	foot, top = billionths(l.Foot), billionths(l.Top)
	return foot, top, foot >= 0 && top >= 0
}

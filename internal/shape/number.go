package shape

import (
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// MaxPlaces is the most places of a decimal. It holds the shortest form of every float64.
const MaxPlaces = 400

// IsDecimal reports whether a number has a decimal form.
func IsDecimal(r *big.Rat) bool {
	x, isSmall := smallOf(r)
	if isSmall {
		return dividesPowerOfTen(x.denominator)
	}
	places, exact := r.FloatPrec()
	return exact && places <= MaxPlaces
}

func isFraction(r *big.Rat) bool { return !IsDecimal(r) }

// Number returns a number as a decimal if it is one, and otherwise as a fraction.
func Number(r *big.Rat) string {
	n := billionths(r)
	if 0 < n && n < billion {
		digits := strconv.FormatInt(billion+n, 10)[1:]
		return "0." + strings.TrimRight(digits, "0")
	}
	x, isSmall := smallOf(r)
	switch {
	case isSmall && x.denominator == 1:
		return strconv.FormatInt(x.numerator, 10)
	case isSmall && !dividesPowerOfTen(x.denominator):
		return strconv.FormatInt(x.numerator, 10) + "/" + strconv.FormatInt(x.denominator, 10)
	}
	places, exact := r.FloatPrec()
	if !exact || places > MaxPlaces {
		return r.String()
	}
	return r.FloatString(places)
}

func dividesPowerOfTen(n int64) bool {
	for n%5 == 0 {
		n /= 5
	}
	return n&(n-1) == 0
}

// rounded returns a decimal as it is, and any other number to so many places.
func rounded(r *big.Rat, places int) *big.Rat {
	if IsDecimal(r) {
		return r
	}
	near, _ := new(big.Rat).SetString(r.FloatString(places)) // always a valid decimal
	return near
}

// between returns a decimal of the fewest places that is above lo and below hi, and of those
// one near the middle.
func between(lo, hi *big.Rat) *big.Rat {
	middle := quo(add(lo, hi), big.NewRat(2, 1))
	ten := big.NewInt(10)
	for scale := big.NewInt(10); ; scale.Mul(scale, ten) {
		twice := new(big.Int).Mul(middle.Num(), scale)
		twice.Quo(twice.Lsh(twice, 1), middle.Denom())
		nearest := twice.Rsh(twice.Add(twice, big.NewInt(1)), 1)
		r := new(big.Rat).SetFrac(nearest, scale)
		if compare(lo, r) < 0 && compare(r, hi) < 0 {
			return r
		}
	}
}

// A number of up to nine places is a whole number of billionths, and a product of two such
// fits in 64 bits.
const billion = 1_000_000_000

// billionths returns a number from 0 to 1 in billionths, or -1 if it is no whole number of them.
func billionths(r *big.Rat) int64 {
	x, isSmall := smallOf(r)
	if !isSmall || x.numerator < 0 || x.numerator > x.denominator || billion%uint32(x.denominator) != 0 {
		return -1
	}
	return x.numerator * int64(billion/uint32(x.denominator))
}

// Decimal returns a number as a decimal, rounded to so many places if it is none.
func Decimal(r *big.Rat, places int) string { return Number(rounded(r, places)) }

// Billion is the denominator of [Shape.ShortCorners].
const Billion = billion

// ShortCorners returns the corners of a trapezoid in billionths, and whether s is a trapezoid
// whose corners are whole numbers of those.
func (s Shape) ShortCorners() (corners [4]int64, ok bool) {
	lower, upper := s[Lower][0], s[Upper][0]
	corners = [4]int64{billionths(lower.Foot), billionths(lower.Top), billionths(upper.Top), billionths(upper.Foot)}
	return corners, len(s[Lower]) == 1 && len(s[Upper]) == 1 && slices.Min(corners[:]) >= 0
}

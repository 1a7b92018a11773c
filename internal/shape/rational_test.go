package shape

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

// someNumber draws a number from 0 to 1, with denominators on both sides of what is small or short.
func someNumber(random *rand.Rand) *big.Rat {
	denominators := []int64{1, 3, 70, 100, 1 << 12, billion, 1<<31 - 1, 1 << 31, 10 * billion, scale}
	denominator := denominators[random.IntN(len(denominators))]
	return big.NewRat(random.Int64N(denominator+1), denominator)
}

func TestSmallNumbersAgreeWithBig(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		a, b, c, d := someNumber(random), someNumber(random), someNumber(random), someNumber(random)
		same := func(name string, got, want *big.Rat) {
			if got.String() != want.String() {
				t.Fatalf("%s of %v, %v, %v and %v is %v, want %v", name, a, b, c, d, got, want)
			}
		}
		gap := new(big.Rat).Sub(a, b)
		same("the sum", add(gap, c), new(big.Rat).Add(gap, c))
		same("the difference", sub(a, b), gap)
		same("the product", mul(gap, c), new(big.Rat).Mul(gap, c))
		if gap.Sign() != 0 {
			same("the quotient", quo(c, gap), new(big.Rat).Quo(c, gap))
		}
		at := func(l Line, level *big.Rat) *big.Rat {
			r := new(big.Rat).Sub(l.Top, l.Foot)
			return r.Add(l.Foot, r.Mul(r, level))
		}
		l, m := Line{a, b}, Line{c, d}
		same("a value", l.At(c), at(l, c))
		level := Crossing(l, m)
		if (level != nil) != (a.Cmp(c)*b.Cmp(d) < 0) {
			t.Fatalf("%v and %v cross at %v", l, m, level)
		}
		if level != nil {
			same("a crossing", at(l, level), at(m, level))
		}
		places, isDecimal := a.FloatPrec()
		text := a.String()
		if isDecimal {
			text = a.FloatString(places)
		}
		if compare(a, b) != a.Cmp(b) || IsDecimal(a) != isDecimal || Number(a) != text {
			t.Fatalf("%v is written %s, or is out of order with %v", a, Number(a), b)
		}
	}
}

// Package fdtest draws random degrees for property tests.
package fdtest

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"bfdverify/fd"
)

// Main runs a package's tests with a fixed seed, unless -rapid.seed gives one.
func Main(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

// Degree parses a degree that is known to be valid.
func Degree(s string) fd.Degree {
	d, err := fd.Parse(s)
	if err != nil {
		panic(err)
	}
	return d
}

// Value parses a value that is known to be valid.
func Value(s string) fd.Value { return Degree(s).Cuts()[0].Lo }

// A Kind is a family of degrees.
type Kind int

// The kinds, each of which includes those before it.
const (
	Crisp Kind = iota
	Type1
	Interval
	General
	Sloped
)

// Degrees draws degrees of a kind over a few values and levels.
func Degrees(kind Kind) *rapid.Generator[fd.Degree] {
	if kind == Crisp {
		return rapid.SampledFrom([]fd.Degree{fd.One(), {}})
	}
	if kind == Sloped {
		return rapid.OneOf(trapezoids(), trapezoids(), trapezoids(), Degrees(General))
	}
	var values []fd.Value
	for _, s := range []string{"1", "0.9", "0.675", "0.3", "0.30000000000000004", "0"} {
		values = append(values, Value(s))
	}
	return rapid.Custom(func(t *rapid.T) fd.Degree {
		if kind == Type1 {
			return fd.Point(rapid.SampledFrom(values).Draw(t, "value"))
		}
		levels := []string{"1"}
		if kind == General {
			levels = rapid.SampledFrom([][]string{{"0.5", "1"}, {"0.25", "1"}, {"0.25", "0.5", "1"}, {"1"}}).Draw(t, "levels")
		}
		ends := rapid.SliceOfN(rapid.SampledFrom(values), 2*len(levels), 2*len(levels)).Draw(t, "ends")
		slices.SortFunc(ends, fd.Value.Compare)
		var cuts []fd.Cut
		for i, level := range levels {
			cuts = append(cuts, fd.Cut{Level: Value(level), Lo: ends[i], Hi: ends[len(ends)-1-i]})
		}
		d, err := fd.FromCuts(cuts)
		if err != nil {
			t.Fatal(err)
		}
		return d
	})
}

// trapezoids draws shapes that often cross, and often at levels with no decimal form.
func trapezoids() *rapid.Generator[fd.Degree] {
	return rapid.Custom(func(t *rapid.T) fd.Degree {
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "corners"), 0))
		corners := []int{r.IntN(11), r.IntN(11), r.IntN(11), r.IntN(11)}
		slices.Sort(corners)
		if r.IntN(2) == 0 {
			corners[2] = corners[1]
		}
		return Degree(fmt.Sprintf("trap(%de-1,%de-1,%de-1,%de-1)", corners[0], corners[1], corners[2], corners[3]))
	})
}

package fd

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestEqualStepsAgreeWithFractions(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 300 {
		places := []int{1, 3, 9, 10}[r.IntN(4)]
		whole := int64(1)
		for range places {
			whole *= 10
		}
		c := []int64{r.Int64N(whole + 1), r.Int64N(whole + 1), r.Int64N(whole + 1), r.Int64N(whole + 1)}
		slices.Sort(c)
		d, err := Parse(fmt.Sprintf("trap(%[2]de-%[1]d,%[3]de-%[1]d,%[4]de-%[1]d,%[5]de-%[1]d)", places, c[0], c[1], c[2], c[3]))
		if err != nil {
			t.Fatal(err)
		}
		for _, n := range []int{1, 3, 8, 25} {
			got, want := equalSteps(d.Shape(), n), steppedAt(d.Shape(), equalLevels(n))
			if got != want {
				t.Fatalf("%v in %d steps is %v, want %v", d, n, got, want)
			}
		}
	}
}

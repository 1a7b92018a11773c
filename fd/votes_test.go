package fd_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"bfdverify/fd"
)

// TestScaledVotes counts the votes at every tenth, where all their ends lie.
func TestScaledVotes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		var written []string
		counts := make([]int, 11)
		for range 1 + random.IntN(7) {
			lo := random.IntN(11)
			hi := min(lo+random.IntN(6), 10)
			written = append(written, fmt.Sprintf("[%de-1,%de-1]", lo, hi))
			for x := lo; x <= hi; x++ {
				counts[x]++
			}
		}
		list, most := "("+strings.Join(written, ", ")+")", slices.Max(counts)
		d, err := fd.Parse("scaled" + list)
		if err != nil {
			t.Fatal(err)
		}
		for x := range counts {
			want := float64(min(slices.Max(counts[:x+1]), slices.Max(counts[x:]))) / float64(most)
			got, u := 0.0, float64(x)/10
			for _, c := range d.Cuts() {
				if c.Lo.Float64() <= u && u <= c.Hi.Float64() {
					got = c.Level.Float64()
				}
			}
			if math.Abs(got-want) > 1e-6 {
				t.Fatalf("scaled%s is %v at %v, want %v", list, got, u, want)
			}
		}
		plain, err := fd.Parse("votes" + list)
		if most == len(written) && (err != nil || plain != d) {
			t.Fatalf("votes%s is %v, %v; want %v", list, plain, err, d)
		}
		if most < len(written) && !strings.Contains(fmt.Sprint(err), "scaled(...)") {
			t.Fatalf("votes%s gives %v, %v", list, plain, err)
		}
	}
}

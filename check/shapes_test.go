package check_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"bfdverify/check"
	"bfdverify/format"
	"bfdverify/model"
)

// nearlyTiedShapes returns a model whose shapes ascend but for one corner here and there,
// so that its verdicts hang on a few levels.
func nearlyTiedShapes(r *rand.Rand) string {
	shape := func(rank int) string {
		corners := []int{rank * 10, rank*10 + 15, rank*10 + 25, rank*10 + 40}
		corners[r.IntN(4)] += r.IntN(3) * (r.IntN(13) - 6) * min(rank, 1)
		slices.Sort(corners)
		if r.IntN(8) == 0 {
			return fmt.Sprintf("0.%d/[%de-2,%de-2]+1/[%de-2,%de-2]", 1+r.IntN(9), max(corners[0], 0), corners[3], corners[1], corners[2])
		}
		return fmt.Sprintf("trap(%de-2,%de-2,%de-2,%de-2)", max(corners[0], 0), corners[1], corners[2], corners[3])
	}
	var b strings.Builder
	fmt.Fprintf(&b, "event a\nevent u uncontrollable %s\n", shape(1))
	for i, role := range []string{"plant", "spec"} {
		fmt.Fprintf(&b, "%s A\nstates p q\ninitial p\nmarked [%s %s]\n", role, shape(1), shape(4-i))
		fmt.Fprintf(&b, "matrix a [0 %s; %s 0]\nmatrix u [0 %s; 0 0]\nend\n", shape(3-i), shape(3-i), shape(3-i))
	}
	return b.String()
}

func verdictsOf(t *testing.T, src string) (verdicts []check.Verdict) {
	f, err := format.Read("m.bfd", []byte(src), format.Options{})
	if err != nil || f.Unmodelled.Approximate != "" {
		t.Fatalf("%v, or not exact:\n%s", err, src)
	}
	properties := []model.Property{model.Controllable, model.Contained, model.MarkedContained, model.Closed, model.Nonblocking}
	result, err := check.Run(t.Context(), f.Model, check.Options{Properties: properties, Engine: check.Pairs})
	if err != nil {
		t.Fatal(err)
	}
	for _, o := range result.Outcomes {
		verdicts = append(verdicts, o.Verdict)
	}
	return verdicts
}

func TestExactShapesAgreeWithManyLevels(t *testing.T) {
	misled := 0
	for seed := range uint64(60) {
		src := nearlyTiedShapes(rand.New(rand.NewPCG(seed, 2)))
		exact, many := verdictsOf(t, src), verdictsOf(t, "levels 1000\n"+src)
		if !slices.Equal(exact, many) {
			t.Errorf("the verdicts are %v, but at 1000 levels %v:\n%s", exact, many, src)
		}
		if !slices.Equal(exact, verdictsOf(t, "levels 8\n"+src)) {
			misled++
		}
	}
	if misled == 0 {
		t.Error("8 levels decide every model, so they test nothing")
	}
	t.Logf("8 levels mislead on %d models", misled)
}

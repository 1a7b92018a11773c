package record_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"bfdverify/fd"
	"bfdverify/internal/property"
	"bfdverify/internal/result/record"
	"bfdverify/internal/testkit/fdtest"
	"bfdverify/model"
)

// randomDegree returns a triangle or a staircase, or a meet or join of such. Their numbers are
// close, so that many differ only between the eighths.
func randomDegree(random *rand.Rand, depth int) fd.Degree {
	v := []int{random.IntN(12), random.IntN(12), random.IntN(12)}
	slices.Sort(v)
	switch kind := random.IntN(3 + depth); kind {
	case 0:
		return fdtest.Degree(fmt.Sprintf("0.03/0.%02d+1/0.%02d", v[0], v[2]+1))
	case 1, 2:
		return fdtest.Degree(fmt.Sprintf("tri(0.%02d,0.%02d,0.%02d)", v[0], v[1], 8*v[2]))
	case 3:
		return randomDegree(random, depth-1).Meet(randomDegree(random, depth-1))
	}
	return randomDegree(random, depth-1).Join(randomDegree(random, depth-1))
}

func TestStepsCompareAsTheShapesDo(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	sets := [][]fd.Degree{
		{fdtest.Degree("poly(1/3:1)"), fdtest.Degree("0.33333333333333333333"), fdtest.Degree("0.33333333333333333334")},
		{fdtest.Degree("poly(0:1,0:0.01,0.5:0)"), {}},
	}
	for range 200 {
		sets = append(sets, []fd.Degree{randomDegree(random, 2), randomDegree(random, 2), randomDegree(random, 2), randomDegree(random, 0)})
	}
	for _, exact := range sets {
		steps := record.InSteps(exact...)
		for i, a := range exact {
			if steps[i].IsSloped() || !a.IsSloped() && steps[i] != a {
				t.Fatalf("%v is shown as %v", a, steps[i])
			}
			for j, b := range exact {
				if a.Leq(b) != steps[i].Leq(steps[j]) {
					t.Fatalf("%v ⊑ %v is %t, but not so of %v and %v", a, b, a.Leq(b), steps[i], steps[j])
				}
			}
		}
	}
}

// slopedResult has many degrees in its details, and names that look like shapes.
func slopedResult(t *testing.T) *record.Result {
	const name = "tri(0.1,0.2,0.3)"
	w := &record.Witness{Violation: record.Violation{String: []string{name}, Left: fdtest.Degree("0.11"), Right: fdtest.Degree(name)}}
	random := rand.New(rand.NewPCG(3, 4))
	for range 40 {
		w.Steps = append(w.Steps, record.Step{Left: randomDegree(random, 2), Right: new(randomDegree(random, 2))})
	}
	p, err := property.Lookup(model.Contained)
	if err != nil {
		t.Fatal(err)
	}
	r := &record.Result{Path: name, Verdict: record.Fails, Engine: "cuts"}
	r.Properties.Add(p, record.Outcome{Verdict: record.Fails, Witness: w})
	return r
}

func TestSlopedResultsReadBackExactly(t *testing.T) {
	r := slopedResult(t)
	data := r.AppendJSON(nil)
	back, err := record.ParseResult(data)
	if err != nil || !reflect.DeepEqual(back, slopedResult(t)) || !reflect.DeepEqual(r, back) {
		t.Fatalf("%s read back as %+v, %v", data, back, err)
	}
	fields, _, _ := strings.Cut(string(data), `,"exact":`)
	if strings.Count(fields, "(") != 2 {
		t.Errorf("only the path and the event may look like shapes in %s", fields)
	}
	var stepped struct{ Properties record.Properties }
	if err := json.Unmarshal(data, &stepped); err != nil {
		t.Fatal(err)
	}
	exact := r.Properties.Get(model.Contained).Witness.Steps
	for i, s := range stepped.Properties.Get(model.Contained).Witness.Steps {
		if s.Left.Leq(*s.Right) != exact[i].Left.Leq(*exact[i].Right) {
			t.Errorf("the steps of %v and %v compare otherwise", exact[i].Left, exact[i].Right)
		}
	}
}

func TestDetailsDoNotChangeTheLine(t *testing.T) {
	r := slopedResult(t)
	with := r.AppendLine(nil)
	r.Properties.Get(model.Contained).Witness.Steps = nil
	without := r.AppendLine(nil)
	if !bytes.Equal(with, without) {
		t.Errorf("got  %s\nwant %s", with, without)
	}
}

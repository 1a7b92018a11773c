package verify_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"bfdverify/fd"
	"bfdverify/format"
	"bfdverify/model"
	"bfdverify/verify"
)

// The paper's Example 2 is not controllable, as its expect line says.
func ExamplePath() {
	result := verify.Path(context.Background(), "../corpus/paper/example2.bfd", verify.Options{})
	if result.Err != nil {
		log.Fatal(result.Err)
	}
	for _, o := range result.Outcomes {
		fmt.Println(o.Property, o.Verdict)
		if o.Witness != nil {
			fmt.Println("  after", result.Model.EventNames(o.Witness.String))
		}
	}
	fmt.Println("as expected:", result.AsExpected())
	// Output:
	// controllable fails
	//   after [s1]
	// contained holds
	// as expected: true
}

// A file with a plant alone holds, with a caveat.
func ExampleFile() {
	file, err := format.ReadFile("../corpus/formats/kiln.gen", format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result := verify.File(context.Background(), file, verify.Options{})
	fmt.Println(result.Verdict)
	for _, c := range result.Caveats {
		fmt.Println("caveat:", c.Kind)
	}
	// Output:
	// holds
	// caveat: no-spec
}

// A machine that breaks never returns to its marked state.
func ExampleModel() {
	const idle, broken = 0, 1
	m := &model.Model{
		Events: []model.Event{{Name: "break", Uncontrollable: fd.One()}},
		Automata: []*model.Automaton{{
			Name:     "machine",
			Role:     model.Plant,
			States:   []string{"idle", "broken"},
			Alphabet: []int32{0},
			Initial:  []model.Weight{{State: idle, Degree: fd.One()}},
			Marked:   []model.Weight{{State: idle, Degree: fd.One()}},
			Edges:    []model.Edge{{From: idle, Event: 0, To: broken, Degree: fd.One()}},
		}},
	}
	result := verify.Model(context.Background(), m, verify.Options{Properties: []model.Property{model.Nonblocking}})
	if result.Err != nil {
		log.Fatal(result.Err)
	}
	fmt.Println(result.Verdict, "after", m.EventNames(result.Outcomes[0].Witness.String))
	// Output: fails after [break]
}

// Results come as they are ready, so this sorts them.
func ExampleAll() {
	var lines []string
	for result, err := range verify.All(context.Background(), []string{"../corpus/paper"}, verify.Options{}) {
		if err != nil {
			log.Fatal(err)
		}
		lines = append(lines, fmt.Sprint(result.Verdict, " with ", len(result.Caveats), " caveats"))
	}
	slices.Sort(lines)
	for _, line := range lines {
		fmt.Println(line)
	}
	// Output:
	// fails with 0 caveats
	// fails with 0 caveats
	// holds with 0 caveats
	// holds with 2 caveats
}

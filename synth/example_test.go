package synth_test

import (
	"context"
	"fmt"
	"log"

	"bfdverify/explore"
	"bfdverify/format"
	"bfdverify/synth"
)

// The paper's Example 2 is not controllable. Its supremal sublanguage is too
// low for any supervisor, but its infimal superlanguage can be enforced.
func Example() {
	file, err := format.ReadFile("../corpus/paper/example2.bfd", format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	ctx, m := context.Background(), file.Model
	up, err := synth.Supremal(ctx, m, synth.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("K↑(ε) =", up.AtEmpty)

	down, err := synth.Infimal(ctx, m, synth.Options{})
	if err != nil {
		log.Fatal(err)
	}
	first := down.Changes[0]
	fmt.Println("K↓ raises", m.EventNames(first.String), "to", first.After)

	supervisor, err := synth.NewSupervisor(ctx, down.Model, explore.Limits{})
	if err != nil {
		log.Fatal(err)
	}
	state := supervisor.Next(0, m.EventIndex("s1"))
	fmt.Println("after s1, s2 is enabled to", supervisor.Enabled(state, m.EventIndex("s2")))
	// Output:
	// K↑(ε) = 1/0.3+0.7/0.6
	// K↓ raises [s1 s1] to 1/0.6+0.6/0.9
	// after s1, s2 is enabled to 1/0.9+0.8/1
}

// A supervisor achieves the specification as it is written. Its caveats tell where that may
// not be what was meant.
func ExampleSupervisor_Caveats() {
	const source = `bfd 1
event heat
plant Oven
  states cold hot
  initial cold
  edge cold heat hot 0.8
end
`
	file, err := format.Read("oven.bfd", []byte(source), format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	supervisor, err := synth.NewSupervisor(context.Background(), file.Model, explore.Limits{})
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range supervisor.Caveats() {
		fmt.Println(c.Kind)
	}
	// Output: no-spec
}

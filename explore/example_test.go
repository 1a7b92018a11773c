package explore_test

import (
	"context"
	"fmt"
	"log"

	"bfdverify/explore"
	"bfdverify/format"
)

// The strings of the paper's Table III, with the degree of each in the plant.
func ExamplePairs() {
	file, err := format.ReadFile("../corpus/paper/example2.bfd", format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for pair, err := range explore.Pairs(context.Background(), file.Model, explore.Limits{}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(file.Model.EventNames(pair.String), pair.State.Languages().Plant)
	}
	// Output:
	// [] 1/1
	// [s1] 1/0.9+0.8/1
	// [s2] 1/0.6+0.6/0.9
	// [s1 s1] 1/0.6+0.6/0.9
	// [s1 s2] 1/0.9+0.8/1
	// [s1 s2 s2] 1/0.6+0.6/0.9
	// [s1 s2 s2 s1] 1/0.6+0.6/0.9
}

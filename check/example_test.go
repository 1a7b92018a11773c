package check_test

import (
	"context"
	"fmt"
	"log"

	"bfdverify/check"
	"bfdverify/format"
	"bfdverify/model"
)

func example2() *model.Model {
	file, err := format.ReadFile("../corpus/paper/example2.bfd", format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	return file.Model
}

func ExampleRun() {
	m := example2()
	result, err := check.Run(context.Background(), m, check.Options{Properties: []model.Property{model.Controllable}})
	if err != nil {
		log.Fatal(err)
	}
	w := result.Outcomes[0].Witness
	fmt.Println(result.Verdict(), "after", m.EventNames(w.String), "on", m.Events[w.Event].Name)
	fmt.Println(w.Left, "is not below", w.Right)
	// Output:
	// fails after [s1] on s1
	// 1/0.6+0.6/0.9 is not below 1/0.3+0.7/0.6
}

func ExampleViolators() {
	m := example2()
	for w, err := range check.Violators(context.Background(), m, check.Options{}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(w.Property, m.EventNames(w.String), m.Events[w.Event].Name)
	}
	// Output:
	// controllable [s1] s1
	// controllable [s1 s2 s2 s1] s1
}

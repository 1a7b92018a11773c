package format_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"bfdverify/format"
)

func Example() {
	f, err := format.Read("lamp.bfd", []byte(`
event press
plant lamp
  states off on
  initial off
  matrix press
    0, [0.8, 0.9]
    1, 0
end`), format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if err := format.Write(os.Stdout, "-", f.Model, format.WriteOptions{Comment: "A lamp."}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// # A lamp.
	// bfd 1
	//
	// event press
	//
	// plant lamp
	//   states off on
	//   alphabet press
	//   initial off
	//   edge off press on [0.8,0.9]
	//   edge on press off
	// end
}

func ExampleError() {
	_, err := format.Read("lamp.bfd", []byte("plant lamp\n  states off on\n  initial Off\nend\n"), format.Options{})
	fmt.Println(err)
	// Output: lamp.bfd:3:11: unknown state "Off" in plant "lamp"; did you mean "off"?
}

// A fuzzy model goes into a crisp format at a cut.
func ExampleCut() {
	file, err := format.Read("m.json", []byte(`{
		"epsilon": "computed", "events": ["go"],
		"automata": [{"name": "G", "role": "plant", "states": ["p", "q"], "initial": "p",
			"matrices": {"go": [[0.2, [0.4, 0.9]], [0, 0]]}}]}`), format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	cut, err := format.ParseCut("upper:0.8")
	if err != nil {
		log.Fatal(err)
	}
	var fsm strings.Builder
	if err := format.Write(&fsm, "m.fsm", file.Model, format.WriteOptions{Cut: &cut}); err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Fields(fsm.String()))
	// Output: [2 p 1 1 go q c o q 1 0]
}

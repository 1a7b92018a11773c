package automaton_test

import (
	"reflect"
	"testing"

	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/testkit/modeltest"
)

// Counters of one bit push the other factors across the end of a tuple's first word. More
// than one for each event only repeat the others, so they change nothing in the product.
func TestProductIsTheSameAcrossWords(t *testing.T) {
	for seed := range 20 {
		m := modeltest.Models().Example(seed)
		product := func(bits int) *automaton.Automaton {
			packed, err := automaton.New(modeltest.PadBits(m, bits))
			if err != nil {
				t.Fatal(err)
			}
			account := budget.NewMeter(t.Context(), budget.Limits{}).Open()
			defer account.Close()
			p, err := automaton.Composition{Table: packed.Table, Factors: packed.Plants, Alphabet: packed.AllEvents()}.Build(&account)
			if err != nil {
				t.Fatal(err)
			}
			return p.Automaton
		}
		want := product(len(m.Events))
		for bits := 58; bits <= 66; bits++ {
			if !reflect.DeepEqual(product(bits), want) {
				t.Fatalf("the product differs after %d bits\n%s", bits, modeltest.Show(m))
			}
		}
	}
}

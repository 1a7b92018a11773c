package paste_test

import (
	"strings"
	"testing"

	"bfdverify/format"
	"bfdverify/internal/testkit/formattest"
	"bfdverify/model"
)

func published(t *testing.T, name string) *model.Model {
	f, err := format.ReadFile("../../../corpus/literature/"+name+".bfd", format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return f.Model
}

// fuzzyState returns the vector that a string leads to, by reading each state as the only marked one.
func fuzzyState(m *model.Model, events string) string {
	plant := *m.Automata[0]
	probe := *m
	probe.Automata = []*model.Automaton{&plant}
	var degrees []string
	for q := range plant.States {
		plant.AllMarked, plant.Marked = false, []model.Weight{{State: int32(q), Degree: formattest.Degree("1")}}
		degrees = append(degrees, languagesAt(&probe, events).PlantMarked.Short())
	}
	return strings.Join(degrees, " ")
}

func TestPublishedBehaviourMatrix(t *testing.T) {
	letters := []string{"a1", "a2", "a3", "a4"}
	words := append([]string{""}, letters...)
	for _, first := range letters {
		for _, second := range letters {
			words = append(words, first+" "+second)
		}
	}
	for state, want := range map[string]string{
		"1": "1 0.6 0 0.4 0.3 0.6 0.2 0.4 0.3 0 0 0 0 0.4 0.1 0.4 0.3 0.3 0.2 0.3 0.3",
		"2": "1 0.6 0 0.4 0.3 0.6 0.2 0.4 0.3 0 0 0 0 0.4 0.1 0.4 0.3 0.3 0.2 0.3 0.3",
		"3": "1 0.2 0.2 0 0.1 0.2 0.2 0.2 0.2 0.2 0.1 0.2 0.2 0 0 0 0 0.1 0.1 0.1 0.1",
	} {
		m := published(t, "peeva-zahariev-2008-state"+state)
		var row []string
		for _, word := range words {
			row = append(row, languagesAt(m, word).Plant.Short())
		}
		if got := strings.Join(row, " "); got != want {
			t.Errorf("row %s:\n got %s\nwant %s", state, got, want)
		}
	}
}

func TestPublishedStatesAndAcceptance(t *testing.T) {
	acceptor, system := published(t, "jasek-2018-acceptance"), published(t, "zahariev-2013-composition")
	for s, want := range map[string]string{"": "1 0.1 0", "a": "1 0.8 0", "a b": "0.9 0 0.8", "a b a": "0.9 0.8 0"} {
		if got := fuzzyState(acceptor, s); got != want {
			t.Errorf("the state after %q is %s, want %s", s, got, want)
		}
	}
	for s, want := range map[string]string{"a b a": "0.8", "a a b b b": "0.6", "b a": "0.8"} {
		if got := languagesAt(acceptor, s).PlantMarked.Short(); got != want {
			t.Errorf("Lm(%s) is %s, want %s", s, got, want)
		}
	}
	for _, solution := range []string{"greatest", "low1", "low2", "low3"} {
		if got := fuzzyState(system, solution+" A"); got != "0.9 0.9 0.7 0.7 0.5 0" {
			t.Errorf("the product of %s is %s", solution, got)
		}
	}
}

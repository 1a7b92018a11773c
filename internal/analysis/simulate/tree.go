package simulate

import (
	"fmt"

	"bfdverify/fd"
	"bfdverify/internal/result/record"
	"bfdverify/model"
)

// Tree returns the start of the computing tree of a model without guards. Its cost is bounded by
// the number of vertices that it may have.
func Tree(m *model.Model, maxVertices int) *record.Tree {
	t := new(record.Tree)
	var states []model.State // by pair
	numbers := map[string]int{}
	add := func(s model.State) (vertex int) {
		vertex = len(t.Vertices)
		key := pairKey(m, s)
		pair, seen := numbers[key]
		if !seen {
			pair = len(states)
			numbers[key] = pair
			states = append(states, s)
			t.Inner = append(t.Inner, vertex)
		}
		t.Vertices = append(t.Vertices, record.Vertex{Pair: pair})
		return vertex
	}
	add(m.Start())
	for pair := 0; pair < len(states); pair++ {
		parent := t.Inner[pair]
		for e := range int32(len(m.Events)) {
			if len(t.Vertices) >= maxVertices {
				return t
			}
			child := add(states[pair].Step(e))
			t.Vertices[parent].Children = append(t.Vertices[parent].Children, child)
		}
	}
	t.Complete = true
	return t
}

// pairKey is equal for two states when their vectors of G and of R are. Those
// are tensor products, which are equal when their factors are, once each is met
// with the height of the whole.
func pairKey(m *model.Model, s model.State) string {
	plant, spec := fd.One(), fd.One()
	for i, a := range m.Automata {
		height, _ := s.Degrees(i)
		if a.Role == model.Plant {
			plant = plant.Meet(height)
		} else {
			spec = spec.Meet(height)
		}
	}
	if m.Composed() {
		spec = spec.Meet(plant)
	}
	var key []byte
	for i, a := range m.Automata {
		height := spec
		if a.Role == model.Plant {
			height = plant
		}
		for _, w := range s.Vector(i) {
			d := w.Degree.Meet(height)
			if !d.IsZero() {
				key = fmt.Appendln(key, i, w.State, d)
			}
		}
	}
	return string(key)
}

package reshape

import (
	"cmp"
	"fmt"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/format/parsed"
	"bfdverify/model"
)

// The limits of a product.
const (
	maxStates = 1 << 22
	maxEdges  = 1 << 24
)

// Side returns the model whose one plant has the languages of m's G, or with
// spec those of its R. It takes part in every event, looping on those that the
// side ignores. It gives up when stopped returns an error.
func Side(m *model.Model, spec bool, stopped func() error) (*model.Model, error) {
	withPlants := !spec || m.Composed()
	factors := slices.DeleteFunc(slices.Clone(m.Automata), func(a *model.Automaton) bool {
		return a.Role == model.Plant && !withPlants || a.Role != model.Plant && !spec
	})
	a := *factors[0]
	for _, b := range factors[1:] {
		var err error
		if a, err = product(&a, b, stopped); err != nil {
			return nil, err
		}
		if a.Name = "G"; spec {
			a.Name = "R"
		}
	}
	if ignored := len(m.Events) - len(a.Alphabet); ignored*len(a.States) > maxEdges {
		return nil, errTooLarge()
	}
	a.Edges = slices.Clip(a.Edges)
	for e := range int32(len(m.Events)) {
		if !a.Has(e) {
			for q := range int32(len(a.States)) {
				a.Edges = append(a.Edges, model.Edge{From: q, Event: e, To: q, Degree: fd.One()})
			}
		}
	}
	a.Role, a.Alphabet = model.Plant, parsed.Upto(len(m.Events))
	return &model.Model{Events: m.Events, Automata: []*model.Automaton{&a}, Epsilon: m.Epsilon}, nil
}

func errTooLarge() error {
	return fmt.Errorf("the composition is too large to write: the limits are %d states and %d edges", maxStates, maxEdges)
}

// A factor is an automaton with its edges by source.
type factor struct {
	edges  []model.Edge
	starts []int // by state, and one more
	marked []fd.Degree
}

func newFactor(a *model.Automaton) factor {
	f := factor{parsed.TidyEdges(a.Edges), make([]int, len(a.States)+1), parsed.Marking(a)}
	for _, e := range f.edges {
		f.starts[e.From+1]++
	}
	for q := range a.States {
		f.starts[q+1] += f.starts[q]
	}
	return f
}

func (f factor) from(state int32) []model.Edge { return f.edges[f.starts[state]:f.starts[state+1]] }

// product returns the reachable part of the parallel composition of a and b.
func product(a, b *model.Automaton, stopped func() error) (model.Automaton, error) {
	p := model.Automaton{
		Alphabet:  slices.Compact(slices.Sorted(slices.Values(slices.Concat(a.Alphabet, b.Alphabet)))),
		AllMarked: a.AllMarked && b.AllMarked,
	}
	left, right := newFactor(a), newFactor(b)
	var pairs [][2]int32
	numbers := map[[2]int32]int32{}
	state := func(x, y int32) int32 {
		n, ok := numbers[[2]int32{x, y}]
		if !ok {
			n, pairs = int32(len(pairs)), append(pairs, [2]int32{x, y})
			numbers[pairs[n]], p.States = n, append(p.States, a.States[x]+"|"+b.States[y])
			if d := left.marked[x].Meet(right.marked[y]); !p.AllMarked && !d.IsZero() {
				p.Marked = append(p.Marked, model.Weight{State: n, Degree: d})
			}
		}
		return n
	}
	if len(a.Initial)*len(b.Initial) > maxStates {
		return p, errTooLarge()
	}
	for _, x := range a.Initial {
		for _, y := range b.Initial {
			p.Initial = append(p.Initial, model.Weight{State: state(x.State, y.State), Degree: x.Degree.Meet(y.Degree)})
		}
	}
	for q := int32(0); int(q) < len(pairs); q++ {
		if err := stopped(); err != nil {
			return p, err
		}
		x, y := pairs[q][0], pairs[q][1]
		add := func(event, x, y int32, d fd.Degree) {
			p.Edges = append(p.Edges, model.Edge{From: q, Event: event, To: state(x, y), Degree: d})
		}
		partners := right.from(y)
		for _, e := range partners {
			if !a.Has(e.Event) {
				add(e.Event, x, e.To, e.Degree)
			}
		}
		for _, e := range left.from(x) {
			if !b.Has(e.Event) {
				add(e.Event, e.To, y, e.Degree)
			}
			i, _ := slices.BinarySearchFunc(partners, e.Event, func(f model.Edge, event int32) int { return cmp.Compare(f.Event, event) })
			for ; i < len(partners) && partners[i].Event == e.Event && len(p.Edges) <= maxEdges; i++ {
				add(e.Event, e.To, partners[i].To, e.Degree.Meet(partners[i].Degree))
			}
		}
		if len(pairs) > maxStates || len(p.Edges) > maxEdges {
			return p, errTooLarge()
		}
	}
	return p, nil
}

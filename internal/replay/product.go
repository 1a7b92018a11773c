package replay

// An automaton is the product of some factors if its states stand for distinct tuples
// of theirs, and every initial degree, marking and edge is the meet of theirs. Since
// no tuple with a degree above 0 may be missing, a string then leads to the tensor
// product of the factors' vectors, and the languages are the meets of theirs (the
// paper's Lemma 1). This file works each entry out afresh from the factors.

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/limit/budget"
	"bfdverify/model"
)

// ConfirmProduct returns an error unless flat has, under epsilon computed, the
// languages of the R of m, by being the reachable product of its factors. For each
// state in turn, tuples holds one state of each factor, in the model's order. States
// after those have no edges, and so bear only on the empty string. Both m and flat
// must be valid.
func ConfirmProduct(meter *budget.Meter, m *model.Model, flat *model.Automaton, tuples []int32) error {
	p := &productCheck{closure: newClosure(m), model: m, flat: flat, tuples: tuples, meetTable: meetTable{}, account: meter.Open()}
	defer p.account.Close()
	for _, step := range []func() error{p.numberTuples, p.confirmInitial, p.confirmMarked, p.confirmEdges, p.confirmEmptyString} {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

type productCheck struct {
	*closure // for its factors
	model    *model.Model
	flat     *model.Automaton
	tuples   []int32
	states   int32            // that have a tuple
	numbers  map[string]int32 // by tuple
	meetTable
	account budget.Account

	tuple []byte       // being worked on
	want  []model.Edge // that the factors give it
}

func (p *productCheck) load(q int32) {
	for i := range p.factors {
		setState(p.tuple, i, p.tuples[int(q)*len(p.factors)+i])
	}
}

// A meetTable remembers meets. A product has many entries, and few distinct degrees.
type meetTable map[[2]fd.Degree]fd.Degree

func (t meetTable) meet(d, e fd.Degree) fd.Degree {
	if d == fd.One() {
		return e
	}
	both := [2]fd.Degree{d, e}
	meet, known := t[both]
	if !known {
		meet = d.Meet(e)
		t[both] = meet
	}
	return meet
}

func (t meetTable) size() int64 { return 96 * int64(len(t)) }

func (p *productCheck) charge() error {
	return p.account.Use(int(p.states), int64(p.states)*int64(80+4*len(p.factors))+p.meetTable.size())
}

func (p *productCheck) numberTuples() error {
	width := len(p.factors)
	if len(p.tuples)%width != 0 || len(p.tuples)/width > len(p.flat.States) {
		return errors.New("the tuples do not fit its states")
	}
	for i, q := range p.tuples {
		if q < 0 || int(q) >= len(p.factors[i%width].edges) {
			return fmt.Errorf("state %d stands for no tuple", i/width)
		}
	}
	p.states = int32(len(p.tuples) / width)
	p.tuple = make([]byte, 4*width)
	if err := p.charge(); err != nil {
		return err
	}
	p.numbers = make(map[string]int32, p.states)
	for q := range p.states {
		p.load(q)
		p.numbers[string(p.tuple)] = q
	}
	if len(p.numbers) != int(p.states) {
		return errors.New("two states stand for one tuple")
	}
	return nil
}

// byState returns the degrees that weights give the states of flat.
func (p *productCheck) byState(weights []model.Weight) []fd.Degree {
	degrees := make([]fd.Degree, len(p.flat.States))
	for _, w := range weights {
		degrees[w.State] = degrees[w.State].Join(w.Degree)
	}
	return degrees
}

// add wants an edge on an event to the current tuple.
func (p *productCheck) add(event int32, d fd.Degree) error {
	to, known := p.numbers[string(p.tuple)]
	if !known {
		return errors.New("a reachable tuple has no state")
	}
	p.want = append(p.want, model.Edge{Event: event, To: to, Degree: d})
	return nil
}

// addInitial wants an edge to each initial tuple, choosing the states of the factors from i on.
func (p *productCheck) addInitial(start model.State, i int, d fd.Degree) error {
	if d.IsZero() {
		return nil
	}
	if i == len(p.factors) {
		return p.add(0, d)
	}
	for _, w := range start.Vector(p.factors[i].index) {
		setState(p.tuple, i, w.State)
		if err := p.addInitial(start, i+1, p.meet(d, w.Degree)); err != nil {
			return err
		}
	}
	return nil
}

func (p *productCheck) confirmInitial() error {
	if err := p.addInitial(p.model.Start(), 0, fd.One()); err != nil {
		return err
	}
	want := make([]fd.Degree, p.states)
	for _, e := range p.want {
		want[e.To] = e.Degree
	}
	if !slices.Equal(p.byState(p.flat.Initial)[:p.states], want) {
		return errors.New("the initial degrees differ")
	}
	return nil
}

func (p *productCheck) confirmMarked() error {
	marked := p.byState(p.flat.Marked)
	for q := range p.states {
		p.load(q)
		got := marked[q]
		want := fd.One()
		if p.flat.AllMarked {
			got = fd.One()
		}
		for i, f := range p.factors {
			want = p.meet(want, f.marked[stateOf(p.tuple, i)])
		}
		if got != want {
			return fmt.Errorf("state %d is marked to %v, not %v", q, got, want)
		}
	}
	return nil
}

// addMoves wants an edge to each successor of the current tuple, and leaves it as it was.
func (p *productCheck) addMoves(event int32, participants []int, d fd.Degree) error {
	if d.IsZero() {
		return nil
	}
	if len(participants) == 0 {
		return p.add(event, d)
	}
	i := participants[0]
	from := stateOf(p.tuple, i)
	for _, e := range p.factors[i].edges[from] {
		if e.Event != event {
			continue
		}
		setState(p.tuple, i, e.To)
		if err := p.addMoves(event, participants[1:], p.meet(d, e.Degree)); err != nil {
			return err
		}
	}
	setState(p.tuple, i, from)
	return nil
}

func (p *productCheck) confirmEdges() error {
	for event, participants := range p.participants {
		if participants != nil && !p.flat.Has(int32(event)) {
			return errors.New("it ignores an event")
		}
	}
	edges := p.flat.Edges
	if !slices.IsSortedFunc(edges, func(a, b model.Edge) int { return cmp.Compare(a.From, b.From) }) {
		edges = slices.SortedFunc(slices.Values(edges), model.CompareEdges)
	}
	var got []model.Edge
	for q := range p.states {
		got, p.want = got[:0], p.want[:0]
		for ; len(edges) > 0 && edges[0].From == q; edges = edges[1:] {
			got = append(got, model.Edge{Event: edges[0].Event, To: edges[0].To, Degree: edges[0].Degree})
		}
		p.load(q)
		for _, event := range p.flat.Alphabet {
			if err := p.addMoves(event, p.participants[event], fd.One()); err != nil {
				return err
			}
		}
		if !slices.Equal(entries(got), entries(p.want)) {
			return fmt.Errorf("the edges from state %d differ", q)
		}
		if q%1024 == 1023 {
			if err := p.charge(); err != nil {
				return err
			}
		}
	}
	if len(edges) > 0 {
		return fmt.Errorf("state %d has an edge but no tuple", edges[0].From)
	}
	return nil
}

// entries sorts edges, joins repeats and drops zeros, in place.
func entries(edges []model.Edge) []model.Edge {
	slices.SortFunc(edges, model.CompareEdges)
	kept := edges[:0]
	for _, e := range edges {
		last := len(kept) - 1
		if last >= 0 && model.CompareEdges(kept[last], e) == 0 {
			kept[last].Degree = kept[last].Degree.Join(e.Degree)
		} else if !e.Degree.IsZero() {
			kept = append(kept, e)
		}
	}
	return kept
}

func (p *productCheck) confirmEmptyString() error {
	withoutEdges := *p.flat
	withoutEdges.Edges = nil
	generated, marked := (&model.Model{Automata: []*model.Automaton{&withoutEdges}}).Start().Degrees(0)
	want := p.model.Start().Languages()
	if generated != want.Spec || marked != want.SpecMarked {
		return errors.New("the degrees of the empty string differ")
	}
	return nil
}

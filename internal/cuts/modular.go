package cuts

// A question about many automata is put to a few of them. Leaving a factor out
// of the left side only adds strings to it, so a property that holds for some
// factors holds for all. A violation is tried on the factors left out: if all
// accept it, it is real, and otherwise one that rejects it joins and the
// question is asked again. A shortest violation for some factors that all
// accept is a shortest one for all.

import (
	"errors"
	"slices"

	"bfdverify/internal/budget"
	"bfdverify/internal/intern"
	"bfdverify/internal/packed"
)

// A Question asks whether the marked language of the composition of Left is
// included in that of Right, or with Control set whether Right is controllable
// against it.
type Question struct {
	Left  []*packed.Automaton
	Right *packed.Automaton
	// Control comes with Others, the other specs. They may refuse the string of
	// a violation, but not its event.
	Control bool
	Others  []*packed.Automaton
}

// An inquiry is a question with the factors chosen so far.
type inquiry struct {
	Question
	left, others []*packed.Automaton
	// wide makes the alphabet all of the model's events, so that only the empty
	// string looks empty.
	wide bool
	// swapped is set once the second factor of an inclusion has been tried alone.
	swapped bool
}

// A Solver answers questions about one model.
type Solver struct {
	Model *packed.Model
	Meter *budget.Meter
	// States is the size of the largest search so far.
	States int

	best  *Witness
	bound int
	open  error
}

// The size at which a product is first cut short, and its growth from round to
// round. A violation near the start is found without building the rest.
var firstProduct, productGrowth = 1 << 12, 8

// Solve returns a violation of any of the questions, as short as it can find,
// or nil if there is none. Under epsilon one the empty string violates no
// inclusion; what it adds to controllability is left to the caller. An error
// that wraps [budget.ErrLimit] means that the answer is unknown.
func (s *Solver) Solve(questions []Question) (*Witness, error) {
	s.best, s.bound, s.open = nil, Unbounded, nil
	pending := make([]inquiry, len(questions))
	for i, q := range questions {
		if pending[i].Question = q; len(q.Left) == 1 {
			pending[i].left = q.Left[:1:1]
		}
	}
	for size, last := firstProduct, false; len(pending) > 0; size *= productGrowth {
		if last {
			s.open = errImpatient
			break
		}
		last = s.best != nil
		rest := pending[:0]
		for _, q := range pending {
			done, err := s.pursue(&q, size)
			switch {
			case errors.Is(err, budget.ErrLimit):
				s.open = err
			case err != nil:
				return nil, err
			case !done:
				rest = append(rest, q)
			}
		}
		pending = rest
	}
	if s.best == nil {
		return nil, s.open
	}
	s.best.Shortest = s.open == nil || len(s.best.String) == 0
	return s.best, nil
}

// pursue refines an inquiry until it is answered, or needs a product of more
// than size states.
func (s *Solver) pursue(q *inquiry, size int) (done bool, err error) {
	for s.bound > 0 {
		a, whole, err := s.ask(q, size)
		if s.States = max(s.States, a.states); err != nil {
			return false, err
		}
		switch w := a.witness; {
		case w == nil:
			return whole, a.open
		case len(w.String) == 0 && !q.Control && s.Model.EpsilonOne:
			if !q.refine(w) {
				q.wide = true
			}
		case !q.refine(w):
			s.best, s.bound = w, len(w.String)
			return true, a.open
		}
	}
	return true, nil
}

// ask solves an inquiry for its chosen factors. It reports whether the product
// was deep enough to hold every witness shorter than the best.
func (s *Solver) ask(q *inquiry, size int) (_ answer, whole bool, err error) {
	m := s.Model
	p := problem{left: q.Right, right: q.Right, events: m.Events()}
	if q.Control {
		p.uc, p.table = m.Uncontrollable, m.Table
	}
	bound, whole := s.bound, true
	if len(q.left) == 1 && len(q.others) == 0 && len(q.left[0].Alphabet) == p.events && len(q.Right.Alphabet) == p.events {
		p.left = q.left[0]
	} else {
		factors := slices.Concat(q.left, q.others)
		if q.Control && len(factors) > 1 && q.Right.Deterministic() {
			factors = append(factors, q.Right) // spares the states that it never lets the others reach
		}
		alphabet := packed.Alphabet(append(factors, q.Right)...)
		if q.wide {
			alphabet = m.AllEvents()
		}
		leftAccount, rightAccount := s.Meter.Open(), s.Meter.Open()
		defer leftAccount.Close()
		defer rightAccount.Close()
		left, err := packed.Composition{
			Table: m.Table, Factors: factors, Observers: len(factors) - len(q.left), Watched: m.Uncontrollable, Alphabet: alphabet, MaxStates: size,
		}.Build(&leftAccount)
		if err != nil {
			return answer{states: left.States()}, false, err
		}
		right, err := packed.Composition{Table: m.Table, Factors: []*packed.Automaton{q.Right}, Alphabet: alphabet}.Build(&rightAccount)
		if err != nil {
			return answer{}, false, err
		}
		if p.left, p.right = left.Automaton, right.Automaton; left.Depth < bound {
			bound, whole = left.Depth, false
		}
	}
	p.skipEmpty = !q.Control && m.EpsilonOne && len(p.left.Alphabet) == p.events
	a, err := solve(p, s.Meter, bound, s.best != nil)
	return a, whole, err
}

// refine adds a factor that rejects the witness, and reports whether there is
// one. It takes the one that brings in the fewest new events, and so the least
// new behaviour to be refuted in turn. Before the first product of an inclusion
// it tries the newcomer alone, since one factor often implies the other.
func (q *inquiry) refine(w *Witness) bool {
	var (
		t      tracer
		best   *packed.Automaton
		plant  bool
		lowest [2]int
		known  = packed.Alphabet(slices.Concat(q.left, q.others, []*packed.Automaton{q.Right})...)
	)
	consider := func(all, chosen []*packed.Automaton, s []int32, isPlant bool) {
		for _, a := range all {
			if q.Control && a == q.Right || slices.Contains(chosen, a) || t.accepts(a, w.Cut, s, !q.Control) {
				continue
			}
			shared := 0
			for _, e := range a.Alphabet {
				if _, ok := slices.BinarySearch(known, e); ok {
					shared++
				}
			}
			if cost := [2]int{len(a.Alphabet) - shared, -shared}; best == nil || slices.Compare(cost[:], lowest[:]) < 0 {
				best, plant, lowest = a, isPlant, cost
			}
		}
	}
	if q.Control {
		consider(q.Left, q.left, append(slices.Clip(w.String), w.Event), true)
		consider(q.Others, q.others, w.String, false)
	} else {
		consider(q.Left, q.left, w.String, true)
	}
	switch {
	case best == nil:
		return false
	case !plant:
		q.others = append(q.others, best)
	case len(q.left) == 1 && !q.Control && !q.swapped:
		q.left, q.swapped = []*packed.Automaton{best}, true
	default: // in the model's order, a product is numbered like a flattened copy of it
		q.left = slices.DeleteFunc(slices.Clone(q.Left), func(a *packed.Automaton) bool { return a != best && !slices.Contains(q.left, a) })
	}
	return true
}

// A tracer runs strings through cuts of automata.
type tracer struct {
	now, next []int32
	stamp     []int
}

// accepts reports whether a generates, or marks, its projection of s in the cut.
func (t *tracer) accepts(a *packed.Automaton, c Cut, s []int32, marked bool) bool {
	t.now, t.stamp = t.now[:0], intern.Zeroed(t.stamp, a.States())
	for q, d := range a.Initial {
		if c.Keeps(a.Table, d) {
			t.now = append(t.now, int32(q))
		}
	}
	for at := 0; at < len(s) && len(t.now) > 0; at++ {
		if _, has := slices.BinarySearch(a.Alphabet, s[at]); !has {
			continue
		}
		t.next = t.next[:0]
		for _, q := range t.now {
			for _, arc := range a.On(q, s[at]) {
				if c.Keeps(a.Table, arc.Degree) && t.stamp[arc.To] <= at {
					t.next, t.stamp[arc.To] = append(t.next, arc.To), at+1
				}
			}
		}
		t.now, t.next = t.next, t.now
	}
	return slices.ContainsFunc(t.now, func(q int32) bool { return !marked || c.Keeps(a.Table, a.Marked[q]) })
}

// Blocking returns a string that the composition of the factors generates but
// cannot complete to a marked one, or nil. It writes the product out, and asks
// whether its language is included in that of its own trim part.
func (s *Solver) Blocking(factors []*packed.Automaton) (*Witness, error) {
	for size := firstProduct; ; size *= productGrowth {
		if w, whole, err := s.blockingWithin(factors, size); w != nil || whole || err != nil {
			return w, err
		}
	}
}

func (s *Solver) blockingWithin(factors []*packed.Automaton, size int) (_ *Witness, whole bool, err error) {
	m := s.Model
	account := s.Meter.Open()
	defer account.Close()
	product, err := packed.Composition{Table: m.Table, Factors: factors, Alphabet: m.AllEvents(), MaxStates: size}.Build(&account)
	if s.States = max(s.States, product.States()); err != nil {
		return nil, false, err
	}
	whole, bound := product.Depth == packed.Whole, Unbounded
	if !whole { // the states that were not expanded get the benefit of the doubt
		bound = product.Depth
		for q := product.Expanded; q < product.States(); q++ {
			product.Marked[q] = packed.One
		}
	}
	p := problem{left: product.Generated(), right: product.Closure(), events: m.Events(), skipEmpty: m.EpsilonOne}
	p.leftLive, p.rightLive = p.left, p.right
	a, err := solve(p, s.Meter, bound, false)
	if s.States = max(s.States, a.states); err != nil || a.witness == nil {
		return nil, whole, errors.Join(err, a.open)
	}
	a.witness.Shortest = whole && a.open == nil || len(a.witness.String) == 0
	return a.witness, whole, nil
}

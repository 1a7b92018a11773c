package symbolic

// This file writes diagrams as expressions that a person can read. A chain of nodes
// becomes one conjunction or disjunction. A part that branches and is used twice gets a
// name, so the text grows with the diagram and not with its paths.

import (
	"fmt"
	"slices"

	"bfdverify/internal/engine/mdd"
	"bfdverify/internal/logic"
	"bfdverify/model"
)

// A part of more than maxInlined leaves is named if it is used twice, and one of more than
// maxUnnamed in any case. A chain is never too long.
const (
	maxInlined = 8
	maxUnnamed = 64
)

type writer struct {
	*space
	uses        map[mdd.Node]int
	written     map[mdd.Node]phrase
	names       map[string]bool // in use
	definitions []*logic.Expr
}

// A phrase is an expression, with its number of leaves and of nested levels.
type phrase struct {
	*logic.Expr
	leaves, depth int
}

func newWriter(s *space, source *model.Model) *writer {
	w := &writer{space: s, uses: map[mdd.Node]int{}, written: map[mdd.Node]phrase{}, names: map[string]bool{}}
	for _, a := range source.Automata {
		w.names[a.Name] = true
	}
	for _, v := range s.logic.Variables {
		w.names[v.Name] = true
		for _, name := range v.Type.Names {
			w.names[name] = true
		}
	}
	for _, d := range s.logic.Definitions {
		w.names[d.Name] = true
	}
	return w
}

// count notes one more use of a diagram.
func (w *writer) count(n mdd.Node) {
	w.uses[n]++
	if w.uses[n] == 1 {
		for _, b := range w.branches(n) {
			w.count(b.to)
		}
	}
}

// guard returns the expression of a diagram that has been counted, or nil for true.
func (w *writer) guard(n mdd.Node) *logic.Expr {
	if n == mdd.True {
		return nil
	}
	return w.phrase(n).Expr
}

// A childValues is the values of a node that lead to one child.
type childValues struct {
	to     mdd.Node
	values []int32
}

// branches returns the children of a node, that to True first.
func (w *writer) branches(n mdd.Node) (children []childValues) {
	at := map[mdd.Node]int{}
	for _, e := range w.Edges(n) {
		_, known := at[e.To]
		if !known {
			at[e.To] = len(children)
			children = append(children, childValues{to: e.To})
		}
		children[at[e.To]].values = append(children[at[e.To]].values, e.Value)
	}
	i, found := at[mdd.True]
	if found {
		children[0], children[i] = children[i], children[0]
	}
	w.Spend(8 + len(w.Edges(n)))
	return children
}

func (w *writer) phrase(n mdd.Node) phrase {
	if n <= mdd.True {
		return phrase{Expr: logic.Truth(n == mdd.True)}
	}
	p, done := w.written[n]
	if !done {
		p = w.ofNode(n)
		if p.depth > 2 && (p.leaves > maxUnnamed || p.leaves > maxInlined && w.uses[n] > 1) {
			p = w.name(p)
		}
		w.written[n] = p
		if len(w.written)%1024 == 0 {
			w.Reserve(512 * len(w.written))
		}
	}
	return p
}

func (w *writer) ofNode(n mdd.Node) phrase {
	place := w.order[w.Level(n).Variable()]
	children := w.branches(n)
	// A value that makes it true anyway need not be ruled out of the last child.
	total := len(children) == 2 && children[0].to == mdd.True && len(w.Edges(n)) == int(w.values(place))
	if total {
		return w.join(logic.Or, w.isOneOf(place, children[0].values), w.phrase(children[1].to))
	}
	var terms []phrase
	for _, b := range children {
		term := w.isOneOf(place, b.values)
		if b.to != mdd.True {
			term = w.join(logic.And, term, w.phrase(b.to))
		}
		terms = append(terms, term)
	}
	return w.join(logic.Or, terms...)
}

func (w *writer) name(p phrase) phrase {
	name := ""
	for i := len(w.definitions) + 1; name == "" || w.names[name]; i++ {
		name = fmt.Sprint("case", i)
	}
	w.names[name] = true
	w.definitions = append(w.definitions, logic.Define(name, p.Expr))
	return phrase{w.definitions[len(w.definitions)-1], 1, 0}
}

// join returns the conjunction or disjunction of phrases, without nesting one in its like.
func (w *writer) join(op logic.Op, phrases ...phrase) phrase {
	if len(phrases) == 1 {
		return phrases[0]
	}
	var joined phrase
	var operands []*logic.Expr
	for _, p := range phrases {
		joined.leaves += p.leaves
		if p.Op == op {
			operands = append(operands, p.Operands...)
			joined.depth = max(joined.depth, p.depth)
		} else {
			operands = append(operands, p.Expr)
			joined.depth = max(joined.depth, p.depth+1)
		}
	}
	w.Spend(len(operands))
	joined.Expr = w.apply(op, operands...)
	return joined
}

func (w *writer) apply(op logic.Op, operands ...*logic.Expr) *logic.Expr {
	e, err := logic.Apply(op, operands...)
	if err != nil {
		w.Fail(fmt.Errorf("internal error: %w", err))
	}
	return e
}

// isOneOf returns the test that a place has one of some values, or none of the others if
// those are fewer.
func (w *writer) isOneOf(place int, values []int32) phrase {
	if place >= len(w.parts) && w.logic.Variables[place-len(w.parts)].Type.Kind == logic.Integer {
		return w.inRanges(int32(place-len(w.parts)), values)
	}
	var tests []phrase
	if 2*len(values) <= int(w.values(place)) {
		for _, value := range values {
			tests = append(tests, phrase{w.has(place, value, true), 1, 0})
		}
		return w.join(logic.Or, tests...)
	}
	for value := range w.values(place) {
		_, listed := slices.BinarySearch(values, value)
		if !listed {
			tests = append(tests, phrase{w.has(place, value, false), 1, 0})
		}
	}
	return w.join(logic.And, tests...)
}

// has returns the test that a place has a value, or that it has not.
func (w *writer) has(place int, value int32, wanted bool) *logic.Expr {
	var test *logic.Expr
	if place < len(w.parts) {
		test = logic.InState(int32(w.parts[place].source), value)
	} else {
		index := place - len(w.parts)
		t := w.logic.Variables[index].Type
		test = logic.ValueOf(int32(index), t)
		if t.Kind == logic.Enumeration {
			return w.apply(map[bool]logic.Op{true: logic.Equal, false: logic.NotEqual}[wanted], test, logic.Literal(t, value))
		}
		wanted = wanted == (value == 1)
	}
	if !wanted {
		return w.apply(logic.Not, test)
	}
	return test
}

// inRanges returns the test that an integer has one of some values, which count from its least.
func (w *writer) inRanges(index int32, values []int32) phrase {
	v := &w.logic.Variables[index]
	compare := func(op logic.Op, offset int32) phrase {
		return phrase{w.apply(op, logic.ValueOf(index, v.Type), logic.Number(v.Min+offset)), 1, 0}
	}
	var ranges []phrase
	for len(values) > 0 {
		n := 1
		for n < len(values) && values[n] == values[n-1]+1 {
			n++
		}
		switch first, last := values[0], values[n-1]; {
		case first == last:
			ranges = append(ranges, compare(logic.Equal, first))
		case first == 0:
			ranges = append(ranges, compare(logic.LessOrEqual, last))
		case last == v.Values()-1:
			ranges = append(ranges, compare(logic.GreaterOrEqual, first))
		default:
			ranges = append(ranges, w.join(logic.And, compare(logic.GreaterOrEqual, first), compare(logic.LessOrEqual, last)))
		}
		values = values[n:]
	}
	return w.join(logic.Or, ranges...)
}

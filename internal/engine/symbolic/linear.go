package symbolic

// By cases, a sum costs a diagram for each pair of values of its operands. But a bound on a
// linear sum of variables can be built from the top, with one node for each partial sum that
// leaves the matter open. Only sums that have a value in every tuple are taken, so their
// arithmetic is that of the integers, and their terms may be regrouped.

import (
	"cmp"
	"slices"

	"bfdverify/internal/engine/mdd"
	"bfdverify/internal/logic"
)

// A linearSum is a constant and some terms.
type linearSum struct {
	constant int64
	terms    []term
	parts    int // of the expressions that were added
}

// A term is a multiple of a variable's value now or next.
type term struct {
	factor   int64
	variable int32
	when     logic.Op
}

// These keep every partial sum within unbounded, which is beyond all of them.
const (
	maxFactor = 1 << 16
	maxParts  = 1 << 12
	unbounded = 1 << 61
)

// add adds a multiple of an expression, and reports whether that is linear.
func (l *linearSum) add(factor int64, e *logic.Expr) bool {
	l.parts++
	if l.parts > maxParts || max(factor, -factor) > maxFactor || e.Type.Kind == logic.Boolean {
		return false
	}
	switch e.Op {
	case logic.Constant:
		l.constant += factor * int64(e.Value)
		return true
	case logic.Now, logic.Next:
		l.addTerm(term{factor, e.Index, e.Op})
		return true
	case logic.Named:
		return l.add(factor, e.Operands[0])
	case logic.Negate:
		return l.add(-factor, e.Operands[0])
	case logic.Add:
		return l.add(factor, e.Operands[0]) && l.add(factor, e.Operands[1])
	case logic.Subtract:
		return l.add(factor, e.Operands[0]) && l.add(-factor, e.Operands[1])
	case logic.Multiply:
		for i, operand := range e.Operands {
			if operand.Op == logic.Constant {
				return l.add(factor*int64(operand.Value), e.Operands[1-i])
			}
		}
	}
	return false
}

func (l *linearSum) addTerm(t term) {
	i := slices.IndexFunc(l.terms, func(u term) bool { return u.variable == t.variable && u.when == t.when })
	if i < 0 {
		l.terms = append(l.terms, t)
	} else {
		l.terms[i].factor += t.factor
	}
}

// linear returns an expression as a sum, if it is linear and always has a value.
func (s *space) linear(e *logic.Expr) (sum linearSum, ok bool) {
	ok = sum.add(1, e) && s.bounder.Total(e)
	s.Spend(sum.parts)
	return sum, ok
}

// linearComparison returns the tuples in which an expression holds, if it compares two such sums.
func (s *space) linearComparison(e *logic.Expr) (holds mdd.Node, ok bool) {
	if e.Op < logic.Equal || e.Op > logic.GreaterOrEqual {
		return mdd.False, false
	}
	difference, ok := s.linear(e.Operands[0])
	if !ok || !difference.add(-1, e.Operands[1]) || !s.bounder.Total(e.Operands[1]) {
		return mdd.False, false
	}
	switch e.Op {
	case logic.Equal:
		return s.bounded(difference, 0, 0), true
	case logic.NotEqual:
		return s.Or(s.bounded(difference, -unbounded, -1), s.bounded(difference, 1, unbounded)), true
	case logic.Less:
		return s.bounded(difference, -unbounded, -1), true
	case logic.LessOrEqual:
		return s.bounded(difference, -unbounded, 0), true
	case logic.Greater:
		return s.bounded(difference, 1, unbounded), true
	}
	return s.bounded(difference, 0, unbounded), true
}

// A sumBuilder builds the diagram of lo ≤ sum ≤ hi.
type sumBuilder struct {
	*space
	lo, hi int64
	rungs  []rung // by level, and one after the last
}

// A rung is a term at its level.
type rung struct {
	term
	level       mdd.Level
	least, most int64              // that it and the later ones add
	nodes       map[int64]mdd.Node // by the sum of the earlier ones
	edges       []mdd.Edge         // of the node that is being made
}

// bounded returns the formula that a sum is from lo to hi.
func (s *space) bounded(sum linearSum, lo, hi int64) mdd.Node {
	b := sumBuilder{space: s, lo: lo, hi: hi, rungs: make([]rung, 0, len(sum.terms)+1)}
	for _, t := range sum.terms {
		if t.factor != 0 {
			b.rungs = append(b.rungs, rung{term: t, level: s.levelOf(t.variable, t.when)})
		}
	}
	slices.SortFunc(b.rungs, func(x, y rung) int { return cmp.Compare(x.level, y.level) })
	b.rungs = append(b.rungs, rung{})
	for i := len(b.rungs) - 2; i >= 0; i-- {
		r, later := &b.rungs[i], &b.rungs[i+1]
		v := &s.logic.Variables[r.variable]
		first, last := r.factor*int64(v.Min), r.factor*int64(v.Max)
		r.least = later.least + min(first, last)
		r.most = later.most + max(first, last)
	}
	return b.node(0, sum.constant)
}

// node returns the diagram of the rungs from one on, after a partial sum.
func (b *sumBuilder) node(i int, partial int64) mdd.Node {
	r := &b.rungs[i]
	switch {
	case partial+r.most < b.lo || partial+r.least > b.hi:
		return mdd.False
	case partial+r.least >= b.lo && partial+r.most <= b.hi:
		return mdd.True
	}
	n, known := r.nodes[partial]
	if known {
		return n
	}
	r.edges = r.edges[:0]
	least := b.logic.Variables[r.variable].Min
	first, last := b.feasible(i, partial)
	b.eachValue(r.variable, r.when, first, last, func(value int32) {
		to := b.node(i+1, partial+r.factor*int64(value))
		if to != mdd.False {
			r.edges = append(r.edges, mdd.Edge{Value: value - least, To: to})
		}
	})
	n = b.Make(r.level, r.edges)
	if i > 0 {
		b.note(r, partial, n)
	}
	return n
}

func (b *sumBuilder) note(r *rung, partial int64, n mdd.Node) {
	const bytesPerEntry, reserveEvery = 48, 1 << 12
	if r.nodes == nil {
		r.nodes = map[int64]mdd.Node{}
	}
	r.nodes[partial] = n
	if len(r.nodes)%reserveEvery == 0 {
		b.Reserve(bytesPerEntry * len(r.nodes) * len(b.rungs))
	}
}

// feasible returns a range with all values of a rung after which the sum may still fit.
// Division rounds either inwards to the next integer, or outwards, so it loses none.
func (b *sumBuilder) feasible(i int, partial int64) (first, last int64) {
	factor, later := b.rungs[i].factor, &b.rungs[i+1]
	first = (b.lo - partial - later.most) / factor
	last = (b.hi - partial - later.least) / factor
	return min(first, last), max(first, last)
}

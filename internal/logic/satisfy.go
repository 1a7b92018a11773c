package logic

import "slices"

// maxTrials bounds the values that [MayHold] tries.
const maxTrials = 1 << 16

// MayHold reports whether some predicates may all hold in one tuple. False is certain; true may
// only mean that a short search did not end. Domain gives the
// least and the greatest value, or state, of what a leaf reads.
func MayHold(domain func(leaf *Expr) (low, high int32), predicates ...*Expr) bool {
	s := satisfier{domain: domain, trials: maxTrials, chosen: map[slot]int32{}}
	s.all = &Expr{Op: And, Operands: predicates}
	return s.search()
}

// A slot is an automaton, a variable or its next value.
type slot struct {
	op    Op
	index int32
}

func slotOf(leaf *Expr) slot { return slot{leaf.Op, leaf.Index} }

// A satisfier chooses values for the leaves, each when the predicates first wait for it.
type satisfier struct {
	all    *Expr
	domain func(leaf *Expr) (low, high int32)
	trials int
	chosen map[slot]int32
	known  map[*Expr]estimate
}

// An estimate is a value, or else a leaf that it waits for. An expression has that value
// wherever it is defined. That is enough, since a predicate does not hold where it is undefined.
type estimate struct {
	value   int32
	waiting *Expr
}

func (s *satisfier) search() bool {
	s.known = map[*Expr]estimate{}
	e := s.estimate(s.all)
	if e.waiting == nil {
		return e.value != 0
	}
	defer delete(s.chosen, slotOf(e.waiting))
	low, high := s.domain(e.waiting)
	for offset := range high - low + 1 {
		s.chosen[slotOf(e.waiting)] = low + offset
		s.trials--
		if s.trials < 0 || s.search() {
			return true
		}
	}
	return false
}

func (s *satisfier) estimate(e *Expr) estimate {
	switch e.Op {
	case Constant:
		return estimate{value: e.Value}
	case Now, Next, In:
		value, chosen := s.chosen[slotOf(e)]
		switch {
		case !chosen:
			return estimate{waiting: e}
		case e.Op == In:
			value = int32(truth(value == e.Value))
		}
		return estimate{value: value}
	case Named:
		_, done := s.known[e]
		if !done {
			s.known[e] = s.estimate(e.Operands[0])
		}
		return s.known[e]
	case And, Or:
		return s.connective(e)
	}
	first := s.estimate(e.Operands[0])
	second := first
	switch {
	case first.waiting != nil:
		return first
	case e.Op == If:
		return s.estimate(e.Operands[2-first.value])
	case len(e.Operands) == 2:
		second = s.estimate(e.Operands[1])
	}
	if second.waiting != nil {
		return second
	}
	value, _ := Compute(e.Op, first.value, second.value)
	return estimate{value: value}
}

func (s *satisfier) connective(e *Expr) estimate {
	decisive := estimate{value: int32(truth(e.Op == Or))}
	result := estimate{value: 1 - decisive.value}
	for _, operand := range slices.Backward(e.Operands) {
		own := s.estimate(operand)
		if own == decisive {
			return own
		}
		if own.waiting != nil {
			result = own
		}
	}
	return result
}

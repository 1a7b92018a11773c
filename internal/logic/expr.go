package logic

import (
	"fmt"
	"slices"
)

// A Kind is one of the kinds of value.
type Kind uint8

// The kinds.
const (
	Boolean Kind = iota
	Integer
	Enumeration
)

// A Type is a kind, with the names of the values of an enumeration.
type Type struct {
	Kind  Kind
	Names []string
}

// Equal reports whether values of two types can be compared.
func (t Type) Equal(u Type) bool { return t.Kind == u.Kind && slices.Equal(t.Names, u.Names) }

// String describes a value of the type, for messages.
func (t Type) String() string {
	return [...]string{"a truth value", "a number", fmt.Sprintf("one of %v", t.Names)}[t.Kind]
}

// An Op is what a node of an expression does.
type Op uint8

// The leaves, and the operators. And and Or take any number of operands, and stop at
// the first that decides. Div and Mod truncate towards zero.
const (
	Constant Op = iota // Value
	Now                // the value of the variable Index
	Next               // its value after the step; only in a guard, outside definitions
	In                 // the automaton Index is in the state Value
	Named              // its one operand, under a Name

	Not
	And
	Or
	Equal
	NotEqual
	Less
	LessOrEqual
	Greater
	GreaterOrEqual
	Negate
	Add
	Subtract
	Multiply
	Div
	Mod
	Min
	Max
	If // condition, then, else
)

// An Expr is immutable, and well typed because only the functions here make one.
// Expressions may share nodes. A shared node that is not a leaf must be [Named], or
// evaluating and printing may take time exponential in the size.
type Expr struct {
	Op           Op
	Type         Type
	Index, Value int32
	Name         string
	Operands     []*Expr

	depth     int
	readsNext bool
}

// ReadsNext reports whether the expression has a [Next] leaf.
func (e *Expr) ReadsNext() bool { return e.readsNext }

// Truth returns true or false.
func Truth(holds bool) *Expr { return &Expr{Value: int32(truth(holds))} }

// Number returns an integer constant.
func Number(n int32) *Expr { return Literal(Type{Kind: Integer}, n) }

// Literal returns a constant of a type.
func Literal(t Type, value int32) *Expr { return &Expr{Type: t, Value: value} }

// ValueOf returns the value of the variable at an index.
func ValueOf(index int32, t Type) *Expr { return &Expr{Op: Now, Type: t, Index: index} }

// NextOf returns the value of the variable at an index after the step.
func NextOf(index int32, t Type) *Expr {
	return &Expr{Op: Next, Type: t, Index: index, readsNext: true}
}

// InState returns the test that the automaton at an index is in a state.
func InState(automaton, state int32) *Expr { return &Expr{Op: In, Index: automaton, Value: state} }

// Define gives a name to an expression that reads no next value.
func Define(name string, e *Expr) *Expr {
	return &Expr{Op: Named, Type: e.Type, Name: name, Operands: []*Expr{e}, readsNext: e.readsNext}
}

// Apply returns an operator on its operands. Its error, for a wrong type or too deep a
// nesting, is a clause for the user that lacks only the place.
func Apply(op Op, operands ...*Expr) (*Expr, error) {
	e := &Expr{Op: op, Operands: operands}
	for _, operand := range operands {
		e.depth = max(e.depth, operand.depth+1)
		e.readsNext = e.readsNext || operand.readsNext
	}
	if e.depth > MaxDepth {
		return nil, fmt.Errorf("the expression is nested more than %d deep; name a part of it", MaxDepth)
	}
	wanted, result, ok := signature(op, operands)
	if !ok {
		return nil, fmt.Errorf("internal error: operator %d has %d operands", op, len(operands))
	}
	for i, operand := range operands {
		if !operand.Type.Equal(wanted[i]) {
			return nil, fmt.Errorf("%v stands where %v is needed", operand.Type, wanted[i])
		}
	}
	e.Type = result
	return e, nil
}

// signature returns the types that an operator needs and gives, and whether it has
// the right number of operands.
func signature(op Op, operands []*Expr) (wanted []Type, result Type, ok bool) {
	n := len(operands)
	boolean := Type{}
	integer := Type{Kind: Integer}
	switch {
	case op == And || op == Or || op == Not && n == 1:
		return make([]Type, n), boolean, true
	case (op == Equal || op == NotEqual) && n == 2:
		return []Type{operands[0].Type, operands[0].Type}, boolean, true
	case op >= Less && op <= GreaterOrEqual && n == 2:
		return []Type{integer, integer}, boolean, true
	case op == Negate && n == 1 || op >= Add && op <= Max && n == 2:
		return []Type{integer, integer}, integer, true
	case op == If && n == 3:
		return []Type{boolean, operands[1].Type, operands[1].Type}, operands[1].Type, true
	}
	return nil, Type{}, false
}

// Leaves calls visit for the leaves of the expressions, and enters each definition once.
func Leaves(visit func(leaf *Expr), expressions ...*Expr) {
	var entered map[*Expr]bool
	var walk func(e *Expr)
	walk = func(e *Expr) {
		switch {
		case e == nil || entered[e]:
			return
		case e.Op < Named:
			visit(e)
		case e.Op == Named && entered == nil:
			entered = map[*Expr]bool{e: true}
		case e.Op == Named:
			entered[e] = true
		}
		for _, operand := range e.Operands {
			walk(operand)
		}
	}
	for _, e := range expressions {
		walk(e)
	}
}

// ReadsAny reports whether an expression reads one of some places, in a model with so many automata.
func (e *Expr) ReadsAny(automata int, places []int) (reads bool) {
	Leaves(func(leaf *Expr) { reads = reads || slices.Contains(places, leaf.Place(automata)) }, e)
	return reads
}

// Free returns, in ascending order, the variables whose next values the guard reads.
func (a *Action) Free() (variables []int32) {
	if a.Guard == nil || !a.Guard.readsNext {
		return nil
	}
	Leaves(func(leaf *Expr) {
		if leaf.Op == Next {
			variables = append(variables, leaf.Index)
		}
	}, a.Guard)
	slices.Sort(variables)
	return slices.Compact(variables)
}

// Writes returns, in ascending order, the variables that the action may change.
func (a *Action) Writes() []int32 {
	variables := a.Free()
	for _, u := range a.Updates {
		variables = append(variables, u.Variable)
	}
	slices.Sort(variables)
	return slices.Compact(variables)
}

// Expressions returns the guard, if there is one, and the values of the updates.
func (a *Action) Expressions() (all []*Expr) {
	if a.Guard != nil {
		all = append(all, a.Guard)
	}
	for _, u := range a.Updates {
		all = append(all, u.Value)
	}
	return all
}

// Place returns the position in a tuple that a leaf reads, in a model with so many
// automata, or -1 for a constant.
func (e *Expr) Place(automata int) int {
	switch e.Op {
	case In:
		return int(e.Index)
	case Now, Next:
		return automata + int(e.Index)
	}
	return -1
}

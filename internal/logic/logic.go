// Package logic holds the variables, guards and predicates of a model: one expression
// type and one evaluator for every reader, printer and engine.
//
// A state of such a model is a tuple, with one state of each automaton and one value
// of each variable. Guards and updates are crisp; only edges have degrees.
package logic

// The limits of every model.
const (
	// MaxValues bounds the values of one variable.
	MaxValues = 1 << 16
	// MaxDepth bounds the nesting of one expression. A definition counts as a leaf.
	MaxDepth = 1000
)

// A Logic is what a model has beyond its automata.
type Logic struct {
	Variables []Variable
	// Definitions are the named expressions, each after those that it uses. It lists
	// every [Named] node of the model, and their names are distinct.
	Definitions []*Expr

	// A tuple is initial, or marked, only if all of these hold in it. One that is undefined
	// does not hold, which every command gives a caveat for.
	Initial, Marked []*Expr
	// A tuple exists only if all Invariants hold in it. They are part of the plant:
	// it has no step into a tuple where one is false. A step into a tuple where none is
	// false, but one is undefined, is undefined.
	Invariants []*Expr
	// A tuple is forbidden if any of these holds in it, or is undefined there.
	Forbidden []*Expr

	Overflow Overflow
}

// Overflow says what it means that a step is undefined: that an update leaves its
// variable's range, or that a guard, an update or an invariant divides by zero or passes
// 32 bits. The model never takes such a step. Package model says when such a fault counts.
type Overflow uint8

const (
	// OverflowBlocks says that the plant cannot take it either, as in Supremica.
	OverflowBlocks Overflow = iota
	// OverflowFails says that a supervisor must prevent it, as in CIF. So the model is
	// not controllable where the step's event is uncontrollable.
	OverflowFails
)

// String returns "blocks" or "fails".
func (o Overflow) String() string {
	if o == OverflowBlocks {
		return "blocks"
	}
	return "fails"
}

// A Variable takes the values from Min to Max. Those of a Boolean are 0 and 1, and
// those of an enumeration are the positions of its names.
type Variable struct {
	Name     string
	Type     Type
	Min, Max int32
	// Initial lists its initial values in ascending order. Nil stands for all.
	Initial []int32
}

// Values returns how many values the variable has.
func (v *Variable) Values() int32 { return v.Max - v.Min + 1 }

// An Action is what an edge asks of the variables and the other automata.
type Action struct {
	// Guard must hold in the tuple before the step. Nil stands for true. A variable
	// whose [Next] value it reads may take any value in range that makes it true.
	Guard *Expr
	// Updates all read the tuple before the step. Where two edges of a step update one
	// variable, the step exists only if they agree.
	Updates []Update
}

// An Update gives a variable a new value.
type Update struct {
	Variable int32
	Value    *Expr
}

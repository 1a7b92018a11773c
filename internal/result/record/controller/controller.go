// Package controller describes a supervisor as a program, in no language yet. Package control
// makes the description, and package codegen writes it out.
//
// A controller holds a value for each [Place], a fuzzy set for each [Vector], and the degree of
// the run so far. R takes an event to the meet of that degree and those of the event's factors.
// The event is enabled to the join of that and its uncontrollability.
package controller

import (
	"math/big"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/logic"
	"bfdverify/internal/shape"
)

// A Controller is one supervisor. Its expressions have a value wherever they are evaluated, if
// "and", "or" and "if" stop early. Their only leaves are constants and [logic.Now], whose index
// is a position in Places, and [logic.Next], whose index is that of a choice of their factor.
type Controller struct {
	Form    Form
	Places  []Place
	Vectors []Vector
	Events  []Event
	// Start is the degree of the run at the empty string.
	Start Degree
	// Wide says that arithmetic needs 64 bits.
	Wide bool
	// Partial says that the supervisor misses some events.
	Partial bool
	// Degrees starts with 0 and 1.
	Degrees []fd.Degree
	Scale   Scale

	// Successors and Arcs are the entries of all lookups and of all matrices.
	Successors []Successor
	Arcs       []Arc
}

// A Form is what a controller was made from.
type Form uint8

// The forms. In a table the degrees are already those of whole strings, so its run stays at 1.
const (
	Automata Form = iota
	Table
	ReducedTable
)

// A Degree is a position in [Controller.Degrees].
type Degree int32

// The degrees that every controller has.
const (
	Zero Degree = iota
	One
)

// A Place is a variable, or an automaton that is in one state at a time. The values of an
// automaton are an enumeration of its states.
type Place struct {
	logic.Variable
	// Role is "plant", "spec", "requirement", "table" or "variable".
	Role  string
	Start int32
	// Input says that events do not determine the value, so that the caller supplies it.
	Input bool
}

// A Vector is an automaton that is in each state to some degree. The states of all vectors are
// numbered in one row.
type Vector struct {
	Name, Role string
	First      int
	Start      []Degree // by state
}

// An Event is one of the model's.
type Event struct {
	Name           string
	Uncontrollable Degree
	// Hidden says that the supervisor does not see it, and that its steps change nothing.
	Hidden bool
	// Definitions are the named expressions that its factors read, each after those that it uses.
	Definitions []*logic.Expr
	Factors     []Factor
}

// A Factor is the part that one automaton has in an event, or several that must agree. It has a
// Lookup, a Matrix, or else Moves.
type Factor struct {
	// Of names the automata, with their roles.
	Of     []Member
	Lookup *Lookup
	Matrix *Matrix

	// The degree is the join of the Moves that apply, for any values of the Choices. But it is 0
	// if one of the Faults holds for some values. The moves that apply agree on every place.
	Moves  []Move
	Faults []*logic.Expr
	// Choices are the places whose next values the guards read.
	Choices []int32
	// Definitions are those that read a choice.
	Definitions []*logic.Expr
}

// Expressions returns those of the moves and the faults.
func (f *Factor) Expressions() []*logic.Expr {
	all := slices.Clone(f.Faults)
	for _, move := range f.Moves {
		all = append(all, move.When)
		for _, u := range move.Updates {
			all = append(all, u.Value)
		}
	}
	return all
}

// A Member is an automaton in a factor.
type Member struct{ Role, Name string }

// A Move applies where When holds. Its updates name places, and read the values before the step.
type Move struct {
	When    *logic.Expr
	Degree  Degree
	Updates []logic.Update
}

// A Lookup finds the step of a place with the value q in Successors[First+q].
type Lookup struct{ Place, First int }

// A Successor is the next value of a place, and the degree of that step.
type Successor struct {
	To     int32
	Degree Degree
}

// A Matrix takes the states from FirstState up to EndState through the Arcs from FirstArc up to
// EndArc, by max-min composition. Its degree is the height of the result.
type Matrix struct{ FirstState, EndState, FirstArc, EndArc int }

// An Arc is an entry of a matrix.
type Arc struct {
	From, To int
	Degree   Degree
}

// A Scale lets a controller compute exactly with whole numbers. It divides the levels into bands,
// within which each end of each degree's cuts follows one line, and no two such lines cross. A
// lane is one end in one band, and holds the rank of its line among those that the lane can have.
// Meet and join are then the minimum and the maximum in each lane.
type Scale struct {
	Bands []Band
	// Lines[Offsets[lane]+rank] is the line of a rank.
	Lines   []shape.Line
	Offsets []int
	Ranks   [][]int // by degree and lane
	// Sloped says that some degree is no staircase of decimals.
	Sloped bool
}

// A Band has the levels above that of the band before, up to and including Level.
type Band struct {
	Level     *big.Rat
	Low, High int // the lanes of its ends
}

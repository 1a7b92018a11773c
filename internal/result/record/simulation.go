package record

import (
	"bfdverify/fd"
	"bfdverify/model"
)

// A SimulationStep is where a plant is under its supervisor, and what can follow.
type SimulationStep struct {
	Step         int     `json:"step"`
	Event        *string `json:"event,omitempty"`
	Unobservable bool    `json:"unobservable,omitempty"`
	Languages
	Controlled fd.Degree `json:"controlled"` // L of S/G
	ModelState
	Why  []string        `json:"why,omitempty"` // as in the move that led here
	Next []SimulatedMove `json:"next"`
}

// A SimulatedMove is an event that the plant or the specification has next.
type SimulatedMove struct {
	Event      string    `json:"event"`
	Plant      fd.Degree `json:"plant"`
	Spec       fd.Degree `json:"spec"`
	Enabled    fd.Degree `json:"enabled"`
	Controlled fd.Degree `json:"controlled"`
	// Why says what holds the event back, in a model with guards.
	Why []string `json:"why,omitempty"`
}

// A ModelState says where the automata are, and which values the variables have.
type ModelState struct {
	State     []SparseVector `json:"state"`
	Variables []SparseVector `json:"variables,omitempty"`
	// Tuples is how many the model can be in, if it is followed by tuples.
	Tuples int `json:"tuples,omitempty"`
}

// A SparseVector has the states of an automaton, or the values of a variable, that are above 0.
type SparseVector struct {
	Name   string               `json:"name"`
	Role   string               `json:"role"`
	Vector map[string]fd.Degree `json:"vector"`

	Order   []string `json:"-"` // of the keys
	Trivial bool     `json:"-"` // it tells a reader nothing
}

// A Stage holds the tuples that a witness is in before one of its events, or after the last.
type Stage struct {
	Tuples  []model.Tuple
	Ignores func(place int) bool // reports whether the tuples say nothing there
}

// A Tree is the start of a computing tree, breadth first. Its pairs have the numbers that
// explore.Pairs gives them.
type Tree struct {
	Vertices []Vertex
	Inner    []int // for each pair, the vertex that is not a leaf
	Complete bool
}

// A Vertex is a node of a [Tree].
type Vertex struct {
	Pair     int
	Children []int // by event, as far as the tree goes
}

// Package mdd holds sets of tuples as multi-valued decision diagrams, and closes them under
// relations by saturation. It knows nothing of automata or degrees.
//
// A tuple has a value from 0 up for each variable. A diagram is a graph without cycles in
// which a node branches on one variable, and the paths to [True] spell the tuples of the
// set. Equal parts are stored once, so a few nodes can stand for a vast set, and a union or
// an intersection costs by the nodes and not by the tuples.
//
// # Method
//
// [Forest.Reach] finds all that some steps can reach from a set. It finishes with the later
// variables before it turns to the earlier ones, which usually keeps the diagrams far
// smaller than a breadth-first search does. That is the saturation of Ciardo, Lüttgen and
// Siminiceanu (2001); saturate.go gives the argument and the refinements.
//
// # Invariants
//
//   - Diagrams are ordered and fully reduced, so two are the same set exactly when they are
//     the same [Node].
//   - A node lists only the values that do not lead to [False], so a variable with
//     thousands of values costs only what is used of it.
//   - Each variable has two levels, one for its value now and one for its value after a
//     step. Sets use the first alone. A formula on both describes a [Relation].
//   - A [Forest] is for one goroutine at a time. A node outlives a collection only if the
//     caller names a diagram that has it (collect.go).
//
// Read forest.go first, then apply.go, relation.go and saturate.go.
package mdd

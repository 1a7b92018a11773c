// Package automaton holds a model in the form that the engines read: degrees as ranks on
// the model's grid, and edges in rows by source state. It decides nothing itself, but has
// the constructions that the engines share.
//
// Only the order of a model's values matters to a verdict, so each is replaced by its rank.
// A degree is then a short row of ranks, one for each lane, and meet and join are the
// minimum and the maximum in each lane. A [Table] holds the rows, and a [Degree] is the
// number of one.
//
// # Constructions
//
//   - [Composition] is the paper's parallel composition: automata that run side by side,
//     and take their shared events together. It is written out breadth-first (product.go),
//     or on demand (unfolding.go).
//   - [Minimise] merges the states that no string tells apart, by the partition refinement
//     of Valmari and Lehtinen (2008).
//   - coreachable.go finds the degree to which each state can reach a marked one, and
//     heights.go the degree to which it is reached.
//
// # Invariants
//
//   - An [Automaton] is not changed once it is built, so goroutines may share it.
//   - The arcs that leave a state stand together, ascending by event.
//   - Every table starts with [Zero] and [One]. Any other [Degree] means something only in
//     its own table.
//
// Read automaton.go first, then pack.go, which makes this form of a model.
package automaton

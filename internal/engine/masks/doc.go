// Package masks decides controllability, language inclusion, nonblocking and opacity for nondeterministic
// automata of up to 64 states each, in many cuts. Such models are small, but have thousands of cuts,
// and products with millions of arcs.
//
// # Method
//
// A set of states is a mask, one machine word. After a string each automaton is in a set of its own,
// whatever the others do, so a node of a search is a few masks and no product is written out.
//
//   - A band of cuts is searched as one problem. Its left side, which must have a string for that to be a
//     witness, is read in the widest cut, and its right side, which must lack it, in the narrowest. Each
//     cut between has no more on the left and no less on the right. So a band without a witness holds
//     throughout, and one with a witness is split, down to single cuts (regions.go).
//   - A search skips a node that others cover, with larger sets on the left and smaller ones on the
//     right. That is the antichain method of De Wulf, Doyen, Henzinger and Raskin (2006). One automaton
//     of the left side, the pivot, may be covered state by state (antichain.go).
//   - The left side starts with the pivot alone, and gains a factor only when that rejects a witness, as
//     in package modular (question.go).
//   - The two directions of reading take turns. The first turn is breadth-first, for a short witness.
//     Later ones take first the nodes that cover most.
//
// # Invariants
//
//   - A witness is returned only from a single cut, and when every factor has accepted it.
//   - Work is counted in steps, so the same calls give the same answers.
//
// Read regions.go and solver.go first, then search.go, and then inclusion.go and control.go. Nonblocking and opacity
// need sets of tuples, which stages.go searches.
package masks

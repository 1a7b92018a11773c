// Package explicit judges a model by states with a plain search. It writes out every reachable
// tuple, in the arithmetic of package model, without cuts or ranks, and so takes time and memory
// for each. It is the twin that tests hold package symbolic against, and what flattening lists
// tuples with.
//
// Tuples are numbered breadth-first, so the initial ones come first. A search that a limit has
// cut short returns that limit and no graph, so a graph is always whole.
//
// Read graph.go first; judge.go has the search for a shortest violating run.
package explicit

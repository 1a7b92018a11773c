// Package search enumerates the state pairs of a model, breadth-first and in
// parallel.
//
// Lanes never mix, and by Lemma 1 neither do automata. So each lane of each
// automaton is a factor of its own: its vectors are interned, their successors
// are computed once on the kernels of package mat, and a pair is a packed tuple
// of vector numbers. Different tuples can stand for one tensor product, so each
// vector is clipped to the height of its side, G or R, which makes the tuple
// canonical.
//
// Pairs are numbered in the order of their first strings, by length and then
// by event, whatever the number of workers. The frontier is taken in batches,
// and each batch in phases with a barrier between them: expand the factors,
// generate candidates, claim slots in the visited set, and commit the winners.
package search

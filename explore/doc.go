// Package explore lists the reachable state pairs of a model: the first step of the paper's
// algorithm, and its Table III. The paper is that of Deng and Qiu (2016).
//
// After a string of events, the plant G and the specification R each have a fuzzy state,
// which is a vector with a degree for each of their states. The two vectors are the
// string's state pair. Strings with the same pair have the same future, and the pairs are
// finitely many, so visiting each once covers all strings.
//
// The search is breadth-first and parallel. Pairs are numbered in the order of their first
// strings, by length and then by event, whatever the number of workers.
//
// # How it works
//
// Lanes never mix, and by Lemma 1 neither do automata. So each lane of each automaton is a
// factor of its own (factor.go): its vectors are interned, their successors are computed
// once on the kernels of package mat, and a pair is a packed tuple of vector numbers
// (layout.go). Different tuples can stand for one tensor product, so each vector is clipped
// to the height of its side, G or R, which makes the tuple canonical (cursor.go).
//
// The worker pool (pool.go) takes the frontier in batches, and enters the successors into
// the visited set (visited.go), which all workers share without locks. A hash only picks
// the slot, and whole tuples decide equality, so no pair is ever mistaken for another.
//
// Read explore.go first, then search.go.
package explore

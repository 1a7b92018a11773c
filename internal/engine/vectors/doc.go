// Package vectors decides controllability on whole vectors of degrees, so that one search
// serves every cut of a lane. It works from both ends of a string. It suits automata with a
// full matrix for each event, which have thousands of nearly equal cuts.
//
// # Method
//
// A vector has a degree for each state, M_σ is the matrix of the event σ, and ⊙ is the
// product with minimum and maximum in place of times and plus.
//
// Backwards, the vector y(w) gives the degree to which each state of the spec can read w:
// y(ε) is all ones, and y(σw) = M_σ ⊙ y(w). A few ⊑-minimal vectors bound all of them from
// below (backward.go). Forwards, x(s) is the spec's vector after s, and L_R(sw) = x(s) ⊙
// y(w). So the least product of x(s) with the bounds is a degree below which the spec never
// falls after s, and no cut up to that degree has a violation beyond s. The forward search
// visits pairs of vectors as the paper's algorithm does, but only in the cuts above that
// degree (forward.go). On full matrices that leaves next to nothing to visit.
//
// Both directions compose and compare vectors with package mat. Keeping only minimal
// elements in a backward search is the antichain method of De Wulf, Doyen, Henzinger and
// Raskin (2006), here on degrees in place of sets.
//
// # Invariants
//
//   - A bound may be too low, but never too high. A poor one costs time, and hides no
//     violation.
//   - The forward search is breadth-first, so its first violation is a shortest one.
//
// Read vectors.go first, then search.go, in which the two directions take turns.
package vectors

// Package modular puts a question about many automata to a few of them, and has package
// cuts answer that. The question is controllability or language inclusion, and its left
// side is a composition of automata, the factors. Their product grows exponentially with
// their number, but most properties depend on only a few.
//
// # Method
//
// Leaving a factor out of the left side only adds strings to it, so a property that holds
// for some factors holds for all. A violation is tried on the factors left out: if all
// accept it, it is real, and otherwise one that rejects it joins and the question is asked
// again. A shortest violation for some factors that all accept is a shortest one for all.
// This is the incremental verification of Brandin, Malik and Malik (2004), in each cut.
//
// Nonblocking does not carry over from some factors to all, so for that the product is
// written out, to a growing depth (blocking.go).
//
// # Invariants
//
//   - What stands in for the left side has at least its strings: a choice of factors, or
//     the deterministic quotient of one (envelope.go). So a proof for it is a proof.
//   - A witness is reported only when every factor has accepted it.
//
// Read modular.go first, then refine.go, which chooses the factors.
package modular

// Package reduce makes a supervisor smaller without changing what it does to a plant. A
// supervisor is here a deterministic automaton that runs beside the plant, and enables each
// event to some degree.
//
// # Method
//
// A supervisor need not repeat what the plant refuses by itself. Let c be the highest
// degree to which the plant, under the supervisor, offers an event in one of its states,
// and d the degree to which that state enables it. Any degree x with c ⊓ x = c ⊓ d controls
// alike, and those are the x from c ⊓ d up to c → d. The same goes for the marking. States
// may be merged if their ranges meet, and if the states that follow them on each event that
// can happen are merged too. For a crisp supervisor that is a control congruence of Su and
// Wonham (2004). The coarsest is NP-hard to find, so merging is greedy.
//
// # Invariants
//
//   - Composed with the plant, the result has the same generated and marked languages as
//     the supervisor that was given. With another plant it may not.
//   - It is deterministic, and has no more states. It need not have the fewest.
//
// Read reduce.go first, which finds the ranges, then congruence.go, which merges.
package reduce

// Package pairs is the narrow interface to the search of state pairs. The search itself,
// with its worker pool and its visited set, is in package explore, which exports only the
// function that starts it.
//
// # Method
//
// After a string, the plant G and the spec R each have a fuzzy state: a degree for each of
// their states. That pair settles the string's degree in every language, and the pairs are
// finitely many. So a property of all strings is decided by visiting each reachable pair
// once. This is the algorithm of the paper (Deng and Qiu, 2016). The search only lists the
// pairs; its caller tests a property at each, through a [Visitor] and a [Cursor].
//
// # Invariants
//
//   - Pairs are numbered in the order of their first strings, by length and then by event,
//     whatever the number of workers. So the first violating pair gives a shortest witness.
//   - Only a [Search.Walk] that returns nil has seen every pair, and so can prove a
//     property.
//
// Read [Search] in pairs.go first, then explore/search.go.
package pairs

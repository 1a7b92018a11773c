// Package symbolic decides properties on sets of state tuples, held as decision diagrams,
// and so never writes the product of a modular model out. A tuple is a state of each
// automaton and a value of each variable. The engine decides nonblocking, controllability,
// safety and inclusions, counts tuples, and synthesises the supremal controllable
// sublanguage.
//
// # Method
//
// A property holds exactly when it holds in every cut, and a cut is a synchronous product
// of crisp automata. Each property becomes the question whether that product reaches a bad
// tuple (question.go), which saturation answers (package mdd). Where a property is about
// strings, the automata that a tuple must speak for are first made deterministic, each by
// itself and in each cut. Saturation is due to Ciardo, Lüttgen and Siminiceanu (2001).
//
// A band of cuts is judged at once where bounds on all of them will do (bands.go). The degree
// to which a witness can be completed comes with evidence for plain replay (certify.go).
//
// The cost follows the sizes of the diagrams. Those are small where each event touches
// automata that stand close together in the order (order.go), and exponential at worst. No
// rule tells the best order, so a portfolio of heuristics takes turns, and the first to
// finish is kept (portfolio.go).
//
// Synthesis removes the bad tuples, and those from which a supervisor cannot avoid them,
// until no more go (supremal.go). That is the fixed point of Wonham and Ramadge (1987). The
// cuts go lane by lane (lanes.go), and their solutions are then written as guards (supervisor.go)
// and as degrees of the starts (starts.go). The check of that result learns from it (advice.go).
//
// Strings that look alike run in two copies of the network (twin.go), which is searched for
// cycles after a fault (diagnosis.go) and for conflicts (lookalike.go). Opacity is a search
// of observations (opacity.go).
//
// # Terms
//
//   - A network is the automata, or parts, and the variables. Each has a place in the
//     tuple.
//   - A plan is an order of the places and a way to search.
//   - A space is the diagrams of a network under one plan.
//   - A cutSystem is one cut in a space: its initial tuples, its marked ones and its steps.
//
// # Invariants
//
//   - A property is proved only if every cut has been judged, alone or in a band, and reaches
//     no bad tuple.
//   - All plans give the same verdict.
//   - Work is counted in steps, so no witness depends on the clock or on the workers.
//
// Read symbolic.go first, which has a method for each property, then question.go and
// decide.go.
package symbolic

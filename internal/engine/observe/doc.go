// Package observe holds what is computed from the projection P, which erases the
// unobservable events: the observer of an automaton, and the searches that compare strings
// which look alike. Two strings look alike if P makes the same of them, and a supervisor or
// an onlooker cannot then tell which has happened.
//
// # Method
//
// Most properties are not decided here, but turned into controllability or an inclusion on
// another model, for the other engines.
//
//   - Observability and normality ask whether a supervisor sees enough to enforce the spec.
//     They are put to a twin model, in which two copies run along strings that look alike
//     (reduction.go).
//   - Opacity asks whether an onlooker can never be sure of a secret state. It is an
//     inclusion (opacity.go).
//   - Whether a state is reached becomes controllability of a new event that loops there
//     (probe.go).
//   - Diagnosability asks whether each fault is noticed in the end. It fails if the twin
//     plant has a lasso, a path into a cycle, on which a faulty string looks like a
//     faultless one for ever (diagnosis.go). Cycles are found by the method of Tarjan
//     (1972).
//   - The observer is the subset construction with degrees. Its state is an estimate of all
//     that the automaton could be in (observer.go), and a supervisor acts on that
//     (supervisor.go).
//
// All of these list states. Package symbolic has searches on diagrams, whose plain twins
// they are.
//
// # Invariants
//
//   - Wherever a function takes hidden, that has a flag for each event of the model, or is
//     nil if every event is observable.
//   - A lasso in a part of the twin plant is real, but only the whole of it proves that
//     there is none.
//
// Each of those files opens with its argument. Read observer.go first, then reduction.go.
package observe

// Package flatten turns a model with guards and variables into plain automata, by writing its
// reachable tuples out with package explicit. That takes time and memory for each, so an error may
// be a limit; package fit tells beforehand where it is hopeless. Every function returns a model of
// plain automata as it is.
//
// [Languages] and [Side] always keep the languages. [Model] keeps the verdicts by states too, and
// fails where no plain requirement could. Read flatten.go first, and then requirement.go.
package flatten

// Package initial answers questions about the start of a model that may have far too many
// initial tuples to list.
//
// Each answer is a join, over the initial tuples, of a meet of degrees. In each cut that
// asks only whether some tuple of a set exists. So the symbolic engine picks one from each
// such set, and plain arithmetic on those few gives the same join. Where the initial
// tuples are few, all of them are taken.
//
// Read initial.go, in which each question names its sampling.
package initial

// Package fd implements normal convex fuzzy degrees, the truth values of
// bi-fuzzy automata.
//
// A [Degree] is its nested cuts: for secondary levels a1 < ... < ak = 1, the
// closed intervals [l1,r1] ⊇ ... ⊇ [lk,rk] of primary values. The ends form the
// non-decreasing sequence l1 ≤ ... ≤ lk ≤ rk ≤ ... ≤ r1, whose positions are
// called lanes. Meet and join are the lane-wise minimum and maximum, ⊑ is the
// lane-wise ≤, and the complement reverses the lanes and maps u to 1-u.
//
// A triangle, a trapezoid and what is computed from them are sloped: they have a different cut
// at every level. They are exact too, in every operation, comparison and ranking.
//
// A degree has two forms. [Degree] is an immutable value that needs no context
// and compares with ==. A [Grid] packs a family of degrees into arrays of
// ranks, all of one length, on which [Meet], [Join], [Leq], [Implies] and
// [Complement] allocate nothing.
//
// Numbers are exact decimals ([Value]), so 1-0.9 is 0.1. The one exception is
// a quotient in a staircase with no decimal form, such as one vote in three, which is carried
// to 20 places.
package fd

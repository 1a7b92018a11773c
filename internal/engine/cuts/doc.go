// Package cuts decides controllability and language inclusion one crisp cut at a time. An
// inclusion asks whether one automaton accepts every string that another does.
// Controllability asks whether the spec allows each uncontrollable event wherever the plant
// does.
//
// # Method
//
// A cut is the ordinary automaton that is left when a fuzzy one keeps only the entries
// whose degree reaches some threshold. The lattice of degrees is distributive, and "this
// lane is at least this rank" is a join-prime. Keeping the entries of which that is true
// turns an automaton into a crisp nondeterministic one, and uncontrollability into a set of
// events. A property holds exactly when it holds in every such cut, and a string that
// violates it in a cut violates it in the model. The state pairs are the product of the
// cuts' subset constructions; the cuts cost only their sum.
//
// A string can lead a nondeterministic automaton to a whole set of states, and the subset
// construction, which lists those sets, can be exponential. So each cut has several
// strategies, most of which try to avoid it:
//
//   - identity.go and simulation.go look for a simulation: a pairing of states in which one
//     automaton can answer every move of the other. That is a proof without any sets
//     (Abdulla and others, 2010). It is built on demand, as by Liu and Smolka (1998).
//   - subsets.go searches the sets breadth-first, and so finds a shortest witness. For an
//     inclusion it keeps only the minimal sets, an antichain (De Wulf and others, 2006).
//   - setpairs.go does that with sets on both sides, for a left side that branches much.
//   - bestfirst.go looks for a witness of any length.
//   - bands.go hands many cuts at once to package vectors.
//
// No search goes on beyond a universal state, which has every string.
//
// For synthesis, supervise.go and game.go find what a supervisor must forbid in one cut, and
// nest.go puts the cuts in order. demands.go and blind.go make a supervisor say more and see less,
// hazards.go keeps a game from the sets that have nothing to lose, and walker.go may show without
// sets that a cut has nothing to forbid.
//
// # Invariants
//
//   - A cut is never built: the searches filter the model's arcs as they go.
//   - A property is proved only when every cut is, by a simulation or by a search that
//     misses nothing and has run to its end.
//   - The strategies take turns under a growing allowance of work. Allowances count steps
//     and not time, so the outcome is the same for any number of workers.
//
// Read solve.go first, then attempt.go for one cut and schedule.go for all of them.
package cuts

package cuts

// The nodes of supervise.go form a game. The supervisor loses at a node where the plant has an
// uncontrollable event that K refuses or that leads to a lost node, and at one from which it can
// reach no marked node without passing a lost one.

import (
	"cmp"
	"slices"

	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/support/array"
)

// A position is a node of a game.
type position struct {
	within          int32 // the state of the wider cuts' supervisor
	into            int32 // 1 + the last move that leads here
	marked, settled bool
	// A lost position is forbidden, unless it only blocks. Then it falls away with the others.
	lost, forbidden bool
}

type move struct {
	from, event, to int32
	before          int32 // 1 + the move before it with the same target
	uncontrollable  bool
}

// A game starts at its first node.
type game struct {
	nodes []position
	moves []move
	stack []int32
}

func (g *game) addMove(from, event, to int32, uncontrollable bool) {
	g.moves = append(array.Grow(g.moves, 1), move{from, event, to, g.nodes[to].into, uncontrollable})
	g.nodes[to].into = int32(len(g.moves))
	if uncontrollable && g.nodes[to].lost {
		g.lose(from, true)
	}
}

// backwards follows the moves into the nodes on the stack, and into the source of each that it takes.
func (g *game) backwards(takes func(move) bool) {
	for len(g.stack) > 0 {
		n := g.stack[len(g.stack)-1]
		g.stack = g.stack[:len(g.stack)-1]
		for i := g.nodes[n].into; i != 0; i = g.moves[i-1].before {
			if takes(g.moves[i-1]) {
				g.stack = append(g.stack, g.moves[i-1].from)
			}
		}
	}
}

// lose gives up a node, and forbids those from which uncontrollable events lead there.
func (g *game) lose(n int32, forbidden bool) {
	g.nodes[n].lost, g.nodes[n].forbidden = true, forbidden
	g.stack = append(g.stack, n)
	g.spreadLosses()
}

func (g *game) spreadLosses() {
	g.backwards(func(m move) bool {
		source := &g.nodes[m.from]
		if !m.uncontrollable || source.lost {
			return false
		}
		source.lost, source.forbidden = true, true
		return true
	})
}

// reaching returns for each node whether it is a goal, or reaches one by nodes that may be passed.
func (g *game) reaching(goal, passes func(position) bool) []bool {
	reaches := make([]bool, len(g.nodes))
	for n, p := range g.nodes {
		if goal(p) {
			reaches[n] = true
			g.stack = append(g.stack, int32(n))
		}
	}
	g.backwards(func(m move) bool {
		if reaches[m.from] || !passes(g.nodes[m.from]) {
			return false
		}
		reaches[m.from] = true
		return true
	})
	return reaches
}

// solve gives up the nodes that block, until none does. An error is a limit.
func (g *game) solve(meter *budget.Meter) error {
	for !g.nodes[0].lost {
		live := g.reaching(func(p position) bool { return !p.lost && (p.marked || p.settled) }, func(p position) bool { return !p.lost })
		for n := range g.nodes {
			if !live[n] && !g.nodes[n].lost {
				g.nodes[n].lost = true
				g.stack = append(g.stack, int32(n))
			}
		}
		if len(g.stack) == 0 {
			break
		}
		g.spreadLosses()
		err := meter.Err()
		if err != nil {
			return err
		}
	}
	return nil
}

// supervisor returns an automaton that follows the game as long as a forbidden node lies ahead,
// and from there on the supervisor of the wider cuts, whose states come first.
func (g *game) supervisor(within *automaton.Automaton) *automaton.Automaton {
	watched := g.reaching(func(p position) bool { return p.forbidden }, func(position) bool { return true })
	state := make([]int32, len(g.nodes))
	states := within.States()
	for n, p := range g.nodes {
		state[n] = p.within
		if watched[n] && !p.lost {
			state[n] = int32(states)
			states++
		}
	}
	moves := slices.DeleteFunc(g.moves, func(m move) bool { return !watched[m.from] || g.nodes[m.from].lost || g.nodes[m.to].lost })
	a := &automaton.Automaton{
		Table: within.Table, Alphabet: within.Alphabet, Start: make([]int32, states+1), Arcs: make([]automaton.Arc, len(within.Arcs)+len(moves)),
		Initial: make([]automaton.Degree, states), Marked: slices.Repeat([]automaton.Degree{automaton.One}, states),
	}
	a.Initial[state[0]] = automaton.One
	copy(a.Start, within.Start)
	copy(a.Arcs, within.Arcs)
	for _, m := range moves {
		a.Start[state[m.from]+1]++
	}
	for q := within.States(); q < states; q++ {
		a.Start[q+1] += a.Start[q]
	}
	next := slices.Clone(a.Start)
	for _, m := range moves {
		a.Arcs[next[state[m.from]]] = automaton.Arc{Event: m.event, To: state[m.to], Degree: automaton.One}
		next[state[m.from]]++
	}
	for q := within.States(); q < states; q++ {
		slices.SortFunc(a.From(int32(q)), func(x, y automaton.Arc) int { return cmp.Compare(x.Event, y.Event) })
	}
	return a
}

package mdd

// Saturation closes a set under a system from the bottom up. A node is saturated when
// it is closed under the events that begin at its variable or a later one. Those events
// leave the earlier variables alone, so they can be fired on the node without regard to
// what leads to it. A union of saturated nodes is saturated, and every node is
// saturated before it is used, so the root ends closed under all events. Only steps of
// the system are ever added, so it is the least such set.
//
// The method is that of Ciardo, Lüttgen and Siminiceanu (2001). Keeping within a
// constraint, by descending it beside the set, is that of Zhao and Ciardo (2009).
//
// An event that only tests its first variables, as a guard or a self-loop does, would have
// to be fired from there. In the conditional form it is handed down instead: under each
// value that passes the test, what is left of it counts as an event of the later
// variables. That keeps it local, but the same node may then be saturated once for each
// different set of events that reaches it. This is the conditional locality of Molnár and
// Majzik (2019). Neither form is always the faster.
//
// Firing saturates the tuples of each step by themselves, before it sees whether they are new. Where
// a set is most of all tuples, few are, and they close to far larger diagrams than the set's own.
// So a wary saturation first takes the bare step, and fires only if that leads somewhere new.

// Reach returns the tuples that the system can reach from a set without leaving the
// constraint. Those of the set that are outside it do not count.
func (f *Forest) Reach(from Node, s *System, constraint Node) Node {
	return f.newSaturation().saturate(context{s.first, constraint}, from)
}

// Step returns the tuples that one step of a relation leads to.
func (f *Forest) Step(from Node, r Relation) Node {
	if r == Empty {
		return False
	}
	run := saturation{Forest: f, logged: -1}
	return run.fire(free, free, from, r)
}

// Image returns the tuples that one step of any event leads to.
func (f *Forest) Image(from Node, s *System) Node {
	image := f.image(s.first, from)
	if s.idles {
		return f.Or(image, from)
	}
	return image
}

func (f *Forest) image(st *stage, n Node) Node {
	if st == nil || n == False {
		return False
	}
	k := key{op: st.op + 1, a: n}
	result, known := f.recall(k)
	if known {
		return result
	}
	v := min(f.Level(n).Variable(), st.variable)
	floor := len(f.stack)
	row := f.row(v)
	edges := f.edgesAt(n, Now(v))
	f.Spend(2 + len(edges))
	for _, e := range edges {
		f.unite(row, e.Value, f.image(st.below(v), e.To))
		if v != st.variable {
			continue
		}
		for _, m := range st.moves[st.index[e.Value]:st.index[e.Value+1]] {
			f.work++
			f.unite(row, m.To, f.Step(e.To, m.Rest))
		}
	}
	return f.remember(k, f.finish(v, floor))
}

// A saturation is one run of the algorithm.
type saturation struct {
	*Forest
	// The growth of the row of the variable logged, if it is not -1, goes to log.
	logged int
	log    []growth
}

func (f *Forest) newSaturation() *saturation {
	f.generation++
	return &saturation{Forest: f, logged: -1}
}

// A context is what a node is saturated under: the stages, within a constraint.
type context struct {
	*stage
	within Node
}

var (
	free    = context{nil, True}
	unknown = context{nil, False}
)

// descend returns the context under a value of a variable, which none of it comes before.
func (f *Forest) descend(c context, variable int, value int32) context {
	c.within = f.Child(c.within, Now(variable), value)
	switch {
	case c.stage == nil || c.variable != variable:
	case c.tests && f.Conditional && c.within != False:
		c.stage = f.under(c.stage, value)
	default:
		c.stage = c.next
	}
	return c
}

// firstOf returns the first variable of a context.
func (f *Forest) firstOf(c context) int {
	if c.stage == nil {
		return f.Level(c.within).Variable()
	}
	return min(c.variable, f.Level(c.within).Variable())
}

// firstVariable returns the first variable that any of the operands touches.
func (f *Forest) firstVariable(c context, n Node, r Relation) int {
	return min(f.firstOf(c), f.Level(n).Variable(), f.list[r].variable)
}

// saturate closes the part of n that is within a context under its stages.
func (s *saturation) saturate(c context, n Node) Node {
	switch {
	case n == c.within || n == True:
		return c.within
	case c.stage == nil || n == False || c.within == False:
		return s.And(n, c.within)
	}
	k := key{op: c.op, a: n, b: c.within}
	result, known := s.recall(k)
	if known {
		return result
	}
	return s.remember(k, s.build(unknown, c, n, Identity))
}

// fire returns what a step of r leads to from n, saturated in the context to. It saves
// work if n is known to be saturated in the context from.
func (s *saturation) fire(from, to context, n Node, r Relation) Node {
	switch {
	case n == False || r == Identity && from == to:
		return n
	case r == Identity:
		return s.saturate(to, n)
	}
	k := key{to.operation(), r, n, to.within}
	result, known := s.recall(k)
	if known {
		return result
	}
	return s.remember(k, s.build(from, to, n, r))
}

// build does the work of fire and of saturate.
func (s *saturation) build(from, to context, n Node, r Relation) Node {
	v := s.firstVariable(to, n, r)
	floor := len(s.stack)
	if s.firstOf(from) < v {
		from = unknown
	}
	row := s.row(v)
	edges := s.edgesAt(n, Now(v))
	s.Spend(2 + len(edges))
	if s.list[r].variable != v {
		for _, e := range edges {
			s.move(row, v, from, to, e.To, Move{e.Value, e.Value, r}, noEvent)
		}
	} else {
		relation := &s.list[r]
		for _, e := range edges {
			moves := relation.from(e.Value)
			s.work += len(moves) / 2
			for _, m := range moves {
				s.move(row, v, from, to, e.To, m, noEvent)
			}
		}
	}
	if to.stage != nil && to.variable == v {
		s.close(row, to)
	}
	return s.finish(v, floor)
}

// close fires the events of a context's first stage on their row until that grows no more.
func (s *saturation) close(row *row, c context) {
	for _, value := range row.used {
		row.enqueue(value)
	}
	for lift := (sweep{}); row.waiting > 0; {
		if len(s.edges) >= s.collectAt {
			s.collect(s.roots, s.generation)
		}
		from := row.dequeue(&lift)
		lo, hi := c.index[from], c.index[from+1]
		s.Spend(1 + int(hi-lo))
		for i := lo; i < hi; i++ {
			m := c.moves[i]
			if m.From == m.To && (m.Rest == Identity || s.Conditional) {
				continue
			}
			if s.Wary && s.addsNothing(row, c, m) {
				continue
			}
			if s.move(row, c.variable, c, c, row.to[from], m, c.events[i]) {
				row.enqueue(m.To)
			}
		}
	}
}

// addsNothing reports whether a row has all that one step of a move leads to. Its sets are
// saturated, so it then has all that firing the move would give.
func (s *saturation) addsNothing(row *row, c context, m Move) bool {
	has, within := row.to[m.To], s.Child(c.within, Now(c.variable), m.To)
	if has == False || has == within { // firing costs no more
		return false
	}
	return !s.Meets(s.Minus(s.Step(row.to[m.From], m.Rest), has), within)
}

// move adds to a row what a move leads to from n, and reports whether it grew.
func (s *saturation) move(row *row, v int, from, to context, n Node, m Move, event int32) bool {
	to = s.descend(to, v, m.To)
	if row.to[m.To] == to.within { // it has all that it may have
		return false
	}
	more := s.fire(s.descend(from, v, m.From), to, n, m.Rest)
	grew := s.unite(row, m.To, more)
	if grew && v == s.logged {
		s.log = append(s.log, growth{m, event, n, more})
	}
	return grew
}

// roots yields the nodes that the saturation still needs. The operand of each call
// under way hangs from a row above it, or from the set that it started with.
func (s *saturation) roots(yield func(Node) bool) {
	for v := range s.rows {
		for _, value := range s.rows[v].used {
			yield(s.rows[v].to[value])
		}
	}
	for _, g := range s.log {
		yield(g.source)
		yield(g.added)
	}
}

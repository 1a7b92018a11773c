package mdd

// Sets pass from one forest to another as plain lists of nodes. A series of sets mostly share their
// nodes, so each node is written and read only once.

// Diagrams are some sets outside any forest. They are immutable.
type Diagrams struct {
	nodes []exported // those of the whole series so far; the first two stand for the terminals
	roots []Node
}

type exported struct {
	level Level
	edges []Edge
}

// An Exporter copies a series of sets out of one forest, which must not free any of them
// meanwhile. The zero Exporter is ready for use.
type Exporter struct {
	nodes   []exported
	numbers map[Node]Node
}

// Export copies the next sets.
func (x *Exporter) Export(f *Forest, sets []Node) *Diagrams {
	if x.numbers == nil {
		x.nodes, x.numbers = make([]exported, 2), map[Node]Node{False: False, True: True}
	}
	roots := make([]Node, len(sets))
	for i, set := range sets {
		roots[i] = x.export(f, set)
	}
	return &Diagrams{x.nodes, roots}
}

func (x *Exporter) export(f *Forest, n Node) Node {
	number, done := x.numbers[n]
	if done {
		return number
	}
	edges := make([]Edge, len(f.Edges(n)))
	for i, e := range f.Edges(n) {
		edges[i] = Edge{e.Value, x.export(f, e.To)}
	}
	f.Spend(4 + len(edges))
	f.Keep(96 + 8*len(edges))
	x.numbers[n] = Node(len(x.nodes))
	x.nodes = append(x.nodes, exported{f.Level(n), edges})
	return x.numbers[n]
}

// An Importer copies the series of one [Exporter] into a forest, which must not free any of those
// sets meanwhile. The forest has their variables in the same order, after Before others.
type Importer struct {
	Before int
	made   []Node // by exported node, or False
}

// Import returns some of the sets.
func (m *Importer) Import(f *Forest, d *Diagrams) []Node {
	m.made = append(m.made, make([]Node, max(0, len(d.nodes)-len(m.made)))...)
	sets := make([]Node, len(d.roots))
	for i, root := range d.roots {
		sets[i] = m.make(f, d, root)
	}
	return sets
}

func (m *Importer) make(f *Forest, d *Diagrams, n Node) Node {
	if n <= True {
		return n
	}
	if m.made[n] == False {
		base := len(f.stack)
		f.Spend(1 + len(d.nodes[n].edges))
		for _, e := range d.nodes[n].edges {
			f.push(e.Value, m.make(f, d, e.To))
		}
		m.made[n] = f.pop(d.nodes[n].level+Now(m.Before), base, base)
	}
	return m.made[n]
}

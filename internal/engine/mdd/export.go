package mdd

// Diagrams are some sets outside any forest. They are immutable.
type Diagrams struct {
	nodes []exported // each after its children; the first two stand for the terminals
	roots []Node
}

type exported struct {
	level Level
	edges []Edge
}

// Export copies some sets out of the forest.
func (f *Forest) Export(sets []Node) *Diagrams {
	d := &Diagrams{nodes: make([]exported, 2)}
	numbers := map[Node]Node{False: False, True: True}
	var export func(n Node) Node
	export = func(n Node) Node {
		number, done := numbers[n]
		if done {
			return number
		}
		var edges []Edge
		for _, e := range f.Edges(n) {
			edges = append(edges, Edge{e.Value, export(e.To)})
		}
		f.Spend(4 + len(edges))
		f.Keep(64 + 8*cap(edges))
		numbers[n] = Node(len(d.nodes))
		d.nodes = append(d.nodes, exported{f.Level(n), edges})
		return numbers[n]
	}
	for _, set := range sets {
		d.roots = append(d.roots, export(set))
	}
	return d
}

// Import returns the sets in a forest that has their variables in the same order, after so many others.
func (f *Forest) Import(d *Diagrams, before int) (sets []Node) {
	made := append(make([]Node, 0, len(d.nodes)), False, True)
	for _, n := range d.nodes[len(made):] {
		base := len(f.stack)
		f.Spend(1 + len(n.edges))
		for _, e := range n.edges {
			f.push(e.Value, made[e.To])
		}
		made = append(made, f.pop(n.level+Now(before), base, base))
	}
	for _, root := range d.roots {
		sets = append(sets, made[root])
	}
	return sets
}

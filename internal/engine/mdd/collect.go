package mdd

// Nodes are freed by marking and sweeping. Between operations the caller names the
// diagrams that it still needs. Within a saturation only the nodes made since it
// began can go: they are of the current generation, no older node leads to them, and
// those still needed all hang from the rows that are being filled.

import "iter"

// FirstCollection is the number of edges from which collecting is worth its cost. It
// is a variable so that tests can collect at every chance.
var FirstCollection = 1 << 22

type collector struct {
	free       []Node
	generation uint32
	collectAt  int // edges
}

// Collect frees the nodes that no root leads to, if many have been made since the
// last time. No other node may be used afterwards. Relations and systems stay valid.
func (f *Forest) Collect(roots iter.Seq[Node]) {
	if 2*len(f.edges) >= f.collectAt {
		f.collect(roots, 0)
	}
}

// collect frees the nodes from a generation on that no root leads to.
func (f *Forest) collect(roots iter.Seq[Node], oldest uint32) {
	needed := make([]bool, len(f.nodes))
	needed[False], needed[True] = true, true
	for n := range f.nodes {
		needed[n] = needed[n] || f.nodes[n].len > 0 && f.nodes[n].generation < oldest
	}
	for root := range roots {
		f.mark(root, needed)
	}
	f.sweep(needed)
	f.rehash(len(f.table))
	for i := range f.cache.entries {
		e := &f.cache.entries[i]
		if !needed[e.a] || !needed[e.b] || !needed[e.result] {
			*e = entry{}
		}
	}
}

func (f *Forest) mark(n Node, needed []bool) {
	if needed[n] {
		return
	}
	needed[n] = true
	for _, e := range f.Edges(n) {
		f.mark(e.To, needed)
	}
}

// sweep frees the other nodes, and copies the edges of the needed ones to a new array.
func (f *Forest) sweep(needed []bool) {
	kept := 0
	for n := range f.nodes {
		if needed[n] {
			kept += int(f.nodes[n].len)
		}
	}
	f.collectAt = max(FirstCollection, 3*kept)
	edges := make([]Edge, 0, f.collectAt+f.collectAt/8)
	f.free = f.free[:0]
	for n := len(f.nodes) - 1; n > int(True); n-- {
		if !needed[n] {
			f.nodes[n] = node{}
			f.free = append(f.free, Node(n))
			continue
		}
		start := len(edges)
		edges = append(edges, f.Edges(Node(n))...)
		f.nodes[n].start = uint32(start)
	}
	f.edges = edges
}

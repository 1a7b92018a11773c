package mdd

import (
	"errors"
	"math"
	"slices"

	"bfdverify/internal/support/array"
)

// A Node is a diagram in a [Forest].
type Node int32

// The terminals.
const (
	False Node = iota // the empty set
	True              // all tuples
)

// A Level is the position of a node in the order. The root's is the least.
type Level int32

// Now returns the level of a variable's value.
func Now(variable int) Level { return Level(2 * variable) }

// Next returns the level of a variable's value after a step.
func Next(variable int) Level { return Level(2*variable + 1) }

// Variable returns the variable that a level belongs to.
func (l Level) Variable() int { return int(l >> 1) }

// An Edge leads from a node, for one value, to a node of a greater level.
type Edge struct {
	Value int32
	To    Node
}

type node struct {
	level      Level
	start, len uint32 // in Forest.edges; a freed node has no edge
	hash       uint32
	generation uint32 // see collect.go
}

// A Forest holds diagrams that share their nodes. It is for one goroutine at a time,
// and all operations must run within [Forest.Do].
type Forest struct {
	// Conditional and Wary choose the form of saturation (saturate.go). They are set before the first operation.
	Conditional, Wary bool

	sizes []int32 // by variable
	nodes []node
	edges []Edge // never overwritten, so slices of it stay valid
	table []Node // the unique table, open-addressed
	stack []Edge // the edges of the nodes that are being made
	cache cache
	collector
	relations
	rows []row // by variable

	walked []uint32 // by node: the last walk that visited it
	walks  uint32

	charge             func(nodes int, bytes int64) error
	work, pollAt, stop int
}

// New returns a forest for variables with the given numbers of values. It calls
// charge now and then with its size, and stops if that returns an error.
func New(sizes []int32, charge func(nodes int, bytes int64) error) *Forest {
	bottom := node{level: Now(len(sizes))}
	f := &Forest{sizes: sizes, nodes: []node{bottom, bottom}, table: make([]Node, 256), rows: make([]row, len(sizes)), charge: charge}
	f.cache.entries = make([]entry, 256)
	f.collectAt = FirstCollection
	f.relations.init(len(sizes))
	return f
}

// ErrAllowance is the error of an operation that has used up its allowance.
var ErrAllowance = errors.New("the allowance of work is spent")

// Unlimited is an allowance that is never spent.
const Unlimited = math.MaxInt / 2

// An abort unwinds the operations under way.
type abort struct{ err error }

// Do runs operations for up to about so many steps of work. After an error the forest
// is intact, and the same operations will find much of their work in the cache.
// Calls may nest; the inner one then stops at the outer one's allowance too.
func (f *Forest) Do(allowance int, operations func()) (err error) {
	outer := f.stop
	f.stop, f.pollAt = f.work+allowance, f.work
	if outer > 0 {
		f.stop = min(f.stop, outer)
	}
	defer func() {
		f.stop, f.pollAt = outer, min(f.pollAt, outer+1)
		cause := recover()
		if cause == nil {
			return
		}
		stopped, ok := cause.(abort)
		if !ok {
			panic(cause)
		}
		f.stack, err = f.stack[:0], stopped.err
		for v := range f.rows {
			f.rows[v].clear()
		}
	}()
	operations()
	return nil
}

// Fail ends the innermost [Forest.Do] with an error.
func (f *Forest) Fail(err error) { panic(abort{err}) }

// pollEvery is the work between two looks at the limits.
const pollEvery = 1 << 14

// Spend counts steps of work, each about as long as visiting an edge.
func (f *Forest) Spend(steps int) {
	f.work += steps
	if f.work >= f.pollAt {
		f.poll()
	}
}

// Tally counts steps that were made elsewhere for the forest's sake, outside [Forest.Do].
func (f *Forest) Tally(steps int) { f.work += steps }

func (f *Forest) poll() {
	if f.work > f.stop {
		f.Fail(ErrAllowance)
	}
	f.pollAt = min(f.work+pollEvery, f.stop+1)
	f.Reserve(0)
}

// Reserve charges for the forest, and for more bytes that it is about to take.
func (f *Forest) Reserve(more int) {
	bytes := 20*cap(f.nodes) + 8*cap(f.edges) + 4*len(f.table) + 20*len(f.cache.entries) + 8*cap(f.stack) + f.relations.bytes
	if err := f.charge(f.Nodes(), int64(bytes+more)); err != nil {
		f.Fail(err)
	}
}

// Keep charges for bytes that are about to be taken for as long as the forest is in use.
func (f *Forest) Keep(bytes int) {
	const large = 4 << 10 // less waits for the next poll
	if bytes >= large {
		f.Reserve(bytes)
	}
	f.relations.bytes += bytes
}

// Work returns the steps of work so far.
func (f *Forest) Work() int { return f.work }

// Nodes returns the number of nodes that have not been freed.
func (f *Forest) Nodes() int { return len(f.nodes) - len(f.free) }

// Variables returns the length of a tuple.
func (f *Forest) Variables() int { return len(f.sizes) }

// Level returns the level of a node. That of a terminal is past all variables.
func (f *Forest) Level(n Node) Level { return f.nodes[n].level }

// Edges returns the edges of a node, ascending by value. The caller must not change them.
func (f *Forest) Edges(n Node) []Edge {
	d := &f.nodes[n]
	return f.edges[d.start : d.start+d.len]
}

// Child returns what is left of n once a level, which is n's or above it, has a value.
func (f *Forest) Child(n Node, level Level, value int32) Node {
	if f.nodes[n].level != level {
		return n
	}
	return child(f.Edges(n), value)
}

func child(edges []Edge, value int32) Node {
	lo, hi := 0, min(len(edges), int(value)+1) // values are distinct, so none stands after its own index
	if hi > 0 && edges[hi-1].Value == value {
		return edges[hi-1].To
	}
	for lo < hi {
		mid := int(uint(lo+hi) >> 1)
		if edges[mid].Value < value {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	if lo < len(edges) && edges[lo].Value == value {
		return edges[lo].To
	}
	return False
}

// edgesAt returns the edges that n has at a level, which is n's or above it. It may
// put them on the stack.
func (f *Forest) edgesAt(n Node, level Level) []Edge {
	if f.nodes[n].level == level || n == False {
		return f.Edges(n)
	}
	base := len(f.stack)
	for value := range f.sizes[level>>1] {
		f.stack = append(f.stack, Edge{value, n})
	}
	return f.stack[base:]
}

func (f *Forest) push(value int32, to Node) {
	if to != False {
		f.stack = append(f.stack, Edge{value, to})
	}
}

// pop makes a node of the edges on the stack from base on, and cuts the stack to floor.
func (f *Forest) pop(level Level, base, floor int) Node {
	n := f.Make(level, f.stack[base:])
	f.stack = f.stack[:floor]
	return n
}

// Make returns the node with the edges, which ascend by value and do not lead to False.
func (f *Forest) Make(level Level, edges []Edge) Node {
	if len(edges) == 0 {
		return False
	}
	if len(edges) == int(f.sizes[level>>1]) && allLeadTo(edges, edges[0].To) {
		return edges[0].To
	}
	hash := hashNode(level, edges)
	mask := uint32(len(f.table) - 1)
	slot := hash & mask
	for ; f.table[slot] != False; slot = (slot + 1) & mask {
		n := f.table[slot]
		d := &f.nodes[n]
		if d.hash == hash && d.level == level && slices.Equal(f.Edges(n), edges) {
			return n
		}
	}
	n := f.add(node{level, uint32(len(f.edges)), uint32(len(edges)), hash, f.generation}, edges)
	f.table[slot] = n
	if 2*f.Nodes() > len(f.table) {
		f.rehash(grown(len(f.table)))
	}
	return n
}

func allLeadTo(edges []Edge, to Node) bool {
	for _, e := range edges {
		if e.To != to {
			return false
		}
	}
	return true
}

const multiplier = 0x9e3779b97f4a7c15

func hashNode(level Level, edges []Edge) uint32 {
	h := uint64(level)
	for _, e := range edges {
		h = (h ^ h>>29 ^ (uint64(e.To)<<20 + uint64(e.Value))) * multiplier
		h += h << 32
	}
	return uint32((h ^ h>>31) * multiplier >> 32)
}

// grown returns the next size of a table. Small ones grow faster, to rehash less.
func grown(size int) int {
	if size < 1<<16 {
		return 4 * size
	}
	return 2 * size
}

// maxEdges keeps the positions of edges, and the numbers of nodes, within 31 bits.
const maxEdges = 1 << 30

// ErrTooLarge is the error of a forest that cannot number its nodes.
var ErrTooLarge = errors.New("a decision diagram has too many nodes to number")

func (f *Forest) add(d node, edges []Edge) Node {
	if len(f.edges)+len(edges) > cap(f.edges) {
		if len(f.edges) >= maxEdges {
			f.Fail(ErrTooLarge)
		}
		f.Reserve(16 * cap(f.edges))
		f.edges = array.Grow(f.edges, len(edges)+256)
	}
	f.edges = append(f.edges, edges...)
	last := len(f.free) - 1
	if last >= 0 {
		n := f.free[last]
		f.free, f.nodes[n] = f.free[:last], d
		return n
	}
	f.nodes = append(array.Grow(f.nodes, 64), d)
	return Node(len(f.nodes) - 1)
}

// rehash enters all nodes into a new unique table.
func (f *Forest) rehash(size int) {
	f.table = array.Zeroed(f.table, size)
	mask := uint32(size - 1)
	for n := range f.nodes {
		if f.nodes[n].len == 0 {
			continue
		}
		slot := f.nodes[n].hash & mask
		for f.table[slot] != False {
			slot = (slot + 1) & mask
		}
		f.table[slot] = Node(n)
	}
}

package mdd

// The cache remembers the results of operations. It has one entry for each hash, and
// a newer result replaces an older one. The whole key decides a hit.

// An operation is one of these constants, or is made from a stage.
type operation int32

const (
	opOr operation = 1 + iota
	opAnd
	opMinus
	opMeets
	opDomain
	opStep
	opStages // those of the stages follow
)

type key struct {
	op       operation
	relation Relation
	a, b     Node
}

type entry struct {
	key
	result Node
}

type cache struct {
	entries []entry
	stored  int // since it last grew
}

// The cache grows when it has been filled once over, up to entriesPerNode for each node. A
// saturation that has few nodes may still combine them in many ways, and repeats all that it
// forgets. So up to busyCache, there may also be an entry for each workPerEntry steps.
const (
	entriesPerNode = 8
	smallCache     = 1 << 14
	workPerEntry   = 8
	busyCache      = 1 << 20
	maxCache       = 1 << 25
)

func (c *cache) slot(k key) *entry {
	h := (uint64(k.a)<<32 | uint64(k.b)) * multiplier
	h = (h ^ h>>32 ^ (uint64(k.op)<<32 | uint64(k.relation))) * multiplier
	return &c.entries[h>>32&uint64(len(c.entries)-1)]
}

func (f *Forest) recall(k key) (Node, bool) {
	e := f.cache.slot(k)
	return e.result, e.key == k
}

func (f *Forest) remember(k key, result Node) Node {
	c := &f.cache
	*c.slot(k) = entry{k, result}
	c.stored++
	if 2*c.stored > len(c.entries) {
		f.growCache()
	}
	return result
}

func (f *Forest) growCache() {
	c := &f.cache
	old := c.entries
	size := grown(len(c.entries))
	c.stored = 0
	if size > min(maxCache, max(smallCache, min(busyCache, f.work/workPerEntry), entriesPerNode*(f.Nodes()+len(f.list)))) {
		return
	}
	f.Reserve(20 * size)
	c.entries = make([]entry, size)
	for _, e := range old {
		if e.op != 0 {
			*c.slot(e.key) = e
		}
	}
}

package automaton

import "bfdverify/internal/support/intern"

// A Builder makes a [Table] without repeated rows.
type Builder struct {
	Table
	rows     intern.Table // its keys, end to end, are the Ranks
	reported int          // how many ranks there were when Grown was last true
}

// NewBuilder starts a table for the same grid as like.
func NewBuilder(like Table) *Builder {
	b := &Builder{Table: Table{Lanes: like.Lanes}}
	b.Add(like.Row(Zero))
	b.Add(like.Row(One))
	return b
}

// Add returns the row that holds the ranks.
func (b *Builder) Add(ranks []uint32) Degree {
	if b.Lanes == 1 && len(b.Ranks) > 1 && (ranks[0] == 0 || ranks[0] == b.Ranks[One]) {
		return Degree(min(ranks[0], 1))
	}
	row, added := b.rows.Add(intern.Bytes(ranks))
	if added {
		b.Ranks = intern.Words[uint32](b.rows.Keys())
	}
	return Degree(row)
}

// DerivedDegrees bounds how many distinct degrees are among n that are made of the table's by
// meet and join. In each lane such a degree has the rank of some row. And the degrees that are
// made of k others besides 0 and 1 are no more than the free distributive lattice on k has.
func (t Table) DerivedDegrees(n int) int {
	free := [...]int{2, 3, 6, 20, 168, 7581} // Dedekind's numbers
	if t.Len()-2 < len(free) {
		n = min(n, free[t.Len()-2])
	}
	most := 1
	for lane := 0; lane < t.Lanes && most < n; lane++ {
		most *= t.Len()
	}
	return min(most, n)
}

// BuilderSize returns the bytes that a [Builder] needs for n rows of a table's grid. While
// they move to twice the room, they take three times their own size.
func BuilderSize(like Table, n int) int64 { return 3 * like.RowsSize(n) }

// Size returns the bytes that the builder needs.
func (b *Builder) Size() int64 { return BuilderSize(b.Table, b.Len()) }

// Grown reports whether the table has grown enough to be charged again. With many lanes, that
// takes far fewer states or arcs than the search would otherwise let pass between charges.
func (b *Builder) Grown() bool {
	const step = 1 << 15
	if len(b.Ranks) < b.reported+step {
		return false
	}
	b.reported = len(b.Ranks)
	return true
}

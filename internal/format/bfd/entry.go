package bfd

import (
	"cmp"
	"fmt"
	"slices"

	"bfdverify/internal/format/text"
	"bfdverify/internal/support/words"
)

// An entry is an edge, or with from alone an initial or marked state.
type entry struct {
	from, event, to int32
	degree          degreeID
	at              int32
}

// rowKey orders the entries of one source state.
func (e *entry) rowKey() int64 { return int64(e.event)<<32 | int64(e.to) }

func (e *entry) before(f *entry) bool {
	return e.from < f.from || e.from == f.from && e.rowKey() < f.rowKey()
}

// tidy sorts the entries that the last block added to a list, drops repeats and
// zeros, and closes their span. Repeats must agree.
func (p *parser) tidy(list *[]entry, s *span) *text.Error {
	entries := (*list)[s.from:]
	p.sort(entries)
	checkMatrix := list == &p.edges && p.blocks[len(p.blocks)-1].hasMatrix
	kept := 0
	for i := 0; i < len(entries); {
		first := entries[i]
		d := p.degrees.value(first.degree)
		inMatrix := checkMatrix && p.inMatrix(first)
		for i++; i < len(entries) && !first.before(&entries[i]); i++ {
			if other := p.degrees.value(entries[i].degree); other != d {
				return p.errorf(int(entries[i].at), "%s is given twice with different degrees: %.80s here, and %.80s on line %d",
					p.describe(list, first), other.Short(), d.Short(), p.line(int(first.at)))
			}
			inMatrix = inMatrix || checkMatrix && p.inMatrix(entries[i])
		}
		if d.IsZero() {
			continue
		}
		if checkMatrix && !inMatrix && p.events[first.event].matrixIn == p.blockNumber() {
			return p.errorf(int(first.at), "%s is given twice with different degrees: %.80s here, and 0 in the matrix on line %d",
				p.describe(list, first), d.Short(), p.line(int(p.events[first.event].matrix.from)))
		}
		entries[kept] = first
		kept++
	}
	s.to = s.from + int32(kept)
	*list = (*list)[:s.to]
	return nil
}

// inMatrix reports whether an edge comes from a matrix. Cells of 0 have no entry.
func (p *parser) inMatrix(e entry) bool {
	m := p.events[e.event].matrix
	return m.from <= e.at && e.at < m.to
}

func (p *parser) describe(list *[]entry, e entry) string {
	states := p.stateNames.Keys()
	switch list {
	case &p.initial:
		return "the initial state " + words.Quote(states[e.from])
	case &p.marked:
		return "the marked state " + words.Quote(states[e.from])
	}
	return fmt.Sprintf("the edge from %s on %s to %s", words.Quote(states[e.from]), words.Quote(p.eventNames.Keys()[e.event]), words.Quote(states[e.to]))
}

// sort orders the entries of the last block by source, event, target and offset:
// a counting sort by source, then a sort of each source's row.
func (p *parser) sort(entries []entry) {
	if isSorted(entries) {
		return
	}
	n := p.stateNames.Len() + 1
	next := slices.Grow(p.counts[:0], n)[:n] // by source: where its next entry goes
	clear(next)
	for i := range entries {
		next[entries[i].from+1]++
	}
	for i := 1; i < n; i++ {
		next[i] += next[i-1]
	}
	p.counts = next
	p.spare = append(p.spare[:0], entries...)
	for _, e := range p.spare {
		entries[next[e.from]] = e
		next[e.from]++
	}
	start := int32(0)
	for _, end := range next {
		sortRow(entries[start:end])
		start = end
	}
}

func isSorted(entries []entry) bool {
	for i := 1; i < len(entries); i++ {
		if entries[i].before(&entries[i-1]) {
			return false
		}
	}
	return true
}

// sortRow sorts entries of one source that are in the order of the file. It
// does so by insertion while that is cheap, as it is for short or nearly sorted
// rows.
func sortRow(row []entry) {
	moves := 8 * len(row)
	for i := 1; i < len(row); i++ {
		e, j := row[i], i
		for key := e.rowKey(); j > 0 && key < row[j-1].rowKey(); j-- {
			row[j] = row[j-1]
		}
		row[j] = e
		moves -= i - j
		if moves < 0 {
			slices.SortFunc(row, func(a, b entry) int {
				return cmp.Or(cmp.Compare(a.rowKey(), b.rowKey()), cmp.Compare(a.at, b.at))
			})
			return
		}
	}
}

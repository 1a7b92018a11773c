package automaton

// Minimisation merges the states of a deterministic automaton that have the same
// future. It starts from the states with equal markings, and splits a block
// wherever its members differ in the event, degree or target block of an arc. What
// is never split has equal markings and equal arcs block for block, so merging it
// changes no degree of any string. The refinement of states and arcs side by side
// is that of Valmari and Lehtinen (2008).

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/limit/budget"
	"bfdverify/model"
)

// Minimise returns a deterministic automaton with the languages of a, which is
// deterministic, in which no two states have the same future. For a crisp
// automaton that is the minimal one. A fuzzy one is merged twice: as it is, and
// with the differences ignored that the degree of reaching a state hides.
func Minimise(grid *fd.Grid, a *Automaton) *Automaton {
	if a.Crisp() {
		return Merge(a)
	}
	a = lowered(Merge(raised(grid, Merge(lowered(a)))))
	if generatesWhatItMarks(a) {
		a = a.Generated()
	}
	return Merge(a)
}

// Minimal returns [Minimise] of a, unpacked, unless that work does not fit in the meter's memory.
func Minimal(grid *fd.Grid, a *Automaton, meter *budget.Meter) (*model.Automaton, error) {
	account := meter.Open()
	defer account.Close()
	err := account.Use(0, minimiseSize(a))
	if err != nil {
		return nil, err
	}
	minimal := Minimise(grid, a)
	err = account.Use(0, minimal.Size()+UnpackedSize(minimal))
	if err != nil {
		return nil, err
	}
	return Unpack(grid, minimal), nil
}

// minimiseSize returns about how many bytes [Minimise] needs beside a: those of the partitions,
// the heights, and a relabelled copy. Where a has been determinised, its heights are among its degrees.
func minimiseSize(a *Automaton) int64 {
	return 48*int64(len(a.Arcs)+a.States()) + a.RowsSize(a.States()) + a.RelabelSize()
}

// Merge merges the states of a deterministic automaton that have equal markings
// and equal arcs into merged states, and numbers the result breadth-first. It is
// the partition refinement of Valmari and Lehtinen, in O(m log n).
func Merge(a *Automaton) *Automaton {
	sources, into := make([]int32, len(a.Arcs)), make([]int32, a.States()+2)
	for q := range int32(a.States()) {
		for i := a.Start[q]; i < a.Start[q+1]; i++ {
			sources[i] = q
			into[a.Arcs[i].To+2]++
		}
	}
	for q := 2; q < len(into); q++ {
		into[q] += into[q-1]
	}
	incoming := make([]int32, len(a.Arcs)) // incoming[into[q]:into[q+1]] enter q
	for i, arc := range a.Arcs {
		incoming[into[arc.To+1]] = int32(i)
		into[arc.To+1]++
	}
	blocks := newPartition(a.States(), func(q int) uint64 { return uint64(a.Marked[q]) })
	cords := newPartition(len(a.Arcs), func(i int) uint64 { return uint64(a.Arcs[i].Event)<<32 | uint64(a.Arcs[i].Degree) })
	for block, cord := 1, 0; cord < len(cords.parts) && len(blocks.parts) < a.States(); cord++ {
		for _, arc := range cords.members(cord) {
			blocks.mark(sources[arc])
		}
		for blocks.split(); block < len(blocks.parts); block++ {
			for _, q := range blocks.members(block) {
				for _, arc := range incoming[into[q]:into[q+1]] {
					cords.mark(arc)
				}
			}
			cords.split()
		}
	}
	// Every arc and initial degree goes to the first member of its block.
	leader := func(q int32) int32 { return blocks.members(int(blocks.location[q].part))[0] }
	b := *a
	b.Arcs = slices.Clone(a.Arcs)
	b.Initial = make([]Degree, a.States())
	for i, arc := range b.Arcs {
		b.Arcs[i].To = leader(arc.To)
	}
	for q, d := range a.Initial {
		if d != Zero {
			b.Initial[leader(int32(q))] = d
		}
	}
	merged, _ := b.Relabel(func(dst []uint32, _, _ int32, d Degree) { copy(dst, a.Row(d)) })
	return merged
}

// A partition of the numbers below n keeps each part together in order, with
// its marked members first.
type partition struct {
	order    []int32
	location []location // by member
	parts    []part
	touched  []int32
}

type location struct{ part, index int32 }

type part struct{ start, marked, end int32 }

// newPartition puts members with equal keys together.
func newPartition(n int, key func(int) uint64) *partition {
	p := &partition{order: make([]int32, n), location: make([]location, n)}
	numbers := map[uint64]int32{}
	var recent [256]struct { // keys are few, and a look-up in the map costs more than the rest
		key    uint64
		number int32 // plus 1
	}
	for i := range n {
		k := key(i)
		r := &recent[uint8(k>>32*7+k)]
		if r.number == 0 || r.key != k {
			if numbers[k] == 0 {
				p.parts = append(p.parts, part{})
				numbers[k] = int32(len(p.parts))
			}
			r.key, r.number = k, numbers[k]
		}
		number := r.number - 1
		p.location[i] = location{number, p.parts[number].end}
		p.parts[number].end++
	}
	start := int32(0)
	for i, size := range p.parts {
		p.parts[i], start = part{start, start, start + size.end}, start+size.end
	}
	for i := range p.location {
		at := &p.location[i]
		at.index += p.parts[at.part].start
		p.order[at.index] = int32(i)
	}
	return p
}

func (p *partition) members(i int) []int32 { return p.order[p.parts[i].start:p.parts[i].end] }

// mark marks a member that is not yet marked.
func (p *partition) mark(member int32) {
	at := p.location[member]
	s := &p.parts[at.part]
	if s.marked == s.start {
		p.touched = append(p.touched, at.part)
	}
	other := p.order[s.marked]
	p.order[at.index], p.location[other].index = other, at.index
	p.order[s.marked], p.location[member].index = member, s.marked
	s.marked++
}

// split parts the marked members from the others. The smaller side is new.
func (p *partition) split() {
	for _, i := range p.touched {
		s := p.parts[i]
		kept, moved := part{s.marked, s.marked, s.end}, part{s.start, s.start, s.marked}
		if s.end-s.marked < s.marked-s.start {
			kept, moved = moved, kept
		}
		p.parts[i] = kept
		if moved.start < moved.end {
			for _, member := range p.order[moved.start:moved.end] {
				p.location[member].part = int32(len(p.parts))
			}
			p.parts = append(p.parts, moved)
		}
	}
	p.touched = p.touched[:0]
}

package explore

// An automaton with many events, few of them at any one state, is wide. A full
// row of successors for each vector would cost states times events, so a wide
// factor lists the successors that are not 0, and cursors skip the other events.

import (
	"cmp"
	"slices"

	"bfdverify/internal/engine/automaton"
)

// narrowEvents is the largest alphabet that is never wide. It is at least the 64
// events that a direct index handles, and a variable so that a test can raise it.
var narrowEvents = 64

func isWide(a *automaton.Automaton) bool {
	cells := int64(a.States()) * int64(len(a.Alphabet))
	return len(a.Alphabet) > narrowEvents && cells > max(smallMatrix, tableCellsPerArc*int64(len(a.Arcs)))
}

// A cell is an entry of a successor table, with its index in the row.
type cell struct {
	local int32
	to    uint32
}

// wideRows holds the successors of a wide factor.
type wideRows struct {
	stepper *sparse
	rows    [][]cell // by vector, each ascending
	cells   int
	zero    uint32 // the number of the vector 0, in a factor that does not prune
	first64 uint64 // a bit for each of the first 64 events that is in the alphabet
}

func (w *wideRows) size() int64 { return int64(24*cap(w.rows) + 8*w.cells) }

func (f *factor) widen(a *automaton.Automaton) {
	f.wide = &wideRows{stepper: newSparse(a, f.lane)}
	f.stepper = f.wide.stepper
	f.next = slices.Repeat([]uint32{elsewhere}, f.events)
	f.stride = 0
	for _, event := range f.alphabet {
		f.wide.first64 |= 1 << event
	}
}

func (f *factor) fillWide(id uint32) {
	w := f.wide
	w.stepper.scatter(f.vectors.Key(id))
	slices.Sort(w.stepper.filled)
	row := make([]cell, len(w.stepper.filled))
	disabledEvents := w.first64
	for i, local := range w.stepper.filled {
		to := f.add(w.stepper.gather(local))
		if f.info[to].height < f.info[id].height {
			to |= lower
		}
		row[i] = cell{local, to}
		disabledEvents &^= 1 << f.alphabet[local]
	}
	w.rows[id] = row
	w.cells += len(row)
	if f.prunesWhenEmpty {
		f.disabledEvents[id] = disabledEvents
	} else {
		w.zero = f.add(nil)
	}
}

// lookUp is [factor.successor] for a wide factor.
func (f *factor) lookUp(id uint32, local int32) uint32 {
	row := f.wide.rows[id]
	i, found := slices.BinarySearchFunc(row, local, func(c cell, local int32) int { return cmp.Compare(c.local, local) })
	switch {
	case found:
		return row[i].to
	case f.prunesWhenEmpty:
		return dead
	case f.info[id].height > 0:
		return f.wide.zero | lower
	}
	return f.wide.zero
}

// A guide is a wide factor in the last lane. No lane is above that, so an event
// that takes a guide to 0 takes its whole side to 0.
type guide struct {
	factor  int
	foreign []int32 // the events outside its alphabet, ascending
}

// addGuide makes a factor a guide if it is one, and has most of the events.
func (s *search) addGuide(i int) {
	f := &s.factors[i]
	if f.wide == nil || f.lane < s.model.Lanes-1 || 2*f.events < s.model.Events() {
		return
	}
	g := guide{factor: i}
	g.foreign = slices.DeleteFunc(s.model.AllEvents(), func(event int32) bool {
		_, found := slices.BinarySearch(f.alphabet, event)
		return found
	})
	if f.inG {
		s.plantGuides = append(s.plantGuides, g)
	}
	if f.prunesWhenEmpty {
		s.pruningGuides = append(s.pruningGuides, g)
	} else if f.inR {
		s.specGuides = append(s.specGuides, g)
	}
}

func (c *cursor) Offered(event int) int {
	if c.s.plantGuides == nil {
		return event
	}
	return c.follow(c.s.plantGuides, event)
}

func (c *cursor) Kept(event int) int {
	if c.s.pruningGuides == nil {
		return event
	}
	return c.follow(c.s.pruningGuides, event)
}

// An event is void at a pair if guides show that it takes both G and R to 0. All
// void events lead to one pair, since vectors are clipped, so a search that
// prunes nothing steps only the first of each run of them.

// pastVoid returns the first event from this one on that may not be void.
func (c *cursor) pastVoid(event int) int {
	return min(c.Offered(event), c.follow(c.s.specGuides, event))
}

// lastAlike returns the last of a run of events that lead where this one does.
func (c *cursor) lastAlike(event int) int { return max(event, c.pastVoid(event)-1) }

// stepped returns an event that leads where this one does, and that the search
// has stepped. The others may lack their clippings.
func (c *cursor) stepped(event int) int {
	if c.pastVoid(event) == event {
		return event
	}
	first := 0
	for c.pastVoid(first) == first {
		first++
	}
	return first
}

func (c *cursor) follow(guides []guide, event int) int {
	for _, g := range guides {
		f := &c.s.factors[g.factor]
		next := c.s.model.Events()
		row := f.wide.rows[c.at[g.factor].id]
		i, _ := slices.BinarySearchFunc(row, int32(event), func(c cell, event int32) int { return cmp.Compare(f.alphabet[c.local], event) })
		if i < len(row) {
			next = int(f.alphabet[row[i].local])
		}
		i, _ = slices.BinarySearch(g.foreign, int32(event))
		if i < len(g.foreign) {
			next = min(next, int(g.foreign[i]))
		}
		event = next
	}
	return event
}

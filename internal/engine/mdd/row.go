package mdd

import "slices"

// A row is a node that is being filled in any order. An operation has at most one
// under way for each variable, so each variable has one.
type row struct {
	to     []Node  // by value
	queued []bool  // by value
	used   []int32 // the values that do not lead to False
	queue  []int32 // the values whose sets have grown since their moves were fired
}

func (f *Forest) row(variable int) *row {
	r := &f.rows[variable]
	if r.to == nil {
		f.Keep(13 * int(f.sizes[variable]))
		r.to = make([]Node, f.sizes[variable])
		r.queued = make([]bool, f.sizes[variable])
	}
	return r
}

// unite adds a set to that of a value, and reports whether it grew.
func (f *Forest) unite(r *row, value int32, more Node) bool {
	before := r.to[value]
	switch {
	case more == False || more == before:
		return false
	case before == False:
		r.to[value] = more
		r.used = append(r.used, value)
		return true
	}
	r.to[value] = f.Or(before, more)
	return r.to[value] != before
}

func (r *row) enqueue(value int32) {
	if !r.queued[value] {
		r.queued[value] = true
		r.queue = append(r.queue, value)
	}
}

// finish makes a node of a variable's row, and empties that.
func (f *Forest) finish(variable int, floor int) Node {
	r, base := &f.rows[variable], len(f.stack)
	if len(r.to) <= 16*len(r.used) {
		for value, to := range r.to {
			f.push(int32(value), to)
		}
	} else {
		slices.Sort(r.used)
		for _, value := range r.used {
			f.push(value, r.to[value])
		}
	}
	r.clear()
	return f.pop(Now(variable), base, floor)
}

func (r *row) clear() {
	for _, value := range r.used {
		r.to[value], r.queued[value] = False, false
	}
	r.used, r.queue = r.used[:0], r.queue[:0]
}

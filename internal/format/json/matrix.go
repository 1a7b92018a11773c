package json

import (
	"strings"

	"bfdverify/fd"
	"bfdverify/internal/format/parsed"
	"bfdverify/internal/format/text"
	"bfdverify/internal/support/words"
	"bfdverify/model"
)

// weights reads "initial" or "marked": degrees by name, a list of states, or a
// vector of degrees in the order of the states.
func (b *builder) weights(v value) (weights []model.Weight, err *text.Error) {
	switch n := b.states.Len(); {
	case v.isObject() && (v.member("state").isAbsent() || b.states.Find("state") >= 0):
		for key, degree := range v.members() {
			if err := b.weight(key, degree, key); err != nil {
				return nil, err
			}
		}
	case b.hasTwoReadings(v):
		return nil, b.ambiguous(v)
	case b.isStateList(v):
		err = b.stateList(v)
	case v.isString() && n != 1 || v.first().isString() && v.count() != n:
		err = b.stateList(v) // to name the unknown state
	case n == 1:
		err = b.add(parsed.Move{}, v, v.at)
	default:
		if v.first().isArray() && v.count() == 1 { // a matrix of one row
			v = v.first()
		}
		err = b.row(v, "a vector", func(i int32) parsed.Move { return parsed.Move{From: i} })
	}
	if err != nil {
		return nil, err
	}
	entries, err := b.take("the state")
	for _, e := range entries {
		weights = append(weights, model.Weight{State: e.From, Degree: b.known[e.degree].Degree})
	}
	return weights, err
}

func (b *builder) isStateList(v value) bool {
	for item := range v.items {
		isName := item.isString() || item.isNumber() && b.numbered
		if !item.isObject() && (!isName || b.states.Find(item.text()) < 0) {
			return false
		}
	}
	return true
}

// hasTwoReadings reports whether a value is both a list of states and a vector of
// degrees, and means something else as each.
func (b *builder) hasTwoReadings(v value) bool {
	listed, allOnes := map[int32]bool{}, true
	for item := range v.items {
		state := b.states.Find(item.text())
		if state < 0 {
			return false
		}
		d, err := fd.Parse(item.text())
		if err != nil {
			return false
		}
		listed[state], allOnes = true, allOnes && d == fd.One()
	}
	switch n := b.states.Len(); {
	case n == 0 || v.count() != n:
		return false
	case len(listed) == n:
		return !allOnes
	}
	// Numbers that repeat can be only a vector where the states are strings.
	return b.isStateList(v)
}

// ambiguous returns the fault of a value with two readings, and shows each.
func (b *builder) ambiguous(v value) *text.Error {
	const shown = 3
	var list, vector []string
	for item := range v.items {
		if len(vector) == shown {
			list, vector = append(list, "..."), append(vector, "...")
			break
		}
		list = append(list, quote(item.text())+": 1")
		vector = append(vector, quote(b.states.Keys()[len(vector)])+": "+item.raw)
	}
	return b.Errorf(v.at, "this could be a list of states or a vector of degrees: write {%s} for the list, or {%s} for the vector",
		strings.Join(list, ", "), strings.Join(vector, ", "))
}

func (b *builder) stateList(list value) *text.Error {
	for v := range list.items {
		f := [2]value{v}
		if v.isObject() {
			if err := b.fields(v, "a state's entry", []string{"state", "degree"}, f[:]); err != nil {
				return err
			}
		}
		if err := b.weight(f[0], f[1], v); err != nil {
			return err
		}
	}
	return nil
}

func (b *builder) weight(name, degree, owner value) *text.Error {
	state, err := b.find(&b.states, name, owner, "state")
	if err != nil {
		return err
	}
	return b.add(parsed.Move{From: state}, degree, owner.at)
}

// row reads a degree for each state.
func (b *builder) row(v value, what string, moveAt func(int32) parsed.Move) *text.Error {
	if n, got := b.states.Len(), v.count(); got != n {
		hint := ""
		if got > n {
			hint = "; if there are decimal commas, write points"
		}
		return b.Errorf(v.at, "%s has a degree for each of the %d states, and this has %d%s", what, n, got, hint)
	}
	i := int32(0)
	for cell := range v.items {
		id, err := b.degreeNumber(cell)
		if err == nil && !b.known[id].IsZero() {
			err = b.add(moveAt(i), cell, cell.at)
		}
		if i++; err != nil {
			return err
		}
	}
	return nil
}

// matrices reads {"EVENT": MATRIX, ...}, or a list of {"event": ..., "matrix": ...}.
func (b *builder) matrices(v value) *text.Error {
	if event := v.member("event"); v.isObject() && (event.isAbsent() || v.member("matrix").isAbsent() || b.events.Find("matrix") >= 0) {
		for event, rows := range v.members() {
			if err := b.matrix(event, rows, event); err != nil {
				return err
			}
		}
		return nil
	}
	for item := range v.items {
		var f [2]value
		err := b.fields(item, `an item of "matrices"`, []string{"event", "matrix"}, f[:])
		if err == nil {
			err = b.matrix(f[0], f[1], item)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (b *builder) matrix(name, rows, owner value) *text.Error {
	event, err := b.mention(name, owner)
	switch n, got := b.states.Len(), rows.count(); {
	case err != nil:
		return err
	case b.hasMatrix[event]:
		return b.Errorf(owner.at, "the event %s has two matrices", words.Quote(name.text()))
	case n == 1 && got > 0:
		b.hasMatrix[event] = true
		return b.add(parsed.Move{Event: event}, rows, rows.at)
	case got == n*n && n > 1:
		return b.Errorf(rows.at, "the matrix is a flat list, whose order is unknown: write a list of rows (in MATLAB, num2cell(C, 2) for a cell array C)")
	case got != n:
		return b.Errorf(max(rows.at, owner.at), "a matrix has a row for each of the %d states, and this has %d", n, got)
	}
	b.hasMatrix[event] = true
	from := int32(0)
	for row := range rows.items {
		if err := b.row(row, "a row", func(to int32) parsed.Move { return parsed.Move{From: from, Event: event, To: to} }); err != nil {
			return err
		}
		from++
	}
	return nil
}

package evidence

import (
	"slices"

	"bfdverify/check"
	"bfdverify/fd"
	"bfdverify/internal/logic"
	"bfdverify/internal/modelop"
	"bfdverify/internal/property"
	"bfdverify/internal/replay"
	"bfdverify/internal/result/record"
	"bfdverify/model"
)

// A tuple has a place for each automaton, and then one for each variable.

func settingAt(m *model.Model, x model.Tuple, place int) record.Setting {
	if place < len(m.Automata) {
		a := m.Automata[place]
		return record.Setting{Name: a.Name, Value: a.States[x[place]]}
	}
	v := &m.Logic.Variables[place-len(m.Automata)]
	return record.Setting{Name: v.Name, Value: v.Type.Word(x[place])}
}

// placesOf returns the places that take part in a run against a property. In a run of R
// alone, the entry of a plant that is no factor of R means nothing.
func placesOf(m *model.Model, p *property.Definition, x model.Tuple) (places []int) {
	all := replay.SideOf(p) == model.Whole || m.Composed()
	for place := range x {
		if all || place >= len(m.Automata) || m.Automata[place].Role != model.Plant {
			places = append(places, place)
		}
	}
	return places
}

// changes returns what the step into the i'th tuple of a run has set. For the first tuple
// those are the places that could have started otherwise.
func changes(m *model.Model, places []int, run []model.Tuple, i int) (list []record.Setting) {
	for _, place := range places {
		if i == 0 && hasSeveralStarts(m, place) || i > 0 && run[i][place] != run[i-1][place] {
			list = append(list, settingAt(m, run[i], place))
		}
	}
	return list
}

func hasSeveralStarts(m *model.Model, place int) bool {
	if place < len(m.Automata) {
		return len(m.Automata[place].Initial) > 1
	}
	v := &m.Logic.Variables[place-len(m.Automata)]
	return len(v.Initial) > 1 || v.Initial == nil && v.Values() > 1
}

// A lastTuple is the end of a run, with the places that its false conditions read.
type lastTuple struct {
	model *model.Model
	tuple model.Tuple
	read  []bool
}

// blame notes the places that false conditions read.
func (t *lastTuple) blame(conditions ...*logic.Expr) {
	logic.Leaves(func(leaf *logic.Expr) {
		place := leaf.Place(len(t.model.Automata))
		if place >= 0 {
			t.read[place] = true
		}
	}, conditions...)
}

// offer returns the join of an automaton's edges on an event whose guards hold. Where that
// is 0, the guards are blamed.
func (t *lastTuple) offer(automaton int, event int32) fd.Degree {
	exits := modelop.ExitsAt(t.model, t.tuple, automaton, event)
	offered := modelop.JoinOf(exits.Open)
	if offered.IsZero() {
		for _, e := range slices.Concat(exits.Closed, exits.Undefined) {
			t.blame(e.Action.Guard)
		}
	}
	return offered
}

func markOf(a *model.Automaton, state int32) (d fd.Degree) {
	if a.AllMarked {
		return fd.One()
	}
	for _, w := range a.Marked {
		if w.State == state {
			d = d.Join(w.Degree)
		}
	}
	return d
}

// positionsOfRun is positions for a witness that was judged by states.
func positionsOfRun(m *model.Model, p *property.Definition, w *check.Witness) []record.Position {
	x := w.Run[len(w.Run)-1]
	last := lastTuple{model: m, tuple: x, read: make([]bool, len(x))}
	if p.ReadsMarks() && m.Logic != nil {
		last.blame(slices.DeleteFunc(slices.Clone(m.Logic.Marked), modelop.EvaluatorAt(m, x).Holds)...)
	}
	places := placesOf(m, p, x)
	list := make([]record.Position, len(places))
	for i, place := range places {
		s := settingAt(m, x, place)
		at := &list[i]
		*at = record.Position{Name: s.Name, Role: record.Variable, States: []record.StateDegree{{State: s.Value, Degree: fd.One()}}, Moved: x[place] != w.Run[0][place]}
		if place >= len(m.Automata) {
			continue
		}
		a := m.Automata[place]
		at.Role = a.Role.String()
		if w.Event >= 0 && a.Has(w.Event) {
			at.Next = new(last.offer(place, w.Event))
		}
		if p.ReadsMarks() {
			at.Marked = new(markOf(a, x[place]))
		}
	}
	for i, place := range places {
		list[i].Read = last.read[place]
	}
	return list
}

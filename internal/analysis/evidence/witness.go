package evidence

import (
	"slices"

	"bfdverify/check"
	"bfdverify/fd"
	"bfdverify/internal/modelop"
	"bfdverify/internal/property"
	"bfdverify/internal/replay"
	"bfdverify/internal/result/record"
	"bfdverify/model"
)

// NewWitness returns the record of a witness against p. If explain is set, it has
// the steps too, which cost a replay on the model.
func NewWitness(m *model.Model, p *property.Definition, w *check.Witness, explain bool) *record.Witness {
	witness := &record.Witness{Violation: newViolation(m, w), Shortest: w.Shortest}
	witness.Terms = termsOf(m, p, w)
	if explain && !p.Reads(property.Beyond) {
		witness.Steps, witness.End = steps(m, p, w)
	}
	return witness
}

// NewRefutation returns the record of a witness that a command other than check shows. It is
// [NewWitness] for the property that the witness names.
func NewRefutation(m *model.Model, w *check.Witness, explain bool) (*record.Refutation, error) {
	p, err := property.Of(m, w.Property)
	if err != nil {
		return nil, err
	}
	return &record.Refutation{Property: w.Property, To: p.To, Witness: NewWitness(m, p, w, explain)}, nil
}

// NewViolator returns the record of a violation in the model read from path.
func NewViolator(path string, m *model.Model, w *check.Witness) *record.Violator {
	v := &record.Violator{Path: path, Property: w.Property, Violation: newViolation(m, w)}
	if w.Property == model.Nonblocking && modelop.Relaxed(m) {
		v.To = m.NonblockingTo
	}
	return v
}

func newViolation(m *model.Model, w *check.Witness) record.Violation {
	v := record.Violation{String: m.EventNames(w.String), Left: w.Left, Right: w.Right, Beyond: newBeyond(m, w)}
	if w.Event >= 0 {
		v.Event = new(m.Events[w.Event].Name)
	}
	return v
}

func newBeyond(m *model.Model, w *check.Witness) (b record.Beyond) {
	p, err := property.Lookup(w.Property)
	switch {
	case err != nil: // the result that has the witness is refused
		return b
	case w.State != nil:
		addState(&b, m, p, w.State)
	case w.Run != nil:
		addState(&b, m, p, w.Run[len(w.Run)-1])
	}
	if m.Logic != nil && w.Run != nil && w.Event >= 0 {
		b.Lost = lostOutcome(m, p, w)
	}
	if w.Other == nil {
		return b
	}
	b.Other = m.EventNames(w.Other)
	b.Observation = p.Reads(property.Estimate)
	events := slices.Concat(w.String, w.Other, w.Loop, w.OtherLoop)
	if w.Event >= 0 {
		events = append(events, w.Event)
	}
	slices.Sort(events)
	for _, e := range slices.Compact(events) {
		if m.Observation.Hides(e) {
			b.Unobservable = append(b.Unobservable, m.Events[e].Name)
		}
		if w.Loop != nil && m.Observation.IsFault(e) {
			b.Faults = append(b.Faults, m.Events[e].Name)
		}
	}
	if w.Loop != nil {
		b.Loop, b.OtherLoop = m.EventNames(w.Loop), m.EventNames(w.OtherLoop)
	}
	return b
}

// addState takes the tuple at which a witness ends.
func addState(b *record.Beyond, m *model.Model, p *property.Definition, x model.Tuple) {
	for _, place := range placesOf(m, p, x) {
		s := settingAt(m, x, place)
		b.State = append(b.State, s.Value)
		b.StateOf = append(b.StateOf, s.Name)
		forbids := func(c model.Ceiling) bool { return c.State == x[place] }
		if p.Reads(property.State) && place < len(m.Automata) && slices.ContainsFunc(m.Automata[place].Forbidden, forbids) {
			b.Forbidden = append(b.Forbidden, s.Name)
		}
	}
}

// termsOf returns the value of each term of a condition on two finite strings.
func termsOf(m *model.Model, p *property.Definition, w *check.Witness) (terms []fd.Degree) {
	if !p.Reads(property.Other) || p.Reads(property.Loops) {
		return nil
	}
	start := replay.Start(m)
	own, other := start.Step(w.String...), start.Step(w.Other...)
	point := property.Point{At: own.Languages(), Other: other.Languages()}
	if p.Reads(property.Event) {
		own, other = own.Step(w.Event), other.Step(w.Event)
		point.After, point.OtherAfter = own.Languages(), other.Languages()
	}
	if own.Err() != nil || other.Err() != nil {
		return nil
	}
	for _, term := range p.Terms() {
		terms = append(terms, term.At(&point))
	}
	return terms
}

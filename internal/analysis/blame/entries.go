package blame

// Meet, join and implication make no new values. So the lowest value v of K↑'s degree at the empty
// string is a value of some entries of the model: K↑ starts in the cut at v, and does not in the
// cut just above, which lacks those entries. Crisp syntheses tell which of them matter.

import (
	"math/big"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/modelop"
	"bfdverify/internal/result/record"
	"bfdverify/internal/shape"
	"bfdverify/model"
)

// mostTrials bounds the crisp syntheses. Halving finds one entry among n in at most 2 log n.
const mostTrials = 24

// Entries returns the entries of a model that hold K↑ to its degree at the empty string, which must
// be neither 0 nor 1. The function starts reports whether K↑ of a crisp model is known to have the
// empty string. Where that tells nothing, all entries with the degree's lowest value are returned.
func Entries(m *model.Model, atEmpty fd.Degree, starts func(*model.Model) bool) []record.Entry {
	s := &suspects{model: m, value: lowest(atEmpty), starts: starts}
	found := s.list()
	if len(found) > 1 && !s.suffice(nil) && s.suffice(found) {
		found = s.narrow(found)
	}
	entries := make([]record.Entry, len(found))
	for i, e := range found {
		entries[i] = e.Entry
	}
	return entries
}

// lowest returns the lower end of a degree's support.
func lowest(d fd.Degree) *big.Rat { return d.Shape().At(shape.Lower, new(big.Rat)) }

// An entry is a place in an automaton that holds a degree.
type entry struct {
	record.Entry
	automaton int
	place     func(*model.Automaton) *fd.Degree // in that automaton, or in a copy
}

// suspects are the entries that have one value.
type suspects struct {
	model  *model.Model
	value  *big.Rat
	starts func(*model.Model) bool
	trials int
}

func (s *suspects) list() (found []entry) {
	has := map[fd.Degree]bool{}
	for i, a := range s.model.Automata {
		add := func(kind record.EntryKind, state int32, edge *model.Edge, place func(*model.Automaton) *fd.Degree) {
			d := *place(a)
			_, known := has[d]
			if !known {
				has[d] = s.hasValue(d)
			}
			if !has[d] {
				return
			}
			e := record.Entry{Kind: kind, Automaton: a.Name, State: a.States[state], Degree: d}
			if edge != nil {
				e.Event, e.To = s.model.Events[edge.Event].Name, a.States[edge.To]
			}
			found = append(found, entry{e, i, place})
		}
		for j, w := range a.Initial {
			add(record.InitialEntry, w.State, nil, func(a *model.Automaton) *fd.Degree { return &a.Initial[j].Degree })
		}
		for j, w := range a.Marked {
			add(record.MarkedEntry, w.State, nil, func(a *model.Automaton) *fd.Degree { return &a.Marked[j].Degree })
		}
		for j, e := range a.Edges {
			add(record.EdgeEntry, e.From, &e, func(a *model.Automaton) *fd.Degree { return &a.Edges[j].Degree })
		}
		for j, e := range a.Guarded {
			add(record.EdgeEntry, e.From, &e.Edge, func(a *model.Automaton) *fd.Degree { return &a.Guarded[j].Degree })
		}
		for j, c := range a.Forbidden {
			add(record.ForbiddenEntry, c.State, nil, func(a *model.Automaton) *fd.Degree { return &a.Forbidden[j].Above })
		}
	}
	return found
}

// hasValue reports whether the value is an end of a degree's support or core. Cuts nest, so the
// lower end of K↑'s degree can be held down by any of them.
func (s *suspects) hasValue(d fd.Degree) bool {
	if d.IsCrisp() {
		return false
	}
	for _, end := range []shape.End{shape.Lower, shape.Upper} {
		for _, level := range []int64{0, 1} {
			if d.Shape().At(end, big.NewRat(level, 1)).Cmp(s.value) == 0 {
				return true
			}
		}
	}
	return false
}

// suffice reports whether K↑ starts in the cut just above the value, once some entries are 1.
func (s *suspects) suffice(raised []entry) bool {
	s.trials++
	trial := new(*s.model)
	trial.Automata = nil
	for _, a := range s.model.Automata {
		b := new(*a)
		trial.Automata = append(trial.Automata, b)
		b.Forbidden = slices.Clone(a.Forbidden)
		b.Initial, b.Marked = slices.Clone(a.Initial), slices.Clone(a.Marked)
		b.Edges, b.Guarded = slices.Clone(a.Edges), slices.Clone(a.Guarded)
	}
	for _, e := range raised {
		*e.place(trial.Automata[e.automaton]) = fd.One()
	}
	return s.starts(modelop.Cut(trial, func(d fd.Degree) bool { return lowest(d).Cmp(s.value) > 0 }))
}

// narrow drops ever smaller runs of entries, as long as the rest suffice.
func (s *suspects) narrow(found []entry) []entry {
	for run := len(found); run > 1; {
		run = (min(run, len(found)) + 1) / 2
		for from := 0; from < len(found) && len(found) > 1 && s.trials < mostTrials; {
			rest := slices.Concat(found[:from], found[min(from+run, len(found)):])
			if len(rest) > 0 && s.suffice(rest) {
				found = rest
			} else {
				from += run
			}
		}
	}
	return found
}

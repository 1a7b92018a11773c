package cuts

import (
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/limit/budget"
)

// setsOf returns the sets of a crisp automaton, of which none is left out.
func setsOf(a *automaton.Automaton, events int) (s plantSets) {
	p := &problem{left: a, right: a, uc: []automaton.Degree{}, table: a.Table, events: events, universal: a.Universal()}
	p.prepare()
	v := new(cutProblem)
	v.set(p, Widest(a.Table))
	s.reset(v)
	return s
}

// Determinise is the subset construction of a crisp automaton over so many events. The sets with a universal state
// are one. More sets than maxSets give [ErrManyNodes], and any other error is a limit.
func Determinise(a *automaton.Automaton, events, maxSets int, meter *budget.Meter) (*automaton.Automaton, error) {
	account := meter.Open()
	defer account.Close()
	s := setsOf(a, events)
	d := &automaton.Automaton{Table: a.Table, Alphabet: a.Alphabet, Start: []int32{0}}
	found := setList{numbers: map[set]int32{}}
	if s.initial() != s.empty {
		found.number(s.initial())
	}
	for n := 0; n < len(found.sets); n++ {
		for _, event := range a.Alphabet {
			to := s.after(found.sets[n], event)
			if to != s.empty {
				d.Arcs = append(d.Arcs, automaton.Arc{Event: event, To: found.number(to), Degree: automaton.One})
			}
		}
		d.Start = append(d.Start, int32(len(d.Arcs)))
		d.Initial = append(d.Initial, crisp(n == 0))
		d.Marked = append(d.Marked, crisp(s.about(found.sets[n]).marked))
		if len(found.sets) > maxSets {
			return nil, ErrManyNodes
		}
		err := account.Use(len(found.sets), s.size()+2*d.Size())
		if err != nil {
			return nil, err
		}
	}
	return d, nil
}

func crisp(truth bool) automaton.Degree {
	if truth {
		return automaton.One
	}
	return automaton.Zero
}

// A setList numbers some sets in the order in which they are found.
type setList struct {
	sets    []set
	numbers map[set]int32
}

func (l *setList) number(s set) int32 {
	n, known := l.numbers[s]
	if !known {
		n = int32(len(l.sets))
		l.numbers[s] = n
		l.sets = append(l.sets, s)
	}
	return n
}

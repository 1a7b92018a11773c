package modelop

import (
	"cmp"
	"slices"

	"bfdverify/fd"
	"bfdverify/model"
)

// Ceilings returns the greatest degree to which each state of a may be reached.
func Ceilings(a *model.Automaton) []fd.Degree {
	degrees := slices.Repeat([]fd.Degree{fd.One()}, len(a.States))
	for _, c := range a.Forbidden {
		degrees[c.State] = degrees[c.State].Meet(c.Above)
	}
	return degrees
}

// Inherit makes each state of a secret and forbidden as the tuple is that it stands
// for. For each state in turn, tuples has one state of each factor.
func Inherit(a *model.Automaton, factors []*model.Automaton, tuples []int32) {
	a.Secret, a.Forbidden = nil, nil
	ceilings := map[int][]fd.Degree{}
	var secretive []int
	for i, f := range factors {
		if len(f.Forbidden) > 0 {
			ceilings[i] = Ceilings(f)
		}
		if len(f.Secret) > 0 {
			secretive = append(secretive, i)
		}
	}
	if len(ceilings) == 0 && len(secretive) == 0 {
		return
	}
	for q := range int32(len(a.States)) {
		tuple := tuples[int(q)*len(factors):]
		isSecret := func(i int) bool {
			_, found := slices.BinarySearch(factors[i].Secret, tuple[i])
			return found
		}
		if slices.ContainsFunc(secretive, isSecret) {
			a.Secret = append(a.Secret, q)
		}
		above := fd.One()
		for i, byState := range ceilings {
			above = above.Meet(byState[tuple[i]])
		}
		if above != fd.One() {
			a.Forbidden = append(a.Forbidden, model.Ceiling{State: q, Above: above})
		}
	}
}

// Observing returns o joined with what another model says of its events, which have the
// given numbers in o's model. An event whose number is negative is left out.
func Observing(o, other model.Observation, numbers []int32) model.Observation {
	join := func(own, theirs []int32) []int32 {
		all := slices.Clone(own)
		for _, e := range theirs {
			if numbers[e] >= 0 {
				all = append(all, numbers[e])
			}
		}
		slices.Sort(all)
		return slices.Compact(all)
	}
	stated := func(o model.Observation) bool { return len(o.Unobservable) > 0 && !o.FromFlags }
	joined := model.Observation{Unobservable: join(o.Unobservable, other.Unobservable), Faults: join(o.Faults, other.Faults)}
	joined.FromFlags = len(joined.Unobservable) > 0 && !stated(o) && !stated(other)
	return joined
}

// TidyCeilings returns one ceiling for each forbidden state of a, in the order of the states.
func TidyCeilings(a *model.Automaton) (tidy []model.Ceiling) {
	byState := func(c, d model.Ceiling) int { return cmp.Compare(c.State, d.State) }
	for _, c := range slices.SortedFunc(slices.Values(a.Forbidden), byState) {
		last := len(tidy) - 1
		if last >= 0 && tidy[last].State == c.State {
			tidy[last].Above = tidy[last].Above.Meet(c.Above)
		} else {
			tidy = append(tidy, c)
		}
	}
	return tidy
}

// CeilingAt returns the highest degree to which a tuple may be reached. Only a model with
// guards needs t.
func CeilingAt(m *model.Model, t *model.Tuples, x model.Tuple) fd.Degree {
	if m.Logic != nil && t.Forbidden(x) {
		return fd.Degree{}
	}
	ceiling := fd.One()
	for i, a := range m.Automata {
		for _, forbidden := range a.Forbidden {
			if forbidden.State == x[i] {
				ceiling = ceiling.Meet(forbidden.Above)
			}
		}
	}
	return ceiling
}

package parsed

import (
	"slices"
	"strings"

	"bfdverify/fd"
	"bfdverify/internal/support/words"
	"bfdverify/model"
)

// A Trait is something that a file can say of an event.
type Trait uint8

// The traits.
const (
	Uncontrollability Trait = iota
	Unobservability
)

// Of returns the degree to which an event of a model has the trait.
func (t Trait) Of(m *model.Model, event int32) fd.Degree {
	if t == Uncontrollability {
		return m.Events[event].Uncontrollable
	}
	return Crisp(m.Observation.Hides(event))
}

// Describe says a degree of the trait in words.
func (t Trait) Describe(d fd.Degree) string {
	adjective := [...]string{"controllable", "observable"}[t]
	switch {
	case d.IsZero():
		return adjective
	case d.IsCrisp():
		return "un" + adjective
	}
	return "un" + adjective + " to degree " + d.Short()
}

// Crisp returns 1 for true and 0 for false.
func Crisp(truth bool) fd.Degree {
	if truth {
		return fd.One()
	}
	return fd.Degree{}
}

// A Claim is the degree of a trait that one place gives an event.
type Claim struct {
	Degree fd.Degree
	Where  string // such as "in plant.gen" or "on line 4"
	// Graded says that the claim comes with automata that have degrees.
	Graded bool
}

// Claims are what different places say, each degree once.
type Claims []Claim

// Add adds a claim, unless an earlier one has its degree.
func (c *Claims) Add(claim Claim) {
	i := slices.IndexFunc(*c, func(old Claim) bool { return old.Degree == claim.Degree })
	if i < 0 {
		*c = append(*c, claim)
	} else if claim.Graded {
		(*c)[i].Graded = true
	}
}

// WeakenedBy reports whether an event that is uncontrollable to a degree asks less of a
// specification than the claim does. Crisp automata tell only 0 from any other degree.
func (c Claim) WeakenedBy(degree fd.Degree) bool {
	return !c.Degree.Leq(degree) && (c.Graded || degree.IsZero())
}

// Graded reports whether an automaton of a model has a degree other than 0 and 1.
func Graded(m *model.Model) bool {
	weight := func(w model.Weight) bool { return !w.Degree.IsCrisp() }
	return slices.ContainsFunc(m.Automata, func(a *model.Automaton) bool {
		return slices.ContainsFunc(a.Initial, weight) || slices.ContainsFunc(a.Marked, weight) ||
			slices.ContainsFunc(a.Edges, func(e model.Edge) bool { return !e.Degree.IsCrisp() }) ||
			slices.ContainsFunc(a.Guarded, func(e model.GuardedEdge) bool { return !e.Degree.IsCrisp() }) ||
			slices.ContainsFunc(a.Forbidden, func(c model.Ceiling) bool { return !c.Above.IsCrisp() })
	})
}

// Within reports whether no claim is above a degree. An event that is uncontrollable to
// such a degree asks at least as much of a specification as any of the claims does.
func (c Claims) Within(degree fd.Degree) bool {
	return !slices.ContainsFunc(c, func(claim Claim) bool { return !claim.Degree.Leq(degree) })
}

// A Dispute is an event on which files, or the lines of one file, disagree.
type Dispute struct {
	Event  string
	Trait  Trait
	Claims Claims
	// Context is empty, or names the imported file in which the dispute arose: "in FILE, ".
	Context string
}

// Describe tells of the dispute, and of the degree that the model has.
func (d Dispute) Describe(taken fd.Degree) string {
	const most = 4
	var claims []string
	for _, c := range d.Claims[:min(len(d.Claims), most)] {
		claims = append(claims, d.Trait.Describe(c.Degree)+" "+c.Where)
	}
	return d.Context + "the event " + words.Quote(d.Event) + " is " + strings.Join(claims, " and ") + "; it is taken as " + d.Trait.Describe(taken)
}

// Disagree notes that an event has a trait at one place of the file, or lacks it, and
// that an earlier place says the opposite.
func (s *Source) Disagree(event string, trait Trait, has bool, earlier, at int) {
	claims := Claims{{Degree: Crisp(!has), Where: "in one place"}, {Degree: Crisp(has), Where: "in another"}}
	if len(s.disputes) < MaxWarnings { // a line takes long to find
		claims[0].Where, claims[1].Where = s.OnLine(earlier), s.OnLine(at)
	}
	s.disputes = append(s.disputes, Dispute{Event: strings.Clone(event), Trait: trait, Claims: claims})
}

// SettleControl forgets the disputes that the user has ended, by making an event at least
// as uncontrollable as anyone says.
func (u *Unmodelled) SettleControl(event string, degree fd.Degree) {
	u.Disputes = slices.DeleteFunc(u.Disputes, func(d Dispute) bool {
		return d.Trait == Uncontrollability && d.Event == event && d.Claims.Within(degree)
	})
}

// SettleObservation forgets the disputes that the user has ended, by listing the
// unobservable events.
func (u *Unmodelled) SettleObservation() {
	u.Disputes = slices.DeleteFunc(u.Disputes, func(d Dispute) bool { return d.Trait == Unobservability })
}

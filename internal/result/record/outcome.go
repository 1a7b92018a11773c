package record

import (
	"cmp"
	"encoding/json"
	"iter"
	"maps"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/property"
	"bfdverify/model"
)

// An Outcome is the verdict for one property.
type Outcome struct {
	Verdict  Verdict    `json:"verdict"`
	To       *fd.Degree `json:"to,omitempty"`       // the degree below 1 to which nonblocking was asked
	Expected Verdict    `json:"expected,omitempty"` // from the model's expect line
	Reason   string     `json:"reason,omitempty"`
	Witness  *Witness   `json:"witness,omitempty"`
	Blocking *Blocking  `json:"blocking,omitempty"` // from package evidence

	// Ambiguity is that of diagnosable. If the limit in Reason has cut its search short,
	// LeastAmbiguity takes its place.
	Ambiguity      *fd.Degree `json:"ambiguity,omitempty"`
	LeastAmbiguity *fd.Degree `json:"ambiguity_at_least,omitempty"`

	// HoldsTo, where a failure of nonblocking was explained, is the greatest degree to which it holds.
	HoldsTo     *fd.Degree   `json:"holds_to,omitempty"`
	Explanation *Explanation `json:"explanation,omitempty"` // from package evidence
}

// Unexpected reports whether the property was decided against its expect line,
// or fails without one.
func (o *Outcome) Unexpected() bool {
	return o.Verdict != Unknown && o.Verdict != cmp.Or(o.Expected, Holds)
}

// Properties holds the outcome of each property that was checked. Each comes with
// its definition, so whoever has a result needs to look none up. In JSON it is an
// object with the properties' names as keys.
type Properties struct{ entries []entry }

type entry struct {
	property *property.Definition
	outcome  Outcome
}

// Add appends an outcome. Properties are added in the order of [model.Properties].
func (ps *Properties) Add(p *property.Definition, o Outcome) {
	ps.entries = append(ps.entries, entry{p, o})
}

// Grow makes room for so many more outcomes.
func (ps *Properties) Grow(n int) { ps.entries = slices.Grow(ps.entries, n) }

// Get returns the outcome of a property, or nil if that was not checked.
func (ps *Properties) Get(name model.Property) *Outcome {
	for p, o := range ps.All() {
		if p.Name == name {
			return o
		}
	}
	return nil
}

// All yields the checked properties in order.
func (ps *Properties) All() iter.Seq2[*property.Definition, *Outcome] {
	return func(yield func(*property.Definition, *Outcome) bool) {
		for i := range ps.entries {
			e := &ps.entries[i]
			if !yield(e.property.AskedTo(e.outcome.To), &e.outcome) {
				return
			}
		}
	}
}

// MarshalJSON keeps the order of the properties, which a map would not.
func (ps Properties) MarshalJSON() ([]byte, error) {
	b, separator := []byte{'{'}, ""
	for p, o := range ps.All() {
		b = AppendValue(append(b, separator+`"`+string(p.Name)+`":`...), o)
		separator = ","
	}
	return append(b, '}'), nil
}

// UnmarshalJSON refuses a property without a definition. To pass over it would
// hide a verdict.
func (ps *Properties) UnmarshalJSON(data []byte) error {
	var outcomes map[model.Property]*Outcome
	if err := json.Unmarshal(data, &outcomes); err != nil {
		return err
	}
	order := model.Properties()
	names := slices.SortedFunc(maps.Keys(outcomes), func(a, b model.Property) int {
		return cmp.Or(cmp.Compare(slices.Index(order, a), slices.Index(order, b)), cmp.Compare(a, b))
	})
	ps.entries = nil
	for _, name := range names {
		p, err := property.Lookup(name)
		if err != nil {
			return err
		}
		if outcomes[name] != nil {
			ps.Add(p, *outcomes[name])
		}
	}
	return nil
}

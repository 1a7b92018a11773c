package record

import (
	"cmp"
	"slices"
	"strconv"

	"bfdverify/fd"
)

// A Position is where one automaton is after the string s of a witness. After a run it has
// one state, whose own degrees Next and Marked are, and each [Variable] has a Position too.
type Position struct {
	Name string `json:"name"`
	Role string `json:"role"`
	// States are the entries of its vector that are above 0. Of very many they are
	// the highest, and More counts the rest.
	States []StateDegree `json:"states,omitempty"`
	More   int           `json:"more,omitempty"`
	Moved  bool          `json:"moved,omitempty"` // the vector is not the initial one
	// Next is the degree to which it generates sσ, if it has the witness's σ.
	Next *fd.Degree `json:"next,omitempty"`
	// Marked is the degree to which it marks s, if the condition reads marks.
	Marked *fd.Degree `json:"marked,omitempty"`
	// Read says that a false condition reads it: a guard that refuses σ, or a marked predicate.
	Read bool `json:"read,omitempty"`
}

// A StateDegree is an entry of a vector.
type StateDegree struct {
	State  string    `json:"state"`
	Degree fd.Degree `json:"degree"`
}

// Highest returns the entries as they are, or of more than most the highest by centroid.
func Highest(entries []StateDegree, most int) []StateDegree {
	if len(entries) <= most {
		return entries
	}
	centroids := map[fd.Degree]float64{}
	for _, e := range entries {
		if _, known := centroids[e.Degree]; !known {
			centroids[e.Degree] = e.Degree.Centroid()
		}
	}
	entries = slices.Clone(entries)
	slices.SortStableFunc(entries, func(a, b StateDegree) int { return cmp.Compare(centroids[b.Degree], centroids[a.Degree]) })
	return slices.Clone(entries[:most])
}

func (p *Position) appendJSON(b []byte) []byte {
	b = appendString(append(b, `{"name":`...), p.Name)
	b = appendString(append(b, `,"role":`...), p.Role)
	if len(p.States) > 0 {
		b = append(b, `,"states":[`...)
		for _, s := range p.States {
			b = appendString(append(b, `{"state":`...), s.State)
			b = append(appendDegree(b, `,"degree":`, s.Degree), '}', ',')
		}
		b[len(b)-1] = ']'
	}
	if p.More != 0 {
		b = strconv.AppendInt(append(b, `,"more":`...), int64(p.More), 10)
	}
	if p.Moved {
		b = append(b, `,"moved":true`...)
	}
	if p.Next != nil {
		b = appendDegree(b, `,"next":`, *p.Next)
	}
	if p.Marked != nil {
		b = appendDegree(b, `,"marked":`, *p.Marked)
	}
	if p.Read {
		b = append(b, `,"read":true`...)
	}
	return append(b, '}')
}

func (d *decoder) position() Position {
	p := Position{Name: d.text(`{"name":`), Role: d.text(`,"role":`)}
	if d.take(`,"states":[`) {
		for more := true; more; more = d.take(",") {
			p.States = append(p.States, StateDegree{d.text(`{"state":`), d.degree(`,"degree":`)})
			d.require(d.take("}"))
		}
		d.require(d.take("]"))
	}
	if d.take(`,"more":`) {
		p.More = d.integer()
	}
	p.Moved = d.take(`,"moved":true`)
	if d.take(`,"next":`) {
		p.Next = new(d.degree(""))
	}
	if d.take(`,"marked":`) {
		p.Marked = new(d.degree(""))
	}
	p.Read = d.take(`,"read":true`)
	d.require(d.take("}"))
	return p
}

// Variable is the role of a [Position] that is no automaton's. Its one state is its value.
const Variable = "variable"

// A Setting is the state of an automaton, or the value of a variable.
type Setting struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

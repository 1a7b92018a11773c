package record

import (
	"bfdverify/fd"
	"bfdverify/internal/property"
	"bfdverify/model"
)

// A Step tests a property's condition at one prefix s of a witness. For
// controllable it is a row of the paper's Table IV.
type Step struct {
	Length int       `json:"length"` // of s
	At     Languages `json:"at"`     // the degrees of s
	Next   *Move     `json:"next,omitempty"`
	// Left and Right are the sides of the condition. Right is nil where it is
	// not known: a side that takes a search, as pr(Lm_R) does, is not searched again.
	Left  fd.Degree  `json:"left"`
	Right *fd.Degree `json:"right,omitempty"`
	// Changes, in a run, are what the last event of s has set. At ε they are the start of
	// whatever has several.
	Changes []Setting `json:"changes,omitempty"`
}

// A Move is the σ of a step, if the condition has one. Where the violation has a [LostOutcome],
// the last move is that outcome, and Uncontrollable is the degree to which σ must be enabled.
type Move struct {
	Event          string    `json:"event"`
	Uncontrollable fd.Degree `json:"uncontrollable"`
	After          Languages `json:"after"` // the degrees of sσ
}

// Languages holds the degrees of one string in the four languages.
type Languages struct {
	Plant       fd.Degree `json:"plant"`
	PlantMarked fd.Degree `json:"plant_marked"`
	Spec        fd.Degree `json:"spec"`
	SpecMarked  fd.Degree `json:"spec_marked"`
}

// Point returns the step as a place to evaluate terms at. One that takes a search
// is known there only if the right side is.
func (s *Step) Point() *property.Point {
	point := &property.Point{At: model.Languages(s.At)}
	if s.Next != nil {
		point.After, point.Uncontrollable = model.Languages(s.Next.After), s.Next.Uncontrollable
	}
	if s.Right != nil {
		point.Searched = *s.Right
	}
	return point
}

// Cells returns the value of each term at the step, or "?" where it is not known.
func (s *Step) Cells(terms []*property.Term, word func(fd.Degree) string) []string {
	point, cells := s.Point(), make([]string, len(terms))
	for i, term := range terms {
		cells[i] = "?"
		if s.Right != nil || term.Reads&property.Search == 0 {
			cells[i] = word(term.At(point))
		}
	}
	return cells
}

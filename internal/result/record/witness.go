package record

import (
	"bfdverify/fd"
	"bfdverify/model"
)

// A Violation is a place where a property's condition is false, with the two
// sides of the condition there.
type Violation struct {
	String []string  `json:"string"`
	Event  *string   `json:"event,omitempty"` // if the condition has a σ
	Left   fd.Degree `json:"left"`
	Right  fd.Degree `json:"right"`
	Beyond
}

// A Witness is the violation that is given as proof of a failure.
type Witness struct {
	Violation
	Shortest bool        `json:"shortest"`
	Terms    []fd.Degree `json:"terms,omitempty"` // of a condition on two strings, from left to right
	Steps    []Step      `json:"steps,omitempty"` // if explained
	End      []Position  `json:"end,omitempty"`   // likewise: one for each automaton
}

// A Violator is one of all the violations in a model.
type Violator struct {
	Path     string         `json:"path"`
	Property model.Property `json:"property"`
	To       *fd.Degree     `json:"to,omitempty"` // as in an [Outcome]
	Violation
}

package record

import (
	"bfdverify/fd"
)

// An Explanation says where a property fails, beyond its one witness.
type Explanation struct {
	Cuts       []FailingCut `json:"cuts"`
	Tolerances []Tolerance  `json:"tolerances,omitempty"` // for controllable only
	// Incomplete is the limit that cut the explanation short.
	Incomplete string `json:"incomplete,omitempty"`
}

// A FailingCut is the record of a range of crisp models in which a property fails.
type FailingCut struct {
	Level string `json:"level"`
	End   string `json:"end"` // lower, upper or both
	Above string `json:"above"`
	UpTo  string `json:"up_to"`
	Violation
	// Levels is set for a model with sloped degrees, where one cut stands for all in a [Failure].
	Levels *Levels `json:"levels,omitempty"`
}

// Levels is a range of secondary levels. Its ends are decimals or fractions.
type Levels struct {
	Above string `json:"above"`
	UpTo  string `json:"up_to"`
}

// A Tolerance sets an event's uncontrollability beside the greatest that would
// leave the specification controllable.
type Tolerance struct {
	Event          string    `json:"event"`
	Uncontrollable fd.Degree `json:"uncontrollable"`
	Greatest       fd.Degree `json:"greatest"`
	Exceeded       bool      `json:"exceeded"`
}

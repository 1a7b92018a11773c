package record

import (
	"bfdverify/fd"
	"bfdverify/model"
)

// A Margin says for which degrees of one name the checked properties all hold.
type Margin struct {
	Name  string    `json:"name"`
	Value fd.Degree `json:"value"`
	// They hold exactly from Least to Greatest. Both are nil if no degree will do, and if
	// the verdict is [Unknown].
	Least    *fd.Degree `json:"least,omitempty"`
	Greatest *fd.Degree `json:"greatest,omitempty"`
	// Verdict says whether they hold at Value, or that a limit left the margin open.
	Verdict Verdict `json:"verdict"`
	Reason  string  `json:"reason,omitempty"` // the limit
	// Below is a failure of too low a degree, and Above one of too high a degree.
	Below *Breach `json:"below,omitempty"`
	Above *Breach `json:"above,omitempty"`

	// The rest is as in a [Result], so that each record stands by itself.
	Path       string           `json:"path"`
	Properties []model.Property `json:"properties"`
	To         *fd.Degree       `json:"to,omitempty"` // as in an [Outcome], at Value
	Grid       string           `json:"grid,omitempty"`
	Levels     int              `json:"levels,omitempty"`
	Set        []string         `json:"set,omitempty"`
	// Caveats are those of the model, and then the further ones that it has at a bound.
	Caveats []Caveat `json:"caveats,omitempty"`
}

// A Breach is a failure past a bound of a margin.
type Breach struct {
	Property model.Property `json:"property"`
	To       *fd.Degree     `json:"to,omitempty"` // as in an [Outcome]
	// At is the degree of the name at which the witness has its sides. The witness also shows
	// the failure of each degree that passes the bound where this one does, however slightly.
	At      fd.Degree `json:"at"`
	Witness *Witness  `json:"witness"`
}

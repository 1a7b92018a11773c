package record

import "bfdverify/fd"

// The verdicts of a synthesis, beside [Unknown] and [Error]. None is that of a check, so that
// no script takes a model that had to be repaired for one that holds.
const (
	Unchanged    Verdict = "unchanged"  // a supervisor achieves the specification as it is
	Supervised   Verdict = "supervisor" // one achieves the result
	NoSupervisor Verdict = "none"
)

// The kinds of synthesis.
const (
	Supremal = "supremal"
	Infimal  = "infimal"
)

// A Synthesis describes a synthesised specification. Its states are those of its [Result].
type Synthesis struct {
	Output      string    `json:"output"`
	Digest      string    `json:"output_digest,omitempty"` // of that file, for a journal
	Transitions int       `json:"transitions"`
	Minimised   bool      `json:"minimised"`
	AtEmpty     fd.Degree `json:"empty_string"`
	Changes     []Altered `json:"changes"`
	// LeastStart is set if the result starts only to this from some initial states, and to more from others.
	LeastStart *fd.Degree `json:"least_start,omitempty"`
	// LostRun is set where no string was found to change.
	LostRun *LostRun `json:"lost_run,omitempty"`
	Normal  bool     `json:"normal,omitempty"`
	Safe    bool     `json:"safe,omitempty"` // the model has forbidden states, and the result keeps out of them
	// Guards is set if the result is a requirement of guards, and counts its guarded loops.
	Guards     *int `json:"guards,omitempty"`
	Restricted int  `json:"restricted_events,omitempty"` // by the guards
	// Factors is set if the result is a composition, and counts its specs. The sizes are their sums.
	Factors int `json:"factors,omitempty"`
	// To is the degree below 1 to which the result is nonblocking. Best says that it was chosen.
	To         *fd.Degree `json:"nonblocking_to,omitempty"`
	Best       bool       `json:"best,omitempty"`
	Controlled string     `json:"controlled_states,omitempty"` // in decimal, if counted

	Blame *Blame `json:"blame,omitempty"` // if K↑ starts below 1
}

// An Altered is a string whose degree a synthesis has changed.
type Altered struct {
	String []string  `json:"string"`
	Before fd.Degree `json:"before"`
	After  fd.Degree `json:"after"`
}

// A LostRun has the degrees of one run of some events, and not those of their string.
type LostRun struct {
	Events []string  `json:"events"`
	From   fd.Degree `json:"from"`
	To     fd.Degree `json:"to"`
}

// A Blame says why K↑ is below 1 at the empty string. With neither a string nor a
// reason, no string of uncontrollable events leaves L_R.
type Blame struct {
	// The plant can do String, beyond control, to degree Forced, and R allows it to Allowed.
	String  []string   `json:"string,omitempty"`
	Forced  *fd.Degree `json:"forced,omitempty"`
	Allowed *fd.Degree `json:"allowed,omitempty"`
	Reason  string     `json:"reason,omitempty"` // why the search did not end
	// SetBy holds the entries of the model that set the degree, unless that is 0.
	SetBy []Entry `json:"set_by,omitempty"`
	// AsksToFinish says that the synthesis asked for more of nonblocking than it need have.
	AsksToFinish bool `json:"-"`
}

// Start returns the degree to which the result has the empty string from each of its initial states.
func (s *Synthesis) Start() fd.Degree {
	if s.LeastStart != nil {
		return *s.LeastStart
	}
	return s.AtEmpty
}

// Verdict says whether a supervisor achieves the result. None does if it starts below 1.
func (s *Synthesis) Verdict() Verdict {
	switch {
	case s.Start() != fd.One():
		return NoSupervisor
	case len(s.Changes) == 0 && s.LostRun == nil && (!s.Best || s.To == nil):
		return Unchanged
	}
	return Supervised
}

// Syntheses counts the verdicts of a run of synthesis.
type Syntheses struct {
	Kind         string `json:"kind"`
	Unchanged    int    `json:"unchanged"`
	Supervised   int    `json:"supervisor"`
	NoSupervisor int    `json:"none"`
}

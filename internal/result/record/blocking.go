package record

// Blocking says how R blocks after the witness against nonblocking.
type Blocking struct {
	Kind BlockingKind `json:"kind"`
	// Continuation leads from the witness into a deadlock.
	Continuation []string `json:"continuation,omitempty"`
	// Components are automata that cannot reach a marked state together after the witness.
	Components []string `json:"components,omitempty"`
	Reason     string   `json:"reason,omitempty"` // the limit that left the kind unknown
}

// A BlockingKind is the way in which R blocks after a string.
type BlockingKind string

// The kinds.
const (
	Deadlock     BlockingKind = "deadlock" // it can come to a state with no way out
	Livelock     BlockingKind = "livelock" // it can always go on, but never finish
	Unclassified BlockingKind = "unknown"  // a limit came first
)

package check

// A Caveat is a reason why an answer that is true of a model may not be what its author asked.
// [Run] gives none, since most depend on the model's files; package verify gives them all.
type Caveat struct {
	// Kind names it for programs, as in the command's JSON: "no-spec", "overflow" and so on.
	Kind string
	// Text says what was found, in the model's own names. Its wording may change.
	Text string
}

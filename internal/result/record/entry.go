package record

import "bfdverify/fd"

// An Entry is a place in an automaton that holds a degree.
type Entry struct {
	Kind      EntryKind `json:"kind"`
	Automaton string    `json:"automaton"`
	State     string    `json:"state"` // for an edge, its source
	Event     string    `json:"event,omitempty"`
	To        string    `json:"to,omitempty"`
	Degree    fd.Degree `json:"degree"`
}

// An EntryKind is the statement that gives an entry its degree.
type EntryKind string

// The kinds.
const (
	InitialEntry   EntryKind = "initial"
	MarkedEntry    EntryKind = "marked"
	EdgeEntry      EntryKind = "edge"
	ForbiddenEntry EntryKind = "forbidden"
)

package format

import "bfdverify/model"

// A Part is a file that gives a model one automaton, and that automaton's role.
type Part struct {
	Path string
	Role model.Role
}

// Assemble makes one model of several files.
func Assemble(parts []Part, opts Options) (*File, error) {
	return nil, &Error{Path: parts[0].Path, Msg: "models cannot be assembled yet"}
}

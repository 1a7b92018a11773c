// Package parsed holds what the readers of all formats have in common: their
// result, their limits, and the merging of several files into one model.
package parsed

import (
	"slices"
	"strings"
	"unsafe"

	"bfdverify/fd"
	"bfdverify/internal/format/text"
	"bfdverify/internal/support/array"
	"bfdverify/internal/support/words"
	"bfdverify/model"
)

// The limits of every format.
const (
	// MaxNames bounds the events, the automata, and the states of one automaton.
	MaxNames = 1 << 25
	// MaxEdges bounds the edges of a model.
	MaxEdges = 1 << 26
	// MaxShapeCuts bounds the distinct shapes of a file times its levels, since
	// a few bytes of tri can ask for thousands of cuts.
	MaxShapeCuts = 1 << 22
	// MaxNesting bounds the depth of XML elements.
	MaxNesting = 256
	// MaxWarnings bounds the warnings of one kind about the files of a model.
	MaxWarnings = 10
)

// A File is what a reader returns. It has exact degrees, and shares no memory
// with the text.
type File struct {
	// Model is valid after [File.Finish], except that it may have no plant.
	Model *model.Model
	// Moves, unless it is nil, holds each automaton's edges. They are sorted
	// late, when the events have their final numbers.
	Moves [][]Move
	Flags Flags
	// OpenAlphabet gives each automaton every event of the model that it joins.
	OpenAlphabet bool
	// Implicit says that the file lists no alphabet, so that an automaton's is
	// the events on its edges. It is never set with OpenAlphabet.
	Implicit bool
	// Imported is what the files that this one imports say beyond their models.
	Imported Unmodelled
	// Levels is the number of levels at which the file asks for its shapes to be cut, or 0.
	Levels int
	// Spellings holds the file's named degrees and shapes.
	Spellings Spellings
	// Lets are the file's own named degrees.
	Lets []Let
	// NoPlant is the fault of a file without a plant, if it is to be a model by
	// itself. Where it is nil, the format allows such a model.
	NoPlant *text.Error
	// Assumptions are the readings of the file that its own tool is not known to share.
	Assumptions []string
	// Ignored is what the file says that could change an answer, and is not in the model.
	Ignored []string
	// Disputes are the events on which the file's own lines disagree.
	Disputes []Dispute
	Warnings []*text.Error
	// Noise is a warning about nearly equal values, which rounding makes void.
	Noise *text.Error
}

// Flags is the way in which a format tells whether events are controllable.
type Flags uint8

const (
	// Declared is one declaration for all automata of the file.
	Declared Flags = iota
	// OnEdges is a flag on each use, which counts only in a plant.
	OnEdges
	// OptIn is like OnEdges, but an event is uncontrollable for lack of a flag.
	OptIn
	// Unsaid is no way at all.
	Unsaid
)

// statesControl reports whether the file says which of its events are controllable.
// Files are often saved with no flags at all, which says nothing.
func (f *File) statesControl() bool {
	if f.Flags == OptIn {
		return slices.ContainsFunc(f.Model.Events, func(e model.Event) bool { return e.Uncontrollable.IsZero() })
	}
	return f.Flags != Unsaid
}

// Finish gives the automata their edges.
func (f *File) Finish() {
	for i, moves := range f.Moves {
		a := f.Model.Automata[i]
		a.Edges = sortedEdges(moves, len(a.States), len(f.Model.Events))
	}
	f.Moves = nil
}

// Lone returns the file of one crisp automaton, as a plant over all the events.
func Lone(events []model.Event, states []string, initial, marked []int32, moves []Move) *File {
	a := &model.Automaton{
		States:   states,
		Alphabet: array.Upto(len(events)),
		Initial:  Weights(initial, len(states)),
		Marked:   Weights(marked, len(states)),
	}
	m := &model.Model{Events: events, Automata: []*model.Automaton{a}, Epsilon: model.EpsilonComputed}
	return &File{Model: m, Moves: [][]Move{moves}}
}

// Weights gives degree 1 to the listed ones of n states, in order and once each.
func Weights(states []int32, n int) []model.Weight {
	if len(states) == 0 {
		return nil
	}
	listed := make([]bool, n)
	for _, s := range states {
		listed[s] = true
	}
	weights := make([]model.Weight, 0, min(n, len(states)))
	for s, ok := range listed {
		if ok {
			weights = append(weights, model.Weight{State: int32(s), Degree: fd.One()})
		}
	}
	return weights
}

// Keep returns copies of names, which share one string, or nil for none.
func Keep(names []string) []string {
	if len(names) == 0 {
		return nil
	}
	all, kept := strings.Join(names, ""), make([]string, len(names))
	if len(names) == 1 { // Join copies all but a single name
		all = strings.Clone(all)
	}
	for i, name := range names {
		kept[i], all = all[:len(name)], all[len(name):]
	}
	return kept
}

// Events returns events with copies of the names, uncontrollable where the
// function says so.
func Events(names []string, uncontrollable func(event int) bool) []model.Event {
	events := make([]model.Event, len(names))
	for i, name := range Keep(names) {
		if events[i].Name = name; uncontrollable(i) {
			events[i].Uncontrollable = fd.One()
		}
	}
	return events
}

// A Source is the text that a reader reads, with its meter and the warnings so
// far. Offsets count bytes.
type Source struct {
	Text string

	warnings         []warning
	ignored, assumed []remark
	disputes         []Dispute
	meter            Meter
	steps            int   // since the last poll
	stopped          error // by the meter
}

// NewSource returns a view of what [text.Decode] returned. It saves a copy of
// the file, so whatever outlives the reader must be cloned.
func NewSource(src []byte, meter Meter) Source {
	return Source{Text: unsafe.String(unsafe.SliceData(src), len(src)), meter: meter}
}

// Errorf returns a fault at an offset.
func (s *Source) Errorf(at int, format string, args ...any) *text.Error {
	return text.Errorf(s.Text, at, format, args...)
}

// Line returns the line of an offset.
func (s *Source) Line(at int) int { return text.Line(s.Text, at) }

// End returns the offset after the last character that is not white space.
func (s *Source) End() int { return len(strings.TrimRight(s.Text, " \t\n")) }

// Declare adds a new name to the table of its kind, such as "state", and returns its number.
func (s *Source) Declare(names *text.Table, name string, at int, kind string) (int32, *text.Error) {
	id, added := names.Add(name)
	switch {
	case !added:
		return id, s.Errorf(at, "the %s %s is declared twice", kind, words.Quote(name))
	case id == MaxNames:
		return id, s.TooMany(at, kind+"s", MaxNames)
	}
	return id, nil
}

// TooMany returns the fault of passing a limit.
func (s *Source) TooMany(at int, what string, limit int) *text.Error {
	return s.Errorf(at, "too many %s: the limit is %d", what, limit)
}

// NotModel returns the fault of a file that is plainly something else.
func (s *Source) NotModel(at int, why string) *text.Error {
	err := s.Errorf(at, "this is not a model: %s", why)
	err.NotModel = true
	return err
}

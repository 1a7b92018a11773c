package replay

// A certificate fixes pr(Lm_R) at a witness without a search of the product. Its
// completions are replayed, and their join is a lower bound. Each trap shows an upper
// bound. The degree is confirmed only if the two meet.

import (
	"errors"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/limit/budget"
	"bfdverify/model"
)

// A Position is where R stands after a string, or after a run.
type Position struct {
	Degree  fd.Degree        // L_R there
	Vectors [][]model.Weight // by automaton
	Values  []int32          // by variable
	Run     []model.Tuple    // or nil for a string
	// Completed replays a completion, and returns the degree to which it is marked.
	Completed func(Completion) (fd.Degree, error)
}

// A Certificate is the evidence for pr(Lm_R) at a position.
type Certificate struct {
	Completions []Completion
	Traps       []Trap
}

// A Completion continues a position to a marked one. That of a run has its tuples too,
// from the position's own on.
type Completion struct {
	String []int32
	Run    []model.Tuple
}

// Blamed returns the automata of the first trap, which cannot reach a marked state
// together, in the model's order. It is nil if the certificate names none.
func (c *Certificate) Blamed() (automata []int) {
	if len(c.Traps) > 0 {
		for _, layer := range c.Traps[0].Layers {
			automata = append(automata, layer.Automaton)
		}
	}
	slices.Sort(automata)
	return automata
}

// ErrCertificate is the error of a certificate that does not show what it claims.
var ErrCertificate = errors.New("internal error: the evidence for the degree of a completion does not hold")

// completed returns pr(Lm_R) at a position, given Lm_R there.
func (w *Walker) completed(meter *budget.Meter, at *location, c *Certificate) (fd.Degree, error) {
	lower, upper := at.languages.SpecMarked, at.Degree
	for _, completion := range c.Completions {
		marked, err := w.markedAfter(meter, at, completion)
		if err != nil {
			return fd.Degree{}, err
		}
		lower = lower.Join(marked)
	}
	for _, trap := range c.Traps {
		// A trap that needs the guards has no layers, and has been tested on the engine's diagrams.
		if w.model.Logic == nil || trap.Layers != nil {
			if err := w.confirmTrap(meter, at.Vectors, trap); err != nil {
				return fd.Degree{}, err
			}
		}
		upper = upper.Meet(trap.Bound)
	}
	if lower != upper {
		return fd.Degree{}, ErrCertificate
	}
	return lower, nil
}

func (w *Walker) markedAfter(meter *budget.Meter, at *location, c Completion) (fd.Degree, error) {
	if at.Run == nil {
		return w.step(at.state, c.String...).Languages().SpecMarked, meter.Err()
	}
	if len(c.Run) == 0 || !w.sameOnSpecSide(c.Run[0], at.Run[len(at.Run)-1]) {
		return fd.Degree{}, ErrCertificate
	}
	along, err := w.follow(meter, model.SpecSide, at.languages, c.String, c.Run)
	return along[len(along)-1].SpecMarked, err
}

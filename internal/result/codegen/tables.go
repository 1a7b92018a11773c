package codegen

import (
	"math/big"
	"strconv"
	"strings"

	"bfdverify/internal/result/label"
	"bfdverify/internal/result/record/controller"
	"bfdverify/internal/shape"
)

// A table is a constant array that is not empty.
type table struct {
	Name, About string
	Real        bool
	Last        int // index
	// Lines has the items, with commas between them but none at the end.
	Lines []string

	most int
}

// Unsigned returns the narrowest type of C that holds the items.
func (t table) Unsigned() string {
	switch {
	case t.most < 1<<8:
		return "uint8_t"
	case t.most < 1<<16:
		return "uint16_t"
	}
	return "uint32_t"
}

const lineWidth = 100

func newTable(name, about string, items []string) table {
	t := table{Name: name, About: about, Last: len(items) - 1}
	line := ""
	for i, item := range items {
		if i < t.Last {
			item += ", "
		}
		line += item
		if len(line) >= lineWidth || i == t.Last {
			t.Lines = append(t.Lines, strings.TrimSpace(line))
			line = ""
		}
	}
	return t
}

// numbers returns the table of one number for each of some entries. Without any it has a 0.
func numbers[T any](name, about string, entries []T, number func(T) int) table {
	items, most := []string{"0"}, 0
	if len(entries) > 0 {
		items = make([]string, len(entries))
	}
	for i, entry := range entries {
		items[i] = strconv.Itoa(number(entry))
		most = max(most, number(entry))
	}
	t := newTable(name, about, items)
	t.most = most
	return t
}

// reals is numbers for fractions. Python keeps them exact where sides slope.
func reals[T any](p *program, name, about string, entries []T, number func(T) *big.Rat) table {
	items := make([]string, len(entries))
	for i, entry := range entries {
		nearest, _ := number(entry).Float64()
		items[i] = strconv.FormatFloat(nearest, 'f', -1, 64)
		switch {
		case p.language == python && p.Scale.Sloped:
			items[i] = `Fraction("` + shape.Number(number(entry)) + `")`
		case !strings.Contains(items[i], "."):
			items[i] += ".0"
		}
	}
	t := newTable(name, about, items)
	t.Real = true
	return t
}

func itself(n int) int { return n }

// Lanes returns the number of ranks in a degree.
func (p *program) Lanes() int { return len(p.Scale.Offsets) }

// LastLane and LastRank return the highest index in a degree, and in all vectors together.
func (p *program) LastLane() int { return p.Lanes() - 1 }
func (p *program) LastRank() int { return p.VectorStates()*p.Lanes() - 1 }

// VectorStates returns the number of states in all vectors.
func (p *program) VectorStates() (n int) {
	for _, v := range p.Vectors {
		n += len(v.Start)
	}
	return n
}

// Ranks returns the table of degrees, one after the other.
func (p *program) Ranks() table {
	var ranks []int
	for _, row := range p.Scale.Ranks {
		ranks = append(ranks, row...)
	}
	return numbers("RANKS", "The degrees, as one rank for each lane. Degree 0 is 0, and degree 1 is 1.", ranks, itself)
}

// Degree returns a degree for a comment.
func (p *program) Degree(d controller.Degree) string {
	return p.Text(label.Shorten(p.Degrees[d].Short(), lineWidth))
}

// Tables returns all that the program needs.
func (p *program) Tables() []table {
	bands, lines := p.Scale.Bands, p.Scale.Lines
	tables := []table{
		p.Ranks(),
		reals(p, "LEVELS", "The highest level of each band.", bands, func(b controller.Band) *big.Rat { return b.Level }),
		numbers("LOWER", "By band: the lane of the lower end of its cuts.", bands, func(b controller.Band) int { return b.Low }),
		numbers("UPPER", "By band: the lane of the upper end.", bands, func(b controller.Band) int { return b.High }),
		numbers("OFFSETS", "By lane: where the values of its ranks start in FEET.", p.Scale.Offsets, itself),
		reals(p, "FEET", "The value of each rank, at level 0.", lines, func(l shape.Line) *big.Rat { return l.Foot }),
	}
	if p.Scale.Sloped {
		tables = append(tables, reals(p, "TOPS", "The same at level 1. Between the two it is linear.", lines, func(l shape.Line) *big.Rat { return l.Top }))
	}
	tables = append(tables, numbers("UNCONTROLLABLE", "By event: its uncontrollability.", p.Events, func(e controller.Event) int { return int(e.Uncontrollable) }))
	if p.Successors != nil {
		tables = append(tables,
			numbers("SUCCESSORS", "By automaton, event and state: the next state.", p.Successors, func(s controller.Successor) int { return int(s.To) }),
			numbers("PERMITS", "The degree of that step.", p.Successors, func(s controller.Successor) int { return int(s.Degree) }))
	}
	if p.Vectors != nil {
		var starts []controller.Degree
		for _, v := range p.Vectors {
			starts = append(starts, v.Start...)
		}
		tables = append(tables,
			numbers("STARTS", "By state of a vector: its initial degree.", starts, func(d controller.Degree) int { return int(d) }),
			numbers("SOURCES", "By arc of a matrix: the state that it leaves.", p.Arcs, func(a controller.Arc) int { return a.From }),
			numbers("TARGETS", "The state that it enters.", p.Arcs, func(a controller.Arc) int { return a.To }),
			numbers("WEIGHTS", "Its degree.", p.Arcs, func(a controller.Arc) int { return int(a.Degree) }))
	}
	return tables
}

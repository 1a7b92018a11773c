// Package latex sets the reachable state pairs of a model, and the test of the
// controllability condition at each, as the paper's Tables III and IV; or else
// the table of one witness. The tables need no LaTeX package.
package latex

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"bfdverify/explore"
	"bfdverify/fd"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/internal/property"
	"bfdverify/internal/result/label"
	"bfdverify/internal/result/render"
	"bfdverify/model"
)

// Format is the name by which users ask for these tables.
const Format render.Format = "latex"

const (
	maxPairs = 1000 // the tables are held in memory, and are meant for print
	maxDense = 8    // the most states for which a vector lists its zeros too
)

// A Printer gathers the pairs, and writes both tables when it is given the summary.
type Printer struct {
	stream      *render.Stream
	model       *model.Model
	plant, spec []int // the factors of G and of R
	pairs, test table
	violated    bool
}

// NewPrinter returns a printer that takes at most 1,000 pairs, and then reports a limit.
func NewPrinter(s *render.Stream, m *model.Model) *Printer {
	p := &Printer{stream: s, model: m}
	p.plant, p.spec = modelop.Sides(m)
	p.pairs.columns = []column{{"$i$", 0.06}, {"$[s]$", 0.22}, {`$Y_i = (x_0 \odot s,\ q_0 \odot s)$`, 0.64}}
	if p.plantOnly() {
		p.pairs.columns[2].head = `$x_0 \odot s$`
	}
	p.test.columns = []column{{"$s$", 0.15}, {`$\sigma$`, 0.15}, {`$L_G(s\sigma)$`, 0.13}, {"$L_R(s)$", 0.13},
		{`$\Sigma_{uc}(\sigma)$`, 0.13}, {`$L_R(s\sigma)$`, 0.13}, {"Holds", 0.1}}
	return p
}

// plantOnly reports whether R is G, so that a pair would say the same twice.
func (p *Printer) plantOnly() bool { return slices.Equal(p.plant, p.spec) }

// Pair takes a pair, with the languages after each event.
func (p *Printer) Pair(pair explore.Pair, successors []model.Languages) error {
	if len(p.pairs.rows) == maxPairs {
		return &budget.Error{Kind: budget.States, Detail: "the LaTeX tables stop at " + label.Count(maxPairs, "pair")}
	}
	controllable, err := property.Lookup(model.Controllable)
	if err != nil {
		return err
	}
	s := word(p.model.EventNames(pair.String))
	state := p.product(pair.State, p.plant)
	if !p.plantOnly() {
		state = "(" + state + `,\allowbreak\ ` + p.product(pair.State, p.spec) + ")"
	}
	p.pairs.rows = append(p.pairs.rows, []string{strconv.Itoa(len(p.pairs.rows)), "{[}" + s + "{]}", "$" + state + "$"})
	before := pair.State.Languages()
	for i, e := range p.model.Events {
		after := successors[i]
		left, right := controllable.Sides(&property.Point{At: before, After: after, Uncontrollable: e.Uncontrollable})
		holds := controllable.Relation.Holds(left, right)
		p.violated = p.violated || !holds
		p.test.rows = append(p.test.rows, []string{
			s, word([]string{e.Name}), math(after.Plant), math(before.Spec), math(e.Uncontrollable), math(after.Spec), truth(holds),
		})
	}
	return nil
}

// product writes a composed state as the tensor product of its factors.
func (p *Printer) product(state model.State, factors []int) string {
	vectors := make([]string, len(factors))
	for n, i := range factors {
		vectors[n] = vector(p.model.Automata[i].States, state.Vector(i))
	}
	return strings.Join(vectors, ` \otimes `)
}

func vector(states []string, weights []model.Weight) string {
	const separator = `,\allowbreak `
	if len(states) > maxDense {
		entries := make([]string, len(weights))
		for i, w := range weights {
			entries[i] = text(states[w.State]) + `\colon ` + degree(w.Degree)
		}
		return `\{` + strings.Join(entries, separator) + `\}`
	}
	entries := slices.Repeat([]string{degree(fd.Degree{})}, len(states))
	for _, w := range weights {
		entries[w.State] = degree(w.Degree)
	}
	return "[" + strings.Join(entries, separator) + "]"
}

// Summary writes the tables.
func (p *Printer) Summary(s *render.PairSummary) error {
	p.pairs.caption = "The " + label.Count(s.Pairs, "reachable state pair") + "."
	verdict := "holds."
	if s.Reason != "" {
		p.pairs.caption = "The first " + label.Count(s.Pairs, "reachable state pair") + "; the list is incomplete."
		verdict = "is undecided: the list is incomplete."
	}
	if p.violated {
		verdict = "fails."
	}
	p.test.caption = `The controllability condition $L_R(s) \sqcap \Sigma_{uc}(\sigma) \sqcap L_G(s\sigma) \sqsubseteq L_R(s\sigma)$ ` + verdict
	return p.stream.Print(func(b *bytes.Buffer) { writeTables(b, s.Grid, &p.pairs, &p.test) })
}

func writeTables(b *bytes.Buffer, grid string, tables ...*table) {
	fmt.Fprintf(b, "%% Written by bfdverify explore. \\input this file; it needs no package.\n%s\n", charMacro)
	for _, t := range tables {
		if grid != "" {
			t.caption += " Degrees are rounded to multiples of " + grid + "."
		}
		t.write(b)
	}
}

// Package calc evaluates, compares and ranks expressions over degrees.
//
//	statement = NAME "=" expr | expr [RELATION expr]
//	expr      = join ["→" expr]
//	join      = meet {"⊔" meet}
//	meet      = unary {"⊓" unary}
//	unary     = "¬" unary | "(" expr ")" | ("⊓" | "⊔") "(" expr {"," expr} ")" | NAME | DEGREE
package calc

import (
	"errors"
	"strconv"
	"strings"

	"bfdverify/fd"
	"bfdverify/internal/format/text"
	"bfdverify/internal/support/words"
)

// Exact, as a number of levels, leaves shapes as they are.
const Exact = 0

// maxDepth bounds the nesting of an expression.
const maxDepth = 200

// A Sheet is a series of statements, of which later ones may use the names that
// earlier ones define.
type Sheet struct {
	Values      []Value
	Comparisons []Comparison

	levels     int
	statements int
	names      []string
	named      map[string]fd.Degree
}

// A Value is an expression and its degree.
type Value struct {
	Name       string // if the statement gave it one
	Expression string
	Degree     fd.Degree
	position   int // of the statement, from 1
}

// Label returns the value's name, or else its expression if that is short, or
// else its position among the statements, such as "#2".
func (v Value) Label() string {
	switch {
	case v.Name != "":
		return v.Name
	case len([]rune(v.Expression)) <= 24 || v.position == 0:
		return v.Expression
	}
	return "#" + strconv.Itoa(v.position)
}

// A Comparison is a claim about two degrees.
type Comparison struct {
	Left, Right Value
	relation    kind
}

// Holds reports whether the claim is true.
func (c Comparison) Holds() bool {
	a, b := c.Left.Degree, c.Right.Degree
	switch c.relation {
	case below:
		return a.Leq(b)
	case above:
		return b.Leq(a)
	case strictlyBelow:
		return a != b && a.Leq(b)
	case strictlyAbove:
		return a != b && b.Leq(a)
	case equal:
		return a == b
	}
	return a != b
}

// NewSheet returns an empty sheet, on which shapes are cut at so many levels, or are [Exact].
func NewSheet(levels int) *Sheet {
	return &Sheet{levels: levels, named: map[string]fd.Degree{}}
}

// Add evaluates a statement. An error is a [*text.Error].
func (s *Sheet) Add(statement string) error {
	s.statements++
	p := &parser{sheet: s, source: statement, next: scan(statement, 0)}
	defined := p.definition()
	left := p.value()
	switch p.next.kind {
	case below, above, strictlyBelow, strictlyAbove, equal, unequal:
		if defined != "" {
			p.fail(p.next, "a comparison cannot have a name")
		}
		relation := p.take().kind
		right := p.value()
		if p.expect(end); p.err == nil {
			s.Comparisons = append(s.Comparisons, Comparison{left, right, relation})
		}
		return p.err
	}
	if p.expect(end); p.err != nil {
		return p.err
	}
	left.Name, left.position = defined, s.statements
	s.keep(left)
	return nil
}

// Define adds a degree that was computed elsewhere. It reports false if the name is taken.
func (s *Sheet) Define(name, expression string, d fd.Degree) bool {
	_, taken := s.named[name]
	if !taken {
		s.keep(Value{Name: name, Expression: expression, Degree: d})
	}
	return !taken
}

func (s *Sheet) keep(v Value) {
	s.Values = append(s.Values, v)
	if v.Name != "" {
		s.names, s.named[v.Name] = append(s.names, v.Name), v.Degree
	}
}

func (s *Sheet) parse(literal string) (fd.Degree, error) {
	if s.levels == Exact {
		return fd.Parse(literal)
	}
	return fd.ParseLevels(literal, s.levels)
}

// A parser evaluates as it reads. After its first error it sees only the end.
type parser struct {
	sheet  *Sheet
	source string
	next   token
	depth  int
	err    error
}

func (p *parser) take() token {
	t := p.next
	if p.err == nil {
		p.next = scan(p.source, t.offset+len(t.text))
	}
	return t
}

func (p *parser) accept(k kind) bool {
	found := p.next.kind == k
	if found {
		p.take()
	}
	return found
}

func (p *parser) expect(k kind) {
	switch {
	case p.accept(k):
	case p.next.kind == comma:
		p.fail(p.next, "a comma is out of place: write decimals with a point, and intervals as [0.5, 0.8]")
	default:
		p.unexpected("an operator or " + string(k))
	}
}

func (p *parser) unexpected(want string) {
	found := words.Quote(p.next.text)
	if p.next.kind == end {
		found = string(end)
	}
	p.fail(p.next, "expected "+want+", found "+found)
}

func (p *parser) fail(at token, message string) {
	if p.err == nil {
		p.err = text.Errorf(p.source, at.offset, "%s", message)
	}
	p.next = token{kind: end, offset: len(p.source)}
}

// definition reads "NAME =" if the statement starts so, and returns the name.
func (p *parser) definition() string {
	first := p.next
	if first.kind != name || scan(p.source, first.offset+len(first.text)).text != "=" {
		return ""
	}
	if _, taken := p.sheet.named[first.text]; taken {
		p.fail(first, words.Quote(first.text)+" is already defined; to compare, write ==")
	}
	p.take()
	p.take()
	return first.text
}

func (p *parser) value() Value {
	start := p.next.offset
	d := p.expr()
	return Value{Expression: strings.TrimSpace(p.source[start:p.next.offset]), Degree: d}
}

func (p *parser) expr() fd.Degree {
	operands := []fd.Degree{p.join()}
	for p.accept(implies) {
		operands = append(operands, p.join())
	}
	d := operands[len(operands)-1]
	for i := len(operands) - 2; i >= 0; i-- {
		d = operands[i].Implies(d)
	}
	return d
}

func (p *parser) join() fd.Degree { return p.fold(p.meet, join, fd.Degree.Join) }
func (p *parser) meet() fd.Degree { return p.fold(p.unary, meet, fd.Degree.Meet) }

// fold combines the operands between separators.
func (p *parser) fold(operand func() fd.Degree, separator kind, op func(a, b fd.Degree) fd.Degree) fd.Degree {
	d := operand()
	for p.accept(separator) {
		d = op(d, operand())
	}
	return d
}

func (p *parser) unary() (d fd.Degree) {
	defer func() { p.depth-- }()
	if p.depth++; p.depth > maxDepth {
		p.fail(p.next, "the expression is nested too deeply")
	}
	switch t := p.next; t.kind {
	case complement:
		p.take()
		return p.unary().Complement()
	case opening:
		p.take()
		d = p.expr()
		p.expect(closing)
	case meet:
		return p.call(fd.Degree.Meet)
	case join:
		return p.call(fd.Degree.Join)
	case name:
		var known bool
		if d, known = p.sheet.named[p.take().text]; !known {
			p.fail(t, words.Quote(t.text)+" is not defined"+words.Suggest(t.text, p.sheet.names))
		}
	case literal:
		return p.literal()
	default:
		p.unexpected(string(literal))
	}
	return d
}

// call reads meet(a, b, ...) or join(a, b, ...).
func (p *parser) call(op func(a, b fd.Degree) fd.Degree) fd.Degree {
	if t := p.take(); !p.accept(opening) {
		p.fail(t, words.Quote(t.text)+" needs a degree on each side; put each whole expression in quotes")
	}
	d := p.fold(p.expr, comma, op)
	p.expect(closing)
	return d
}

func (p *parser) literal() fd.Degree {
	t := p.take()
	d, err := p.sheet.parse(t.text)
	if err != nil {
		if syntax, ok := errors.AsType[*fd.SyntaxError](err); ok {
			t.offset += syntax.Offset
		}
		p.fail(t, err.Error())
	}
	return d
}

package notation

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"bfdverify/internal/format/text"
	"bfdverify/internal/logic"
	"bfdverify/internal/support/words"
	"bfdverify/model"
)

// MaxUnfoldedDepth bounds the nesting of an expression with its definitions written out,
// since whatever evaluates it recurses that deep.
const MaxUnfoldedDepth = 1 << 18

// BytesPerByte is about the most memory that one byte of an expression takes once it is read.
const BytesPerByte = 128

// A Scope reads the logic of a model that has all its automata. Declare the variables
// first, and then the definitions in their order.
type Scope struct {
	// Warnings is added to by the methods, for the caller to take.
	Warnings []*Error

	model    *model.Model
	named    map[string]*logic.Expr // variables and definitions
	values   enumValues
	automata map[string][]int32
	states   []map[string]int32  // by automaton, made at the first use
	depths   map[*logic.Expr]int // of the definitions, unfolded
}

// NewScope gives the model an empty Logic, which the scope's methods fill.
func NewScope(m *model.Model, overflow logic.Overflow) *Scope {
	m.Logic = &logic.Logic{Overflow: overflow}
	s := &Scope{
		model: m, named: map[string]*logic.Expr{}, values: enumValues{}, automata: map[string][]int32{},
		states: make([]map[string]int32, len(m.Automata)), depths: map[*logic.Expr]int{},
	}
	for i, a := range m.Automata {
		s.automata[a.Name] = append(s.automata[a.Name], int32(i))
	}
	return s
}

// enumValues holds the values of the variables' enumerations by name. A name that is in
// several different enumerations has nil.
type enumValues map[string]*logic.Expr

func (v enumValues) add(t logic.Type) {
	isKnown := len(t.Names) > 0 && v[t.Names[0]] != nil && v[t.Names[0]].Type.Equal(t)
	for i := 0; !isKnown && i < len(t.Names); i++ {
		if _, seen := v[t.Names[i]]; seen {
			v[t.Names[i]] = nil
		} else {
			v[t.Names[i]] = logic.Literal(t, int32(i))
		}
	}
}

// Range returns an integer variable with no name and any initial value.
func Range(from, to int32) (logic.Variable, error) {
	v := logic.Variable{Type: logic.Type{Kind: logic.Integer}, Min: from, Max: to}
	switch values := int64(to) - int64(from) + 1; {
	case values < 1:
		return v, fmt.Errorf("the range from %d to %d is empty: write the least value first", from, to)
	case values > logic.MaxValues:
		return v, fmt.Errorf("the range has %d values, and the limit is %d: use several smaller variables", values, logic.MaxValues)
	}
	return v, nil
}

// Boolean returns a truth variable with no name and any initial value.
func Boolean() logic.Variable { return logic.Variable{Max: 1} }

// Enumeration returns a variable of named values, with no name and any initial value.
func Enumeration(names []string) (logic.Variable, error) {
	v := logic.Variable{Type: logic.Type{Kind: logic.Enumeration, Names: names}, Max: int32(len(names) - 1)}
	if len(names) == 0 || len(names) > logic.MaxValues {
		return v, fmt.Errorf("an enumeration has from 1 to %d values, not %d", logic.MaxValues, len(names))
	}
	for i, name := range text.Distinct(names) {
		if name != names[i] {
			return v, fmt.Errorf("the value %s is listed twice", words.Quote(names[i]))
		}
	}
	return v, nil
}

// InitialValue returns the value of a variable that is written as a number, a truth value
// or a name, according to its type.
func InitialValue(v *logic.Variable, written string) (int32, error) {
	shown := words.Quote(written)
	switch v.Type.Kind {
	case logic.Enumeration:
		if i := slices.Index(v.Type.Names, written); i >= 0 {
			return int32(i), nil
		}
		return 0, fmt.Errorf("the initial value %s is not %s%s", shown, describe(v.Type), words.Suggest(written, v.Type.Names))
	case logic.Boolean:
		if i := slices.Index([]string{"false", "true"}, strings.ToLower(written)); i >= 0 {
			return int32(i), nil
		}
		return 0, fmt.Errorf("the initial value %s is not a truth value: write true or false", shown)
	}
	s := newScanner(written)
	n, err := s.integer()
	if err != nil || s.finish() != nil || n < v.Min || n > v.Max {
		return 0, fmt.Errorf("the initial value %s is out of range: write a whole number from %d to %d", shown, v.Min, v.Max)
	}
	return n, nil
}

// Declare adds a variable, whose initial values may be in any order.
func (s *Scope) Declare(v logic.Variable) error {
	if err := s.checkNew(v.Name); err != nil {
		return err
	}
	slices.Sort(v.Initial)
	v.Initial = slices.Compact(v.Initial)
	l := s.model.Logic
	s.named[v.Name] = logic.ValueOf(int32(len(l.Variables)), v.Type)
	s.values.add(v.Type)
	l.Variables = append(l.Variables, v)
	return nil
}

func (s *Scope) checkNew(name string) error {
	if s.named[name] != nil {
		return fmt.Errorf("%s is declared twice: each variable and definition needs a name of its own", words.Quote(name))
	}
	return nil
}

// Variable reads and declares `NAME TYPE initially VALUES`.
func (s *Scope) Variable(src string) *Error {
	p := s.parser(src)
	name, err := p.name("the variable's name")
	if err != nil {
		return err
	}
	v, err := p.variableType()
	if err != nil {
		return err
	}
	if !p.accept("initially") {
		return p.unexpected("`initially VALUE` or `initially any`")
	}
	v.Name = name.text
	v.Initial, err = p.initialValues(&v)
	if err != nil {
		return err
	}
	if err := p.finish(); err != nil {
		return err
	}
	return placed(name.at, s.Declare(v))
}

func placed(at int, err error) *Error {
	if err == nil {
		return nil
	}
	return &Error{at, err.Error()}
}

func (p *parser) variableType() (v logic.Variable, err *Error) {
	at := p.tok.at
	switch {
	case p.accept("boolean"):
		return Boolean(), nil
	case p.accept("one"):
		if err := p.expect("of"); err != nil {
			return v, err
		}
		return p.enumeration()
	case !p.accept("from"):
		return v, errorf(at, "a variable's type follows its name: write `from 0 to 3`, `boolean` or `one of red, green`")
	}
	from, err := p.integer()
	if err == nil {
		err = p.expect("to")
	}
	if err != nil {
		return v, err
	}
	to, err := p.integer()
	if err != nil {
		return v, err
	}
	v, cause := Range(from, to)
	return v, placed(at, cause)
}

func (p *parser) enumeration() (logic.Variable, *Error) {
	at := p.tok.at
	var names []string
	for more := true; more; more = p.accept(",") {
		name, err := p.name("the name of a value")
		if err != nil {
			return logic.Variable{}, err
		}
		names = append(names, name.text)
	}
	if p.tok.isName() && !p.tok.is("initially") {
		return logic.Variable{}, p.unexpected("a comma")
	}
	v, err := Enumeration(names)
	return v, placed(at, err)
}

func (p *parser) initialValues(v *logic.Variable) (values []int32, err *Error) {
	switch {
	case p.tok.is("any") && !p.peek().is("value") && slices.Contains(v.Type.Names, p.tok.text):
		return nil, errorf(p.tok.at, "%[1]s is a value too: write `initially any value`, or `initially %[1]q`", p.tok.text)
	case p.accept("any"):
		p.accept("value")
		return nil, nil
	case p.tok.is("no") && p.peek().is("value"):
		p.next()
		p.next()
		return []int32{}, nil
	}
	for more := true; more; more = p.accept("or") || p.accept(",") {
		at, sign := p.tok.at, ""
		if p.accept("-") {
			sign = "-"
		}
		if p.tok.kind == endOfText || p.tok.kind == symbol || p.tok.kind == broken {
			return nil, p.unexpected("an initial value")
		}
		value, err := InitialValue(v, sign+p.next().text)
		if err != nil {
			return nil, placed(at, err)
		}
		values = append(values, value)
	}
	return values, nil
}

// Definition reads and adds `NAME = EXPRESSION`.
func (s *Scope) Definition(src string) *Error {
	p := s.parser(src)
	name, err := p.name("the definition's name")
	if err == nil {
		err = p.expect("=")
	}
	if err != nil {
		return err
	}
	return p.define(name)
}

// Define reads an expression, and adds it under a name.
func (s *Scope) Define(name, src string) *Error {
	return s.parser(src).define(token{text: strings.Clone(name)})
}

func (p *parser) define(name token) *Error {
	if err := p.checkNew(name.text); err != nil {
		return placed(name.at, err)
	}
	p.inDefinition = true
	o, err := p.expression()
	if err == nil {
		err = p.finish()
	}
	if err != nil {
		return err
	}
	e, err := p.typed(o)
	if err != nil {
		return err
	}
	d := logic.Define(name.text, e)
	p.named[name.text], p.depths[d] = d, 1+p.unfoldedDepth(e)
	if p.depths[d] > MaxUnfoldedDepth {
		return errorf(name.at, "the definitions are nested more than %d deep", MaxUnfoldedDepth)
	}
	p.model.Logic.Definitions = append(p.model.Logic.Definitions, d)
	return nil
}

func (s *Scope) unfoldedDepth(e *logic.Expr) (depth int) {
	if e.Op == logic.Named {
		return s.depths[e]
	}
	for _, operand := range e.Operands {
		depth = max(depth, 1+s.unfoldedDepth(operand))
	}
	return depth
}

// Predicate reads an expression that is true or false of one tuple.
func (s *Scope) Predicate(src string) (*logic.Expr, *Error) { return s.parser(src).wholePredicate() }

// Guard is [Scope.Predicate], but the expression may read next values.
func (s *Scope) Guard(src string) (*logic.Expr, *Error) {
	p := s.parser(src)
	p.inGuard = true
	return p.wholePredicate()
}

func (p *parser) wholePredicate() (*logic.Expr, *Error) {
	e, err := p.last(logic.Type{}, "")
	if err != nil {
		return nil, err
	}
	return e, p.finish()
}

// last reads an expression of a type, which the end of the text or a keyword must follow.
// What follows is checked first, since the type of half an expression is no help.
func (p *parser) last(t logic.Type, follower string) (*logic.Expr, *Error) {
	o, err := p.expression()
	if err == nil && !p.tok.is(follower) {
		err = p.finish()
	}
	if err != nil {
		return nil, err
	}
	return p.as(o, t)
}

// Action reads `[when GUARD] [do UPDATES]`.
func (s *Scope) Action(src string) (a logic.Action, err *Error) {
	p := s.parser(src)
	if p.accept("when") {
		p.inGuard = true
		a.Guard, err = p.last(logic.Type{}, "do")
		p.inGuard = false
	}
	if err == nil && p.accept("do") {
		a.Updates, err = p.updates()
	}
	if err != nil {
		return a, err
	}
	return a, p.finish()
}

// Updates reads `NAME := EXPRESSION, ...` or `nothing`.
func (s *Scope) Updates(src string) ([]logic.Update, *Error) { return s.parser(src).updates() }

func (p *parser) updates() (updates []logic.Update, err *Error) {
	if p.tok.is("nothing") && p.peek().kind == endOfText {
		p.next()
		return nil, nil
	}
	updated := map[int32]bool{}
	for more := true; more; more = p.accept(",") {
		at := p.tok.at
		target, err := p.variable("the name of a variable")
		if err != nil {
			return nil, err
		}
		name := p.src[at:p.previous]
		if !p.accept(":=") {
			return nil, errorf(p.tok.at, "an update is written `%.64s := VALUE`", name)
		}
		value, err := p.last(target.Type, ",")
		if err != nil {
			return nil, err
		}
		if updated[target.Index] {
			p.Warnings = append(p.Warnings, errorf(at, "%.64s is updated twice: updates are simultaneous, so the step exists only where both agree", name))
		}
		updated[target.Index] = true
		updates = append(updates, logic.Update{Variable: target.Index, Value: value})
	}
	return updates, nil
}

// variable reads the name of a variable, and returns its present value.
func (p *parser) variable(what string) (*logic.Expr, *Error) {
	name, err := p.name(what)
	if err != nil {
		return nil, err
	}
	switch e := p.named[name.text]; {
	case e == nil:
		return nil, errorf(name.at, "unknown variable %s%s", words.Quote(name.text), suggest(name.text, maps.Keys(p.named), ": declare it, as in `variable n from 0 to 3 initially 0`"))
	case e.Op == logic.Named:
		return nil, errorf(name.at, "%s is a definition, but a variable is needed here", words.Quote(name.text))
	default:
		return e, nil
	}
}

// state returns the position of a state in an automaton, or -1.
func (s *Scope) state(automaton int32, name string) int32 {
	if s.states[automaton] == nil {
		s.states[automaton] = map[string]int32{}
		for q, state := range s.model.Automata[automaton].States {
			s.states[automaton][state] = int32(q)
		}
	}
	q, found := s.states[automaton][name]
	if !found {
		return -1
	}
	return q
}

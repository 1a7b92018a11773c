package notation

import (
	"slices"
	"strconv"
	"strings"

	"bfdverify/internal/format/parsed"
	"bfdverify/internal/format/text"
	"bfdverify/internal/logic"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// A Printer prints the variables and expressions of one valid model. A name that the model
// repeats gets the suffix that it has in a written file. The text holds no control character.
type Printer struct {
	// Definitions lists those of the model, and any others in use, each after those that it uses.
	Definitions []*logic.Expr

	model     *model.Model
	variables []string
	defined   map[*logic.Expr]string
	isNamed   map[string]bool // by a variable or a definition
	values    enumValues
	automata  []string
	bearers   map[string]int // how many automata have each name
	states    [][]string     // by automaton, made at the first use
}

// NewPrinter returns the printer of a model, which need have no Logic.
func NewPrinter(m *model.Model) *Printer {
	p := &Printer{
		model: m, defined: map[*logic.Expr]string{}, isNamed: map[string]bool{}, values: enumValues{},
		automata: parsed.DistinctNames(m.Automata), bearers: map[string]int{}, states: make([][]string, len(m.Automata)),
	}
	for _, name := range p.automata {
		p.bearers[name]++
	}
	if m.Logic == nil {
		return p
	}
	var names []string
	for _, v := range m.Logic.Variables {
		names = append(names, v.Name)
		p.values.add(distinct(v.Type))
	}
	roots := slices.Concat(m.Logic.Definitions, modelop.Expressions(m.Logic, m.Automata))
	p.Definitions = logic.DefinitionsIn(roots)
	for _, d := range p.Definitions {
		names = append(names, d.Name)
	}
	names = text.Distinct(names)
	p.variables = names[:len(m.Logic.Variables)]
	for i, d := range p.Definitions {
		p.defined[d] = names[len(p.variables)+i]
	}
	for _, name := range names {
		p.isNamed[name] = true
	}
	return p
}

func distinct(t logic.Type) logic.Type {
	if t.Kind == logic.Enumeration {
		t.Names = text.Distinct(t.Names)
	}
	return t
}

// Name returns a name as an expression has it: in quotes where need be.
func Name(name string) string {
	isWord := strings.IndexFunc(name, startsName) == 0 && strings.TrimLeftFunc(name, continuesName) == ""
	return text.Literal(name, isWord && !isReserved(name))
}

// VariableName returns the name, without quotes, of the variable at an index.
func (p *Printer) VariableName(i int) string { return p.variables[i] }

// DefinitionName returns the name, without quotes, of a definition.
func (p *Printer) DefinitionName(d *logic.Expr) string {
	name, listed := p.defined[d]
	if !listed {
		return d.Name
	}
	return name
}

// Value returns a value of a type: 3, true or red.
func Value(t logic.Type, value int32) string {
	if t.Kind == logic.Enumeration {
		return Name(t.Word(value))
	}
	return t.Word(value)
}

// Variable returns the declaration of the variable at an index: `n from 0 to 3 initially 0`.
func (p *Printer) Variable(i int) string {
	v := &p.model.Logic.Variables[i]
	t, kind := distinct(v.Type), "boolean"
	switch t.Kind {
	case logic.Integer:
		kind = "from " + Value(t, v.Min) + " to " + Value(t, v.Max)
	case logic.Enumeration:
		kind = "one of " + valueList(t)
	}
	values := make([]string, len(v.Initial))
	for i, value := range v.Initial {
		values[i] = Value(t, value)
		if strings.EqualFold(values[i], "any") {
			values[i] = strconv.Quote(values[i])
		}
	}
	switch {
	case v.Initial == nil:
		values = []string{"any value"}
	case len(v.Initial) == 0:
		values = []string{"no value"}
	}
	return Name(p.variables[i]) + " " + kind + " initially " + strings.Join(values, " or ")
}

func valueList(t logic.Type) string {
	names := make([]string, len(t.Names))
	for i, name := range t.Names {
		names[i] = Name(name)
	}
	return strings.Join(names, ", ")
}

// Expr returns an expression, with its definitions by name.
func (p *Printer) Expr(e *logic.Expr) string {
	var b strings.Builder
	p.write(&b, e, conditional)
	return b.String()
}

// Action returns `when GUARD do UPDATES`, or the half that an action has.
func (p *Printer) Action(a logic.Action) string {
	switch {
	case a.Guard == nil:
		return "do " + p.Updates(a.Updates)
	case len(a.Updates) == 0:
		return "when " + p.Expr(a.Guard)
	}
	return "when " + p.Expr(a.Guard) + " do " + p.Updates(a.Updates)
}

// Updates returns `n := n + 1, open := true`, or `nothing`.
func (p *Printer) Updates(updates []logic.Update) string {
	if len(updates) == 0 {
		return "nothing"
	}
	var b strings.Builder
	for i, u := range updates {
		if i > 0 {
			b.WriteString(", ")
		}
		b.WriteString(Name(p.variables[u.Variable]) + " := ")
		p.writeInContext(&b, u.Value, conditional, true)
	}
	return b.String()
}

func precedenceOf(e *logic.Expr) (precedence, string) {
	switch {
	case e.Op == logic.If:
		return conditional, ""
	case e.Op == logic.In || e.Op == logic.Not && e.Operands[0].Op == logic.In:
		return comparison, ""
	case e.Op == logic.Not:
		return negation, ""
	case e.Op == logic.Negate:
		return unary, ""
	}
	for _, x := range infixes {
		if x.op == e.Op && len(e.Operands) > 1 {
			return x.precedence, " " + x.spellings[0] + " "
		}
	}
	return primary, ""
}

// write adds an expression, in brackets if it binds less tightly than its place needs.
func (p *Printer) write(b *strings.Builder, e *logic.Expr, least precedence) {
	level, operator := precedenceOf(e)
	if level < least {
		b.WriteByte('(')
		defer b.WriteByte(')')
	}
	switch {
	case operator != "":
		p.writeInfix(b, e, level, operator)
	case e.Op <= logic.Named:
		b.WriteString(p.leaf(e))
	case e.Op == logic.Not && level == comparison:
		b.WriteString(p.stateTest(e.Operands[0], " is not "))
	case e.Op == logic.Not:
		b.WriteString("not ")
		p.write(b, e.Operands[0], primary)
	case e.Op == logic.Negate && e.Operands[0].Op == logic.Constant: // -3 would be a constant
		b.WriteString("-(" + p.leaf(e.Operands[0]) + ")")
	case e.Op == logic.Negate:
		b.WriteByte('-')
		p.write(b, e.Operands[0], primary)
	case e.Op == logic.If:
		for i, keyword := range []string{"if ", " then ", " else "} {
			b.WriteString(keyword)
			p.write(b, e.Operands[i], [...]precedence{disjunction, disjunction, conditional}[i])
		}
	default:
		b.WriteString(functions[e.Op] + "(")
		for i, operand := range e.Operands {
			if i > 0 {
				b.WriteString(", ")
			}
			p.write(b, operand, conditional)
		}
		b.WriteByte(')')
	}
}

func (p *Printer) writeInfix(b *strings.Builder, e *logic.Expr, level precedence, operator string) {
	for i, operand := range e.Operands {
		least := level + 1
		switch {
		case i == 0 && level >= sum:
			least = level
		case level == disjunction: // `(a and b) or c` is easier to read
			least = negation
		}
		if i > 0 {
			b.WriteString(operator)
		}
		// A variable or a definition on the other side tells the type of a value.
		other := e.Operands[1-min(i, 1)].Op
		p.writeInContext(b, operand, least, other == logic.Now || other == logic.Next || other == logic.Named)
	}
}

// writeInContext is [Printer.write] for a place that may tell the expression's type.
func (p *Printer) writeInContext(b *strings.Builder, e *logic.Expr, least precedence, typeIsKnown bool) {
	if typeIsKnown && e.Op == logic.Constant && e.Type.Kind == logic.Enumeration {
		name := distinct(e.Type).Names[e.Value]
		if !p.isNamed[name] {
			b.WriteString(Name(name))
			return
		}
	}
	p.write(b, e, least)
}

func (p *Printer) leaf(e *logic.Expr) string {
	switch e.Op {
	case logic.Constant:
		return p.constant(distinct(e.Type), e.Value)
	case logic.In:
		return p.stateTest(e, " is ")
	case logic.Next:
		return "next " + Name(p.variables[e.Index])
	}
	name := p.DefinitionName(e)
	if e.Op == logic.Now {
		name = p.variables[e.Index]
	}
	if slices.Contains(distinct(e.Type).Names, name) {
		return "current " + Name(name)
	}
	return Name(name)
}

// constant returns a value in a form that tells its type.
func (p *Printer) constant(t logic.Type, value int32) string {
	written := Value(t, value)
	if t.Kind != logic.Enumeration {
		return written
	}
	if only := p.values[t.Names[value]]; only != nil && only.Type.Equal(t) && !p.isNamed[t.Names[value]] {
		return written
	}
	for i, name := range p.variables {
		if distinct(p.model.Logic.Variables[i].Type).Equal(t) {
			return written + " of " + Name(name)
		}
	}
	return written + " of (" + valueList(t) + ")"
}

func (p *Printer) stateTest(e *logic.Expr, verb string) string {
	a, name := p.model.Automata[e.Index], p.automata[e.Index]
	if p.states[e.Index] == nil {
		p.states[e.Index] = text.Distinct(a.States)
	}
	state := p.states[e.Index][e.Value]
	if state == "" || strings.TrimLeftFunc(state, isDigit) != "" {
		state = Name(state)
	}
	if p.bearers[name] > 1 || p.isNamed[name] {
		return a.Role.String() + " " + Name(name) + verb + state
	}
	return Name(name) + verb + state
}

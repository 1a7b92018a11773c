package notation

import (
	"maps"
	"slices"

	"bfdverify/internal/logic"
	"bfdverify/internal/support/words"
	"bfdverify/model"
)

// maxNesting bounds the parser's recursion. An operator and its brackets take two levels.
const maxNesting = 2*logic.MaxDepth + 2

type parser struct {
	scanner
	*Scope
	inGuard, inDefinition bool
	nesting               int
}

func (s *Scope) parser(src string) *parser { return &parser{scanner: newScanner(src), Scope: s} }

// A precedence says how tightly an operator binds.
type precedence uint8

const (
	conditional precedence = iota
	disjunction
	conjunction
	negation
	comparison
	sum
	product
	unary
	primary
)

// An infix is an operator between operands. The first spelling is the one that is printed.
type infix struct {
	op logic.Op
	precedence
	spellings []string
}

var infixes = []infix{
	{logic.Or, disjunction, []string{"or"}},
	{logic.And, conjunction, []string{"and"}},
	{logic.Equal, comparison, []string{"=", "=="}},
	{logic.NotEqual, comparison, []string{"!=", "≠"}},
	{logic.Less, comparison, []string{"<"}},
	{logic.LessOrEqual, comparison, []string{"<=", "≤"}},
	{logic.Greater, comparison, []string{">"}},
	{logic.GreaterOrEqual, comparison, []string{">=", "≥"}},
	{logic.Add, sum, []string{"+"}},
	{logic.Subtract, sum, []string{"-"}},
	{logic.Multiply, product, []string{"*"}},
	{logic.Div, product, []string{"div"}},
	{logic.Mod, product, []string{"mod"}},
}

var functions = map[logic.Op]string{logic.Min: "min", logic.Max: "max", logic.And: "all", logic.Or: "any"}

// infixAt returns the operator of a precedence that the present token is, if any.
func (p *parser) infixAt(level precedence) (logic.Op, bool) {
	for _, x := range infixes {
		if x.precedence == level && slices.ContainsFunc(x.spellings, p.tok.is) {
			return x.op, true
		}
	}
	return 0, false
}

func (p *parser) expression() (operand, *Error) { return p.nested(conditional) }

// nested is [parser.at] for a call that may recurse without end.
func (p *parser) nested(level precedence) (operand, *Error) {
	if p.nesting == maxNesting {
		return operand{}, errorf(p.tok.at, "the expression is nested more than %d deep; name a part of it", logic.MaxDepth)
	}
	p.nesting++
	o, err := p.at(level)
	p.nesting--
	return o, err
}

// at reads an expression whose operators bind at least as tightly as a level.
func (p *parser) at(level precedence) (operand, *Error) {
	start := p.tok.at
	switch {
	case level == conditional && p.accept("if"):
		return p.conditional(start)
	case level == disjunction || level == conjunction:
		return p.connective(level)
	case level == negation && p.accept("not"):
		return p.prefix(logic.Not, negation, start)
	case level == comparison:
		return p.comparison()
	case level == sum || level == product:
		return p.arithmetic(level)
	case level == unary && p.tok.is("-") && p.peek().kind != number:
		p.next()
		return p.prefix(logic.Negate, unary, start)
	case level == primary:
		return p.primary()
	}
	return p.at(level + 1)
}

func (p *parser) conditional(start int) (operand, *Error) {
	var parts [3]operand
	for i, keyword := range []string{"then", "else", ""} {
		var err *Error
		parts[i], err = p.expression()
		if err == nil && keyword != "" {
			err = p.expect(keyword)
		}
		if err != nil {
			return operand{}, err
		}
	}
	return p.choice(start, parts[0], parts[1], parts[2])
}

func (p *parser) connective(level precedence) (operand, *Error) {
	var operands []operand
	var op logic.Op
	for {
		o, err := p.at(level + 1)
		next, more := p.infixAt(level)
		if err != nil || !more && operands == nil {
			return o, err
		}
		operands = append(operands, o)
		if !more {
			return p.apply(op, operands[0].at, operands...)
		}
		op = next
		p.next()
	}
}

func (p *parser) prefix(op logic.Op, level precedence, start int) (operand, *Error) {
	o, err := p.nested(level)
	if err != nil {
		return o, err
	}
	return p.apply(op, start, o)
}

func (p *parser) arithmetic(level precedence) (operand, *Error) {
	left, err := p.at(level + 1)
	for err == nil {
		op, more := p.infixAt(level)
		if !more {
			break
		}
		p.next()
		var right operand
		right, err = p.at(level + 1)
		if err == nil {
			left, err = p.apply(op, left.at, left, right)
		}
	}
	return left, err
}

func (p *parser) comparison() (operand, *Error) {
	if o, isTest, err := p.stateTest(); isTest {
		return o, err
	}
	left, err := p.at(sum)
	op, compares := p.infixAt(comparison)
	if err != nil || !compares && !p.tok.is("is") {
		return left, err
	}
	if p.next().is("is") {
		op = logic.Equal
		if p.accept("not") {
			op = logic.NotEqual
		}
	}
	right, err := p.at(sum)
	if err != nil {
		return right, err
	}
	if _, chained := p.infixAt(comparison); chained {
		return right, errorf(p.tok.at, "comparisons do not chain: write `a < b and b < c`")
	}
	return p.apply(op, left.at, left, right)
}

// stateTest reads `[ROLE] AUTOMATON is [not] STATE`, if that is what follows.
func (p *parser) stateTest() (o operand, isTest bool, err *Error) {
	start, roles := p.tok.at, []model.Role{model.Plant, model.Spec, model.Requirement}
	role := slices.IndexFunc(roles, func(r model.Role) bool { return p.tok.is(r.String()) })
	switch next := p.peek(); {
	case role >= 0 && next.isName():
		p.next()
		roles = roles[role : role+1]
	case !p.tok.isName() || !next.is("is") || p.named[p.tok.text] != nil && p.automata[p.tok.text] == nil:
		return o, false, nil
	case p.named[p.tok.text] != nil:
		return o, true, errorf(start, "%s names an automaton and a value: write `%v %[3]s is STATE`, or `%[3]s = VALUE`",
			words.Quote(p.tok.text), p.model.Automata[p.automata[p.tok.text][0]].Role, Name(p.tok.text))
	}
	automaton, err := p.automaton(roles)
	if err == nil {
		err = p.expect("is")
	}
	if err != nil {
		return o, true, err
	}
	negated := p.accept("not")
	if p.tok.kind != word && p.tok.kind != quoted && p.tok.kind != number {
		return o, true, p.unexpected("a state")
	}
	name, a := p.next(), p.model.Automata[automaton]
	state := p.state(automaton, name.text)
	if state < 0 {
		return o, true, errorf(name.at, "unknown state %s in %v %s%s", words.Quote(name.text), a.Role, words.Quote(a.Name),
			suggest(name.text, slices.Values(a.States), ": write one of those on its `states` lines"))
	}
	o = p.operand(start, logic.InState(automaton, state))
	if negated {
		o, err = p.apply(logic.Not, start, o)
	}
	return o, true, err
}

// automaton reads the name of an automaton that has one of the roles.
func (p *parser) automaton(roles []model.Role) (int32, *Error) {
	name := p.next()
	found := slices.DeleteFunc(slices.Clone(p.automata[name.text]), func(i int32) bool { return !slices.Contains(roles, p.model.Automata[i].Role) })
	switch {
	case len(found) > 1:
		return 0, errorf(name.at, "%d automata are named %s: put the role first, as in `%v %s is ...`", len(found), words.Quote(name.text), p.model.Automata[found[0]].Role, Name(name.text))
	case len(found) == 1:
		return found[0], nil
	case len(roles) == 1:
		return 0, errorf(name.at, "there is no %v %s", roles[0], words.Quote(name.text))
	}
	known := slices.AppendSeq(slices.Collect(maps.Keys(p.automata)), maps.Keys(p.named))
	return 0, errorf(name.at, "unknown automaton or variable %s%s", words.Quote(name.text), suggest(name.text, slices.Values(known), ": write the name of a plant, a requirement or a variable"))
}

func (p *parser) primary() (operand, *Error) {
	start := p.tok.at
	switch {
	case p.accept("("):
		o, err := p.expression()
		if err == nil {
			err = p.expect(")")
		}
		o.at, o.end = start, p.previous
		return o, err
	case p.tok.kind == number || p.tok.is("-"):
		n, err := p.integer()
		return p.operand(start, logic.Number(n)), err
	case p.tok.is("true") || p.tok.is("false"):
		holds := p.next().is("true")
		return p.operand(start, logic.Truth(holds)), nil
	case p.tok.is("if"):
		return operand{}, errorf(start, "inside an expression, `if ... then ... else ...` goes in brackets")
	case !p.tok.isName():
		return operand{}, p.unexpected("a value")
	}
	name := p.next()
	switch {
	case p.tok.is("("):
		return p.call(name)
	case p.accept("of"):
		return p.qualifiedValue(name)
	case name.is("next") && p.tok.isName():
		return p.nextValue(start)
	case name.is("current") && p.tok.isName():
		o := p.lookUp(p.next())
		if p.named[o.name] == nil {
			return o, p.unknown(o)
		}
		return p.operand(start, o.expr), nil
	}
	return p.lookUp(name), nil
}

func (p *parser) nextValue(start int) (operand, *Error) {
	if !p.inGuard {
		return operand{}, errorf(start, "`next` can stand only in an edge's guard, after `when`: everything else reads the present values")
	}
	v, err := p.variable("a variable")
	if err != nil {
		return operand{}, err
	}
	return p.operand(start, logic.NextOf(v.Index, v.Type)), nil
}

// qualifiedValue reads what follows `VALUE of`: a variable, or an enumeration in brackets.
func (p *parser) qualifiedValue(name token) (operand, *Error) {
	var t logic.Type
	if p.accept("(") {
		v, err := p.enumeration()
		if err == nil {
			err = p.expect(")")
		}
		if err != nil {
			return operand{}, err
		}
		t = v.Type
	} else {
		v, err := p.variable("a variable")
		if err != nil {
			return operand{}, err
		}
		t = v.Type
	}
	i := slices.Index(t.Names, name.text)
	if i < 0 {
		return operand{}, errorf(name.at, "%s is not %s%s", words.Quote(name.text), describe(t), words.Suggest(name.text, t.Names))
	}
	return p.operand(name.at, logic.Literal(t, int32(i))), nil
}

func (p *parser) call(name token) (operand, *Error) {
	for op, function := range functions {
		if !name.is(function) {
			continue
		}
		operands, err := p.arguments()
		if err != nil {
			return operand{}, err
		}
		if (op == logic.Min || op == logic.Max) && len(operands) != 2 {
			return operand{}, errorf(name.at, "%[1]s takes two numbers: write `%[1]s(a, b)`, or `%[1]s(a, %[1]s(b, c))` for three", function)
		}
		return p.apply(op, name.at, operands...)
	}
	return operand{}, errorf(name.at, "unknown function %s: the functions are min, max, all and any", words.Quote(name.text))
}

func (p *parser) arguments() (operands []operand, err *Error) {
	p.next()
	for more := !p.tok.is(")"); more; more = p.accept(",") {
		o, err := p.expression()
		if err != nil {
			return nil, err
		}
		operands = append(operands, o)
	}
	return operands, p.expect(")")
}

package cif

import "bfdverify/internal/logic"

func startsExpression(t token) bool {
	switch {
	case t.kind != keyword:
		return t.kind != endOfFile
	case len(t.text) == 1:
		return t.is("(") || t.is("[") || t.is("{") || t.is("<") || t.is("-") || t.is("+") || t.is("?")
	}
	return t.is("not") || t.is("true") || t.is("false") || t.is("if") || t.is("switch") || t.is("time") || t.is("self") || t.is("sample")
}

// deepen counts one more level of nesting, and returns the depth before it.
func (p *parser) deepen() int {
	p.depth++
	if p.depth > logic.MaxDepth {
		p.here().fail("the expression is nested more than %d deep; name a part of it with alg", logic.MaxDepth)
	}
	return p.depth - 1
}

func (p *parser) restoreDepth(depth int) { p.depth = depth }

// operator makes a node of the token in hand.
func (p *parser) operator(operands ...*node) *node {
	n := &node{position: p.here(), operands: operands}
	n.op = p.advance().text
	return n
}

func (p *parser) outside(what string) *node {
	return &node{position: p.here(), op: opOutside, text: what}
}

func (p *parser) name() *node {
	if !p.token.isName() {
		p.expected("a name")
	}
	n := p.operator()
	n.op, n.text = opName, n.op
	return n
}

func (p *parser) expressions() (all []*node) {
	p.list(",", func() { all = append(all, p.expression()) })
	return all
}

// expressionsUntil reads a list that may be empty, and the mark that ends it.
func (p *parser) expressionsUntil(end string) (all []*node) {
	if !p.at(end) {
		all = p.expressions()
	}
	p.expect(end)
	return all
}

// conjunction reads predicates with commas between them.
func (p *parser) conjunction() *node {
	n := &node{position: p.here(), op: "and"}
	n.operands = p.expressions()
	return n
}

func (p *parser) expression() *node {
	n := p.connective("or")
	if !p.at("=>", "<=>") {
		return n
	}
	n = p.operator(n)
	n.operands = append(n.operands, p.connective("or"))
	if p.at("=>", "<=>") {
		p.here().fail("%v does not chain: put one side in brackets", p.token)
	}
	return n
}

// connective reads a run of "or" or of "and" as one node, however long it is.
func (p *parser) connective(word string) *node {
	operand := func() *node {
		if word == "or" {
			return p.connective("and")
		}
		return p.binary(0)
	}
	n := operand()
	if !p.at(word) {
		return n
	}
	n = p.operator(n)
	p.list(word, func() { n.operands = append(n.operands, operand()) })
	return n
}

// binaryOperators goes from the loosest to the tightest. All group to the left.
var binaryOperators = [...][]string{{"=", "!=", "<", "<=", ">", ">=", "in", "sub"}, {"+", "-"}, {"*", "/", "div", "mod"}}

func (p *parser) binary(level int) *node {
	if level == len(binaryOperators) {
		return p.unary()
	}
	defer p.restoreDepth(p.depth)
	n := p.binary(level + 1)
	for p.at(binaryOperators[level]...) {
		p.deepen()
		n = p.operator(n)
		n.operands = append(n.operands, p.binary(level+1))
	}
	return n
}

func (p *parser) unary() *node {
	if !p.at("not", "-", "+", "sample") {
		return p.postfix()
	}
	defer p.restoreDepth(p.deepen())
	n := p.operator()
	n.operands = []*node{p.unary()}
	switch n.op {
	case "+":
		return n.operands[0]
	case "-":
		n.op = opNegate
	case "sample":
		n.op, n.text = opOutside, "a random sample"
	}
	return n
}

func (p *parser) postfix() *node {
	defer p.restoreDepth(p.depth)
	n := p.factor()
	for p.at("(", "[", "'") {
		p.deepen()
		next := &node{position: n.position, op: opOutside}
		switch mark := p.advance().text; {
		case mark == "'":
			next.text = "a derivative"
		case mark == "[":
			p.index(next, n)
		case n.op == opName:
			next.op, next.text, next.operands = opCall, n.text, p.expressionsUntil(")")
		default:
			next.text, next.operands = "a function", p.expressionsUntil(")")
		}
		n = next
	}
	return n
}

// index fills in n from what follows the bracket after a list.
func (p *parser) index(n, list *node) {
	var from, to *node
	if !p.at(":") {
		from = p.expression()
	}
	n.op, n.operands = opIndex, []*node{list, from}
	if p.took(":") {
		if !p.at("]") {
			to = p.expression()
		}
		n.op, n.operands = opSlice, []*node{list, from, to}
	}
	p.expect("]")
}

func (p *parser) factor() *node {
	if p.token.isName() {
		return p.name()
	}
	if !startsExpression(p.token) && !p.at("tau") {
		p.expected("an expression")
	}
	defer p.restoreDepth(p.deepen())
	kind := p.token.kind
	n := p.operator()
	switch {
	case kind == integer:
		n.op, n.text = opNumber, n.op
	case kind == fraction:
		n.op, n.text = opFraction, n.op
	case kind == quoted:
		n.op, n.text = opQuoted, n.op
	default:
		return p.compound(n)
	}
	return n
}

// compound reads the rest of a factor that starts with a keyword or a bracket.
func (p *parser) compound(n *node) *node {
	switch n.op {
	case "(":
		n.operands = p.expressions()
		p.expect(")")
		if len(n.operands) == 1 {
			return n.operands[0]
		}
	case "[":
		n.operands = p.expressionsUntil("]")
	case "{":
		p.setOrDictionary(n)
	case "<":
		target := p.dataType()
		p.expect(">")
		n.op, n.operands = opCast, []*node{target, p.factor()}
	case "if":
		p.choice(n)
	case "switch":
		p.cases(n)
	case "time":
		n.op, n.text = opOutside, "time"
	case "tau":
		n.op, n.text = opOutside, "the event tau"
	case "?":
		n.op, n.text = opOutside, "a value from a channel"
	case "true", "false", "self":
	default:
		n.fail("%q needs brackets here", n.op)
	}
	return n
}

func (p *parser) setOrDictionary(n *node) {
	if p.took("}") {
		return
	}
	p.list(",", func() {
		n.operands = append(n.operands, p.expression())
		if len(n.operands) == 1 && p.at(":") {
			n.op = opDictionary
		}
		if n.op == opDictionary {
			p.expect(":")
			n.operands = append(n.operands, p.expression())
		}
	})
	p.expect("}")
}

// choice gives an if its operands: each condition and its value, and the last value.
func (p *parser) choice(n *node) {
	p.list("elif", func() {
		condition := p.conjunction()
		p.expect(":")
		n.operands = append(n.operands, condition, p.expression())
	})
	p.expect("else")
	n.operands = append(n.operands, p.expression())
	p.expect("end")
}

// cases gives a switch its operands: the subject, each key and its value, and any last value.
func (p *parser) cases(n *node) {
	n.operands = []*node{p.expression()}
	p.expect(":")
	for p.took("case") {
		key := p.expression()
		p.expect(":")
		n.operands = append(n.operands, key, p.expression())
	}
	if len(n.operands) == 1 || p.at("else") {
		p.expect("else")
		n.operands = append(n.operands, p.expression())
	}
	p.expect("end")
}

// dataType reads a type. Its operands are the bounds of an int, or the types of its parts.
func (p *parser) dataType() *node {
	if p.token.isName() {
		return p.name()
	}
	if !p.at("bool", "int", "real", "string", "void", "list", "set", "dist", "dict", "tuple", "func") {
		p.expected("a type")
	}
	defer p.restoreDepth(p.deepen())
	n := p.operator()
	if (n.op == "int" || n.op == "list") && p.took("[") {
		n.operands = []*node{p.expression()}
		if n.op == "int" || p.at("..") {
			p.expect("..")
			n.operands = append(n.operands, p.expression())
		}
		p.expect("]")
	}
	switch n.op {
	case "list", "set", "dist":
		n.operands = []*node{p.dataType()}
	case "dict":
		p.expect("(")
		key := p.dataType()
		p.expect(":")
		n.operands = []*node{key, p.dataType()}
		p.expect(")")
	case "tuple":
		n.operands = p.fields()
	case "func":
		p.dataType()
		p.expect("(")
		p.skipTo(")", "(")
	}
	return n
}

func (p *parser) fields() (fields []*node) {
	p.expect("(")
	p.list(";", func() {
		of := p.dataType()
		p.list(",", func() {
			field := p.name()
			field.op, field.operands = opField, []*node{of}
			fields = append(fields, field)
		})
	})
	p.expect(")")
	return fields
}

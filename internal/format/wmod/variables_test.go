package wmod_test

import (
	"fmt"
	"html"
	"strconv"
	"strings"
	"testing"

	"bfdverify/internal/testkit/formattest"
)

// term writes an expression in prefix form, such as "== x + y 1", as Supremica's XML.
// The operators !, ' and neg take one operand.
func term(prefix string) string {
	words := strings.Fields(prefix)
	var next func() string
	next = func() string {
		word := words[0]
		words = words[1:]
		_, err := strconv.Atoi(word)
		switch {
		case err == nil:
			return `<IntConstant Value="` + word + `"/>`
		case word == "!" || word == "'" || word == "neg":
			return `<UnaryExpression Operator="` + strings.Replace(word, "neg", "-", 1) + `">` + next() + `</UnaryExpression>`
		case word[0] >= 'A' && word[0] <= 'z':
			return `<SimpleIdentifier Name="` + word + `"/>`
		}
		return `<BinaryExpression Operator="` + html.EscapeString(word) + `">` + next() + next() + `</BinaryExpression>`
	}
	var all string
	for len(words) > 0 {
		all += next()
	}
	return all
}

func element(name, inside string) string { return "<" + name + ">" + inside + "</" + name + ">" }

// module has the events c, u and go, the constant N = 2, and a plant that does nothing.
func module(components ...string) string {
	return `<Module><ConstantAliasList><ConstantAlias Name="N">` + element("ConstantAliasExpression", term("+ 1 1")) + `</ConstantAlias></ConstantAliasList>` +
		`<EventDeclList><EventDecl Kind="CONTROLLABLE" Name="c"/><EventDecl Kind="UNCONTROLLABLE" Name="u"/><EventDecl Kind="CONTROLLABLE" Name="go"/>` +
		`<EventDecl Kind="PROPOSITION" Name=":accepting"/><EventDecl Kind="PROPOSITION" Name=":forbidden"/></EventDeclList>` +
		element("ComponentList", strings.Join(components, "")+component("PLANT")) + "</Module>"
}

func variableOf(name, values, initial string, markings ...string) string {
	return `<VariableComponent Name="` + name + `">` + element("VariableRange", values) + element("VariableInitial", term(initial)) + strings.Join(markings, "") + "</VariableComponent>"
}

func counter(name string, low, high, initial int, markings ...string) string {
	return variableOf(name, term(fmt.Sprint(".. ", low, high)), fmt.Sprint("== ", name, " ", initial), markings...)
}

func enumerated(name, values string) string {
	return variableOf(name, element("EnumSetExpression", term(values)), "== "+name+" "+strings.Fields(values)[0])
}

func marking(proposition, predicate string) string {
	return element("VariableMarking", `<SimpleIdentifier Name="`+proposition+`"/>`+term(predicate))
}

// component returns an automaton of one state, with an edge for each "event: guards: actions".
func component(kind string, edges ...string) string {
	var list string
	for _, e := range edges {
		parts := strings.Split(e, ":")
		list += `<Edge Source="q" Target="q">` + element("LabelBlock", term(parts[0])) +
			element("GuardActionBlock", element("Guards", term(parts[1]))+element("Actions", term(parts[2]))) + "</Edge>"
	}
	return `<SimpleComponent Kind="` + kind + `" Name="k"><Graph><NodeList><SimpleNode Initial="true" Name="q"/></NodeList>` + element("EdgeList", list) + "</Graph></SimpleComponent>"
}

const mover = `<SimpleComponent Kind="PLANT" Name="m"><Graph><NodeList><SimpleNode Initial="true" Name="a"/><SimpleNode Name="b"/></NodeList>` +
	`<EdgeList><Edge Source="a" Target="b"><LabelBlock><SimpleIdentifier Name="go"/></LabelBlock></Edge></EdgeList></Graph></SimpleComponent>`

func wmodMeanings() []formattest.Reading {
	x, y := counter("x", 0, 2, 0), counter("y", 0, 1, 1)
	plant := func(edges ...string) string { return component("PLANT", edges...) }
	return []formattest.Reading{
		{module(plant("u:: += x 1"), x), "0>* u:1; 1* u:2; 2*"},
		{module(x, plant("u:: = x N"), component("SPEC", "u: < x N:")), "0>* u:2; 2*!"},
		{module(x, plant("u: > ' x x:")), "0>* u:1 u:2; 1* u:2; 2*"},
		{module(x, plant("c: > ' x x:")), `0>* c.1:1 c.2:2; 1* c.2:2; 2* ~a supervisor may choose among the steps of the controllable event "c"`},
		{module(x, plant("c: == ' x + x 1:", "c: == x 2: = x 0")), "0>* c:1; 1* c:2; 2* c:0"},
		{module(x, plant("c:: = x 1", "c:: = x 2"), component("SPEC", "c: == x 0:")), "0>* c.1:1 c.2:2; 1*; 2* ~a supervisor may choose"},
		{module(counter("x", 0, 300, 299), plant("c: > ' x x:")), `299>* c:300; 300* ?on line 1, the controllable event "c" may have several steps`},
		{module(y, plant("u: | 1 == ' y 5:")), "1>* u:0 u:1; 0* u:0 u:1"},
		{module(y, plant("c: y: = y ! y")), "1>* c:0; 0*"},
		{module(counter("x", 0, 2, 0, marking(":accepting", "== x 1"), marking(":accepting", "== x 2"), marking(":forbidden", "> x 1")), plant("c:: += x 1")), "0> c:1; 1* c:2; 2*#"},
		{module(variableOf("x", term(".. neg 1 N"), "> x 0")), "1>*; 2>*"},
		{module(enumerated("e", "r s"), enumerated("f", "s t r"), plant("c: != e f: = e f", "u:: = f t")), "r,s>* c:s,s u:r,t; s,s* u:s,t; r,t* u:r,t; s,t* u:s,t"},
		{module(mover, plant("c: == m b:")), "a>* go:b; b* c:b"},
		{module(mover, enumerated("e", "m n"), plant("c: == e m: = e n")), "a,m>* c:a,n go:b,m; a,n* go:b,n; b,m* c:b,n; b,n*"},
		{module(x, plant("c:: = x 1"), component("SPEC", "c:: = x 1")), "0>* c:1; 1* c:1"},
		{module(enumerated("e", "r"), enumerated("f", "s"), plant("c: == e s:")), "r,s>* ~the two sides of the comparison have no value in common"},

		{module(x, plant("c:: = x 1"), plant("c:: = x 2")), "0>* ?on line 1, two automata assign"},
		{module(x, y, plant("c: y: = y 0 = x y")), "0,1>* c:1,0; 1,0* ?on line 1, an action reads \"y\" after"},
		{module(y, plant("c: y: = y 0", "c: ! y:")), `1>* c:0; 0* c:0 ?on line 1, an edge for the event "c" assigns "y", and another`},
		{module(mover, plant("go: == m a:")), `a>* go:b; b* ?on line 1, a guard tests the state of "m"`},
		{module(y, plant("u: y:"), component("SPEC", "c:: = y 0")), `1>* c:0 u:1; 0* c:0 ?on line 1, a plant's uncontrollable event "u" depends on "y"`},
		{module(x, plant("c:: = x / 2 x")), "0>* ?on line 1, / or % may divide by zero"},
		{module(x, plant("c:: = x + 1 % - x 1 2")), "0>* c:0 ?on line 1, / or % may have a negative operand"},
		{module(x, plant("c: x:")), "0>* ?on line 1, a number that may be neither 0 nor 1"},
		{module(y, plant("c: y 0:")), "1>* ?on line 1, the edge has several guards"},

		{module(x, component("SPEC", "u:: = x 1")), `"k" changes the variable "x" on the uncontrollable event "u"`},
		{module(x, plant("c: == xx 1:")), `unknown name "xx"; did you mean "x"?`},
		{module(x, plant("c:: = x 1 = x 2")), `the edge assigns the variable "x" twice`},
		{module(x, y, plant("c:: = x ' y")), "a prime is supported only on a variable, in a guard"},
		{module(x, plant("c:: *= x 2")), "an action must be an assignment"},
		{module(x, plant("c:: = N 2")), "only a variable can be given a value"},
		{module(mover, plant("c: < m b:")), "a state or a value of an enumeration stands where a number"},
		{module(mover, counter("b", 0, 1, 0), plant("c: == m b:")), `"b" is a state of "m", and also a variable`},
		{module(mover, mover, plant("c: == m b:")), `several automata are named "m"`},
		{module(counter("x", 0, 2, 3)), `no value in the range of "x" is initial`},
		{module(counter("x", 0, 1<<16, 0)), `the variable "x" has 65537 values`},
		{module(y, variableOf("x", term(".. 0 1"), "== x y")), `a predicate on the variable "x" may read nothing else`},
		{module(x, x), `the name "x" is declared twice`},
		{strings.Replace(module(x, plant("c: N:")), term("+ 1 1"), term("N"), 1), `the constant "N" is defined in terms of itself`},
		{strings.Replace(module(x, plant("c: 7:")), term("7"), `<FunctionCallExpression/>`, 1), "<FunctionCallExpression> is not supported in an expression"},
	}
}

func TestWmodWithVariables(t *testing.T) {
	deep := formattest.Reading{module(component("PLANT", "c:"+strings.Repeat(" !", 1100)+" 1:")), "too many expressions inside one another"}
	formattest.CheckBehaviours(t, "m.wmod", append(wmodMeanings(), deep))
}

func FuzzWmodWithVariables(f *testing.F) {
	var seeds []string
	for _, r := range wmodMeanings() {
		seeds = append(seeds, r.Src)
	}
	formattest.Fuzz(f, "m.wmod", seeds...)
}

package cif_test

import "testing"

const (
	reachable = "requirement:reachable(true) "
	refused   = "the annotation @requirement:reachable is not supported"
	toggles   = "a>* c:b; b u:a"
	machine   = "controllable c; uncontrollable u; event e;\nplant def C(controllable x): location: initial; marked; edge x; end\n" +
		"plant def U(uncontrollable x, unused): location: initial; marked; edge x; end\n"
)

var passedOver = []reading{
	{"@@" + reachable + toggle, "1:1: the annotation @@requirement:reachable is not supported"},
	{toggle + "@doc(\"a\") @" + reachable + "group g: end", "3:11: " + refused},
	{toggle + "@" + reachable + "requirement r: location; end", "3:1: " + refused},
	{toggle + "group g: @" + reachable + "plant def D(): location; end end", "3:10: " + refused},
	{toggle + "group def G(): end @" + reachable + "g: G();", "3:20: " + refused},
	{toggle + "@requirement:fair group g: end", `3:1: the annotation "@requirement:fair" is not supported`},
	{toggle + "// @" + reachable + "\n@doc(\"@requirement:reachable\") group g: end", toggles},
	{"@@controller:properties(confluence: true)\nplant p: @state(q: \"a\") location: initial; marked; end", ">*"},
	{toggle + "@plc:input(1) const int n = 1;", toggles + ` ?on line 3, the annotation "@plc:input" is not known`},
	{toggle + "@a @a @b group g: end", toggles + ` ?on line 3, the annotation "@a" is not known, and is passed over ?on line 3, the annotation "@b"`},
	{toggle + "@doc(\"a\" requirement p.a; @doc)", "3:1: the annotation lacks its closing bracket"},

	{machine + "m: C(c); n: U(u, u);", ">* c: u:"},
	{machine + "m: C(u);", `4:6: the parameter "m.x" is controllable, and is given the event "u", which is uncontrollable`},
	{machine + "m: U(c, u);", `4:6: the parameter "m.x" is uncontrollable, and is given the event "c", which is controllable`},
	{machine + "m: U(u, c);", `4:9: the parameter "m.unused" is uncontrollable`},
	{machine + "m: U(u, e);", `4:9: the parameter "m.unused" is uncontrollable, and is given the event "e", which is neither`},
	{machine + "group def G(controllable y): m: C(y); end g: G(c);", ">* c:"},
	{machine + "group def G(controllable y): m: C(y); end g: G(u);", `4:48: the parameter "g.y" is controllable`},
	{machine + "group def G(event y): m: C(y); end g: G(c);", `4:28: the parameter "g.m.x" is controllable, and is given the parameter "g.y", which is neither`},

	{looping("disc int[0..1] x; equation x = 1;", ""), `2:37: the equation is for "x", which is no algebraic variable`},
	{looping("", "equation y = 1;"), `3:37: the equation is for "y"`},
	{looping("alg int y = 0; equation y = 1;", ""), `2:34: the algebraic variable "p.y" has a value in its declaration`},
	{looping("disc int[0..1] x; equation x' = 1;", ""), "2:37: a derivative is not supported"},
	{looping("disc int[0..2] x in any, y = x + 1;", ""), "0,1>*; 1,2>* ?on line 2, an initial value may be outside its variable's range"},
	{looping("disc int[0..2] x; alg int[0..1] y = x;", "edge c when y = 0;"), "0>* c:0 ?on line 2, a value may be outside the range of its type"},
	{toggle + "supervisor not p.b;", "a>* c:b; b# u:a ~a supervisor's state invariant is taken as a requirement: a step that breaks it makes safe fail, " +
		"where ESCET would leave the step out ?on line 3, a supervisor's state invariant"},

	{toggle + `print {1: 2} for initial, p.c, initial when pre p.a; svgin id "a" event if p.a: c else u end;`, toggles},
	{toggle + `print "a" initial false;`, `3:11: "initial" stands where ";" belongs`},
	{toggle + `svgfile "a" g: G();`, `3:14: ":" stands where ";" belongs`},
}

func TestNothingIsPassedOverInSilence(t *testing.T) { checkReadings(t, passedOver) }

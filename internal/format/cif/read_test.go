package cif_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"bfdverify/format"
	"bfdverify/model"
)

var meanings = []reading{
	{toggle, "a>* c:b; b u:a"},
	{toggle + "requirement c needs p.b;", "a>*"},
	{toggle + "requirement p.b disables {c, u};", "a>* c:b; b!"},
	{toggle + "plant invariant stuck: u needs false;", "a>* c:b; b"},
	{toggle + "requirement R: not p.b;", "a>* c:b; b# u:a"},
	{toggle + "plant not p.b;", "a>*"},
	{toggle + "supervisor not p.b;", "a>* c:b; b# u:a ~a supervisor's state invariant"},
	{toggle + "supervisor s: alphabet c, u; location: initial; marked; edge c; end", "a>* c:b; b!"},
	{toggle + "requirement r: location: initial; edge c; end", `a> c:b; b u:a ~the automaton "r" has no marked location`},
	{toggle + "requirement r: monitor; location x: initial; marked; edge u when p.b goto y; location y; end", "a,x>* c:b,x; b,x u:a,y; a,y c:b,y; b,y u:a,y"},
	{toggle + "controllable idle; requirement idle needs p.a;", `a>* c:b; b u:a ~no automaton has the event "idle"`},
	// The plant, and not the requirement, is what leaves out the step into y.
	{toggle + "requirement r: location x: initial; marked; edge u goto y; location y; end plant not r.y;", "a,x>* c:b,x; b,x"},
	{"controllable c; plant p: location a: initial; marked; requirement c needs false; edge c; location b: initial; edge c goto a; end", "a>*; b> c:a"},

	{looping("disc int[0..1] x;", "edge c do x := x + 1;"), "0>* c:1; 1*"},
	{looping("disc int[0..1] x;", "edge u do x := x + 1;"), "0>* u:1; 1*!"},
	{looping("disc int[2..3] x; disc int[-3..-2] y; disc bool b; enum E = r, s; disc E e;", ""), "2,-2,0,r>*"},
	{looping("disc int[0..2] x in {0, 1}, y = x + 1; marked x = 0;", ""), "0,1>*; 1,2>"},
	{looping("disc int[0..2] x in any; initial x != 1;", ""), "0>*; 2>*"},
	{looping("disc int[0..2] x = 1, y = 2;", "edge c do (x, y) := (y, x);"), "1,2>* c:2,1; 2,1* c:1,2"},
	{looping("disc int[0..2] x;", "edge c do if x = 0: x := 2 elif x = 2: x := 1 end;"), "0>* c:2; 2* c:1; 1* c:1"},
	{looping("disc int[0..1] x; monitor c;", "edge c when x = 0 do x := 1;"), "0>* c:1; 1* c:1"},
	{looping("input bool i;", "edge c when i;"), "0>* p.i:1; 1>* c:1 p.i:0"},
	{looping("disc int[-9..9] a = -7 div 2, b = -7 mod 2, d = 1 + 2 * 3 - 4 - 1, e = abs(-3) + sign(-5) + min(1, max(2, 3));", ""), "-3,-1,2,3>*"},
	{looping("disc bool a = not true = false, b = true or false and false, d = false => false, e = 2 in {1, 2} <=> {1} sub {1, 2};", ""), "1,1,1,1>*"},
	{looping("enum E = {r, s}; const list int L = [4, 5]; disc E e = s; disc int[0..9] x = switch e: case r: 1 case s: L[-1] end;", ""), "s,5>*"},
	{toggle + "alg bool ok = switch p: case a: true else false end; requirement ok;", "a>* c:b; b# u:a"},
	{"controllable c; plant p: alg bool z; location a: initial; marked; equation z = true; edge c goto b; location b: equation z = false; edge c; end plant c needs p.z;", "a>* c:b; b"},

	{"plant def D(event e; alg bool on; location l): location a: initial on; marked; edge e when l goto b; location b: initial not on; end\n" +
		"controllable c; group def G(D d): x: D(c, false, d.a); end g: G(first); first: D(c, true, g.x.b);", "b,a>"},
	// The body of a definition sees its own surroundings, and a dot starts at the definition.
	{"const int n = 1; plant def D(): disc int[0..9] x = n; location: initial; marked; end group g: const int n = 2; d: D(); end", "1>*"},
	{"const int n = 1; group def G(): const int n = 2; plant p: const int n = 3; disc int[0..9] a = n, b = .n, c = ^n; location: initial; marked; end end g: G();", "3,2,1>*"},
	{"namespace a.b; plant $plant: controllable $end; location: initial; marked; edge ^a.b.$plant.$end; end", ">* a.b.plant.end:"},
	{"@@doc(\"a (\") /* plant */ svgfile \"a;.svg\"; const real r = 1.5e-3; func int f(int x): if x > 0: return 1; end return 0; end\n" +
		looping("@doc svgout id \"a\" text value if true: \"x\" else <string>r end;", "urgent; edge c now; print \"//\" for c;"), ">* c:"},
}

func TestMeaning(t *testing.T) { checkReadings(t, meanings) }

func TestRefusals(t *testing.T) {
	checkReadings(t, []reading{
		{"// nothing", "1:11: the file has no declaration"},
		{"automaton a: location; end", `1:11: the automaton "a" has no role`},
		{toggle + "invariant p.a;", "3:11: the invariant has no role"},
		{looping("event e;", "edge e;"), `2:16: the event "p.e" is neither controllable nor uncontrollable`},
		{looping("cont t der 1;", ""), `2:15: the continuous variable "p.t" is not supported`},
		{looping("", "edge c when time > 1;"), "3:40: time is not supported"},
		{looping("controllable int h;", "edge h!1;"), "3:33: the channel h is not supported"},
		{looping("", "edge tau;"), "3:33: the event tau is not supported"},
		{looping("", "edge when true;"), "3:33: an edge without an event is not supported"},
		{"func bool f(): return true; end\n" + looping("", "edge c when f();"), `4:40: the function "f" is not supported`},
		{looping("disc real x;", ""), `2:20: the variable "p.x", of type real, is not supported`},
		{looping("disc int x;", ""), `2:19: the variable "p.x" has no range`},
		{looping("disc int[0..65536] x;", ""), `2:29: the variable "p.x" has too many values`},
		{looping("disc int[0..1] x = 2;", ""), `2:29: the variable "p.x" has the range 0..1, and is given 2`},
		{looping("disc bool x;", "edge c do x := 1;"), `3:38: the variable "p.x" is a truth value, and is given a number`},
		{looping("disc bool x;", "edge c do x := true, x := false;"), `3:49: the edge assigns the variable "p.x" twice`},
		{looping("input bool x;", "edge c do x := true;"), `3:38: the input variable "p.x" cannot be given a value here`},
		{looping("", "edge c when 1;"), "3:40: a number stands where a truth value is needed"},
		{looping("alphabet u;", "edge c;"), `3:33: the event "c" is not in the alphabet of "p"`},
		{looping("disc int[0..2] x;", "edge c when switch x: case 0: true case 1: false end;"), "3:40: the switch needs an else"},
		{looping("alg bool a = b, b = a;", "edge c when a;"), `2:30: the algebraic variable "p.a" is defined in terms of itself`},
		{looping(`print "x"`, "") + "requirement false;", `3:1: "location" stands where ";" belongs`},
		{toggle + "requirement p.aa;", `3:13: the automaton "p" has no "aa"; did you mean "a"?`},
		{toggle + "requirement p.a => p.a => p.a;", `3:24: "=>" does not chain`},
		{toggle + "plant p: location; end", `3:7: "p" is declared twice, first on line 2`},
		{"requirement c needs p.a;", `1:21: unknown name "p"`},
		{"plant def D(event e): location; end d: D();", `1:37: the definition "D" has 1 parameters, and is given 0 arguments`},

		{"group def G(): g: G(); end g: G();", "1:16: too many components inside one another"},
		{strings.Repeat("group g: ", 300), "too many groups inside one another"},
		{toggle + "requirement " + strings.Repeat("(", 2000), "the expression is nested more than 1000 deep"},
		{toggle + "requirement 0" + strings.Repeat(" + 1", 2000), "the expression is nested more than 1000 deep"},
	})
}

func TestKeepsNamesAndOrder(t *testing.T) {
	src := "requirement r: location: initial; marked; end\n" + toggle + "group g: input bool z, a; requirement mine: c needs z;\nplant u needs a; end"
	f, err := format.Read("m.cif", []byte(src), format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, a := range f.Model.Automata {
		names = append(names, a.Role.String()[:1]+":"+a.Name)
	}
	for _, v := range f.Model.Logic.Variables {
		names = append(names, v.Name)
	}
	if got, want := strings.Join(names, " "), "r:r p:p p:g.z_changes p:g.a_changes r:g.mine p:g.line5 g.z g.a"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	f, err = format.Read("m.cif", []byte("const bool on = true; alg bool unused = p.a;\n"+strings.Replace(toggle, "initial", "initial on", 1)), format.Options{})
	if err != nil || f.Model.Logic != nil || !f.Model.ByStates || f.Model.Epsilon != model.EpsilonComputed {
		t.Errorf("plain automata read as %+v, %v", f, err)
	}
}

func FuzzCIF(f *testing.F) {
	for _, r := range slices.Concat(meanings, constants, undefined, switches, passedOver) {
		f.Add([]byte(r.src))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := format.Read("m.cif", data, format.Options{})
		if err == nil {
			converted(t, file.Model)
			return
		}
		_, isError := errors.AsType[*format.Error](err)
		if !isError || strings.ContainsAny(err.Error(), "\n\r\x1b") {
			t.Fatalf("the error %q is not an Error of one printable line", err)
		}
	})
}

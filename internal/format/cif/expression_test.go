package cif_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"bfdverify/format"
)

const tables = `enum Hue = red, green; const list int L = [4, 5, 6]; const set int S = {1, 2, 2}; const dict(Hue: int) D = {red: 1, green: 2};
type Range = tuple(int low, high); const Range R = (0, 2); const int high = 0; const list tuple(Range r; real w) T = [((3, 4), 1)];
`

// number is the reading of an integer constant, on line 4.
func number(expression, want string) reading {
	if len(want) < 12 && !strings.Contains(want, " ") {
		want += ">*"
	}
	return reading{tables + looping("const int k = "+expression+"; disc int[k..k] x;", ""), want}
}

func truth(expression string) reading { return number("if "+expression+": 1 else 0 end", "1") }

var constants = []reading{
	number("pow(2, 10) + pow(-3, 3) + pow(0, 0)", "998"),
	number("floor(pow(2, -1) * 4) + ceil(pow(1.5, 2) + 0.1)", "5"),
	number("floor(-2.5) * 100 + ceil(-2.5) * 10 + sign(-0.1)", "-321"),
	number("round(2.5) * 100 + round(-2.5) * 10 + round(0.49999999999999994)", "280"),
	number("floor(7 / 2) + floor(sqrt(16.0)) + floor(cbrt(27.0)) + floor(log(1000.0))", "13"),
	number("floor(exp(0.0) + ln(1.0) + cos(0.0)) + round(4 * atan(1.0) * 100)", "316"),
	number("floor(max(1, 2.5) + min(0.5, 3) + abs(-2e0)) + round(scale(5, 0, 10, 100, 200))", "155"),
	number("floor(ln(1024.0) / ln(2.0) + 0.5)", "10"),
	number("round(ln(8.0) / ln(2.0)) + 0 * ceil(ln(8.0) / ln(2.0))", "3>* ?on line 4, a constant depends on the last digit"),
	number(`<int>"-12" + floor(<real>3 / 2) + floor(<real>"2.5") + <int>4`, "-5"),
	truth(`<bool>"true" and <string>12 + <string>true = "12true" and <string>1.0 + <string>1e7 + <string>0.00012 = "1.01.0e71.2e-4"`),
	truth(`size("a\n\\\"") = 4 and "abc"[-1] = "c" and "abcd"[1:-1] = "bc"`),
	truth(`fmt("%2$s%%%03d|%-3b|%3$x %4$.1f %5$s", 7, true, 255, 0.25, red) = "true%007|true|ff 0.3 red"`),

	number("size(L) * 100 + size(S) * 10 + size(D)", "322"),
	number("(L + [7])[3] + (if size(L) > 2: L else [] end)[0] + del(L, -2)[1]", "17"),
	truth("L[1:] = [5, 6] and L[:-2] = [4] and L[-9:9] = L and empty(L[2:1]) and pop(L) = (4, [5, 6]) and L != [4, 5]"),
	truth("(S or {3}) = {3, 2, 1} and (S and {2, 3}) = {2} and S - {1} = {2} and {1} in {{1}, S} and not (S sub {1}) and empty(S - S)"),
	number("D[green] + (D + {red: 7})[red] + size(D - [red]) + size(D - {red, green}) + size({} + D)", "12"),
	truth(`red in D and D = {green: 2, red: 1} and D != D - {red: 0} and {(1, "a"): true}[(1, "a")] and 2.0 in [1.5, 2]`),
	// A field hides a constant of its name.
	number("R[high] * 10 + R[0] + L[high]", "24"),
	number("T[0][r][high] + (<tuple(int a; bool b)>(5, true))[a] + floor(T[0][w] / 2)", "9"),
	number(`switch (1, "b"): case (1, "a"): L case (1, "b"): [9] else [] end[0]`, "9"),
	{"plant def D(alg tuple(int a, b) t): disc int[0..9] x = t[b]; location: initial; marked; end d: D((1, 2));", "2>*"},
	{looping("disc int[0..1] x, y;", "edge c do (x, y) := if (x, y) = (0, 0): (1, 0) else (y, x) end;"), "0,0>* c:1,0; 1,0* c:0,1; 0,1* c:1,0"},
	{looping("const dict(int: bool) d = {0: true, 1: false}; disc int[0..2] x;", "edge c when x in d do x := x + 1;"), "0>* c:1; 1* c:2; 2*"},

	number("R[hihg]", `4:26: the tuple has no field "hihg"; did you mean "high"?`),
	number("7 / 2", `4:20: the constant "p.k" is a number, and is given a real number`),
	number("size([1, true])", "4:29: a truth value stands where a number is needed"),
	number("D[0]", "4:24: a number stands where one of [red green] is needed"),
	number("pow(2)", "4:24: pow has 2 parameters, and is given 1 arguments"),
	number("poisson(1.0)", `4:24: the function "poisson" is not supported`),
	{looping("disc int[0..3] x;", "edge c when x / 2 < 1;"), "3:42: a real number that depends on the state (div divides integers) is not supported"},
	{looping("disc int[0..1] x;", "edge c when [true, false][x];"), "3:54: an index that depends on the state is not supported"},
	{looping("disc int[0..1] x;", "edge c when size({x, 0}) = 2;"), "3:40: the size of a set that depends on the state is not supported"},
}

func TestConstants(t *testing.T) { checkReadings(t, constants) }

const noValue = "the constant expression has no value: "

var undefined = []reading{
	number("1 div 0", "4:26: "+noValue+"it divides by zero"),
	number("[1 mod 0, 2][1]", noValue+"it divides by zero"),
	number("2147483647 + 1", noValue+"it passes 32 bits"),
	number("pow(2, 31)", noValue+"it passes 32 bits"),
	number("floor(3e9)", noValue+"it passes 32 bits"),
	number("floor(1 / 0)", noValue+"it divides by zero"),
	number("sign(sqrt(-1.0))", noValue+"the result is not a finite number"),
	number("sign(ln(0.0))", noValue+"the result is not a finite number"),
	number("sign(1e999)", noValue+"the result is not a finite number"),
	number("L[3]", noValue+"there is no item 3 among 3"),
	number("{1: 2}[2]", noValue+"the dictionary has no such key"),
	number("size({1: 2, 1: 3})", noValue+"the dictionary has a key twice"),
	number("pop(L[:0])[0]", noValue+"the list is empty"),
	number(`<int>"1.5"`, noValue+`the string "1.5" is not a number`),
	number("switch 1 div 0: else 1 end", noValue),
	{toggle + "plant 1 div 0 = 0;", "3:9: " + noValue},
	{toggle + "initial 1 in {1, 1 div 0};", "3:20: " + noValue},
	{toggle + "marked 1 div 0 = 0;", "3:10: " + noValue},
	{looping("disc int[0..1] x = 1 div 0;", ""), "2:31: " + noValue},

	// What constants rule out may be undefined, but must be well formed.
	number("if high = 0: 7 else 6 div high end", "7"),
	number("switch high: case 1: L[9] case 0: 7 else 1 div 0 end", "7"),
	truth("(high = 0 or 6 div high > 1) and (size(L) > 3 => L[3] = 0) and not (false and L[3] = 0)"),
	number("if true: 1 else hihg end", `4:40: unknown name "hihg"`),
	{looping("const int k = 0; alg int q = 6 div k; disc int[0..1] x;", "edge u when x = 0 and k > 0 do x := q; edge c do if k > 0: x := q else x := 1 end;"), "0>* c:1; 1* c:1"},
	// Behind a condition on the state, the step is undefined.
	{looping("disc int[0..1] x;", "edge c do x := 1; edge u when x = 1 and 1 div 0 = 0;"), "0>* c:1; 1*! c:1 ?on line 3, a constant expression divides by zero"},
	{looping("disc int[0..1] x;", "edge c when [6 div x, 2][1] = 2;"), "0>* c:0 ?on line 3, a part of an expression may divide by zero"},
	{looping("disc int[0..1] x;", "edge c when switch 6 div x: else true end;"), "0>* c:0 ?on line 3, a part of an expression may divide by zero"},
	{looping("disc int[0..1] x;", "edge c when if 6 div x = 1 and false: false else true end;"), "0>* c:0 ?on line 3, a part of an expression may divide by zero"},
}

func TestUndefinedConstants(t *testing.T) { checkReadings(t, undefined) }

// switchOver returns a model in which n counts to 3, and c needs a switch with those keys.
func switchOver(subject string, keys ...string) string {
	cases := " case " + strings.Join(keys, ": true case ") + ": true"
	return looping("disc int[0..3] n; alg int[0..1] odd = n mod 2;", "edge c when switch "+subject+":"+cases+" end and n < 3 do n := n + 1;")
}

const counts, needsElse = "0>* c:1; 1* c:2; 2* c:3; 3*", "3:40: the switch needs an else"

var switches = []reading{
	{switchOver("n mod 2", "0", "1"), counts},
	{switchOver("odd + odd", "2", "0", "1"), counts},
	{switchOver("n div 2 - 1", "-1", "0"), counts},
	{switchOver("abs(n - 2)", "0", "1", "2"), counts},
	{switchOver("if n > 1: 5 else sign(n) + 5 end", "5", "6"), counts},
	{switchOver("(odd, n > 1)", "(0, false)", "(0, true)", "(1, false)", "(1, true)"), counts},
	{switchOver("n mod 3", "0", "1"), needsElse},
	{switchOver("odd", "0", "0"), needsElse},
	{switchOver("odd", "0", "2"), needsElse},
	{switchOver("(n - 2) mod 2", "0", "1"), needsElse},
	{switchOver("(odd, n > 1)", "(0, false)", "(0, true)", "(1, false)", "(2, true)"), needsElse},
	{switchOver("{odd}", "{0}"), needsElse},
	{switchOver("2", "0", "1"), needsElse},
	{"plant def D(alg int[0..1] k): location: initial; marked switch k: case 0: false case 1: true end; end\n" +
		"input bool i; d: D(if i: 1 else 0 end);", "0> i:1; 1>* i:0"},
}

func TestSwitchWithoutElse(t *testing.T) { checkReadings(t, switches) }

// A switch that lacks one of the values that its subject takes must be refused.
func TestSwitchNeverLacksACase(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var draw func(depth int) (text string, value func(x, y int) int)
	draw = func(depth int) (string, func(x, y int) int) {
		if depth == 0 {
			k := random.IntN(7) - 3
			leaves := []func(x, y int) int{func(x, _ int) int { return x }, func(_, y int) int { return y }, func(_, _ int) int { return k }}
			i := random.IntN(3)
			return []string{"x", "y", fmt.Sprint(k)}[i], leaves[i]
		}
		left, f := draw(depth - 1)
		right, g := draw(random.IntN(depth))
		o := operations[random.IntN(len(operations))]
		return fmt.Sprintf(o.pattern, left, right), func(x, y int) int { return o.apply(f(x, y), g(x, y)) }
	}
	for range 500 {
		subject, value := draw(1 + random.IntN(2))
		lacking := value(random.IntN(6)-3, random.IntN(4)-1)
		var cases strings.Builder
		for key := -90; key <= 90; key++ {
			if key != lacking {
				fmt.Fprintf(&cases, " case %d: true", key)
			}
		}
		src := looping("disc int[-3..2] x; disc int[-1..2] y;", "edge c when switch "+subject+":"+cases.String()+" end;")
		_, err := format.Read("m.cif", []byte(src), format.Options{})
		if !strings.Contains(fmt.Sprint(err), needsElse) {
			t.Errorf("%s without %d: %v", subject, lacking, err)
		}
	}
}

var operations = []struct {
	pattern string
	apply   func(a, b int) int
}{
	{"(%s + %s)", func(a, b int) int { return a + b }},
	{"(%s - %s)", func(a, b int) int { return a - b }},
	{"(%s * %s)", func(a, b int) int { return a * b }},
	{"(%s div (2 * %s + 1))", func(a, b int) int { return a / (2*b + 1) }},
	{"(%s mod (2 * %s + 1))", func(a, b int) int { return a % (2*b + 1) }},
	{"min(%s, -%s)", func(a, b int) int { return min(a, -b) }},
	{"max(%s, -%s)", func(a, b int) int { return max(a, -b) }},
	{"(abs(%s) + %s)", func(a, b int) int { return max(a, -a) + b }},
}

func TestLongChains(t *testing.T) {
	const n = 2500
	const want = "2498>* c:2499; 2499* c:0; 0* c:0"
	const x = "disc int[0..2499] x = 2498;"
	next := func(pattern string) string {
		return strings.ReplaceAll(numbered(pattern, n-2), "#", "0") + strings.NewReplacer("$", "2498", "#", "2499").Replace(pattern)
	}
	checkReadings(t, []reading{
		{looping(x, "edge c do x := switch x: "+next("case $: # ")+"case 2499: 0 end;"), want},
		{looping(x, "edge c do x := if false: 1 "+next("elif x = $: # ")+"else 0 end;"), want},
		{looping(x, "edge c do if false: x := 1 "+next("elif x = $: x := # ")+"else x := 0 end;"), want},
		{"plant p: alg int z; " + numbered("location q$: equation z = $; ", n) + "location last: initial; marked z = -1; equation z = -1; end", "last>*"},
	})
}

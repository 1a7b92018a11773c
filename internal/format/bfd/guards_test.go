package bfd_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"bfdverify/fd"
	"bfdverify/format"
	"bfdverify/internal/logic"
	"bfdverify/internal/testkit/formattest"
	"bfdverify/model"
)

func checkBothRoundTrips(t testing.TB, m *model.Model) {
	t.Helper()
	for _, name := range []string{"m.bfd", "m.json"} {
		src := formattest.Written(t, name, m)
		f, err := format.Read(name, src, format.Options{})
		if err != nil || !reflect.DeepEqual(f.Model, m) {
			t.Fatalf("%s does not read back the same: %v\n%.6000s", name, err, src)
		}
	}
}

func TestGuardedFile(t *testing.T) {
	const want = `bfd 2
overflow fails

event go

variable n from -1 to 3 initially -1 or 2
variable open boolean initially any value
variable light one of red, green initially green
variable flag one of white, red initially any value

define room = n < 3 and "the other" is not 0

plant m
  states idle busy
  alphabet go
  initial idle
  edge idle go busy 1/0.6+0.6/0.9 when room or next n > n do open := not open, light := red
  edge busy go idle do n := min(n + 1, 3)
end

requirement "the other"
  states 0 1
  alphabet go
  initial 0
  edge 0 go 1 when light = red
end

invariant n != 0
initial when open
marked when m is idle
forbidden when flag = red
`
	m := formattest.MustRead(t, formattest.GuardedBFD)
	if got := string(formattest.Written(t, "-", m)); got != want {
		t.Errorf("got\n%s", got)
	}
	checkBothRoundTrips(t, m)
	checkBothRoundTrips(t, formattest.MustRead(t, formattest.ManualOfGuards(t, "bfd")))
}

// The values are those of the tuple in which m is busy, n is 3, open is true and both colours are red.
func TestMeaningOfExpressions(t *testing.T) {
	for src, want := range map[string]int32{
		"1 + 2 * n": 7, "(1 + 2) * n": 9, "10 - n - 2": 5, "-n div 2": -1, "-7 mod n": -1, "2 * n mod 4": 2, "n - -1": 4, "n-1": 2, "max(n, 5) - min(n, 5)": 2,
		"true or false and false": 1, "not open or open": 1, "not n = 2": 1, "NOT open And false": 0, "n ≥ 3 and n ≠ 2 and n == 3": 1, "all() and not any()": 1,
		"m is busy": 1, "plant m is not busy": 0, `"the other" is 0`: 1, "red = light": 1, "flag is not red": 0, "flag = (if open then red else white)": 1,
		"if n < 0 then 1 else if n < 4 then 2 else 3": 2, "red of flag": 1, "red of light": 0, "green": 1, "room": 0,
	} {
		l := formattest.MustRead(t, formattest.GuardedBFD+"define it = "+src).Logic
		v := logic.Evaluator{States: []int32{1, 0}, Values: []int32{3, 1, 0, 1}}
		if got, defined := v.Value(l.Definitions[1]); got != want || !defined {
			t.Errorf("%s is %d, want %d", src, got, want)
		}
	}
}

func TestFaultsInGuards(t *testing.T) {
	const edge = "plant x\nstates q\ninitial q\nedge q go q " // which ends on line 28
	for _, c := range []struct{ src, want string }{
		{"marked when opn", `25:13: unknown name "opn"; did you mean "open"?`},
		{"marked when n", "25:13: \"n\" is a number, but a truth value is needed here: compare it"},
		{"marked when n + open > 0", "25:17: \"open\" is a truth value, but a number is needed here: write `(if"},
		{"marked when light = white", `25:21: "white" is not one of "red", "green"`},
		{"marked when lihgt = red", `25:13: unknown name "lihgt"; did you mean "light"?`},
		{"marked when light = flag", `25:21: "flag" is one of "white", "red", but one of "red", "green" is needed`},
		{"marked when red = red", "25:13: nothing here tells which enumeration"},
		{"marked when m = idle", "25:13: \"m\" is an automaton: write `m is STATE`"},
		{"marked when m.idle", "for a state, write `m is idle`"},
		{"marked when m is bussy", `25:18: unknown state "bussy" in plant "m"; did you mean "busy"?`},
		{"marked when n && open", "25:15: unexpected \"&&\": write `and`"},
		{"marked when 0 < n < 2", "25:19: comparisons do not chain"},
		{"marked when n > 0.5", `25:17: "0.5" is not a whole number`},
		{"marked when (open", "25:18: `)` is missing"},
		{"marked when next n = 1", "25:13: `next` can stand only in an edge's guard"},
		{"marked when " + strings.Repeat("(", 5000), "nested more than 1000 deep"},
		{"marked when " + strings.Repeat("1 + ", 1001) + "1 > 0", "nested more than 1000 deep"},
		{"marked idle", "write `marked when CONDITION`"},
		{"define a = b\ndefine b = 1", "25:12: unknown name \"b\""},
		{"define n = 1", `25:8: "n" is declared twice`},
		{"variable k from 0 to 3 initially 4", `25:34: the initial value "4" is out of range: write a whole number from 0 to 3`},
		{"variable k from 0 to 3", "25:23: `initially VALUE` or `initially any` is missing"},
		{"variable k from 3 to 0 initially 0", "25:12: the range from 3 to 0 is empty"},
		{"variable k from 0 to 65536 initially 0", "the limit is 65536"},
		{"variable k in 0..3", "25:12: a variable's type follows its name"},
		{"variable k boolean initially 1", "write true or false"},
		{"variable k one of a, a initially a", "listed twice"},
		{"variable k one of any, some initially any", "write `initially any value`"},
		{"variable k one of k, j initially k\nmarked when k = j", "write `current k`"},
		{"variable m boolean initially true\nmarked when m is idle", "write `plant m is STATE`"},
		{"by strings", "25:4: a model with guards or variables is always judged by states"},
		{"overflow blocks\noverflow fails", "given twice"},
		{edge + "do n = 1\nend", "28:18: an update is written `n := VALUE`"},
		{edge + "do room := true\nend", `28:16: "room" is a definition`},
		{edge + "do n := next n\nend", "`next` can stand only"},
		{edge + "when\nend", "28:17: a value is missing"},
		{edge + "\nmarked when n = 0\nend", "29:1: `marked when` is about the whole model"},
	} {
		formattest.WantRefused(t, formattest.GuardedBFD+c.src, c.want)
	}
	formattest.WantRefused(t, strings.Replace(formattest.GuardedBFD, "bfd 2", "bfd 1", 1), "3:1: guards and variables need format version 2: write `bfd 2`")
	formattest.WantRefused(t, strings.Replace(formattest.GuardedBFD, "requirement", "spec", 1), "16:6: a model with guards or variables cannot have a spec")

	for _, c := range []struct{ old, new, want string }{
		{`"n < 3"`, `"\u006e < \"k\""`, `10:55: unknown name "k"`},
		{`"initial": 0`, `"initial": 4`, `6:50: the initial value "4" is out of range`},
		{`, "initial": 0`, ``, `needs "initial"`},
		{`"bfd": 2`, `"bfd": 1`, `2:10: guards and variables need format version 2`},
		{`"role": "plant"`, `"role": "spec"`, `13:30: a model with guards or variables cannot have a spec`},
		{`"room and open"`, `"room and n"`, `"n" is a number`},
	} {
		_, err := format.Read("m.json", []byte(strings.Replace(formattest.ManualOfGuards(t, "json"), c.old, c.new, 1)), format.Options{})
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %s:\n got %v\nwant %s", c.new, err, c.want)
		}
	}
}

func TestKeywordsAreStillNames(t *testing.T) {
	m := formattest.MustRead(t, "bfd 1\nlet when = 0.5\nlet do = 0.25\nevent do\nplant by\nstates when do x\ninitial when\nmarked when 0.25\nedge when do do when\nedge do do do do\nedge x do x 0\nend")
	if a := m.Automata[0]; m.Logic != nil || len(a.Edges) != 2 || a.Edges[0].Degree != formattest.Degree("0.5") || a.Edges[1].Degree != formattest.Degree("0.25") || len(a.Marked) != 1 {
		t.Errorf("got\n%s", formattest.Written(t, "-", m))
	}
}

// A logicMaker makes random models whose names collide in every way that they may.
type logicMaker struct {
	*rand.Rand
	m     *model.Model
	types []logic.Type
}

var awkwardNames = []string{"red", "green", "and", "IF", "next", "current", "plant", "min", "any", "no", "value", "nothing", "initially", "a.b", "a b", "0", "", "é", "ａ", `"#\`, "or,"}

func (g *logicMaker) names(n int) (names []string) {
	for _, i := range g.Perm(len(awkwardNames))[:n] {
		names = append(names, awkwardNames[i])
	}
	return names
}

func (g *logicMaker) expr(t logic.Type, depth int, inGuard bool) *logic.Expr {
	boolean, integer := g.types[0], g.types[1]
	of := func(op logic.Op, types ...logic.Type) *logic.Expr {
		var operands []*logic.Expr
		for _, t := range types {
			operands = append(operands, g.expr(t, depth-1, inGuard))
		}
		e, err := logic.Apply(op, operands...)
		if err != nil {
			panic(err)
		}
		return e
	}
	other, choice := g.types[g.IntN(len(g.types))], g.IntN(6)
	switch {
	case depth <= 0 || choice == 0:
		return g.leaf(t, inGuard)
	case choice == 1 || t.Kind == logic.Enumeration:
		return of(logic.If, boolean, t, t)
	case t.Kind == logic.Integer && choice == 2:
		return of(logic.Negate, t)
	case t.Kind == logic.Integer:
		return of(logic.Add+logic.Op(g.IntN(7)), t, t)
	case choice == 2:
		return of(logic.And+logic.Op(g.IntN(2)), make([]logic.Type, g.IntN(4))...)
	case choice == 3:
		return of(logic.Not, t)
	case other.Kind == logic.Integer:
		return of(logic.Equal+logic.Op(g.IntN(6)), integer, integer)
	}
	return of(logic.Equal+logic.Op(g.IntN(2)), other, other)
}

func (g *logicMaker) leaf(t logic.Type, inGuard bool) *logic.Expr {
	leaves := []*logic.Expr{logic.Literal(t, g.Int32N(2))}
	if t.Kind == logic.Integer {
		leaves = append(leaves, logic.Number(-3), logic.Number(math.MinInt32))
	}
	if t.Kind == logic.Boolean {
		leaves = append(leaves, logic.InState(g.Int32N(3), g.Int32N(3)))
	}
	for i, v := range g.m.Logic.Variables {
		if v.Type.Equal(t) {
			leaves = append(leaves, logic.ValueOf(int32(i), t))
		}
		if v.Type.Equal(t) && inGuard {
			leaves = append(leaves, logic.NextOf(int32(i), t))
		}
	}
	for _, d := range g.m.Logic.Definitions {
		if d.Type.Equal(t) {
			leaves = append(leaves, d)
		}
	}
	return leaves[g.IntN(len(leaves))]
}

func randomGuardedModel(seed uint64) *model.Model {
	l := &logic.Logic{Overflow: logic.Overflow(seed % 2)}
	m := &model.Model{Events: []model.Event{{Name: "when"}}, Logic: l, ByStates: seed%3 == 0}
	g := &logicMaker{rand.New(rand.NewPCG(seed, 3)), m, []logic.Type{{}, {Kind: logic.Integer}}}
	for range 3 {
		g.types = append(g.types, logic.Type{Kind: logic.Enumeration, Names: g.names(2 + g.IntN(9))})
	}
	plants := g.names(2)
	for i, name := range append(plants, g.names(1)...) {
		m.Automata = append(m.Automata, &model.Automaton{
			Name: name, Role: model.Role(i / 2 * 2), States: g.names(3), Alphabet: []int32{0}, Initial: []model.Weight{{Degree: fd.One()}}, AllMarked: true,
		})
	}
	variables := g.IntN(7)
	for i, name := range g.names(variables + g.IntN(5)) {
		t := g.types[g.IntN(len(g.types))]
		if i >= variables {
			l.Definitions = append(l.Definitions, logic.Define(name, g.expr(t, 2, false)))
			continue
		}
		v := logic.Variable{Name: name, Type: t, Max: int32(max(len(t.Names)-1, 1)), Initial: [][]int32{nil, {}, {0}, {1}, {0, 1}}[g.IntN(5)]}
		if t.Kind == logic.Integer {
			v.Min = -2
		}
		l.Variables = append(l.Variables, v)
	}
	for _, list := range []*[]*logic.Expr{&l.Initial, &l.Marked, &l.Invariants, &l.Forbidden} {
		for range g.IntN(3) {
			*list = append(*list, g.expr(logic.Type{}, 3, false))
		}
	}
	for range g.IntN(6) {
		e := model.GuardedEdge{Edge: formattest.Edge(g.Int32N(3), 0, g.Int32N(3), []string{"1", "0.5", "[0.1,0.2]", "1/0.6+0.6/0.9"}[g.IntN(4)])}
		if g.IntN(4) > 0 {
			e.Action.Guard = g.expr(logic.Type{}, 4, true)
		}
		for _, i := range g.Perm(variables)[:g.IntN(variables+1)] {
			e.Action.Updates = append(e.Action.Updates, logic.Update{Variable: int32(i), Value: g.expr(l.Variables[i].Type, 2, false)})
		}
		a := m.Automata[g.IntN(3)]
		a.Guarded = append(a.Guarded, e)
	}
	return m
}

func TestAnyGuardedModelReadsBack(t *testing.T) {
	for seed := range uint64(600) {
		checkBothRoundTrips(t, randomGuardedModel(seed))
	}
}

func TestRepeatedNamesInGuardsKeepTheirMeaning(t *testing.T) {
	m := formattest.MustRead(t, formattest.GuardedBFD)
	m.Logic.Variables[1].Name, m.Logic.Definitions[0].Name, m.Automata[0].States[1] = "n", "n", "idle"
	m.Logic.Marked[0], m.Logic.Definitions = logic.InState(0, 1), nil
	for _, name := range []string{"m.bfd", "m.json"} {
		f, err := format.Read(name, formattest.Written(t, name, m), format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if l := f.Model.Logic; l.Marked[0].Value != 1 || l.Initial[0].Index != 1 || l.Definitions[0].Name != "n_3" {
			t.Errorf("got\n%s", formattest.Written(t, "-", f.Model))
		}
	}
}

// Each definition uses the one before twice, so written out the last would have 2^5000 leaves.
func TestManyDefinitionsAndDeepExpressions(t *testing.T) {
	src := []byte(formattest.GuardedBFD + "define d0 = open\n")
	for i := range 5000 {
		src = fmt.Appendf(src, "define d%d = (n = %d and d%d) or not d%[3]d\n", i+1, i, i)
	}
	src = fmt.Appendf(src, "marked when d5000\nmarked when %sopen%s\n", strings.Repeat("not (", logic.MaxDepth), strings.Repeat(")", logic.MaxDepth))
	checkBothRoundTrips(t, formattest.MustRead(t, string(src)))
}

func FuzzExpression(f *testing.F) {
	for _, seed := range []string{
		"when room or next n > n do open := not open, light := red", `when plant m is not idle and "the other" is 0 do nothing`,
		"do flag := if n * -2 div 3 <= min(n, 1) then red else white of flag", "when all(current open, any(), red of (red, blue) != blue)",
		"\nend\nvariable k one of a, \"b\" initially a or b\ndefine d = k\nplant y\nstates q\nalphabet\ninitial q",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, action string) {
		file, err := format.Read("m.bfd", []byte(formattest.GuardedBFD+"plant x\nstates q\ninitial q\nedge q go q "+action+"\nend"), format.Options{})
		if err != nil {
			if _, ok := errors.AsType[*format.Error](err); !ok || strings.ContainsAny(err.Error(), "\n\r\x1b") {
				t.Fatalf("the error %q is not an Error of one printable line", err)
			}
			return
		}
		if again := formattest.MustRead(t, string(formattest.Written(t, "m.bfd", file.Model))); !reflect.DeepEqual(again, file.Model) {
			t.Fatalf("it reads back as\n%s", formattest.Written(t, "m.bfd", again))
		}
	})
}

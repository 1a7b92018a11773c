package mata_test

import (
	"strings"
	"testing"

	"bfdverify/internal/testkit/formattest"
)

func TestMata(t *testing.T) {
	m := func(body string) string { return "# a comment\n@NFA-explicit\n%Initial p\n" + body }
	formattest.CheckReadings(t, "m.mata", []formattest.Reading{
		{m("p 01 q\np 1 q\np 01 q\n%Initial r\n%Final\n"), "01 1 | p> q r> | p.01.q p.1.q"},
		{m("%Final q | r\n%Final s\\\n t\np a \\ \n q"), "a | p> q* r* s* t* | p.a.q"},
		{m("%Final !p&!q\np a q\nq a r"), "a | p> q r* | p.a.q q.a.r"},
		{m("%Final (!p & !\"q 1\")\np a r"), "a | p> q 1 r* | p.a.r"},
		{m("%Final \\true\np a q"), "a | p>* q* | p.a.q"},
		{m("%Final \\false\n%Alphabet-enum a b\n%States-enum p \"(\\\"q)\"\np a p"), `a b | p> ("q) | p.a.p`},
		{"@NFA-explicit\np a p", "a | p | p.a.p ~1:1: the automaton has no initial state"},
		{m("%Final p & q"), "4:8: the formula is not supported"},
		{m("%Final !p | !q"), "4:8: the formula is not supported"},
		{m("%Final !p\n%Final q"), "5:8: a formula with !"},
		{m("%Epsilon e"), "4:1: %Epsilon is not supported"},
		{m("%Finals q"), `4:1: the key "%Finals" is not supported; did you mean "%Final"?`},
		{m("%Alphabet-enum a\np b p"), `4:1: "b" is used, but %Alphabet-enum does not list it`},
		{m("p a|b q"), `4:3: "a|b" is a formula`},
		{m("p a & b q"), "4:1: a transition is a source, a symbol and a target, and this line has 5"},
		{m("p a"), "4:1: a transition is a source, a symbol and a target, and the last line has less"},
		{m(strings.Repeat("p ", 2000)), "4:1: the line has too many words"},
		{m("@NFA-explicit"), "4:1: a second section"},
		{"@NFA-bits\n", `1:1: the section "@NFA-bits" is not supported`},
	})
}

func TestMataAsItsOwnParserReadsIt(t *testing.T) {
	m := func(body string) string { return "@NFA-explicit # a comment\n%Initial p\n" + body }
	familiar := strings.Repeat("p a p\n", 20)
	formattest.CheckReadings(t, "m.mata", []formattest.Reading{
		{m("%Final r # q is not final\np a q#b\nq b \"r\"# c\n"), "a b | p> r* q | p.a.q q.b.r"},
		{m("%Final \"r#1\"\n" + familiar + "p a r#1\n" + familiar), "a | p> r#1* r | p.a.p p.a.r"},
		{m("%Final q \\\n  # r\n s\n"), "| p> q* s* |"},
		{m(`p "a\\b" p` + "\n" + `p "a\b" p`), `a\\b a\b | p> | p.a\\b.p p.a\b.p`},
		{m("%Final \"true\"\np \"false\" \"true\""), "false | p> true* | p.false.true"},
		{m("%States-enum p q1 1\n%Final 1\np a q1"), "a | p> q1 1* | p.a.q1"},
		{m("p a q1\np a n1"), `a | p> q1 n1 | p.a.q1 p.a.n1 ~1:1: "n1" and "q1" are one state to Mata`},
		{"@NFA-explicit\n%Initial !p\np a q", "a | p q> | p.a.q ~2:10: the formula is read as the states that satisfy it"},

		{m("%Final true\np x p"), `3:8: true is a constant in older files and a name in newer ones: write "true" in double quotes for the name; the constant is \true`},
		{m("%Final q | false"), "3:12: false is a constant"},
		{m("p false q"), "3:3: false is a constant"},
		{m("p a \"true\"\n" + familiar + "p a true\n" + familiar), "24:5: true is a constant"},
		{m(`%Final "\true"`), `3:8: \true is a constant to Mata even in quotes`},
		{m("%Final 1\np a q1"), `3:8: "1" and "q1" are one state to Mata`},
		{m("%Final q, r\np a q"), `3:8: "q," is on no transition`},
		{m("%Final q // not p\np a q"), `3:8: "//" is on no transition`},
		{m("%Initial q %Final r"), `3:12: "%Final" must begin a line of its own`},
		{m(`%Final "q"r`), "3:11: a space must follow a quoted name"},
		{m(`%Final q"r"`), `3:8: "q\"r\"" holds a misplaced quote`},
		{m("%Final q # or \\\np a q"), "3:15: Mata joins the next line"},
		{m("%Final q \\\n\np a q"), `3:10: nothing follows the \`},
		{m("%Final q \\"), `3:10: nothing follows the \`},
	})
}

func FuzzMata(f *testing.F) {
	formattest.Fuzz(f, "m.mata", "@NFA-explicit\n%States-enum p \"q\\\"\"\n%Initial \\true\n%Final (!p & !p)\n# c\np a \\\np\n",
		"@NFA-explicit # c\n%Initial q1#c\n%Final \"true\" \\\n# c\n n1\nq1 \"a\\\\b\" n1 # c\n")
}

func TestReadingsThatMataDoesNotShare(t *testing.T) {
	formattest.CheckRemarks(t, "m.mata", []formattest.Reading{
		{"@NFA-explicit\n%Name m\n%Attribute p red\n%Initial p\n%Final !p\np a q", ""},
		{"@NFA-explicit\n%Initial !p\np a q", "on line 2, the initial states are those that satisfy the formula"},
		{"@NFA-explicit\n%Initial p\np a q1\np a n1", `on line 1, "n1" and "q1" are read as two states`},
	})
}

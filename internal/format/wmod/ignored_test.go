package wmod_test

import (
	"testing"

	"bfdverify/internal/testkit/formattest"
)

func TestWhatAModulePassesOver(t *testing.T) {
	edit := func(pairs ...string) string { return formattest.Edited("m.wmod", pairs...) }
	formattest.CheckRemarks(t, "m.wmod", []formattest.Reading{
		{edit(), ""},
		{edit(":accepting", "hot"), ""},
		{edit("<Graph>", `<Graph Deterministic="false" xmlns:x="y"><B:AttributeMap/>`, `"spare"`, `"spare" Scope="OPTIONAL_PARAMETER"`), ""},
		{edit(":accepting", "accepting"), `on line 13, the proposition "accepting" is passed over: only :accepting marks`},
		{edit(":accepting", ":Forbidden"), `on line 13, the proposition ":Forbidden" is passed over: only :forbidden forbids`},
		{edit("Observable", "observable"), `on line 8, the attribute "observable" of <EventDecl> is passed over, as is any other unknown one; did you mean "Observable"?`},
		{edit(`"spare"/>`, `"spare"><B:AttributeMap><B:Attribute Name="FAULT" Value="1"/></B:AttributeMap></EventDecl>`), `on line 7, the attribute "FAULT" is passed over`},
		{edit("</EdgeList>", `<Edge Source="busy" Target="busy"/></EdgeList>`), `on line 19, an edge from "busy" is passed over, since it has no event`},
	})
}

func TestWhatAProjectPassesOver(t *testing.T) {
	edit := func(pairs ...string) string { return formattest.Edited("m.xml", pairs...) }
	second := func(flags string) string {
		return `<Automaton name="s" type="Specification"><Events><Event id="0" label="go-on" ` + flags +
			`/></Events><States><State id="0" initial="true" accepting="true"/></States></Automaton></Automata>`
	}
	formattest.CheckRemarks(t, "m.xml", []formattest.Reading{
		{edit(`id="busy"`, `id="busy" cost="3"`, `type=`, `comment="a note" type=`, "</Automata>", second("")), ""},
		{edit(`event="1"`, `event="1" probability="0.1"`), "on line 8, the probabilities are passed over"},
		{edit(`controllable=`, `Controllable=`), `on line 4, the attribute "Controllable" of <Event> is passed over`},
		{edit("</Automata>", second(`observable="false"`)), `the event "go-on" is observable on line 4 and unobservable on line 11; it is taken as unobservable`},
		{edit("</Automata>", second(""), `label="go-on"`, `label="go-on" observable="false"`), `the event "go-on" is unobservable on line 4 and observable on line 11; it is taken as unobservable`},
	})
}

func TestNothingSlipsIn(t *testing.T) {
	const idle = "Module|B:Comment|machine|PointGeometry|Point"
	formattest.CheckNothingSlipsIn(t, "m.wmod", formattest.Samples["m.wmod"], idle)
	formattest.CheckNothingSlipsIn(t, "m.wmod", wmodMeanings()[0].Src, idle)
	formattest.CheckNothingSlipsIn(t, "m.xml", formattest.Samples["m.xml"], "Automata")
}

package wmod_test

import (
	"testing"

	"bfdverify/internal/testkit/formattest"
)

func TestSupremicaXML(t *testing.T) {
	const whole = "idle>* go-on:busy; busy usé:idle"
	formattest.CheckBehaviours(t, "m.xml", []formattest.Reading{
		{formattest.Edited("m.xml", "Automata", "SupremicaProject", "</Transitions>", "</Transitions><Layout><StateLayouts/></Layout>"), whole},
		{formattest.Edited("m.xml", `id="busy"`, `id="busy" forbidden="true"`), "idle>* go-on:busy; busy# usé:idle"},
		{formattest.Edited("m.xml", ` accepting="true"`, ""), `idle>* go-on:busy; busy* usé:idle ?the automaton "m" has no accepting state`},
		{formattest.Edited("m.xml", "Plant", "Undefined"), `3:1: the automaton "m" has the type "Undefined"`},
		{formattest.Edited("m.xml", `"go-on"`, `"go-on" prioritized="false"`), `4:9: the event "go-on" is not prioritized`},
		{formattest.Edited("m.xml", `"go-on"`, `"go-on" epsilon="true"`), `4:9: the event "go-on" is an epsilon event`},
		{formattest.Edited("m.xml", `event="1"`, `event="2"`), `8:1: no event of the automaton has the id "2"`},
		{formattest.Edited("m.xml", `dest="0"`, `dest="idle"`), `8:1: unknown state "idle"`},
		{formattest.Edited("m.xml", `id="busy"`, `id="0"`), `5:68: two states of the automaton have the id "0"`},
		{formattest.Edited("m.xml", "</Automata>", `<Automaton name="s" type="Specification"><Events><Event id="0" label="usé"/>`), `11:50: the event "usé" is controllable in one automaton`},
	})
}

func FuzzSupremicaXML(f *testing.F) { formattest.Fuzz(f, "m.xml") }

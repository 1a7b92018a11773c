package wmod_test

import (
	"fmt"
	"strings"
	"testing"

	"bfdverify/format"
	"bfdverify/internal/testkit/formattest"
	"bfdverify/model"
)

func TestWmod(t *testing.T) {
	const label = `<SimpleIdentifier Name=":accepting"/>`
	before := func(tag, text string) string { return strings.Replace(formattest.Samples["m.wmod"], tag, text+tag, 1) }
	blocked := func(name string) string {
		return `<LabelBlock><SimpleIdentifier Name="` + name + `"/></LabelBlock><NodeList>`
	}
	formattest.CheckReadings(t, "m.wmod", []formattest.Reading{
		{formattest.Edited("m.wmod", label, ""), "go-on usé! | idle> busy (all*) | idle.go-on.busy busy.usé.idle"},
		{formattest.Edited("m.wmod", "<NodeList>", blocked("spare")), "go-on spare usé! | idle>* busy | idle.go-on.busy busy.usé.idle"},
		{formattest.Edited("m.wmod", "<NodeList>", blocked("go-on")), formattest.Machine},
		{formattest.Edited("m.wmod", `"usé"`, `"us&#233;"`, "<Graph>", "<m:Graph><!-- <Instance/> -->", "</Graph>", "</m:Graph>"), formattest.Machine},
		{formattest.Edited("m.wmod", `Name="m"><Graph>`, `><IndexedIdentifier Name="R"><IntConstant Value="1"/></IndexedIdentifier><Graph>`), formattest.Machine},
		{formattest.Edited("m.wmod", "é", "\xe9", "UTF-8", "windows-1252"), formattest.Machine},
		{before("</ComponentList>", `<VariableComponent Name="x"/>`), `21:1: the variable "x" needs a <VariableRange>`},
		{before("</ComponentList>", `<ForeachComponent Name="i"/>`), `21:1: <ForeachComponent> "i": foreach loops`},
		{before("</ComponentList>", `<Instance Name="i"/>`), `21:1: <Instance> "i": instances`},
		{before("</Edge>", "<GuardActionBlock/>"), formattest.Machine},
		{before("</NodeList>", `<GroupNode Name="g"/>`), `15:1: <GroupNode> "g": group nodes`},
		{before("</Module>", `<EventAliasList><EventAlias Name="x"/></EventAliasList>`), `22:17: <EventAlias> "x": event aliases`},
		{before("</Graph>", "<Novelty/>"), "20:1: <Novelty> is not supported here"},
		{formattest.Edited("m.wmod", `"spare"/>`, `"spare"><RangeList/></EventDecl>`), "7:45: <RangeList>: event arrays"},
		{formattest.Edited("m.wmod", "PLANT", "PROPERTY"), `11:1: <SimpleComponent> of Kind "PROPERTY" is not supported`},
		{formattest.Edited("m.wmod", ":accepting", ":forbidden"), "go-on usé! | idle> busy (all*) | idle.go-on.busy busy.usé.idle"},
		{formattest.Edited("m.wmod", ":accepting", "hot"), "go-on usé! | idle> busy (all*) | idle.go-on.busy busy.usé.idle"},
		{formattest.Edited("m.wmod", label, "", "<NodeList>", blocked(":accepting")), `go-on usé! | idle> busy | idle.go-on.busy busy.usé.idle ~11:1: the component "m" has :accepting among`},
		{formattest.Edited("m.wmod", `Target="idle"`, `Target="Idle"`), `17:1: unknown state "Idle"; did you mean "idle"?`},
		{formattest.Edited("m.wmod", `Identifier Name="go-on"`, `Identifier Name="goon"`), `18:47: the event "goon" is not declared; did you mean "go-on"?`},
		{formattest.Edited("m.wmod", "</NodeList>", ""), "16:1: <EdgeList> is not supported here"},
		{before("<Module", `<!DOCTYPE x [<!ENTITY a "b">]>`), "2:1: a DOCTYPE with declarations"},
	})
	for _, kind := range []string{"SPEC", "SUPERVISOR"} {
		f, err := format.Read("m.wmod", []byte(formattest.Edited("m.wmod", "PLANT", kind)), format.Options{})
		if err != nil || f.Model.Validate() != nil || f.Model.Automata[0].Role != model.Requirement || !strings.Contains(f.Note, "no plant") {
			t.Errorf("%s alone: %+v, %v", kind, f, err)
		}
	}
}

func TestEmptySupervisor(t *testing.T) {
	const supervisor = `<SimpleComponent Kind="SUPERVISOR" Name="s"><Graph><LabelBlock><SimpleIdentifier Name=":accepting"/>` +
		`<SimpleIdentifier Name="go-on"/></LabelBlock></Graph></SimpleComponent></ComponentList>`
	f, err := format.Read("m.wmod", []byte(formattest.Edited("m.wmod", "</ComponentList>", supervisor)), format.Options{})
	if err != nil || f.Model.Validate() != nil || len(f.Model.Automata[1].States) != 0 {
		t.Fatalf("got %+v, %v", f, err)
	}
	if got, want := fmt.Sprint(f.Warnings), `[m.wmod:21:1: the component "s" has no states, so its languages are empty, and so are those of R]`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func FuzzWmod(f *testing.F) {
	formattest.Fuzz(f, "m.wmod", `<Module><ConstantAliasList><ConstantAlias Name="N"><X/></ConstantAlias></ConstantAliasList><ComponentList><SimpleComponent Kind="SPEC">`+
		`<IndexedIdentifier Name="&#963;"><IntConstant Value="1"/></IndexedIdentifier><Graph><LabelBlock/></Graph></SimpleComponent></ComponentList></Module>`,
		formattest.Edited("m.wmod", ":accepting", ":forbidden"))
}

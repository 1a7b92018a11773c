package gen_test

import (
	"testing"

	"bfdverify/internal/testkit/formattest"
)

func TestWhatIsPassedOver(t *testing.T) {
	edit := func(pairs ...string) string { return formattest.Edited("m.gen", pairs...) }
	xml := func(pairs ...string) string { return formattest.Edited("xml.gen", pairs...) }
	last := func(text string) string { return edit("</Generator>", text+"</Generator>") }
	const timed, inPart = " is passed over: the model has no clocks", " is passed over in part"
	formattest.CheckRemarks(t, "m.gen", []formattest.Reading{
		{edit(), ""},
		{xml(), ""},
		{edit("+C+", "+COfp+", "usé </", "usé 0x2 </", "busy usé idle", "busy usé idle 0x0"), ""},
		{last("<Clocks/><RabinAcceptance>\n</RabinAcceptance>"), ""},
		{xml("<Controllable/>", `<Controllable/><Forcible value="false"/><Priority value="0"/>`), ""},
		{"a note\n" + edit() + "<Inputs> a b </Inputs> % <MarkedStates>\n", ""},

		{edit("usé idle", "usé idle <Timing><Guard>c LT 5</Guard></Timing>", "</Generator>", "<Clocks>c</Clocks></Generator>"), "on line 7, <Timing>" + timed},
		{edit(`idle "busy"`, `idle <Invariant>c LT 5</Invariant> "busy"`), "on line 4, <Invariant>" + timed},
		{xml(`x2="1"/>`, `x2="1"><Guard>x</Guard></Transition>`), "on line 8, <Guard>" + timed},
		{edit(`idle "busy"`, `idle <Colors>red</Colors> "busy"`), "on line 4, <Colors> is passed over: colours"},
		{edit("usé idle", "usé idle <PopPushes><PopPush/></PopPushes>"), "on line 7, <PopPushes> is passed over: the model has no stack"},
		{last("<RabinAcceptance><RabinPair><R>1</R><I>2</I></RabinPair></RabinAcceptance>"), "on line 11, <RabinAcceptance> is passed over: nothing is checked of infinite"},
		{last("<FailureTypes>F</FailureTypes>"), "on line 11, <FailureTypes> is passed over: events are faults only"},
		{xml("<Controllable/>", `<Controllable/><Priority value="2"/>`), "on line 4, <Priority> is passed over: no event has priority"},
		{xml("<Controllable/>", "<Controllable/><Forcible/>"), "on line 4, <Forcible> is passed over: a supervisor cannot force"},
		{edit("+C+", "+CF+"), `on line 3, "+CF+"` + inPart},
		{edit("+C+", "+CFO+"), `on line 3, "+CFO+"` + inPart},
		{edit("+C+", "0x7"), `on line 3, "0x7"` + inPart},
		{xml("<Controllable/>", `<Flags value="0x13"/>`), `on line 4, "<Flags value=\"0x13\"/>"` + inPart},
		{edit("+C+", "+C+ +o+"), `on line 3, a later attribute of the event "go-on" is passed over`},
		{edit(`idle "busy"`, `idle "busy" +E+`), `on line 4, "+E+" is passed over`},
		{xml("<Controllable/>", "<Controllable>false</Controllable>"), `on line 4, "false" is passed over`},
		{last("busy"), `on line 11, "busy" is passed over`},
		{xml(`name="busy"`, `name="busy" marked="true"`), `on line 5, the attribute "marked" of <State> is passed over`},
		{edit("<MarkedStates> 1 </MarkedStates>", "") + "<MarkedStates> 1 </MarkedStates>", "on line 12, <MarkedStates> is passed over, since it is outside"},
		{"<Alphabet> x </Alphabet>" + edit(), "on line 1, <Alphabet> is passed over, since it is outside"},
		{"<Old>\n" + edit() + "</Old>\n" + edit(), "on line 1, the generators inside <Old> are passed over"},
		{edit() + edit(), "on line 13, a second generator is passed over"},
	})
}

func TestAnEventListedTwice(t *testing.T) {
	again := func(entry string) string { return formattest.Edited("m.gen", "</Alphabet>", "\n"+entry+"</Alphabet>") }
	formattest.CheckRemarks(t, "m.gen", []formattest.Reading{
		{again("usé"), ""},
		{again("usé +C+"), `the event "usé" is uncontrollable on line 3 and controllable on line 4; it is taken as controllable`},
		{again("usé +o+"), `the event "usé" is observable on line 3 and unobservable on line 4; it is taken as unobservable`},
	})
}

// The attributes of a section are its name and the like.
func TestNothingSlipsIn(t *testing.T) {
	formattest.CheckNothingSlipsIn(t, "m.gen", formattest.Samples["xml.gen"], "Generator|Alphabet|StateSet|TransitionRelation")
}

package gen_test

import (
	"strings"
	"testing"

	"bfdverify/internal/testkit/formattest"
)

func TestGen(t *testing.T) {
	g := func(body string) string { return "<Generator>\n" + body + "</Generator>" }
	formattest.CheckReadings(t, "m.gen", []formattest.Reading{
		{g("<T>1 a 2 2 b 1 1 a 2</T><I>1</I>"), "a! b! | 1> 2 | 1.a.2 2.b.1"},
		{g("title <A>a +YC+ b +Cc+ c 0x3 d 0x2 7 +C+ <Event name='e'><Flags value='0x1'/></Event></A><T/>"), "a b! c d! 7 e | |"},
		{g(`<A><Event name="a"><Controllable value="false"/></Event> b%c "x&lt;y" 'q' % <no tag>` + "\n</A><T/>"), "a! b%c! x<y! q! | |"},
		{g(`<S>x "3" <Consecutive>3 4</Consecutive></S><T>2 a "3" 3 a 1 <Timing>1</Timing> +x+</T><I>x</I><M><Consecutive>3 4</Consecutive></M><Z><I>9</I></Z>`),
			"a! | x> 3 3_2* 4* | 3.a.3 3_2.a.x"},
		{g("<S>x#4000000000 y#2</S><T>4000000000 a 2</T><I>x y</I>"), "a! | x> y> | x.a.y"},
		{"it's <Other><Generator/></Other>" + g("<T/>") + g(""), "| | ~2:17: only the first generator"},
		{formattest.Edited("m.gen", `"go-on" +C+`, `"go−on" +C+`), formattest.Machine},

		{formattest.Edited("m.gen", "usé idle", "usé idel"), `go-on usé! | idle>* busy idel | idle.go-on.busy busy.usé.idel ~7:10: the state "idel" is not among the listed states, and is added to them; did you mean "idle"?`},
		{g("<T>p a q</T><M>q</M><I>p</I>"), "a! | p> q* | p.a.q ~2:21: <I> is read here, but libFAUDES would drop it"},
		{g("<T>p a q</T><Clocks/><I>p</I>"), "a! | p> q | p.a.q ~2:22: <I> is read here"},
		{g("<A>a +C+ a</A><T/>"), `a! | | ~2:10: the event "a" is listed twice`},
		{g("<A>a+C+</A><T/>"), `a+C+! | | ~2:4: "a+C+" is one name`},
		{g("<A>a +F+ +C+</A><T/>"), "a! | | ~2:10: only an event's first attribute counts"},
		{g("<T>p a q</T>"), "a! | p q | p.a.q ~1:1: the generator has no initial state"},

		{g("title <S>p</S><A>a</A><T/>"), "2:15: <A> is misplaced: it must come before <S>"},
		{g("title <I/><T/>"), "2:7: <I> is misplaced"},
		{g("title <A>a</A>"), "2:15: the generator has no <TransRel>"},
		{g("<T/><T/>"), "2:5: <T> is given twice"},
		{formattest.Edited("m.gen", "MarkedStates", "Markedstates"), `10:1: unknown section <Markedstates>; did you mean "MarkedStates"?`},
		{formattest.Edited("m.gen", "</TransRel>", ""), "9:1: <InitStates> is inside another section"},
		{formattest.Edited("m.gen", "busy usé", "busy use"), `7:6: the event "use" is not in the alphabet; did you mean "usé"?`},
		{formattest.Edited("m.gen", "usé idle", "usé"), "8:1: </TransRel> stands where a transition's target belongs"},
		{formattest.Edited("m.gen", "> 1 <", "> 3 <"), "10:16: unknown state 3"},
		{formattest.Edited("m.gen", `"busy"`, `"busy`), "4:15: the name "},
		{g(`<S>"0"</S><T/><I>0</I>`), "2:18: unknown state 0; a bare number is an index"},
		{g("<S>p p</S><T/>"), `2:6: the state "p" is listed twice`},
		{g("<S>p 1</S><T/>"), "2:6: the index 1 is taken"},
		{g("<S>p q#5</S><T/>"), "2:6: names with and without #index"},
		{g("<T>1 a p</T>"), `2:8: unknown state "p": transitions may introduce`},
		{formattest.Edited("xml.gen", `x2="1"`, `x2="2"`), "8:1: unknown state 2"},
		{formattest.Edited("xml.gen", "<Marked/>", "<marked/>"), `5:50: unknown element <marked>; did you mean "Marked"?`},
		{"<cGenerator>" + g("<T/>") + "</cGenerator>", "1:1: <cGenerator> is an obsolete wrapper"},

		{g("<S><Consecutive>1 4000000000</Consecutive></S><T/>"), "2:4: too many states"},
		{g("<S><Consecutive from='1' to='99999999999999999999999'/></S><T/>"), "2:4: too many states"},
		{g("<S>1</S><T/><M><Consecutive>1 4000000000</Consecutive></M>"), "2:16: too many initial and marked states"},
		{g("<S><Consecutive>5 1</Consecutive></S><T/>"), "2:4: <Consecutive> takes two indices"},
		{g("<T/>" + strings.Repeat("<X>", 1000)), "2:773: too many elements inside one another"},
	})
}

func TestGenAsLibFaudesReadsIt(t *testing.T) {
	g := func(body string) string { return "<Generator>\n" + body + "</Generator>" }
	formattest.CheckReadings(t, "m.gen", []formattest.Reading{
		{g("<S>1 2.</S><T>1 a 2.0 02 b 1.00</T><I>1.0</I><M><Consecutive>1.0 2.0</Consecutive></M>"), "a! b! | 1>* 2* | 1.a.2 2.b.1"},
		{g(`<T>"2.5" 1.5 "2.0" "true" a 1.2.3</T><I>"2.5"</I>`), "1.5! a! | 2.5> 2.0 true 1.2.3 | 2.5.1.5.2.0 true.a.1.2.3"},
		{g("<S>p#010 q#10</S><T>8 a 10</T><I>p</I>"), "a! | p> q | p.a.q"},
		{formattest.Edited("xml.gen", `x2="1"`, `x2="1.0"`, "<Marked/>", `<Marked value="True"/>`), formattest.Machine},
		{g(`<A><Event name="a"><Controllable value="False"/></Event></A><T/>`), "a! | |"},
		{g("<A>a +O+ <Controllable/></A><T/>"), "a! | | ~2:10: only an event's first attribute counts"},
		{g("<A>a 0x2 0x3</A><T/>"), "a! | | ~2:10: only an event's first attribute counts"},
		{g(`<A><Event name="a"><Note/><Controllable/></Event></A><T/>`), "a! | | ~2:27: only an event's first attribute counts"},

		{g("<S>1 2</S><T>1 a 2.5</T>"), `2:18: libFAUDES takes a bare 2.5 for a number, and so for an index: write the index as a whole number, or "2.5" in quotes`},
		{g("<S>1.1 1.2</S><T/>"), "2:4: libFAUDES takes a bare 1.1"},
		{g("<S>p</S><T>p a True</T>"), "2:16: libFAUDES takes a bare True"},
		{g("<S>p</S><T/><M>true</M>"), "2:16: libFAUDES takes a bare true"},
		{g("<T>p a inf</T>"), "2:8: libFAUDES takes a bare inf"},
		{formattest.Edited("xml.gen", `x2="1"`, `x2="1.5"`), `8:1: libFAUDES takes "1.5" for a number`},
		{g("<S><Consecutive>1 2.5</Consecutive></S><T/>"), "2:4: <Consecutive> takes two indices"},
	})
}

func FuzzGen(f *testing.F) {
	formattest.Fuzz(f, "m.gen", formattest.Samples["xml.gen"],
		`<Generator>t<A>a 0x1 '&lt;&u03C3;' <Event name=e><Flags value=1/></Event></A><S>x#9 <Consecutive>1 3</Consecutive></S><T>1 a x<Z><![CDATA[]]></Z></T><I><State id=1/></I></Generator>`,
		`<Generator><A>a +o+ <Controllable/> <Event name=b><Observable value=False/></Event></A><S>p#010 2.0</S><T>8 a 2. "2.5" b p</T></Generator>`)
}

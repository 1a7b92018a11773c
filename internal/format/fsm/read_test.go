package fsm_test

import (
	"testing"

	"bfdverify/internal/testkit/formattest"
)

func TestFsm(t *testing.T) {
	formattest.CheckReadings(t, "m.fsm", []formattest.Reading{
		{"0\n", "| |"},
		{"2\t\t\nq 1\t0\t2\t\ngo on\tq 1\tc\to\na\t(1, 2)\tuc\to\n(1, 2)\t1\t0", "go on a! | q 1> (1, 2)* | q 1.go on.q 1 q 1.a.(1, 2)"},
		{"1\np 0 2\na p c o\na p uc o", `a! | p> | p.a.p ~4:5: the event "a" is both c and uc`},
		{"1\np\t0\t1\na\tp\tc\to\t0,5", "a | p> | p.a.p ~3:9: probabilities are not degrees"},
		{"1\np 0 1\na p c 0", `a | p> | p.a.p ~3:7: "0" is neither o nor uo`},
		{formattest.Edited("m.fsm", "2\n", "3\n"), "7:15: the file is cut off, or its count is wrong"},
		{formattest.Edited("m.fsm", "2\n", "1\n"), "6:1: a state too many"},
		{formattest.Edited("m.fsm", "1\t1", "1\t2"), `6:1: transition 2 of the 2 of the state "idle" belongs here`},
		{formattest.Edited("m.fsm", "1\t1", "1\t0"), `4:1: a transition too many for the state "idle"`},
		{formattest.Edited("m.fsm", "\tbusy", "\tbuzy"), `4:7: unknown state "buzy"; did you mean "busy"?`},
		{formattest.Edited("m.fsm", "busy\t0", "idle\t0"), `6:1: the state "idle" is declared twice, first on line 3`},
		{formattest.Edited("m.fsm", "\tuc", "\tUC"), "7:10: an event is controllable with c or uncontrollable with uc"},
		{formattest.Edited("m.fsm", "busy\t0", "busy\t2"), "6:6: a state is marked with 1"},
		{"99999999999999999999\n", "1:1: too many states"},
		{"1\np 0 999999999\n", "2:5: too many transitions"},
	})
}

func TestFsmOfVEiP(t *testing.T) {
	formattest.CheckReadings(t, "m.fsm", []formattest.Reading{
		{"3\t2\n\nleft\t1\t1\na\tdone\to\n\nright\t0\t1\nb\tdone\t\tuo\n\ndone\t1\t0\n", "a b | left>* right> done* | left.a.done right.b.done"},
		{"2  1\np 1 1\na q uc o\nq 0 0", "a! | p>* q | p.a.q"},
		{"1\nq 1\t1\t1\ngo on\tq 1\to", "go on | q 1>* | q 1.go on.q 1"},
		{"1\nc 1 1\na c o", "a | c>* | c.a.c"},
		{"1\np 1 1\na p\tuc\to", "a! | p>* | p.a.p"},
		{"1\np 1 1\na\tp uc\to", "a! | p>* | p.a.p"},
		{"1 0\np 1 0", "| p* | ~1:3: the automaton has no initial state"},
		{"1 1\np 1 2\na p uc o\na p o", "4:1: this transition lacks a field"},
		{"1\np 1 2\na p uc o\nb p o", "4:1: this transition lacks a field: the one on line 3 has"},
		{"1\np 1 1\na p uc", "3:1: transition 1 of the 1"},
		{"1 1\np 1 0\na p o", "3:1: a transition too many"},
		{"1 2\np 1 0", "1:3: the file announces 2 initial states, but only 1 states"},
		{"1 1 1\np 1 0", "1:1: the file must begin with the number of states"},
	})
}

func FuzzFsm(f *testing.F) {
	formattest.Fuzz(f, "m.fsm", "1\n(q 1)\t0\t1\na\t(q 1)\tc\to\t0.5\n", "2\t2\np\t1\t1\na\tq\t\tuo\nq\t0\t0\n")
}

func TestWhatIsPassedOverOrInDispute(t *testing.T) {
	formattest.CheckRemarks(t, "m.fsm", []formattest.Reading{
		{formattest.Samples["m.fsm"], ""},
		{"1\np 0 1\na p c 0", ""},
		{"1 1\np 1 1\na p o", ""},
		{"1\np 0 2\na p c o 0.5\nb p c o 0.5", "on line 3, the probabilities are passed over"},
		{"1\np 0 0 critical", `on line 2, the fourth field of a state's line, "critical", is passed over`},
		{"1\np 0 1\na p c unobs", `on line 3, "unobs" is passed over`},
		{"2\np 1 1\na q o\nq 0 0", "on line 4, the 0 that makes a state secret in VEiP's dialect"},
		{"1\np 0 3\na p uc o\na p c o\na p c o", `the event "a" is uncontrollable on line 3 and controllable on line 4; it is taken as uncontrollable`},
		{"1\np 0 2\na p c o\na p c uo", `the event "a" is observable on line 3 and unobservable on line 4; it is taken as unobservable`},
	})
}

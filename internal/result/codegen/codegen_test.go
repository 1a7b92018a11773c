package codegen_test

import (
	"flag"
	"slices"
	"strings"
	"testing"

	"bfdverify/internal/analysis/control"
	"bfdverify/internal/analysis/supervise"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/result/record/controller"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
	"bfdverify/synth"
)

var (
	each      = flag.Int("models", 8, "how many random models of each kind to write as controllers")
	firstSeed = flag.Int("seed", 0, "the first seed of those models")
)

// explored bounds the states of a random model whose transitions are all taken.
const explored = 24

func meterOf(t testing.TB) *budget.Meter { return budget.NewMeter(t.Context(), budget.Limits{}) }

// oracleOf returns simulate wherever that shows the supervisor that a controller is.
func oracleOf(t testing.TB, m *model.Model, c *controller.Controller) oracle {
	hasInputs := slices.ContainsFunc(c.Places, func(p controller.Place) bool { return p.Input })
	if m.Logic != nil && (hasInputs || must(supervise.Refute(t.Context(), m, budget.Limits{})) != nil) {
		return newSighted(m)
	}
	return &simulated{t: t, model: m}
}

// following returns the script of the controller that follows the automata, or nil if there is
// none. A controller's arithmetic is the same whether or not the model is controllable.
func following(t testing.TB, m *model.Model) *script {
	c, err := control.OfModel(m, meterOf(t))
	switch {
	case err != nil && strings.Contains(err.Error(), "cannot choose for a requirement"):
		return nil
	case err != nil:
		t.Fatal(err)
	case m.Logic != nil && c.Start == controller.Zero:
		return nil
	}
	s := &script{model: m, controller: c}
	s.explore(oracleOf(t, m, c), explored)
	return s
}

func tabulating(t testing.TB, m *model.Model) *script {
	table, err := synth.NewSupervisor(t.Context(), m, budget.Limits{MaxStates: 2000})
	if err != nil {
		return nil
	}
	s := &script{model: m, controller: must(control.OfTable(m, table, controller.Table, synth.Unseen(m), meterOf(t)))}
	s.explore(&simulated{t: t, model: m}, explored)
	s.explore(&tabulated{Supervisor: table}, explored)
	return s
}

func reducing(t testing.TB, m *model.Model) *script {
	r, err := synth.Reduce(t.Context(), m, synth.Options{PrefixClosed: true, Limits: budget.Limits{MaxStates: 2000}})
	if err != nil {
		return nil
	}
	s := &script{model: m, controller: must(control.OfTable(m, r.Supervisor, controller.ReducedTable, synth.Unseen(m), meterOf(t)))}
	s.explore(&tabulated{Supervisor: r.Supervisor}, explored)
	return s
}

func randomScripts(t *testing.T) (scripts []*script) {
	hasFactor := func(wanted func(controller.Factor) bool) func(*controller.Controller) bool {
		return func(c *controller.Controller) bool {
			return slices.ContainsFunc(c.Events, func(e controller.Event) bool { return slices.ContainsFunc(e.Factors, wanted) })
		}
	}
	anything := func(*controller.Controller) bool { return true }
	plain, sloped, observed, guarded := modeltest.Models(), modeltest.SlopedModels(), modeltest.ObservedModels(), modeltest.GuardedModels()
	for _, kind := range []struct {
		name   string
		draw   func(seed ...int) *model.Model
		script func(testing.TB, *model.Model) *script
		wanted func(*controller.Controller) bool
		share  int // of 2
	}{
		{"plain", plain.Example, following, anything, 2},
		{"sloped", sloped.Example, following, func(c *controller.Controller) bool { return c.Scale.Sloped }, 1},
		{"table", plain.Example, tabulating, func(c *controller.Controller) bool { return c.Places[0].Max > 1 }, 1},
		{"partial", observed.Example, tabulating, func(c *controller.Controller) bool { return c.Partial && c.Places[0].Max > 0 }, 1},
		{"reduced", observed.Example, reducing, func(c *controller.Controller) bool { return c.Places[0].Max > 0 }, 1},
		{"guards", guarded.Example, following, func(c *controller.Controller) bool { return len(c.Places) > 2 }, 2},
		{"joint", guarded.Example, following, hasFactor(func(f controller.Factor) bool { return len(f.Of) > 1 && f.Moves != nil }), 1},
		{"next", guarded.Example, following, hasFactor(func(f controller.Factor) bool { return f.Choices != nil }), 1},
		{"undefined", guarded.Example, following, hasFactor(func(f controller.Factor) bool { return f.Faults != nil }), 1},
		{"faults", modeltest.FaultyModels().Example, following, hasFactor(func(f controller.Factor) bool { return len(f.Of) > 1 && f.Faults != nil }), 2},
	} {
		seed := *firstSeed + 1000*len(scripts)
		for goal, last := len(scripts)+*each*kind.share/2, seed+2000**each; len(scripts) < goal; seed++ {
			if seed == last {
				t.Fatalf("too few models of the kind %s", kind.name)
			}
			s := kind.script(t, kind.draw(seed))
			if s != nil && s.steps > 3 && kind.wanted(s.controller) {
				scripts = append(scripts, s)
			}
		}
	}
	return scripts
}

// The models that chance would not give.
var chosen = map[string]string{
	"arithmetic": `bfd 2
event grow
event flip
event split
event probe
variable n from -9 to 9 initially -7
variable k from -1 to 2 initially 2
define ratio = n div k
plant p
  states on
  alphabet grow flip split probe
  initial on
  edge on grow on 0.9 when n * 400000000 < 1000000000 or true do n := n + 2
  edge on flip on when k > -1 do k := k - 1
  edge on flip on when k = -1 do k := 2, n := -n
  edge on split on [0.5,0.8] do n := ratio + n mod 3
  edge on probe on 0.7 when k = 0 or ratio < min(n, -1) or (-2147483647 - max(k, 1)) mod k = 0
end
`,
	"lookup": `bfd 1
event tick
plant clock
  states a b c d e f g h i j k
  alphabet tick
  initial c
  edge a tick b
  edge b tick k 0.5
  edge c tick d
  edge d tick e tri(0.6,0.9,1)
  edge e tick f
  edge f tick g trap(0.5,0.7,0.8,1)
  edge g tick h
  edge h tick i 0.75
  edge i tick j
  edge j tick a
end
`,
	"faults": `bfd 2
event set
event clash
event breach
event count
variable x from 0 to 2 initially 0
variable n from 0 to 1 initially 0
invariant x != 2
plant p
  states on
  initial on
  edge on set on when 2 div next x > 0 do x := 1
  edge on clash on do x := 0
  edge on clash on 0.8 do x := 1
  edge on breach on do x := 2
  edge on breach on 0.7 do x := 0
  edge on count on do n := 1 - n
end
plant q
  states on
  alphabet clash
  initial on
  edge on clash on do x := 1
end
requirement r
  states on
  alphabet clash breach
  initial on
  edge on clash on when next x = 1
  edge on clash on when next x = 0 do n := n + 2
  edge on breach on when next x = 0 and 1 div (1 - n) = 1
  edge on breach on when next x = 2 do n := n + 2
end
`,
	"no events": "bfd 1\nplant p\n  states on\n  initial on\nend\n",
}

// renamed returns a model whose names are keywords, differ only in case or in punctuation, or
// would end a comment.
func renamed(t testing.TB) *model.Model {
	names := []string{hostile, "if", "IF", "END_IF", "a b", "a_b", "a__b_", "a_b_2", "None", "9", "größe", "状態", "_", "reset", "EVENTS", "*/*", "(*)", "{x", "\u202e", "???/", strings.Repeat("x", 99), strings.Repeat("x", 98)}
	m := modeltest.Parse(t, "bfd 2\nevent e\nvariable v one of a, b initially any\ndefine d = v = a\nplant p\n states on\n alphabet e\n initial on\n edge on e on when d\nend\n")
	ring := &model.Automaton{Name: hostile, States: names, Initial: m.Automata[0].Initial, AllMarked: true}
	for i, name := range names {
		event := int32(len(m.Events))
		m.Events = append(m.Events, model.Event{Name: name})
		ring.Alphabet = append(ring.Alphabet, event)
		ring.Edges = append(ring.Edges, model.Edge{From: int32(i), Event: event, To: int32((i + 1) % len(names)), Degree: ring.Initial[0].Degree})
	}
	m.Automata = append(m.Automata, ring)
	m.Automata[0].Name, m.Logic.Variables[0].Name, m.Logic.Definitions[0].Name = "int", hostile, hostile
	return m
}

func TestControllersAgreeWithTheModel(t *testing.T) {
	scripts := append(randomScripts(t), following(t, renamed(t)))
	for _, name := range []string{"arithmetic", "lookup", "faults", "no events"} {
		scripts = append(scripts, following(t, modeltest.Parse(t, chosen[name])))
	}
	scripts = append(scripts, outOfRange(t))
	for _, l := range languages {
		t.Run(l.name, func(t *testing.T) { l.run(t, scripts) })
	}
}

// outOfRange has a sensor that reads nonsense.
func outOfRange(t testing.TB) *script {
	m := modeltest.Parse(t, "bfd 2\nevent e uncontrollable 0.25\nvariable v from 0 to 3 initially any\nplant p\n states on\n alphabet e\n initial on\n edge on e on when v + 1 > 0\nend\n")
	s := following(t, m)
	s.commands = append(s.commands, command{letter: 'i', index: 1, a: 2147483647})
	s.step(0, false)
	s.expect(0, m.Events[0].Uncontrollable)
	return s
}

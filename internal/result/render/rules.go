package render

// The supervisor of a model with guards is its requirements: it sees the state, and enables
// an event to the meet of what they allow there, joined with its uncontrollability. Those
// rules are as short as the model, however many states it has.

import (
	"cmp"
	"slices"
	"strings"

	"bfdverify/fd"
	"bfdverify/internal/format/notation"
	"bfdverify/internal/logic"
	"bfdverify/internal/modelop"
	"bfdverify/internal/result/label"
	"bfdverify/internal/result/record"
	"bfdverify/model"
)

type rules struct {
	Events      []eventRule      `json:"events"`
	Definitions []ruleDefinition `json:"definitions"`
	// Overflow says that an event is also disabled where its step is undefined.
	Overflow bool `json:"overflow,omitempty"`
	// Initial has the states that the requirements start in, and Variables the values that
	// those start with which the requirements set.
	Initial   []ruleStart    `json:"initial"`
	Variables []ruleVariable `json:"variables,omitempty"`

	undefined bool // the model can get to an undefined step
}

type ruleStart struct {
	Name   string               `json:"name"`
	States []record.StateDegree `json:"states"`

	stateless bool
}

type ruleVariable struct {
	Name    string   `json:"name"`
	Initial []string `json:"initial,omitzero"` // nil for any value
}

type eventRule struct {
	Event          string            `json:"event"`
	Uncontrollable fd.Degree         `json:"uncontrollable"`
	Requirements   []requirementRule `json:"requirements"`
	// Joint says that the requirements' edges count only together with a step of the plant.
	Joint bool `json:"joint,omitempty"`
}

type requirementRule struct {
	Name  string     `json:"name"`
	Edges []ruleEdge `json:"edges"`

	stateless bool
	moves     bool // some edge changes its state or a variable
}

type ruleEdge struct {
	From   string    `json:"from"`
	When   string    `json:"when,omitempty"`
	Degree fd.Degree `json:"degree"`
	To     string    `json:"to"`
	Do     string    `json:"do,omitempty"`
}

type ruleDefinition struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

func newRules(m *model.Model) *rules {
	r, printer := &rules{Definitions: []ruleDefinition{}, Initial: []ruleStart{}}, notation.NewPrinter(m)
	joint := modelop.Entangled(m)
	for i, e := range m.Events {
		r.Events = append(r.Events, eventRule{Event: e.Name, Uncontrollable: e.Uncontrollable, Requirements: []requirementRule{}, Joint: joint[i]})
	}
	var used []*logic.Expr
	var set []int32
	for _, a := range m.Automata {
		if a.Role == model.Plant {
			continue
		}
		r.Initial = append(r.Initial, newRuleStart(a))
		for _, event := range a.Alphabet {
			rule := requirementRule{Name: a.Name, Edges: []ruleEdge{}, stateless: len(a.States) == 1}
			edges := edgesOn(a, event)
			slices.SortStableFunc(edges, func(a, b model.GuardedEdge) int { return cmp.Compare(a.From, b.From) })
			for _, e := range edges {
				rule.Edges = append(rule.Edges, newRuleEdge(printer, a, e))
				used = append(used, e.Action.Expressions()...)
				set = append(set, e.Action.Writes()...)
				rule.moves = rule.moves || e.From != e.To || len(e.Action.Writes()) > 0
			}
			r.Events[event].Requirements = append(r.Events[event].Requirements, rule)
		}
	}
	slices.Sort(set)
	for _, i := range slices.Compact(set) {
		r.Variables = append(r.Variables, newRuleVariable(&m.Logic.Variables[i]))
	}
	for _, d := range logic.DefinitionsIn(used) {
		r.Definitions = append(r.Definitions, ruleDefinition{printer.DefinitionName(d), printer.Expr(d.Operands[0])})
	}
	return r
}

func newRuleStart(a *model.Automaton) ruleStart {
	start := ruleStart{Name: a.Name, States: []record.StateDegree{}, stateless: len(a.States) == 1}
	for _, w := range a.Initial {
		start.States = append(start.States, record.StateDegree{State: a.States[w.State], Degree: w.Degree})
	}
	return start
}

func newRuleVariable(v *logic.Variable) ruleVariable {
	variable := ruleVariable{Name: v.Name}
	for _, value := range v.Initial {
		variable.Initial = append(variable.Initial, v.Type.Word(value))
	}
	return variable
}

func newRuleEdge(printer *notation.Printer, a *model.Automaton, e model.GuardedEdge) ruleEdge {
	edge := ruleEdge{From: a.States[e.From], Degree: e.Degree, To: a.States[e.To]}
	if e.Action.Guard != nil {
		edge.When = printer.Expr(e.Action.Guard)
	}
	if len(e.Action.Updates) > 0 {
		edge.Do = printer.Updates(e.Action.Updates)
	}
	return edge
}

// PrintRules prints the supervisor of a controllable model with guards, event by event.
// With undefined, the model can get to an undefined step.
func PrintRules(f Format, s *Stream, m *model.Model, undefined bool) error {
	r := newRules(m)
	r.undefined = undefined
	r.Overflow = undefined && m.Logic.Overflow == logic.OverflowFails
	if f == Text {
		return printText(s, false, r.write)
	}
	return printJSON(s, "rules", r)
}

func (r *rules) write(b *page) {
	r.writeStart(b)
	var free, joint []string
	for _, e := range r.Events {
		shown := e.Requirements
		if e.Uncontrollable == fd.One() { // only their moves matter
			shown = slices.DeleteFunc(slices.Clone(shown), func(rule requirementRule) bool { return !rule.moves })
		}
		if len(shown) == 0 {
			free = append(free, e.Event)
			continue
		}
		if e.Joint {
			joint = append(joint, e.Event)
		}
		b.line(e.heading(b))
		for _, rule := range shown {
			rule.write(b)
		}
	}
	if free != nil {
		b.line("Always enabled: ", label.InText.Word(free))
	}
	for _, d := range r.Definitions {
		b.line("define ", notation.Name(d.Name), " = ", d.Value)
	}
	b.line("An event is enabled to the meet of what its requirements allow. Each allows the join of its lines that apply, or 0 if none does.")
	if joint != nil {
		b.line("For ", label.InText.Word(joint), ", lines count only together: take one of each requirement and a step of the plant ",
			"that agree on every variable and keep the invariants. The event is enabled to the highest degree of such a choice.")
	}
	switch {
	case r.Overflow:
		b.line("An event is also disabled, as a whole, where any step of it would be undefined.")
	case r.undefined:
		b.line("A line does not apply where its guard or its update is undefined.")
	}
}

func (e *eventRule) heading(b *page) string {
	name := label.InText.Name(e.Event)
	switch {
	case e.Uncontrollable.IsZero():
		return name
	case e.Uncontrollable == fd.One():
		return name + ", always enabled"
	}
	return name + ", always enabled to " + b.degree(e.Uncontrollable)
}

// writeStart tells where the supervisor's own states and variables start.
func (r *rules) writeStart(b *page) {
	for _, start := range r.Initial {
		var states []string
		for _, s := range start.States {
			state := label.InText.Name(s.State)
			if s.Degree != fd.One() {
				state += " to degree " + b.degree(s.Degree)
			}
			states = append(states, state)
		}
		if !start.stateless || len(start.States) != 1 || start.States[0].Degree != fd.One() {
			b.line(label.InText.Name(start.Name), " starts in ", cmp.Or(strings.Join(states, " or "), "no state"))
		}
	}
	for _, v := range r.Variables {
		b.line(notation.Name(v.Name), " starts at ", cmp.Or(label.Safe(strings.Join(v.Initial, " or ")), "any value"))
	}
}

func (r requirementRule) write(b *page) {
	b.line("  ", label.InText.Name(r.Name), ":")
	if len(r.Edges) == 0 {
		b.line("    never")
	}
	for _, e := range r.Edges {
		line := b.degree(e.Degree)
		if !r.stateless {
			line += " in " + label.InText.Name(e.From)
		}
		if e.When != "" {
			line += " when " + e.When
		}
		if e.Do != "" {
			line += " do " + e.Do
		}
		if e.To != e.From {
			line += " → " + label.InText.Name(e.To)
		}
		b.line("    ", line)
	}
}

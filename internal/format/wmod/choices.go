package wmod

// Supremica's supervisors choose among the steps of a controllable event that differ in
// their guards or actions: in a game, which move to make. Here a supervisor disables whole
// events. So such an event is split into one event for each choice, which changes no
// reachable state, and neither controllability nor blocking.

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"unsafe"

	"bfdverify/internal/format/guards"
	"bfdverify/internal/format/parsed"
	"bfdverify/internal/format/text"
	"bfdverify/internal/logic"
	"bfdverify/internal/support/words"
	"bfdverify/model"
)

// maxChoices bounds the events that one is split into.
const maxChoices = 256

// An option is a step that a supervisor may choose. Those of one automaton that can be
// taken in the same tuple have different ranks.
type option struct {
	model.GuardedEdge
	rank int
}

// splitChoices splits the controllable events that need it.
func (c *compiler) splitChoices(f *parsed.File) {
	c.trials = maxAllTrials
	c.trial = logic.Evaluator{States: make([]int32, len(c.automata)), Values: make([]int32, len(c.variables)), Next: make([]int32, len(c.variables))}
	options := c.options(f)
	first := map[int32]int{} // the offset of each event's first guarded edge
	for _, e := range slices.Backward(c.guarded) {
		for _, move := range e.moves {
			first[move.Event] = e.at
		}
	}
	for event := range int32(len(f.Model.Events)) {
		if c.fault == nil && options[event] != nil {
			c.split(f, event, options[event], first[event])
		}
	}
	names := make([]string, len(f.Model.Events))
	for i, e := range f.Model.Events {
		names[i] = e.Name
	}
	for i, name := range text.Distinct(names) {
		f.Model.Events[i].Name = name
	}
}

// options returns, by event and automaton, all edges of the controllable events that have a guarded one.
func (c *compiler) options(f *parsed.File) map[int32]map[int][]option {
	options := map[int32]map[int][]option{}
	for i, a := range c.automata {
		for _, e := range a.Guarded {
			if !f.Model.Events[e.Event].Uncontrollable.IsZero() {
				continue
			}
			if options[e.Event] == nil {
				options[e.Event] = map[int][]option{}
			}
			options[e.Event][i] = append(options[e.Event][i], option{GuardedEdge: e})
		}
	}
	for i, moves := range f.Moves {
		for _, m := range moves {
			if options[m.Event] != nil {
				options[m.Event][i] = append(options[m.Event][i], option{GuardedEdge: model.GuardedEdge{Edge: model.Edge{From: m.From, Event: m.Event, To: m.To}}})
			}
		}
	}
	return options
}

// split gives an event a variant for each way to choose a rank in every automaton.
func (c *compiler) split(f *parsed.File, event int32, options map[int][]option, at int) {
	name, variants := f.Model.Events[event].Name, 1
	ranks := map[int]int{}
	for _, a := range slices.Sorted(maps.Keys(options)) {
		options[a], ranks[a] = c.rank(options[a])
		variants = min(variants*ranks[a], maxChoices+1)
	}
	switch {
	case variants == 1:
		return
	case variants > maxChoices:
		c.Assumef(at, "the controllable event %s may have several steps from one state; a supervisor is taken to allow all of them or none, "+
			"where Supremica's may choose", words.Quote(name))
		return
	}
	c.Warnf(at, "a supervisor may choose among the steps of the controllable event %s, so it is split into the events %s to %s",
		words.Quote(name), words.Quote(name+".1"), words.Quote(name+"."+strconv.Itoa(variants)))
	events := addVariants(f.Model, event, variants)
	stride := 1
	for i, a := range c.automata {
		if !a.Has(event) {
			continue
		}
		c.fault = cmp.Or(c.fault, c.Reserve(int64(variants*(1+len(options[i])))*int64(unsafe.Sizeof(option{}))))
		c.edges += variants * len(options[i])
		if c.edges > parsed.MaxEdges {
			c.fault = cmp.Or(c.fault, c.TooMany(at, "transitions", parsed.MaxEdges))
		}
		if c.fault != nil {
			return
		}
		a.Alphabet = append(a.Alphabet, events[1:]...)
		a.Guarded = slices.DeleteFunc(a.Guarded, func(e model.GuardedEdge) bool { return e.Event == event })
		f.Moves[i] = slices.DeleteFunc(f.Moves[i], func(m parsed.Move) bool { return m.Event == event })
		for _, o := range options[i] {
			for v, variant := range events {
				if v/stride%ranks[i] == o.rank {
					guards.AddEdge(a, parsed.Move{From: o.From, Event: variant, To: o.To}, o.Action)
				}
			}
		}
		stride *= max(ranks[i], 1)
	}
}

// addVariants renames an event as its first variant, adds the others, and returns all.
func addVariants(m *model.Model, event int32, count int) []int32 {
	name, variants := m.Events[event].Name, []int32{event}
	m.Events[event].Name = name + ".1"
	for v := 2; v <= count; v++ {
		variants = append(variants, int32(len(m.Events)))
		m.Events = append(m.Events, model.Event{Name: name + "." + strconv.Itoa(v)})
	}
	if slices.Contains(m.Observation.Unobservable, event) {
		m.Observation.Unobservable = append(m.Observation.Unobservable, variants[1:]...)
	}
	return variants
}

// rank gives each of an automaton's options the least rank that no rival has. It returns
// how many ranks there are.
func (c *compiler) rank(edges []option) (options []option, ranks int) {
	if !slices.ContainsFunc(edges, func(o option) bool { return o.Action.Guard != nil || o.Action.Updates != nil }) {
		return edges, 1
	}
	byState := map[int32][]option{}
	for _, e := range edges {
		steps := c.stepsOf(e)
		if steps == nil {
			return nil, maxChoices + 1
		}
		for _, o := range steps {
			earlier := byState[o.From]
			for slices.ContainsFunc(earlier, func(other option) bool { return other.rank == o.rank && c.rivals(other, o) }) {
				o.rank++
			}
			if o.rank >= maxChoices || c.fault != nil {
				return nil, maxChoices + 1
			}
			byState[o.From], options, ranks = append(earlier, o), append(options, o), max(ranks, o.rank+1)
		}
	}
	return options, ranks
}

// stepsOf returns an option for each choice of the new values that an edge leaves open,
// or nil if there are too many.
func (c *compiler) stepsOf(o option) []option {
	free := o.Action.Free()
	if free == nil || !c.sometimes(func() bool { return c.stepsInTrial(o.Action) > 1 }, o.Action) {
		return []option{o}
	}
	steps := []option{o}
	for _, v := range free {
		variable := &c.logic.Variables[v]
		if len(steps)*int(variable.Values()) > maxChoices {
			return nil
		}
		var finer []option
		for _, step := range steps {
			for offset := range variable.Values() {
				chosen := c.apply(0, logic.Equal, logic.NextOf(v, variable.Type), logic.Literal(variable.Type, variable.Min+offset))
				one := step
				one.Action.Guard = c.apply(0, logic.And, chosen, step.Action.Guard)
				finer = append(finer, one)
			}
		}
		steps = finer
	}
	return steps
}

// rivals reports whether two options may be possible in one tuple, and lead to different ones.
func (c *compiler) rivals(a, b option) bool {
	c.fault = cmp.Or(c.fault, c.Step())
	sameUpdate := func(a, b logic.Update) bool { return a.Variable == b.Variable && same(a.Value, b.Value) }
	if a.To == b.To && a.Action.Free() == nil && b.Action.Free() == nil && slices.EqualFunc(a.Action.Updates, b.Action.Updates, sameUpdate) {
		return false
	}
	return c.sometimes(func() bool { return c.stepsInTrial(a.Action) > 0 && c.stepsInTrial(b.Action) > 0 }, a.Action, b.Action)
}

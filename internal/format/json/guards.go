package json

// This file has the keys of version 2: variables, guards and "by". Expressions are strings
// in the notation of .bfd files.

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"bfdverify/fd"
	"bfdverify/internal/format/notation"
	"bfdverify/internal/format/parsed"
	"bfdverify/internal/format/text"
	"bfdverify/internal/logic"
	"bfdverify/internal/support/words"
	"bfdverify/model"
)

// logicKeys are the model's keys that call for a Logic.
func logicKeys() []string {
	return []string{"overflow", "variables", "definitions", "invariants", "initial", "marked", "forbidden"}
}

// predicateLists returns the lists of the last four of [logicKeys].
func predicateLists(l *logic.Logic) []*[]*logic.Expr {
	return []*[]*logic.Expr{&l.Invariants, &l.Initial, &l.Marked, &l.Forbidden}
}

// A guardedEdge waits for the end, when every automaton is known.
type guardedEdge struct {
	model.Edge
	automaton int
	when, do  value
}

func (b *builder) addGuarded(m parsed.Move, degree, when, do value) (err *text.Error) {
	if degree.raw != "null" && degree.isUnset() {
		degree = value{"1", degree.at}
	}
	e := guardedEdge{model.Edge{From: m.From, Event: m.Event, To: m.To}, len(b.model.Automata), when, do}
	e.Degree, err = b.degree(degree)
	if len(b.guarded) == parsed.MaxEdges {
		return b.TooMany(degree.at, "edges", parsed.MaxEdges)
	}
	b.guarded = append(b.guarded, e)
	return err
}

// logic reads "by" and the values of [logicKeys], and gives the edges their actions.
func (p *parser) logic(root, stated, by value, f []value) *text.Error {
	if !by.isUnset() {
		choice, err := p.choose(by, by, `"by"`, "strings", "states")
		if err != nil {
			return err
		}
		p.model.ByStates = choice == 1
	}
	if len(p.guarded) == 0 && !slices.ContainsFunc(f, func(v value) bool { return !v.isUnset() }) {
		return nil
	}
	switch number, _ := strconv.ParseFloat(stated.text(), 64); {
	case !stated.isAbsent() && number < parsed.LogicVersion:
		return p.Errorf(stated.at, `guards and variables need format version %[1]d: write "bfd": %[1]d`, parsed.LogicVersion)
	case !by.isUnset() && !p.model.ByStates:
		return p.Errorf(by.at, `a model with guards or variables is always judged by states: remove "by"`)
	case !p.model.Composed():
		spec := slices.IndexFunc(p.model.Automata, func(a *model.Automaton) bool { return a.Role == model.Spec })
		return p.Errorf(slices.Collect(root.member("automata").items)[spec].member("role").at,
			`a model with guards or variables cannot have a spec, since R would not know the plant's variables and states: write "requirement" in place of "spec"`)
	}
	overflow := logic.OverflowFails
	if !f[0].isUnset() {
		choice, err := p.choose(f[0], f[0], `"overflow"`, "blocks", "fails")
		if err != nil {
			return err
		}
		overflow = logic.Overflow(choice)
	}
	p.scope = notation.NewScope(&p.model, overflow)
	for v := range f[1].items {
		if err := p.variable(v); err != nil {
			return err
		}
	}
	for v := range f[2].items {
		if err := p.definition(v); err != nil {
			return err
		}
	}
	for i, list := range predicateLists(p.model.Logic) {
		if err := p.predicates(list, f[3+i]); err != nil {
			return err
		}
	}
	return p.actions()
}

func (p *parser) variable(v value) *text.Error {
	var f [6]value
	if err := p.fields(v, "a variable", []string{"name", "from", "to", "values", "type", "initial"}, f[:]); err != nil {
		return err
	}
	name, err := p.name(f[0], v, `a variable's "name"`)
	if err != nil {
		return err
	}
	variable, err := p.variableType(v, f[1], f[2], f[3], f[4])
	if err != nil {
		return err
	}
	variable.Name = strings.Clone(name)
	variable.Initial, err = p.initialValues(&variable, f[5], v)
	if err != nil {
		return err
	}
	return p.placed(f[0], p.scope.Declare(variable))
}

func (p *parser) placed(v value, cause error) *text.Error {
	if cause == nil {
		return p.Step()
	}
	return p.Errorf(v.at, "%v", cause)
}

func (p *parser) variableType(owner, from, to, values, kind value) (v logic.Variable, err *text.Error) {
	hasRange := !from.isUnset() || !to.isUnset()
	switch {
	case hasRange && values.isUnset() && kind.isUnset():
		var ends [2]int32
		for i, end := range []value{from, to} {
			n, cause := strconv.ParseInt(strings.TrimSuffix(end.raw, ".0"), 10, 32)
			if cause != nil {
				return v, p.Errorf(max(end.at, owner.at), `"from" and "to" are whole numbers from -2147483648 to 2147483647`)
			}
			ends[i] = int32(n)
		}
		v, cause := notation.Range(ends[0], ends[1])
		return v, p.placed(from, cause)
	case !hasRange && !values.isUnset() && kind.isUnset():
		var names []string
		for item := range values.items {
			name, err := p.name(item, values, "the name of a value")
			if err != nil {
				return v, err
			}
			names = append(names, name)
		}
		v, cause := notation.Enumeration(parsed.Keep(names))
		return v, p.placed(values, cause)
	case !hasRange && values.isUnset() && strings.EqualFold(kind.text(), "boolean"):
		return notation.Boolean(), nil
	}
	return v, p.Errorf(owner.at, `a variable has "from" and "to", or "values", or "type": "boolean"`)
}

func (p *parser) initialValues(v *logic.Variable, initial, owner value) (values []int32, err *text.Error) {
	isAny := initial.isString() && initial.text() == "any"
	switch {
	case initial.isUnset():
		return nil, p.Errorf(owner.at, `the variable %s needs "initial": a value, a list of them, or "any"`, words.Quote(v.Name))
	case isAny && slices.Contains(v.Type.Names, "any"):
		return nil, p.Errorf(initial.at, `"any" is a value too: write true for all values, or ["any"] for that one`)
	case isAny || initial.raw == "true" && v.Type.Kind == logic.Enumeration:
		return nil, nil
	case initial.isObject() && strings.TrimSpace(initial.raw[1:]) == "}":
		return []int32{}, nil
	}
	for item := range initial.items {
		written := item.text()
		if item.isNumber() && v.Type.Kind == logic.Integer {
			written = strings.TrimSuffix(written, ".0")
		}
		value, cause := notation.InitialValue(v, written)
		if err := p.placed(item, cause); err != nil {
			return nil, err
		}
		values = append(values, value)
	}
	return values, nil
}

func (p *parser) definition(v value) *text.Error {
	var f [2]value
	if err := p.fields(v, "a definition", []string{"name", "value"}, f[:]); err != nil {
		return err
	}
	name, err := p.name(f[0], v, `a definition's "name"`)
	if err != nil {
		return err
	}
	if f[1].isUnset() {
		return p.Errorf(v.at, `a definition needs a "value"`)
	}
	return p.expression(f[1], func(src string) *notation.Error { return p.scope.Define(name, src) })
}

func (p *parser) predicates(list *[]*logic.Expr, written value) *text.Error {
	for v := range written.items {
		err := p.expression(v, func(src string) *notation.Error {
			e, err := p.scope.Predicate(src)
			*list = append(*list, e)
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *parser) actions() (err *text.Error) {
	for _, e := range p.guarded {
		var action logic.Action
		if !e.when.isUnset() {
			err = p.expression(e.when, func(src string) (err *notation.Error) {
				action.Guard, err = p.scope.Guard(src)
				return err
			})
		}
		if err == nil && !e.do.isUnset() {
			err = p.expression(e.do, func(src string) (err *notation.Error) {
				action.Updates, err = p.scope.Updates(src)
				return err
			})
		}
		if err != nil {
			return err
		}
		if a := p.model.Automata[e.automaton]; !e.Degree.IsZero() {
			a.Guarded = append(a.Guarded, model.GuardedEdge{Edge: e.Edge, Action: action})
		}
	}
	return nil
}

// expression has a method of the scope read a value, and locates what it reports.
func (p *parser) expression(v value, read func(src string) *notation.Error) *text.Error {
	if v.isArray() || v.isObject() || v.isAbsent() {
		return p.wrong(v, `an expression is a string, such as "n < 3", and so are updates, such as "n := 0, open := true"`)
	}
	if err := p.Reserve(notation.BytesPerByte * int64(len(v.raw))); err != nil {
		return err
	}
	if err := read(v.text()); err != nil {
		return p.Errorf(v.fileOffset(err.Offset), "%v", err)
	}
	for _, w := range p.scope.Warnings {
		if !p.Repeats("%v") {
			p.Warnf(v.fileOffset(w.Offset), "%v", w)
		}
	}
	p.scope.Warnings = nil
	return nil
}

// fileOffset returns the offset in the file of a byte of a value's text.
func (v value) fileOffset(offset int) int {
	if !v.isString() {
		return v.at
	}
	i := 1
	for offset > 0 && i < len(v.raw)-1 {
		written, size := 1, 1
		switch {
		case strings.HasPrefix(v.raw[i:], `\u`):
			code, _ := strconv.ParseUint(v.raw[i+2:i+6], 16, 16) // the JSON is valid
			written, size = 6, utf8.RuneLen(rune(code))
			if utf16.IsSurrogate(rune(code)) {
				size = 2 // half of four bytes
			}
		case v.raw[i] == '\\':
			written = 2
		}
		i, offset = i+written, offset-size
	}
	return v.at + i
}

// withValidNames returns a model whose automata and states are named as JSON can name them,
// so that its expressions name them in the same way.
func withValidNames(m *model.Model) *model.Model {
	valid := *m
	valid.Automata = nil
	for _, a := range m.Automata {
		b := *a
		b.Name, b.States = strings.ToValidUTF8(a.Name, "\ufffd"), text.Spell(a.States, func(name string) string { return name })
		valid.Automata = append(valid.Automata, &b)
	}
	return &valid
}

// checkLogicNames refuses the names that JSON cannot hold and expressions cannot do without.
func checkLogicNames(l *logic.Logic, definitions []*logic.Expr) error {
	var names []string
	for _, v := range l.Variables {
		names = append(append(names, v.Name), v.Type.Names...)
	}
	for _, d := range definitions {
		names = append(names, d.Name)
	}
	for _, name := range names {
		if !utf8.ValidString(name) {
			return fmt.Errorf("the name %s is not UTF-8, so JSON cannot hold it: write .bfd", words.Quote(name))
		}
	}
	return nil
}

func (w *writer) logic(m *model.Model) {
	if m.ByStates {
		w.WriteString(",\n  \"by\": \"states\"")
	}
	l := m.Logic
	if l == nil {
		return
	}
	fmt.Fprintf(w, ",\n  \"overflow\": \"%v\"", l.Overflow)
	list := func(key string, n int, item func(i int) string) {
		if n > 0 {
			fmt.Fprintf(w, ",\n  %q: ", key)
			w.lines("  ", n, func(i int) { w.WriteString(item(i)) })
		}
	}
	list("variables", len(l.Variables), func(i int) string { return variableObject(w.printer.VariableName(i), &l.Variables[i]) })
	list("definitions", len(w.printer.Definitions), func(i int) string {
		d := w.printer.Definitions[i]
		return fmt.Sprintf(`{"name": %s, "value": %s}`, quote(w.printer.DefinitionName(d)), quote(w.printer.Expr(d.Operands[0])))
	})
	for k, predicates := range predicateLists(l) {
		list(logicKeys()[3+k], len(*predicates), func(i int) string { return quote(w.printer.Expr((*predicates)[i])) })
	}
}

func variableObject(name string, v *logic.Variable) string {
	names, kind := text.Spell(v.Type.Names, quote), `"type": "boolean"`
	switch v.Type.Kind {
	case logic.Integer:
		kind = fmt.Sprintf(`"from": %d, "to": %d`, v.Min, v.Max)
	case logic.Enumeration:
		kind = `"values": [` + strings.Join(names, ", ") + "]"
	}
	values := make([]string, len(v.Initial))
	for i, value := range v.Initial {
		values[i] = notation.Value(v.Type, value)
		if v.Type.Kind == logic.Enumeration {
			values[i] = names[value]
		}
	}
	initial := "[" + strings.Join(values, ", ") + "]"
	switch {
	case v.Initial == nil && slices.Contains(v.Type.Names, "any"):
		initial = "true"
	case v.Initial == nil:
		initial = `"any"`
	case len(v.Initial) == 0:
		initial = "{}"
	}
	return fmt.Sprintf(`{"name": %s, %s, "initial": %s}`, quote(name), kind, initial)
}

func (w *writer) guardedEdge(e model.GuardedEdge, states []string) {
	fmt.Fprintf(w, `{"from": %s, "event": %s, "to": %s`, states[e.From], w.events[e.Event], states[e.To])
	if e.Degree != fd.One() {
		w.WriteString(`, "degree": ` + w.notation(e.Degree))
	}
	if e.Action.Guard != nil {
		w.WriteString(`, "when": ` + quote(w.printer.Expr(e.Action.Guard)))
	}
	if e.Action.Guard == nil || len(e.Action.Updates) > 0 {
		w.WriteString(`, "do": ` + quote(w.printer.Updates(e.Action.Updates)))
	}
	w.WriteByte('}')
}

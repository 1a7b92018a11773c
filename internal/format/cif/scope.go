package cif

import (
	"maps"
	"slices"
	"strings"

	"bfdverify/internal/format/parsed"
	"bfdverify/internal/support/words"
)

// A scope is the whole model, a group or an automaton, or an instance of a definition.
type scope struct {
	path       string // from the top, with dots
	outer      *scope // where it, or its definition, is written
	depth      int
	definition *declaration // of an instance
	automaton  *automaton   // if it is one
	// bodies holds more than one for a group that several files fill.
	bodies  []*body
	symbols map[string]*symbol
	members []*symbol // in the order of their declarations
}

// A symbol is a declaration in one scope. Its value is worked out when it is first needed.
type symbol struct {
	*declaration
	home *scope
	// A parameter has an argument, whose names are those of the scope of the call.
	argument *node
	caller   *scope
	// number is the position of a variable, a location or an event, or -1.
	number   int32
	value    *value
	busy     bool
	dataType *dataType // of a variable, once it is known
}

// qualify returns the full name of a member, which shares no memory with the text.
func (s *scope) qualify(name string) string {
	if s.path == "" {
		return strings.Clone(name)
	}
	return s.path + "." + name
}

func (s *symbol) path() string { return s.home.qualify(s.name) }

// String describes the symbol for a message.
func (s *symbol) String() string { return "the " + s.kind.String() + " " + words.Quote(s.path()) }

func (b *builder) declareAll(s *scope, declarations []*declaration) {
	for _, d := range declarations {
		earlier := s.symbols[d.name]
		if earlier != nil && earlier.kind == groupKind && d.kind == groupKind {
			b.fill(earlier.value.component, d.body)
			continue
		}
		member := b.declare(s, d)
		if d.kind == groupKind || d.kind == automatonKind {
			member.value = &value{component: b.newScope(member, d, s)}
			b.fill(member.value.component, d.body)
		}
	}
}

func (b *builder) declare(s *scope, d *declaration) *symbol {
	b.charge(d.position, 1+(len(s.path)+len(d.name))/bytesPerPart)
	member := &symbol{declaration: d, home: s, number: -1}
	earlier := s.symbols[d.name]
	switch {
	case d.kind == locationKind && (d.name == "" && len(s.automaton.locations) > 0 || s.symbols[""] != nil):
		d.fail("only an automaton with one location may leave it without a name")
	case earlier != nil && earlier.file == d.file:
		d.fail("%s is declared twice, first on line %d", words.Quote(d.name), d.file.Line(earlier.at))
	case earlier != nil:
		d.fail("%s is declared twice, first in %s on line %d", words.Quote(d.name), earlier.file.path, earlier.file.Line(earlier.at))
	case d.kind == locationKind:
		member.number = int32(len(s.automaton.locations))
		s.automaton.locations = append(s.automaton.locations, member)
	}
	s.symbols[d.name], s.members = member, append(s.members, member)
	return member
}

// newScope returns the empty scope of a component, which is written as d in outer.
func (b *builder) newScope(component *symbol, d *declaration, outer *scope) *scope {
	s := &scope{path: component.path(), outer: outer, depth: component.home.depth + 1, symbols: map[string]*symbol{}}
	if s.depth > parsed.MaxNesting {
		component.fail("too many components inside one another: the limit is %d; does a definition use itself?", parsed.MaxNesting)
	}
	if d.word != "group" && d.kind != groupKind {
		s.automaton = &automaton{scope: s, declaration: d}
	}
	return s
}

func (b *builder) fill(s *scope, inside *body) {
	s.bodies = append(s.bodies, inside)
	b.declareAll(s, inside.declarations)
}

// instantiate returns the scope of an instance.
func (b *builder) instantiate(instance *symbol) *scope {
	definition := b.definition(instance.home, instance.of)
	if len(instance.values) != len(definition.members) {
		instance.fail("%v has %d parameters, and is given %d arguments", definition, len(definition.members), len(instance.values))
	}
	s := b.newScope(instance, definition.declaration, definition.home)
	s.definition = definition.declaration
	for i, d := range definition.members {
		parameter := b.declare(s, d)
		parameter.argument, parameter.caller = instance.values[i], instance.home
	}
	b.fill(s, definition.body)
	return s
}

func (b *builder) definition(s *scope, name *node) *symbol {
	found := b.resolve(s, name)
	if found.kind != definitionKind {
		name.fail("%v stands where a definition belongs", found)
	}
	return found
}

// resolve returns what a name stands for. Its first part is looked up in the scope and
// then outward. After ^ it is looked up at the top, and after a dot at the top of the
// definition that it stands in, if there is one.
func (b *builder) resolve(s *scope, name *node) *symbol {
	rest := strings.TrimLeft(name.text, ".^")
	first, rest, more := strings.Cut(rest, ".")
	start := s
	switch name.text[0] {
	case '^':
		s = b.root
	case '.':
		for s.outer != nil && s.definition == nil {
			s = s.outer
		}
	default:
		for s.outer != nil && s.symbols[first] == nil {
			s = s.outer
		}
	}
	found := s.symbols[first]
	if found == nil {
		fault := name.errorf("unknown name %s%s", words.Quote(first), words.Suggest(first, start.visibleNames()))
		fault.Cause = ErrUnknownName
		name.file.check(fault)
	}
	for more {
		inside := b.valueOf(found, name.position).component
		first, rest, more = strings.Cut(rest, ".")
		if inside == nil {
			name.fail("%v is no group or automaton, so it has no %s", found, words.Quote(first))
		}
		if inside.symbols[first] == nil {
			name.fail("%v has no %s%s", found, words.Quote(first), words.Suggest(first, slices.Sorted(maps.Keys(inside.symbols))))
		}
		found = inside.symbols[first]
	}
	return found
}

func (s *scope) visibleNames() (names []string) {
	for ; s != nil; s = s.outer {
		for _, member := range s.members {
			names = append(names, member.name)
		}
	}
	return names
}

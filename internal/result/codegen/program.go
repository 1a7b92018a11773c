package codegen

// Every identifier that is made of a user's name starts with a word of ours, such as "event" or
// "input", and an underscore. So none is a keyword, or a name in a library or in the templates.

import (
	"cmp"
	"path/filepath"
	"strings"

	"bfdverify/internal/logic"
	"bfdverify/internal/result/label"
	"bfdverify/internal/result/record/controller"
	"bfdverify/internal/support/naming"
)

// A program is a controller with identifiers, in one language. Its exported fields and methods
// are for the templates.
type program struct {
	*controller.Controller
	Prefix, Header string
	Heading        []string
	Fields         []field // by place
	Cases          []eventCase
	// Locals has every definition, and Choices every place that is chosen, for a language that
	// declares them all at once.
	Locals  []local
	Choices []*field

	language *language
	names    naming.Set
	locals   map[*logic.Expr]string
	calls    map[string]bool // nil until [program.Uses] is asked
}

// A field is a place with its identifiers.
type field struct {
	*controller.Place
	ID, Choice string
	Constants  []constant // of an enumeration
	Boolean    bool
}

type constant struct {
	ID, Name string
	Value    int
}

type local struct {
	ID      string
	Boolean bool
}

// An eventCase is an event with the identifiers of its constant and of its function.
type eventCase struct {
	*controller.Event
	ID, Function string
}

// maxPrefix keeps the public names of C within the 31 characters that every linker tells apart.
const maxPrefix = 22

func newProgram(l *language, c *controller.Controller, path string, origin Origin) *program {
	p := &program{Controller: c, language: l, Header: filepath.Base(headerOf(path)), locals: map[*logic.Expr]string{}}
	p.Prefix = naming.Plain(strings.TrimSuffix(p.Header, ".h"))
	if p.Prefix == "" || p.Prefix[0] <= '9' {
		p.Prefix = "supervisor" + p.Prefix
	}
	p.Prefix = strings.TrimRight(p.Prefix[:min(len(p.Prefix), maxPrefix)], "_")
	for _, own := range strings.Fields("H state event EVENTS names cut reset step enabled reaches supervisor none div mod") {
		p.names.New(p.Prefix + " " + own)
	}
	p.Heading = heading(c, origin)
	for i := range c.Events {
		e := &c.Events[i]
		p.Cases = append(p.Cases, eventCase{e, p.global("event", e.Name), p.identifier("on", e.Name)})
	}
	for i := range c.Places {
		p.Fields = append(p.Fields, p.newField(&c.Places[i]))
	}
	for _, e := range c.Events {
		p.declare(e.Definitions)
		for _, f := range e.Factors {
			p.declare(f.Definitions)
			p.declareChoices(f.Choices)
		}
	}
	return p
}

func (p *program) identifier(kind, name string) string {
	return p.names.New(kind + " " + cmp.Or(naming.Plain(name), "x"))
}

func (p *program) global(kind, name string) string {
	if p.language.prefixed {
		kind = p.Prefix + " " + kind
	}
	return p.identifier(kind, name)
}

func (p *program) newField(place *controller.Place) field {
	kind := "state"
	switch {
	case place.Input:
		kind = "input"
	case place.Role == "variable":
		kind = "value"
	}
	f := field{Place: place, ID: p.identifier(kind, place.Name), Boolean: place.Type.Kind == logic.Boolean}
	for value, name := range place.Type.Names {
		f.Constants = append(f.Constants, constant{p.global("is", place.Name+" "+name), name, value})
	}
	return f
}

func (p *program) declare(definitions []*logic.Expr) {
	for _, d := range definitions {
		if p.locals[d] == "" {
			p.locals[d] = p.identifier("def", d.Name)
			p.Locals = append(p.Locals, local{p.locals[d], d.Type.Kind == logic.Boolean})
		}
	}
}

func (p *program) declareChoices(places []int32) {
	for _, place := range places {
		f := &p.Fields[place]
		if f.Choice == "" {
			f.Choice = p.identifier("chosen", f.Name)
			p.Choices = append(p.Choices, f)
		}
	}
}

// Text returns any text as it may stand in a comment, if spaces are on both sides of it.
func (p *program) Text(text string) string {
	safe := label.Safe(text)
	for broken := ""; ; safe = broken {
		broken = p.language.inComment.Replace(safe)
		if broken == safe {
			return safe
		}
	}
}

// Quote returns a string literal.
func (p *program) Quote(text string) string { return p.language.quote(text) }

// Members names the automata of a factor, for a comment.
func (p *program) Members(f controller.Factor) string {
	var names []string
	for _, m := range f.Of {
		names = append(names, m.Role+" "+label.InText.Name(m.Name))
	}
	return p.Text(strings.Join(names, " together with "))
}

// Local returns the identifier of a definition, and its type.
func (p *program) Local(d *logic.Expr) local { return local{p.locals[d], d.Type.Kind == logic.Boolean} }

// Follows reports whether the degree of the run changes.
func (p *program) Follows() bool { return p.Form == controller.Automata }

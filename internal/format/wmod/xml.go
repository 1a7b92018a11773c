package wmod

import (
	"strings"

	"bfdverify/internal/format/markup"
	"bfdverify/internal/format/text"
	"bfdverify/internal/support/words"
)

// An element is a tag that has been read, with its name less any prefix. Its
// attributes are at hand until the next tag is read.
type element struct {
	markup.Tag
	local string
}

func (p *parser) seekTag() {
	if i := strings.IndexByte(p.Text[p.Pos:], '<'); i >= 0 {
		p.Pos += i
	} else {
		p.Pos = len(p.Text)
	}
}

// nextTag returns the next tag, or at the end of the file an element without a
// name. Only white space may come before it.
func (p *parser) nextTag() (element, *text.Error) {
	for {
		for p.Pos < len(p.Text) && p.Text[p.Pos] <= ' ' {
			p.Pos++
		}
		if p.Pos == len(p.Text) {
			return element{}, nil
		}
		if p.Text[p.Pos] != '<' {
			line, _, _ := strings.Cut(p.Text[p.Pos:], "\n")
			return element{}, p.Errorf(p.Pos, "the text %s stands where an XML tag belongs", words.Quote(line))
		}
		if t, err := p.Tag(); err != nil || t.Kind != markup.Aside {
			return element{t, t.Name[strings.IndexByte(t.Name, ':')+1:]}, err
		}
	}
}

// children calls visit, which must read it whole, for each element inside parent
// that has a bearing on behaviour.
func (p *parser) children(parent element, visit func(element) *text.Error) *text.Error {
	if parent.Kind == markup.Empty {
		return nil
	}
	for {
		e, err := p.nextTag()
		switch {
		case err != nil:
		case e.Name == "":
			err = p.Unclosed(parent.Tag)
		case e.Kind == markup.Close:
			return p.Closes(e.Tag, parent.Tag)
		case e.local == "Comment" || strings.HasSuffix(e.local, "Geometry"):
			err = p.Skip(e.Tag, p.seekTag)
		case e.local == "AttributeMap":
			err = p.attributeMap(e)
		default:
			p.checkAttributes(e)
			err = visit(e)
		}
		if err != nil {
			return err
		}
	}
}

// each is children for a parent that may hold only one kind of element.
func (p *parser) each(parent element, local string, visit func(element) *text.Error) *text.Error {
	return p.children(parent, func(e element) *text.Error {
		if e.local != local {
			return p.refuse(e)
		}
		return visit(e)
	})
}

// refuse reports an element whose meaning is not implemented or not known.
func (p *parser) refuse(e element) *text.Error {
	what := ""
	switch e.local {
	case "ForeachComponent", "ForeachEvent", "ForeachEventAlias", "Foreach":
		what = "foreach loops"
	case "Conditional":
		what = "conditional blocks"
	case "Instance", "ParameterBinding":
		what = "instances of other modules"
	case "GroupNode":
		what = "group nodes"
	case "EventAlias":
		what = "event aliases"
	case "RangeList":
		what = "event arrays"
	default:
		return p.Errorf(e.At, "%v is not supported here", e.Tag)
	}
	if name, ok := p.attribute("Name"); ok {
		return p.Errorf(e.At, "%v %s: %s are not supported", e.Tag, words.Quote(name), what)
	}
	return p.Errorf(e.At, "%v: %s are not supported", e.Tag, what)
}

func (p *parser) attribute(name string) (string, bool) {
	value, ok := p.Raw(name)
	return markup.Unescape(value), ok
}

func (p *parser) required(e element, name string) (string, *text.Error) {
	value, ok := p.attribute(name)
	if !ok {
		return "", p.Errorf(e.At, "%v lacks the attribute %s", e.Tag, name)
	}
	return value, nil
}

// boolean reads an attribute of XML Schema's type of that name.
func (p *parser) boolean(e element, name string, absent bool) (bool, *text.Error) {
	value, given := p.attribute(name)
	if !given {
		return absent, nil
	}
	switch strings.TrimSpace(value) {
	case "true", "1":
		return true, nil
	case "false", "0":
		return false, nil
	}
	return false, p.Errorf(e.At, `%s must be "true" or "false", not %s`, name, words.Quote(value))
}

// identifier reads a name, or a name with indices that are constants.
func (p *parser) identifier(e element) (string, *text.Error) {
	if e.local != "SimpleIdentifier" && e.local != "IndexedIdentifier" {
		return "", p.refuse(e)
	}
	name, err := p.required(e, "Name")
	if err != nil {
		return "", err
	}
	var indices []byte
	err = p.children(e, func(index element) *text.Error {
		attribute := "Value"
		if index.local == "SimpleIdentifier" {
			attribute = "Name"
		} else if index.local != "IntConstant" {
			return p.refuse(index)
		}
		value, err := p.required(index, attribute)
		if err != nil {
			return err
		}
		if p.constants[value] != nil {
			return p.Errorf(index.At, "the index %s is a <ConstantAlias>, which is not supported", words.Quote(value))
		}
		indices = append(indices, "["+value+"]"...)
		return p.children(index, p.refuse)
	})
	return name + string(indices), err
}

// named reads an element that has a Name attribute, or else an identifier as
// its first child, and returns the name. It calls visit for other children.
func (p *parser) named(e element, visit func(element) *text.Error) (string, *text.Error) {
	name, hasName := p.attribute("Name")
	err := p.children(e, func(child element) (err *text.Error) {
		if hasName || !strings.HasSuffix(child.local, "Identifier") {
			return visit(child)
		}
		hasName = true
		name, err = p.identifier(child)
		return err
	})
	if err == nil && !hasName {
		err = p.Errorf(e.At, "%v has no name", e.Tag)
	}
	return name, err
}

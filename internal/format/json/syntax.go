package json

import (
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"bfdverify/internal/format/text"
	"bfdverify/internal/support/words"
)

// root returns the model's object. Folders hold JSON of many kinds, so a text
// with no trace of a model is reported as something else.
func (p *parser) root(src []byte) (value, *text.Error) {
	if !json.Valid(src) {
		return value{}, p.syntaxError(src)
	}
	if err := p.Poll(); err != nil {
		return value{}, err
	}
	trimmed := strings.TrimLeft(p.Text, " \t\n")
	v := value{strings.TrimRight(trimmed, " \t\n"), len(p.Text) - len(trimmed)}
	switch {
	case isModel(v):
		return v, nil
	case v.isArray() && isModel(v.first()):
		if v.count() == 1 {
			return v.first(), nil
		}
		return v, p.Errorf(v.at, "the file holds a list of models: write each to a file of its own")
	case v.isString() && hasModelWords(v.text()):
		return v, p.Errorf(v.at, "the file holds one JSON string: the model was encoded twice")
	}
	return v, p.NotModel(v.at, `it is JSON without the keys "bfd" and "automata"`)
}

// isModel reports whether a value is meant for a model, perhaps with slips.
func isModel(v value) bool {
	if !v.isObject() {
		return false
	}
	known := slices.Concat(modelKeys(), automatonKeys(), []string{"plant", "spec", "requirement"})
	telling, foreign := false, false
	for key := range v.members() {
		name := key.text()
		if _, near := words.Nearest(name, []string{"automata"}); name == "bfd" || near && !strings.HasPrefix(name, "automate") {
			return true
		}
		nearest, near := words.Nearest(name, known)
		telling, foreign = telling || nearest == "events" || nearest == "initial", foreign || !near
	}
	return telling && !foreign
}

func hasModelWords(s string) bool {
	return slices.ContainsFunc([]string{"bfd", "automata", "events", "initial", "edges", "matrices"}, func(word string) bool {
		return strings.Contains(s, `"`+word+`"`) || strings.Contains(s, `'`+word+`'`) || strings.Contains(s, word+":")
	})
}

func (p *parser) syntaxError(src []byte) *text.Error {
	err := json.Unmarshal(src, new(struct{}))
	syntax, ok := errors.AsType[*json.SyntaxError](err)
	if !ok || int(syntax.Offset) >= p.End() && !strings.Contains(err.Error(), "character '}'") && !strings.Contains(err.Error(), "character ']'") {
		return p.Errorf(p.End(), "the file is empty or cut off: the JSON text is incomplete")
	}
	at := min(max(int(syntax.Offset)-1, 0), p.End())
	if begin := strings.Trim(p.Text, " \t\n"); strings.ContainsAny(begin[:1], "{[/") && !hasModelWords(p.Text) && strings.HasSuffix(begin, "}") {
		return p.NotModel(at, "it is not valid JSON, and has none of a model's keys")
	}
	hint, rest, before := "", p.Text[at:], strings.TrimRight(p.Text[:at], " \t\n")
	switch {
	case strings.Contains(err.Error(), "max depth"):
		return p.TooMany(at, "arrays and objects inside one another", 10000)
	case strings.HasPrefix(rest, "NaN") || strings.HasPrefix(rest, "Inf"):
		hint = "; a degree is a number from 0 to 1"
	case rest != "" && rest[0]-'0' <= 9 && strings.HasSuffix(before, ","):
		hint = "; if that is a decimal comma, write a point"
	case strings.HasPrefix(rest, "'") || strings.HasPrefix(rest, "True") || strings.HasPrefix(rest, "False") || strings.HasPrefix(rest, "None"):
		hint = "; this looks like Python's notation: write the file with json.dump"
	case strings.HasPrefix(rest, "```"):
		hint = "; remove the lines of Markdown's code fence"
	case strings.HasPrefix(rest, "//") || strings.HasPrefix(rest, "/*") || strings.HasPrefix(rest, "#"):
		hint = `; JSON has no comments, but any object may have the key "comment"`
	case strings.HasSuffix(before, ",") && (strings.HasPrefix(rest, "]") || strings.HasPrefix(rest, "}")):
		hint = "; JSON allows no comma after the last item"
	}
	return p.Errorf(at, "invalid JSON: %v%s", err, hint)
}

// fields returns the values of an object's keys, which must be among the given.
func (p *parser) fields(v value, what string, keys []string, values []value) *text.Error {
	if !v.isObject() {
		return p.wrong(v, what+" is an object")
	}
	clear(values)
	for key, member := range v.members() {
		name := key.text()
		switch i := slices.Index(keys, name); {
		case i < 0 && name == "comment":
		case i < 0:
			hint := words.Suggest(name, keys)
			if hint == "" {
				hint = "; the keys are: " + strings.Join(keys, ", ")
			}
			return p.Errorf(key.at, "unknown key %s in %s%s", words.Quote(name), what, hint)
		case values[i].raw != "":
			return p.Errorf(key.at, "the key %s is given twice", words.Quote(name))
		default:
			values[i] = member
		}
	}
	return nil
}

// wrong reports a value of the wrong kind.
func (p *parser) wrong(v value, rule string) *text.Error {
	switch {
	case v.isArray():
		return p.Errorf(v.at, "%s, not an array of %d", rule, v.count())
	case v.isObject():
		return p.Errorf(v.at, "%s, not an object", rule)
	case v.isString():
		return p.Errorf(v.at, "%s, not %s", rule, words.Quote(v.text()))
	}
	return p.Errorf(v.at, "%s, not %.40s", rule, v.raw)
}

// name reads a string, or a number for programs that number their states.
func (p *parser) name(v, owner value, what string) (string, *text.Error) {
	switch {
	case v.raw == "":
		return "", p.Errorf(owner.at, "%s is missing", what)
	case !v.isString() && !v.isNumber():
		return "", p.wrong(v, what+" is a string")
	}
	return v.text(), nil
}

// choose returns the position of a string among some keywords.
func (p *parser) choose(v, owner value, what string, choices ...string) (int, *text.Error) {
	name, err := p.name(v, owner, what)
	i := slices.IndexFunc(choices, func(c string) bool { return strings.EqualFold(c, name) })
	if err == nil && i < 0 {
		err = p.wrong(v, what+" is one of "+strings.Join(choices, ", "))
	}
	return i, err
}

package bfd

import (
	"errors"
	"strings"

	"bfdverify/fd"
	"bfdverify/internal/format/parsed"
	"bfdverify/internal/format/text"
	"bfdverify/internal/support/words"
)

const (
	// A cache past either bound is emptied before the next file.
	maxCachedDegrees = 1 << 13
	maxCachedBytes   = 1 << 20
	// longDegree is the length of a text that is more than a small step to parse.
	longDegree = 256
)

// A degreeID is a position in a degreeCache. Different texts may give the same
// degree, so only the degrees themselves can be compared.
type degreeID int32

const (
	zero degreeID = iota
	one
)

// A degreeCache remembers the degree of each text, from one file to the next.
type degreeCache struct {
	texts   text.Table
	entries []cachedDegree
	bytes   int // roughly
}

type cachedDegree struct {
	degree  fd.Degree
	isShape bool // its text is that of one, so the degree depends on levels
	levels  int  // at which a shape was cut, or 0
}

func (c *degreeCache) value(id degreeID) fd.Degree { return c.entries[id].degree }

// computed adds a degree that has no text in the file.
func (c *degreeCache) computed(d fd.Degree) degreeID {
	written := d.String()
	id, added := c.texts.Add(written)
	if added {
		c.entries = append(c.entries, cachedDegree{})
		c.bytes += 2 * len(written)
	}
	c.entries[id] = cachedDegree{degree: d, isShape: d.IsSloped()} // an earlier file may have cut it
	return degreeID(id)
}

// trim prepares the cache for another file.
func (c *degreeCache) trim() {
	if c.entries == nil || len(c.entries) > maxCachedDegrees || c.bytes > maxCachedBytes {
		*c = degreeCache{entries: []cachedDegree{zero: {}, one: {degree: fd.One()}}}
		c.texts.Reset()
		c.texts.Add("0")
		c.texts.Add("1")
	}
}

// A let is a named degree.
type let struct {
	degree       degreeID
	written      degreeID // which a setting may have replaced
	at           int
	copies       int32 // the let that it is defined as, or -1
	complemented bool  // `controllable` takes its complement, or that of a copy
}

func (p *parser) let() *text.Error {
	name, err := p.letName()
	if err != nil {
		return err
	}
	if !p.more() || p.src[p.pos] != '=' {
		return p.errorf(p.pos, "`=` is missing: write `let NAME = DEGREE`")
	}
	p.pos++
	p.lastNamed = -1
	d, err := p.degree(p.rest())
	if err != nil {
		return err
	}
	return p.define(name, d, p.lastNamed)
}

// define names a degree, or the one that a setting puts in its place.
func (p *parser) define(name token, written degreeID, copies int32) (err *text.Error) {
	d := written
	setting, isSet := p.replaced[name.text]
	if isSet { // as text, so that the file's levels cut a shape
		copies = -1
		d, err = p.degree(token{setting.String(), name.at})
		if err != nil {
			return err
		}
	}
	if id, added := p.letNames.Add(name.text); !added {
		return p.errorf(name.at, "the degree %s is defined twice, first on line %d", words.Quote(name.text), p.line(p.lets[id].at))
	}
	if len(p.lets) == maxNames {
		return p.tooMany(name, "named degrees")
	}
	p.lets = append(p.lets, let{degree: d, written: written, at: name.at, copies: copies})
	return nil
}

// letName reads a name that cannot be taken for a degree or for several cells.
func (p *parser) letName() (name token, err *text.Error) {
	if p.more() && p.src[p.pos] == '"' {
		name, p.pos, err = p.quoted(p.pos)
		if err != nil {
			return name, err
		}
	} else {
		name = p.word()
		name.text, _, _ = strings.Cut(name.text, "=")
		p.pos = name.at + len(name.text)
		if i := strings.IndexAny(name.text, `,;"/+()[]`); i >= 0 {
			return name, p.errorf(name.at+i, "the name of a degree goes in double quotes if it holds %q", name.text[i])
		}
	}
	if !text.StartsName(name.text) {
		return name, p.errorf(name.at, "the name of a degree must start with a letter: write `let NAME = DEGREE`")
	}
	return name, nil
}

// optionalDegree reads the degree that ends a statement, which defaults to 1.
func (p *parser) optionalDegree() (degreeID, *text.Error) {
	if !p.more() {
		return one, nil
	}
	return p.degree(p.rest())
}

// degree returns the degree that t writes out or names.
func (p *parser) degree(t token) (degreeID, *text.Error) {
	if t.text == "" || !text.IsDigit(t.text[0]) {
		if strings.HasPrefix(t.text, `"`) { // a name, or a cell as a spreadsheet saves it
			inner, next, err := p.quoted(t.at)
			if err != nil {
				return 0, err
			}
			if next != t.at+len(t.text) {
				return 0, p.errorf(next, "unexpected text after the quoted degree")
			}
			t = token{inner.text, t.at + 1}
		}
		if id := p.letNames.Find(t.text); id >= 0 {
			p.lastNamed = id
			return p.lets[id].degree, nil
		}
	}
	id := degreeID(p.degrees.texts.Find(t.text))
	if id < 0 || p.degrees.entries[id].isShape {
		return p.parseDegree(t, id)
	}
	return id, nil
}

// parseDegree handles a shape, or a text that is not cached and whose id is -1.
func (p *parser) parseDegree(t token, id degreeID) (degreeID, *text.Error) {
	c := &p.degrees
	var entry cachedDegree
	if parsed.IsShape(t.text) {
		entry.isShape, entry.levels, p.usedShape = true, p.levels, true
		if err := p.countShape(t); err != nil || p.shapes == shapesCounted {
			return one, err
		}
		if id >= 0 && c.entries[id].levels == p.levels {
			return id, nil
		}
		if err := p.source.Reserve(parsed.ShapeBytes(t.text, p.levels)); err != nil {
			return 0, err
		}
	}
	if len(t.text) > longDegree {
		if err := p.source.Poll(); err != nil {
			return 0, err
		}
	}
	var err error
	entry.degree, err = parsed.ParseDegree(t.text, p.levels)
	if err != nil {
		return 0, p.degreeError(t, err)
	}
	c.bytes += 2*len(t.text) + 64*entry.levels
	if id >= 0 {
		c.entries[id] = entry
		return id, nil
	}
	c.texts.Add(strings.Clone(t.text))
	c.entries = append(c.entries, entry)
	return degreeID(len(c.entries) - 1), nil
}

// noteComplement notes that the complement is taken of a let, or for -1 of none.
func (p *parser) noteComplement(id int32) {
	for ; id >= 0 && !p.lets[id].complemented; id = p.lets[id].copies {
		p.lets[id].complemented = true
	}
}

// namedDegrees returns the file's `let` lines.
func (p *parser) namedDegrees() (lets []parsed.Let) {
	for i, name := range parsed.Keep(p.letNames.Keys()) {
		let := p.lets[i]
		lets = append(lets, parsed.Let{Name: name, Degree: p.degrees.value(let.degree), Written: p.degrees.value(let.written), Complemented: let.complemented})
	}
	return lets
}

// spellings returns the names of the file's degrees, and the texts of its shapes.
func (p *parser) spellings() (s parsed.Spellings) {
	for i, name := range p.letNames.Keys() {
		s.Add(p.degrees.value(p.lets[i].degree), name)
	}
	for _, written := range p.shapeTexts.Keys() {
		s.Add(p.degrees.value(degreeID(p.degrees.texts.Find(written))), written)
	}
	return s
}

// A shapeMode is what a pass does with shapes. Cutting is slow, so a file that
// may have too many is first read only to count them.
type shapeMode uint8

const (
	shapesUnseen  shapeMode = iota
	shapesFew               // cut
	shapesCounted           // not cut
	shapesMany              // counted and cut
)

// countShape holds a shape to the limit. At the first, it starts the pass again
// as one that only counts, if the file may have too many.
func (p *parser) countShape(t token) *text.Error {
	if p.shapes == shapesUnseen {
		p.shapes = shapesFew
		if parsed.MayPassShapeLimit(p.src, p.levels) {
			p.shapes, p.restart = shapesCounted, true
		}
	}
	if _, added := p.shapeTexts.Add(t.text); added {
		p.shapeCuts += parsed.ShapeCuts(p.levels)
	}
	if p.shapeCuts > parsed.MaxShapeCuts {
		return p.errorf(t.at, "too many shapes for %d levels: the limit is %d cuts in a file", parsed.ShapeCuts(p.levels), parsed.MaxShapeCuts)
	}
	return nil
}

func (p *parser) degreeError(t token, err error) *text.Error {
	if text.StartsName(t.text) && !strings.ContainsAny(t.text, "(/") {
		hint := words.Suggest(t.text, p.letNames.Keys())
		if hint == "" {
			hint = ": it is not a number, and no `let` above defines it"
		}
		return p.errorf(t.at, "unknown degree %s%s", words.Quote(t.text), hint)
	}
	if syntax, ok := errors.AsType[*fd.SyntaxError](err); ok {
		t.at = min(t.at+syntax.Offset, p.end)
	}
	return p.errorf(t.at, "%v", err)
}

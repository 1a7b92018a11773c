package fd

import (
	"cmp"
	"hash/maphash"
	"math/big"
	"math/bits"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"bfdverify/internal/shape"
)

// A degree that is no staircase of decimals is kept as its text, which is canonical, and package
// shape computes with it. Reading and writing that text costs far more than an operation on a
// staircase does, so the latest shapes and results are remembered.

// IsSloped reports whether d is anything but a staircase of decimals: a triangle, a trapezoid,
// or something computed from them. Its [Degree.Cuts] are then only some of its cuts.
func (d Degree) IsSloped() bool { return d.code != "" && d.code[0] > oneDigits[0] }

// A cache remembers the last result in each of its slots. It is safe for concurrent use.
type cache[K comparable, V any] [1 << 13]atomic.Pointer[cached[K, V]]

type cached[K comparable, V any] struct {
	key   K
	value V
}

// A key of up to shortCode bytes may have any slot, and one that is n times as long one in about n.
// That keeps a cache to a few megabytes.
const shortCode, maxCachedCode = 256, 1 << 14

var cacheSeed = maphash.MakeSeed()

func (c *cache[K, V]) get(key K, size int, compute func() V) V {
	if size > maxCachedCode {
		return compute()
	}
	slot := &c[maphash.Comparable(cacheSeed, key)%uint64(len(c)>>bits.Len(uint(size/shortCode)))]
	entry := slot.Load()
	if entry == nil || entry.key != key {
		entry = &cached[K, V]{key, compute()}
		slot.Store(entry)
	}
	return entry.value
}

var (
	shapes       cache[Degree, shape.Shape]
	meets, joins cache[[2]Degree, Degree]
)

// Shape returns the sides of d. It is for this module's commands, and its contents may change.
func (d Degree) Shape() shape.Shape {
	return shapes.get(d, len(d.code), func() (s shape.Shape) {
		if d.IsSloped() {
			name, arguments, _ := strings.Cut(d.code, "(")
			s, _ = parseShape(name, span{text: strings.TrimSuffix(arguments, ")")}) // it was written from a shape
			return s
		}
		for _, c := range d.Cuts() {
			level := c.Level.rat()
			s[shape.Lower] = shape.Extend(s[shape.Lower], shape.Constant(c.Lo.rat()), level)
			s[shape.Upper] = shape.Extend(s[shape.Upper], shape.Constant(c.Hi.rat()), level)
		}
		return s
	})
}

// fromShape returns the degree of a shape, as a staircase if it is one.
func fromShape(s shape.Shape) Degree {
	isStep := func(p shape.Piece) bool { return p.IsConstant() && shape.IsDecimal(p.Foot) && shape.IsDecimal(p.End) }
	for _, p := range slices.Concat(s[shape.Lower], s[shape.Upper]) {
		if !isStep(p) {
			d := Degree{s.String()}
			shapes.get(d, len(d.code), func() shape.Shape { return s }) // it may be an operand next
			return d
		}
	}
	return staircase(s)
}

// staircase returns the degree of a shape whose sides are upright, with its numbers as decimals.
func staircase(s shape.Shape) Degree {
	var cuts []Cut
	for _, level := range s.Levels() {
		cuts = append(cuts, Cut{ratValue(level), ratValue(s.At(shape.Lower, level)), ratValue(s.At(shape.Upper, level))})
	}
	return encode(cuts)
}

// apart reports whether the texts of two sloped degrees show that all of d's support is at most all of
// e's, and so that d ⊑ e. A text has the ends of the support as its first and last values. Decimals
// from 0 to 1 without trailing zeros have the order of their texts.
func apart(d, e Degree) bool {
	if !d.IsSloped() || !e.IsSloped() {
		return false
	}
	last := strings.LastIndexByte(d.code, ',')
	if last < 0 { // one corner, at a fraction
		return false
	}
	highest, isDecimal := leadingDecimal(d.code[last+1:])
	lowest, bothDecimal := leadingDecimal(e.code[strings.IndexByte(e.code, '(')+1:])
	return isDecimal && bothDecimal && highest <= lowest
}

// leadingDecimal returns the number with which the rest of a code begins, unless that is a fraction.
func leadingDecimal(rest string) (_ string, isDecimal bool) {
	end := 0
	for rest[end] == '.' || '0' <= rest[end] && rest[end] <= '9' {
		end++
	}
	return rest[:end], rest[end] != '/'
}

// combine applies a commutative operation to two degrees, of which one is sloped.
func combine(results *cache[[2]Degree, Degree], d, e Degree, op func(a, b shape.Shape) shape.Shape) Degree {
	if e.code < d.code {
		d, e = e, d
	}
	return results.get([2]Degree{d, e}, len(d.code)+len(e.code), func() Degree {
		a, b := d.Shape(), e.Shape()
		switch result := op(a, b); {
		case result.Equal(a):
			return d
		case result.Equal(b):
			return e
		default:
			return fromShape(result)
		}
	})
}

// equalLevels returns 1/n, 2/n and so on up to 1.
func equalLevels(n int) []*big.Rat {
	levels := make([]*big.Rat, n)
	for i := range levels {
		levels[i] = big.NewRat(int64(i+1), int64(n))
	}
	return levels
}

// steppedAt returns the staircase of a shape's cuts at some ascending levels, of which the last
// is 1. A level or an end that has no decimal form is rounded.
func steppedAt(s shape.Shape, levels []*big.Rat) Degree {
	return staircase(s.Stepped(levels, quotientPlaces))
}

// equalSteps is steppedAt for n equal steps.
func equalSteps(s shape.Shape, n int) Degree {
	corners, short := s.ShortCorners()
	if !short || shape.Billion%n != 0 {
		return steppedAt(s, equalLevels(n))
	}
	// The corners and the levels are whole billionths, so each end has at most 18 places.
	cuts := make([]Cut, n)
	for i := range cuts {
		level := int64(i+1) * int64(shape.Billion/n)
		end := func(foot, top int64) Value { return scaledValue(foot*shape.Billion + (top-foot)*level) }
		cuts[i] = Cut{scaledValue(level * shape.Billion), end(corners[0], corners[1]), end(corners[3], corners[2])}
	}
	return encode(cuts)
}

// scaledValue returns the value of a number of units in the 18th place.
func scaledValue(n int64) Value {
	const whole = shape.Billion * shape.Billion
	if n == whole {
		return unit
	}
	return Value{strings.TrimRight(strconv.FormatInt(whole+n, 10)[1:], "0")}
}

// inSteps returns the staircase that stands for d where only a staircase will do. It has the
// cuts of d at [DefaultLevels] equal steps, and at each decimal level where a side bends or jumps.
func (d Degree) inSteps() Degree {
	if !d.IsSloped() {
		return d
	}
	s := d.Shape()
	bends := slices.DeleteFunc(s.Levels(), func(level *big.Rat) bool { return !shape.IsDecimal(level) })
	if len(bends) == 1 { // only level 1
		return equalSteps(s, DefaultLevels)
	}
	return steppedAt(s, shape.Ascending(append(bends, equalLevels(DefaultLevels)...)))
}

// parseShape reads the arguments of tri, trap or poly.
func parseShape(name string, arguments span) (shape.Shape, error) {
	if name == "poly" {
		return parseOutline(arguments)
	}
	n := 4
	if name == "tri" {
		n = 3
	}
	v, err := arguments.values(n, name)
	if err != nil {
		return shape.Shape{}, err
	}
	return shape.Trapezoid(v[0].rat(), v[1].rat(), v[n-2].rat(), v[n-1].rat()), nil
}

// corners splits the arguments of poly. Each corner has one colon, which tells decimal commas
// from separators. Their number has no limit, since a computed degree may have any.
func corners(arguments span) (parts []span) {
	separator := ","
	colons := strings.Count(arguments.text, ":")
	switch {
	case strings.Contains(arguments.text, ";"):
		separator = ";"
	case strings.Count(arguments.text, ",") >= colons && strings.Count(arguments.text, ", ") == colons-1:
		separator = ", "
	}
	offset := arguments.offset
	for text := range strings.SplitSeq(arguments.text, separator) {
		parts = append(parts, span{text, offset}.trim())
		offset += len(text) + len(separator)
	}
	return parts
}

func parseOutline(arguments span) (shape.Shape, error) {
	parts := corners(arguments)
	outline := make([]shape.Vertex, len(parts))
	for i, p := range parts {
		colon := strings.IndexByte(p.text, ':')
		if colon < 0 {
			hint := ""
			if len(parts) > 1 && !strings.ContainsAny(arguments.text, ".;") {
				hint = "; if these are decimal commas, write points or separate the corners with semicolons"
			}
			return shape.Shape{}, p.errorf("the corner %s is not of the form value:level%s", quote(p.text), hint)
		}
		value, valueErr := parseNumber(p.until(colon).trim())
		level, levelErr := parseNumber(p.from(colon + 1).trim())
		if valueErr != nil || levelErr != nil {
			return shape.Shape{}, cmp.Or(valueErr, levelErr)
		}
		outline[i] = shape.Vertex{Value: value, Level: level}
	}
	s, culprit, err := shape.FromOutline(outline)
	if err != nil {
		return s, parts[culprit].errorf("%v", err)
	}
	return s, nil
}

// maxFraction bounds the digits of a fraction. Those of crossings of the longest decimals fit.
const maxFraction = 8 * maxPlaces

// parseNumber reads a decimal or a fraction of whole numbers, from 0 to 1.
func parseNumber(s span) (*big.Rat, error) {
	above, below, isFraction := strings.Cut(s.text, "/")
	if !isFraction {
		v, err := ParseValue(s.text)
		if err != nil {
			return nil, s.errorf("%v", err)
		}
		return v.rat(), nil
	}
	if len(s.text) > maxFraction {
		return nil, s.errorf("the fraction %s has more than %d digits", quote(s.text), maxFraction)
	}
	numerator, numeratorOK := new(big.Int).SetString(strings.TrimSpace(above), 10)
	denominator, denominatorOK := new(big.Int).SetString(strings.TrimSpace(below), 10)
	switch {
	case !numeratorOK || !denominatorOK || denominator.Sign() <= 0:
		return nil, s.errorf("%s is not a fraction of whole numbers", quote(s.text))
	case numerator.Sign() < 0 || numerator.Cmp(denominator) > 0:
		return nil, s.errorf("%s %v", quote(s.text), errRange)
	}
	return new(big.Rat).SetFrac(numerator, denominator), nil
}

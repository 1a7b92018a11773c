package fd

import (
	"errors"
	"fmt"
	"slices"
	"unique"

	"bfdverify/internal/shape"
)

// A Degree is a normal convex fuzzy degree. The zero Degree is 1/0, the bottom
// of the lattice. Degrees are immutable, and equal exactly when == says so.
type Degree struct {
	// code lists level, lo and hi of each cut by ascending level, each followed
	// by a space. No two cuts have the same interval, and the bottom is "".
	// A sloped degree has its text instead; see sloped.go.
	code string
}

// A Cut holds the primary values whose secondary membership is at least Level.
type Cut struct {
	Level, Lo, Hi Value
}

// scratch holds the cuts of most degrees without allocation.
type scratch [4]Cut

const (
	zeroCode = oneDigits + "   "
	oneCode  = oneDigits + " " + oneDigits + " " + oneDigits + " "
)

// One returns 1/1, the top of the lattice.
func One() Degree { return Degree{oneCode} }

// IsZero reports whether d is 1/0.
func (d Degree) IsZero() bool { return d.code == "" }

// IsCrisp reports whether d is 1/0 or 1/1.
func (d Degree) IsCrisp() bool { return d.code == "" || d.code == oneCode }

// Point returns the type-1 degree 1/v.
func Point(v Value) Degree { return encode([]Cut{{unit, v, v}}) }

// Interval returns the interval type-2 degree [lo, hi].
func Interval(lo, hi Value) (Degree, error) { return FromCuts([]Cut{{unit, lo, hi}}) }

// FromCuts returns the degree with the given cuts, which must be nested, ascend
// in level from above 0, and end at level 1.
func FromCuts(cuts []Cut) (Degree, error) {
	outer := Cut{Hi: unit}
	for _, c := range cuts {
		switch {
		case c.Hi.less(c.Lo):
			return Degree{}, fmt.Errorf("the interval [%v, %v] is backwards", c.Lo, c.Hi)
		case !outer.Level.less(c.Level):
			return Degree{}, errors.New("the levels of a degree's cuts must ascend from above 0")
		case c.Lo.less(outer.Lo) || outer.Hi.less(c.Hi):
			return Degree{}, fmt.Errorf("not convex: the cut at %v is not inside the cut at %v", c.Level, outer.Level)
		}
		outer = c
	}
	if outer.Level != unit {
		return Degree{}, notNormal(outer.Level)
	}
	return encode(cuts), nil
}

func notNormal(peak Value) error {
	return fmt.Errorf("not normal: the largest membership is %v, and some value must have membership 1", peak)
}

// encode returns the degree of valid cuts.
func encode(cuts []Cut) Degree {
	b := make([]byte, 0, 64)
	for i, c := range cuts {
		if i+1 < len(cuts) && cuts[i+1].Lo == c.Lo && cuts[i+1].Hi == c.Hi {
			continue
		}
		b = append(append(b, c.Level.digits...), ' ')
		b = append(append(b, c.Lo.digits...), ' ')
		b = append(append(b, c.Hi.digits...), ' ')
	}
	if string(b) == zeroCode {
		return Degree{}
	}
	if len(b) > longCode {
		return Degree{unique.Make(string(b)).Value()}
	}
	return Degree{string(b)}
}

// Equal degrees with codes longer than longCode mostly share their memory. A step may give
// thousands of states the same degree, and a copy for each would take states times levels.
const longCode = 512

// Cuts returns the distinct cuts of d by ascending level. The last has level 1. Of a sloped
// degree they are those at [DefaultLevels] equal steps, and at each decimal level where a side
// bends or jumps.
func (d Degree) Cuts() []Cut { return d.inSteps().appendCuts(nil) }

func (d Degree) appendCuts(cuts []Cut) []Cut {
	if d.code == "" {
		return append(cuts, Cut{Level: unit})
	}
	var fields [3]Value
	n, start := 0, 0
	for i := range len(d.code) {
		if d.code[i] != ' ' {
			continue
		}
		fields[n], start = Value{d.code[start:i]}, i+1
		if n++; n == len(fields) {
			cuts, n = append(cuts, Cut{fields[0], fields[1], fields[2]}), 0
		}
	}
	return cuts
}

// align appends to a and b the cuts of d and e at the levels of both.
func align(d, e Degree, a, b []Cut) (_, _ []Cut) {
	var ds, es scratch
	for x, y := d.appendCuts(ds[:0]), e.appendCuts(es[:0]); len(x) > 0; {
		level := minValue(x[0].Level, y[0].Level)
		a, b = append(a, Cut{level, x[0].Lo, x[0].Hi}), append(b, Cut{level, y[0].Lo, y[0].Hi})
		if x[0].Level == level {
			x = x[1:]
		}
		if y[0].Level == level {
			y = y[1:]
		}
	}
	return a, b
}

// Meet returns d ⊓ e.
func (d Degree) Meet(e Degree) Degree {
	switch {
	case d == e || d.IsZero() || e == One() || apart(d, e):
		return d
	case e.IsZero() || d == One() || apart(e, d):
		return e
	case d.IsSloped() || e.IsSloped():
		return combine(&meets, d, e, shape.Meet)
	}
	return lanewise(d, e, minValue)
}

// Join returns d ⊔ e.
func (d Degree) Join(e Degree) Degree {
	switch {
	case d == e || e.IsZero() || d == One() || apart(e, d):
		return d
	case d.IsZero() || e == One() || apart(d, e):
		return e
	case d.IsSloped() || e.IsSloped():
		return combine(&joins, d, e, shape.Join)
	}
	return lanewise(d, e, maxValue)
}

func lanewise(d, e Degree, op func(v, w Value) Value) Degree {
	var as, bs scratch
	a, b := align(d, e, as[:0], bs[:0])
	isD, isE := true, true
	for i, c := range a {
		a[i].Lo, a[i].Hi = op(c.Lo, b[i].Lo), op(c.Hi, b[i].Hi)
		isD, isE = isD && a[i] == c, isE && a[i] == b[i]
	}
	switch {
	case isD:
		return d
	case isE:
		return e
	}
	return encode(a)
}

// Leq reports whether d ⊑ e. The order is partial.
func (d Degree) Leq(e Degree) bool {
	switch {
	case d == e || d.IsZero() || e == One() || apart(d, e):
		return true
	case e.IsZero() || d == One() || apart(e, d):
		return false
	case d.IsSloped() || e.IsSloped():
		return shape.Leq(d.Shape(), e.Shape())
	}
	return lanewise(d, e, minValue) == d
}

// Implies returns d → e, the greatest c such that c ⊓ d ⊑ e.
func (d Degree) Implies(e Degree) Degree {
	if d.IsSloped() || e.IsSloped() {
		return fromShape(shape.Implies(d.Shape(), e.Shape()))
	}
	a, b := align(d, e, nil, nil)
	bound := unit
	lower := func(v *Value, w Value) {
		if w.less(*v) {
			bound = minValue(bound, w)
		}
		*v = bound
	}
	for i := range a {
		lower(&a[i].Hi, b[i].Hi)
	}
	for i := len(a) - 1; i >= 0; i-- {
		lower(&a[i].Lo, b[i].Lo)
	}
	return encode(a)
}

// Complement returns ¬d, which maps each primary value u to 1-u.
func (d Degree) Complement() Degree {
	if d.IsSloped() {
		return fromShape(d.Shape().Complement())
	}
	cuts := d.Cuts()
	for i, c := range cuts {
		cuts[i].Lo, cuts[i].Hi = c.Hi.Complement(), c.Lo.Complement()
	}
	return encode(cuts)
}

// Round moves each primary value to the nearest multiple of step, or to 1 if
// that is nearer; ties go up. Secondary memberships lose only floating-point
// noise: they are kept to 12 places. A step of 0 changes nothing. Any other
// makes a sloped degree a staircase, of its [Degree.Cuts].
func (d Degree) Round(step Value) Degree {
	if step == (Value{}) || d.IsCrisp() {
		return d
	}
	var cuts []Cut
	previous := Value{}
	for _, c := range d.Cuts() {
		if level := c.Level.round(Value{"000000000001"}); level != previous {
			cuts, previous = append(cuts, Cut{level, c.Lo.round(step), c.Hi.round(step)}), level
		}
	}
	return encode(cuts)
}

// String returns the ends of the cuts, ascending, each with its secondary
// membership: "1/0.6+0.6/0.9". A sloped degree is written as tri, trap or poly.
// [Parse] reads it back as d.
func (d Degree) String() string {
	if d.IsSloped() {
		return d.code
	}
	var cs scratch
	cuts := d.appendCuts(cs[:0])
	b := make([]byte, 0, 64)
	term := func(level, u Value) { b = append(u.append(append(level.append(b), '/')), '+') }
	last := len(cuts) - 1
	for i, c := range cuts {
		if i == last || cuts[i+1].Lo != c.Lo {
			term(c.Level, c.Lo)
		}
	}
	for i, c := range slices.Backward(cuts) {
		if i == last && c.Lo != c.Hi || i < last && cuts[i+1].Hi != c.Hi {
			term(c.Level, c.Hi)
		}
	}
	return string(b[:len(b)-1])
}

// Short is like [Degree.String], but writes a type-1 degree as "0.6" and an
// interval as "[0.5,0.8]".
func (d Degree) Short() string {
	if d.IsSloped() {
		return d.code
	}
	var cs scratch
	switch cuts := d.appendCuts(cs[:0]); {
	case len(cuts) > 1:
		return d.String()
	case cuts[0].Lo == cuts[0].Hi:
		return cuts[0].Lo.String()
	default:
		return "[" + cuts[0].Lo.String() + "," + cuts[0].Hi.String() + "]"
	}
}

// MarshalText returns [Degree.String].
func (d Degree) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalText reads a degree as [Parse] does.
func (d *Degree) UnmarshalText(text []byte) (err error) {
	*d, err = Parse(string(text))
	return err
}

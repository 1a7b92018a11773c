package parsed

import (
	"cmp"
	"iter"
	"strings"

	"bfdverify/fd"
	"bfdverify/internal/shape"
	"bfdverify/model"
)

// Shapes is the type of a released field that is no longer used.
type Shapes struct{}

// IsShape reports whether the text of a degree is that of a tri, a trap or a poly.
func IsShape(degree string) bool {
	degree = strings.TrimSpace(degree)
	return len(degree) > 2 && (strings.EqualFold(degree[:2], "tr") || strings.EqualFold(degree[:2], "po"))
}

// ParseDegree reads a degree of a file that asks for shapes to be cut at some levels, or at 0
// for exact shapes.
func ParseDegree(text string, levels int) (fd.Degree, error) {
	if levels == 0 {
		return fd.Parse(text)
	}
	return fd.ParseLevels(text, levels)
}

// ShapeCuts returns what one shape counts towards [MaxShapeCuts]. An exact one counts as it
// would if it had to be cut after all.
func ShapeCuts(levels int) int { return cmp.Or(levels, fd.DefaultLevels) }

// The reasons for which shapes are cut into steps unasked.
const (
	rounded = "they are rounded to a grid"
	tooMany = "they cross each other or the other degrees too often"
)

func (u *Unmodelled) noteApproximate(reason string) {
	u.Approximate = cmp.Or(u.Approximate, reason)
	u.Levels = leastLevels(u.Levels, fd.DefaultLevels)
}

// Round is [fd.Degree.Round] for a degree of the model. It notes the loss of a shape.
func (u *Unmodelled) Round(d fd.Degree, step fd.Value) fd.Degree {
	if d.IsSloped() && step != (fd.Value{}) {
		u.noteApproximate(rounded)
	}
	return d.Round(step)
}

// LimitShapes returns the model itself if the engines can take its shapes exactly. Otherwise it
// cuts them at the default levels, and notes that.
func (u *Unmodelled) LimitShapes(m *model.Model) *model.Model {
	if !anyDegree(m, fd.Degree.IsSloped) || u.Approximate == "" && fitsExactly(m) {
		return m
	}
	u.noteApproximate(tooMany)
	return m.MapDegrees(func(d fd.Degree) fd.Degree {
		if !d.IsSloped() {
			return d
		}
		stepped, _ := fd.ParseLevels(d.String(), fd.DefaultLevels) // a degree's text is always valid
		spelling, spelled := u.Spellings[d]
		if spelled {
			delete(u.Spellings, d)
			u.Spellings.Add(stepped, spelling)
		}
		return stepped
	})
}

// fitsExactly reports whether the degrees of a model have a grid. It makes one only if they are
// enough for that to be in doubt.
func fitsExactly(m *model.Model) bool {
	var distinct []fd.Degree
	seen, pieces := map[fd.Degree]bool{}, 0
	for d := range degreesOf(m) {
		if d.IsCrisp() || seen[d] {
			continue
		}
		seen[d], distinct = true, append(distinct, d)
		if pieces <= shape.FewPieces {
			sides := d.Shape()
			pieces += max(len(sides[shape.Lower]), len(sides[shape.Upper]))
		}
	}
	if pieces <= shape.FewPieces {
		return true
	}
	_, err := fd.NewGrid(distinct...)
	return err == nil
}

func anyDegree(m *model.Model, is func(fd.Degree) bool) bool {
	for d := range degreesOf(m) {
		if is(d) {
			return true
		}
	}
	return false
}

// degreesOf yields what [model.Model.MapDegrees] maps, with repeats, and copies nothing.
func degreesOf(m *model.Model) iter.Seq[fd.Degree] {
	return func(yield func(fd.Degree) bool) {
		more := m.NonblockingTo == nil || yield(*m.NonblockingTo)
		for _, e := range m.Events {
			more = more && yield(e.Uncontrollable)
		}
		for _, a := range m.Automata {
			for _, w := range a.Initial {
				more = more && yield(w.Degree)
			}
			for _, w := range a.Marked {
				more = more && yield(w.Degree)
			}
			for _, e := range a.Edges {
				more = more && yield(e.Degree)
			}
			for _, e := range a.Guarded {
				more = more && yield(e.Degree)
			}
			for _, c := range a.Forbidden {
				more = more && yield(c.Above)
			}
		}
	}
}

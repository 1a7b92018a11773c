package parsed

import (
	"fmt"

	"bfdverify/internal/format/text"
)

// A warning stands for all of one kind, which is its format string.
type warning struct {
	format string
	first  *text.Error
	count  int
}

// Warnf adds a warning, or only counts it if there is one of the same format.
func (s *Source) Warnf(at int, format string, args ...any) {
	if !s.Repeats(format) {
		s.warnings = append(s.warnings, warning{format, s.Errorf(at, format, args...), 1})
	}
}

// Repeats counts one more warning of a format if there is one already, and
// reports whether so. It spares the cost of the arguments of [Source.Warnf].
func (s *Source) Repeats(format string) bool {
	for i := range s.warnings {
		if w := &s.warnings[i]; w.format == format {
			w.count++
			return true
		}
	}
	return false
}

// ForgetWarnings is for a reader that starts again.
func (s *Source) ForgetWarnings() { s.warnings, s.ignored, s.assumed, s.disputes = nil, nil, nil, nil }

// Warnings returns the first warning of each kind, with the number of that kind.
func (s *Source) Warnings() (list []*text.Error) {
	for _, w := range s.warnings {
		e := *w.first
		if w.count > 1 {
			e.Msg += fmt.Sprintf(" (the first of %d like this)", w.count)
		}
		list = append(list, &e)
	}
	return list
}

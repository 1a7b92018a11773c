package parsed

import "fmt"

// A remark stands for all of one kind, which is its format string.
type remark struct{ format, text string }

// Ignoref notes something that the file says, that could change an answer, and that the
// model does not hold. Only the first offset of each format is kept.
func (s *Source) Ignoref(at int, format string, args ...any) {
	s.remark(&s.ignored, at, format, args)
}

// Assumef notes a reading that the file's own tool is not known to share. Only the first
// place of each format is kept.
func (s *Source) Assumef(at int, format string, args ...any) {
	s.remark(&s.assumed, at, format, args)
}

func (s *Source) remark(list *[]remark, at int, format string, args []any) {
	for _, r := range *list {
		if r.format == format {
			return
		}
	}
	*list = append(*list, remark{format, s.OnLine(at) + ", " + fmt.Sprintf(format, args...)})
}

// OnLine returns "on line N".
func (s *Source) OnLine(at int) string { return fmt.Sprintf("on line %d", s.Line(at)) }

// Report gives a file the warnings, remarks and disputes so far.
func (s *Source) Report(f *File) {
	f.Warnings, f.Disputes = s.Warnings(), s.disputes
	f.Ignored, f.Assumptions = texts(s.ignored), texts(s.assumed)
}

func texts(remarks []remark) (list []string) {
	for _, r := range remarks {
		list = append(list, r.text)
	}
	return list
}

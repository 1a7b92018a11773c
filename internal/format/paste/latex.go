package paste

import (
	"slices"
	"strings"

	"bfdverify/internal/format/text"
)

// withoutLaTeX returns a paste with fractions as a/b, with the markers above for the frame
// of a matrix, and without the markup that only changes its looks. A command that is not
// known stays, to be refused where it stands.
func withoutLaTeX(s Text) Text {
	if !strings.ContainsAny(s.text, `\$~`) {
		return s
	}
	var b Builder
	b.latex(s, 0)
	return b.done(int(s.offsets[len(s.text)]))
}

func (b *Builder) latex(s Text, depth int) {
	for s.text != "" {
		n := 1
		switch c := s.text[0]; {
		case c == '\\' && depth < maxDepth:
			s = b.command(s, depth)
			continue
		case c == '"':
			n = min(text.ClosingQuote(s.text, 0)+1, len(s.text))
			b.put(s.text[:n], s.At())
		case strings.HasPrefix(s.text, "{,}"):
			n = len("{,}")
			b.put(",", s.At())
		case c == '~':
			b.put(" ", s.At())
		case c != '$':
			b.put(s.text[:1], s.At())
		}
		s = s.from(n)
	}
}

var (
	latexFractions = []string{"frac", "dfrac", "tfrac", "cfrac", "nicefrac", "sfrac"}
	latexStyles    = []string{"hat", "widehat", "tilde", "widetilde", "bar", "vec", "text", "textbf", "textit", "textrm", "mbox",
		"mathrm", "mathbf", "mathit", "mathsf", "boldsymbol", "bm", "operatorname", "num"}
	latexSpaces = []string{"", " ", "\n", "\t", ",", ";", ":", "!", "[", "]", "(", ")", "quad", "qquad", "left", "right", "big", "bigl", "bigr",
		"Big", "Bigl", "Bigr", "bigg", "Bigg", "hline", "toprule", "midrule", "bottomrule", "displaystyle", "textstyle", "nonumber", "centering", "par"}
	latexLetters = map[string]string{"alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "epsilon": "ε", "varepsilon": "ε", "theta": "θ",
		"lambda": "λ", "mu": "μ", "sigma": "σ", "tau": "τ", "omega": "ω", "cdot": "·", "top": "T", "intercal": "T", "prime": "'",
		"{": "{", "}": "}", "_": "_", "lbrack": "[", "rbrack": "]"}
)

// command translates the command with which s starts, and returns what follows it.
func (b *Builder) command(s Text, depth int) Text {
	end := 1
	for end < len(s.text) && 'a' <= s.text[end]|0x20 && s.text[end]|0x20 <= 'z' {
		end++
	}
	end = min(max(end, 2), len(s.text))
	at := s.At()
	name, rest := s.text[1:end], s.from(end)
	var argument Text
	switch {
	case name == `\` || name == "cr":
		b.put(rowBreak, at)
		rest = afterRowSpacing(rest)
	case name == "begin" || name == "end":
		argument, rest = latexArgument(rest)
		rest = b.environment(argument.text, name == "begin", at, rest)
	case name == "bordermatrix" || name == "pmatrix":
		argument, rest = latexArgument(rest)
		b.put(matrixBegin, at)
		b.latex(argument, depth+1)
		b.put(matrixEnd, rest.At())
	case slices.Contains(latexFractions, name):
		argument, rest = latexArgument(rest)
		b.numerator(argument, depth+1)
		argument, rest = latexArgument(rest)
		b.latex(argument, depth+1)
	case slices.Contains(latexStyles, name):
		argument, rest = latexArgument(rest)
		b.latex(argument, depth+1)
	case name == "label" || name == "hspace":
		_, rest = latexArgument(rest)
	case slices.Contains(latexSpaces, name):
		b.put(" ", at)
	case latexLetters[name] != "":
		b.put(latexLetters[name], at)
	default:
		b.put(s.text[:end], at)
	}
	return rest
}

// numerator adds the top of a fraction and its stroke, in brackets if it is a sum or a fraction.
func (b *Builder) numerator(s Text, depth int) {
	var top Builder
	top.latex(s, depth)
	before, after := "", "/"
	if slices.Contains(top.text, '/') || slices.Contains(top.text, '+') {
		before, after = "(", ")/"
	}
	b.put(before, s.At())
	b.extend(string(top.text), top.offsets)
	b.put(after, s.At())
}

// environment marks where a matrix begins or ends, and drops its column layout.
func (b *Builder) environment(name string, begins bool, at int, rest Text) Text {
	hasLayout := name == "array" || name == "tabular"
	switch {
	case !hasLayout && !strings.Contains(name, "matrix"): // an equation
	case !begins:
		b.put(matrixEnd, at)
	default:
		b.put(matrixBegin, at)
		if (hasLayout || strings.HasSuffix(name, "*")) && len(rest.text) > 2 && rest.text[0] == '[' && rest.text[2] == ']' {
			rest = rest.from(3)
		}
		if hasLayout {
			_, rest = latexArgument(rest)
		}
	}
	return rest
}

// latexArgument returns the group in braces, or the one character, with which s starts.
func latexArgument(s Text) (argument, rest Text) {
	s = s.from(text.SkipSpaces(s.text, 0))
	if !strings.HasPrefix(s.text, "{") {
		n := min(1, len(s.text))
		return s.slice(0, n), s.from(n)
	}
	end := closing(s.text, 0)
	return s.slice(1, end).trim(), s.from(min(end+1, len(s.text)))
}

// afterRowSpacing drops the [2pt] of \\[2pt], but not an interval that starts the next row.
func afterRowSpacing(s Text) Text {
	if !strings.HasPrefix(s.text, "[") {
		return s
	}
	end := closing(s.text, 0)
	if end < len(s.text) && slices.Contains([]string{"pt", "mm", "cm", "em", "ex", "in"}, s.text[max(end-2, 0):end]) {
		return s.from(end + 1)
	}
	return s
}

func isLaTeX(s Text) bool { return strings.ContainsAny(s.text, "&"+matrixBegin+rowBreak) }

// latexRows returns the cells of a LaTeX matrix or table, or of its rows alone.
func (r *Reader) latexRows(s Text) (rows [][]Text, err *text.Error) {
	if begin := strings.Index(s.text, matrixBegin); begin >= 0 {
		end := strings.Index(s.text, matrixEnd)
		if end < begin {
			return nil, r.Source.Errorf(s.from(begin).At(), `this \begin has no \end`)
		}
		for _, outside := range []Text{s.slice(0, begin).trimAll(" \t\n[({"), s.from(end + 1).trimAll(" \t\n])}")} {
			if outside.text != "" {
				return nil, r.Source.Errorf(outside.At(), "unexpected text beside the LaTeX matrix: paste one matrix, with at most a `NAME =` before it")
			}
		}
		s = s.slice(begin+1, end)
	}
	separator := rowBreak[0]
	if !strings.Contains(s.text, rowBreak) {
		separator = '\n'
	}
	for _, row := range s.split(separator) {
		if row.text != "" {
			rows = append(rows, row.split('&'))
		}
	}
	return rows, nil
}

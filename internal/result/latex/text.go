package latex

import (
	"fmt"
	"strings"
	"unicode"

	"bfdverify/fd"
	"bfdverify/internal/result/label"
)

// charMacro sets a character that pdfLaTeX cannot: as itself under a Unicode
// engine whose font has it, and otherwise as its code point.
const charMacro = `\providecommand{\bfdchar}[2]{\ifdefined\Umathchar\iffontchar\font"#1 #2\else[U+#1]\fi\else[U+#1]\fi}`

// maxUnbroken is the most characters of a name that must stay on one line.
const maxUnbroken = 16

// text returns LaTeX that shows s as it is, in text or in mathematics.
func text(s string) string {
	var b strings.Builder
	for i, r := range []rune(label.Safe(s)) {
		if i > 0 && i%maxUnbroken == 0 {
			b.WriteString(`}\allowbreak \mbox{`)
		}
		b.WriteString(character(r))
	}
	return `\mbox{` + b.String() + "}"
}

func character(r rune) string {
	switch r {
	case '_', '%', '&', '#', '{', '}', '$':
		return `\` + string(r)
	case '\\':
		return `\textbackslash{}`
	case '<':
		return `\textless{}`
	case '>':
		return `\textgreater{}`
	case '|':
		return `\textbar{}`
	case '"', '~', '^':
		return fmt.Sprintf(`\texttt{\char%d}`, r) // the roman fonts have other glyphs there
	case '-', '`', '\'':
		return `\mbox{` + string(r) + "}" // these would form ligatures
	case ' ':
		return `\ `
	case '≠':
		return `$\neq$`
	case '…':
		return `\dots{}`
	}
	name := greek(r)
	switch {
	case name != "":
		return `$\` + name + "$"
	case r >= '₀' && r <= '₉':
		return fmt.Sprintf("$_%d$", r-'₀')
	case r <= unicode.MaxASCII, r >= 'À' && r <= 'ÿ' && !strings.ContainsRune("ÐÞðþ", r):
		return string(r)
	}
	return fmt.Sprintf(`\bfdchar{%04X}{%c}`, r, r)
}

// greek returns the command for a Greek letter, or "" if LaTeX has none.
func greek(r rune) string {
	const (
		lower = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi - pi rho varsigma sigma tau upsilon varphi chi psi omega"
		upper = "- - Gamma Delta - - - Theta - - Lambda - - Xi - Pi - - Sigma - Upsilon Phi - Psi Omega"
	)
	switch {
	case r >= 'α' && r <= 'ω':
		return strings.Trim(strings.Fields(lower)[r-'α'], "-")
	case r >= 'Α' && r <= 'Ω':
		return strings.Trim(strings.Fields(upper)[r-'Α'], "-")
	}
	return ""
}

// word returns a string of events.
func word(events []string) string {
	if len(events) == 0 {
		return `$\epsilon$`
	}
	names := make([]string, len(events))
	for i, e := range events {
		names[i] = text(label.InPicture.Name(e))
	}
	return strings.Join(names, " ")
}

// math returns a cell that holds a degree.
func math(d fd.Degree) string { return "$" + degree(d) + "$" }

func truth(holds bool) string {
	if holds {
		return "true"
	}
	return `\textbf{false}`
}

var corners = strings.NewReplacer(",", `,\allowbreak `, ":", "{:}")

// degree returns mathematics for d. A number, an interval and a shape are as the text has them,
// and any other degree is a sum of fractions, as the paper has it.
func degree(d fd.Degree) string {
	if d.IsSloped() {
		name, arguments, _ := strings.Cut(d.String(), "(")
		return `\mathrm{` + name + "}(" + corners.Replace(arguments)
	}
	cuts := d.Cuts()
	switch widest := cuts[0]; {
	case widest.Lo == widest.Hi:
		return number(widest.Lo.String())
	case len(cuts) == 1:
		return "[" + number(widest.Lo.String()) + "," + number(widest.Hi.String()) + "]"
	}
	terms := strings.Split(d.String(), "+")
	for i, term := range terms {
		secondary, primary, _ := strings.Cut(term, "/")
		terms[i] = `\frac{` + number(secondary) + "}{" + number(primary) + "}"
	}
	return strings.Join(terms, "+")
}

// number ends a decimal of more than ten places, such as a third, with dots.
func number(s string) string {
	if len(s) > len("0.")+10 {
		return s[:len("0.")+6] + `\ldots`
	}
	return s
}

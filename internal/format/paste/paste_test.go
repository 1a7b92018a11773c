package paste_test

import (
	"errors"
	"maps"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"bfdverify/format"
	"bfdverify/internal/format/parsed"
	"bfdverify/internal/format/paste"
	"bfdverify/internal/format/text"
	"bfdverify/internal/testkit/formattest"
	"bfdverify/model"
)

// pasted returns a plant in which the text starts on line 5.
func pasted(states, text string) string {
	return "let mid = 0.6\nevent a\nplant G\nstates " + states + "\n" + text + "\nend\n"
}

func wantSame(t *testing.T, src, plain string) {
	t.Helper()
	f, err := format.Read("m.bfd", []byte(src), format.Options{})
	if err != nil {
		t.Errorf("%v\nin:\n%s", err, src)
	} else if !reflect.DeepEqual(f.Model, formattest.MustRead(t, plain)) || len(f.Warnings) > 0 {
		t.Errorf("%s\nreads, with the warnings %v, as\n%s", src, f.Warnings, formattest.Written(t, "-", f.Model))
	}
}

// pastedMatrices holds, under the plain rows of a matrix, other ways to write it.
var pastedMatrices = map[string][]string{
	"0.4 0.8\n0.2 0.6": {
		" [0.4 0.8; 0.2 0.6]", "\n[0.4, 0.8; 0.2, mid];", " = [.4,.8;.2,.6]", " 0.4 0.8; 0.2 0.6", " [0.4 0.2; 0.8 0.6]'", " [0.4 0.2; 0.8 0.6].';",
		"\nA = [0.4 0.8   % from x1\n     0.2 0.6]; % done", " [ ...\n0.4 ...\n 0.8; ...\n0.2 0.6;\n]", "\n>> A(:,:,1) =\n\n  0.4000  0.8000\n  0.2000  0.6000\n",
		" [[0.4 0.8]; [0.2 0.6]]", "\n[0.4 0.8]\n[0.2 0.6]", "\n0.4 0.8 % x1\n0.2 0.6",
		" [[0.4, 0.8], [0.2, 0.6]]", " ((0.4, 0.8), (0.2, 0.6))", " {{0.4, 0.8}, {0.2, 0.6}}", "\nM['a'] = [\n  [0.4, 0.8],  # x1\n  [0.2, 0.6],\n]",
		"\n[[0.4 0.8]\n [0.2\n  0.6]]", "\narray([[4.e-01, 8.e-01],\n       [2.e-01, 6.e-01]], dtype=float32)", " np.array([[0.4, 0.2], [0.8, 0.6]]).T",
		" np.matrix('0.4 0.8; 0.2 0.6')", " [[np.float64(0.4), np.float64(0.8)], [np.float64(0.2), np.float64(0.6)]]", " A = np.array([[0.4, 0.8], [0.2, 0.6]], dtype=np.float64)",
		"\n\\begin{bmatrix}\n 0.4 & 0.8 \\\\\n 0.2 & 0.6\n\\end{bmatrix}", ` $\begin{pmatrix}0{,}4&0{,}8\\[2pt]0,2&\mathrm{mid}\\\end{pmatrix}$.`,
		"\n\\[ \\hat{\\sigma}_{1}^{1}=\\left[\n\\begin{array}{c|c} % two\n0.4 &\n 0.8 \\\\ \\hline\n0.2 & 0.6 \\\\\n\\end{array}\n\\right],\\\n\\]",
		"\n\\begin{equation}\nA = \\begin{bmatrix} 0.4 & 0.2 \\\\ 0.8 & 0.6 \\end{bmatrix}^{\\top}\n\\end{equation}", "\n0.4 & 0.8\n0.2 & 0.6",
		` \bordermatrix{ & x_2 & x_1 \cr x_1 & 0.8 & 0.4 \cr x_2 & 0.6 & 0.2 \cr}`,
		"\n\\begin{tabular}{l|cc}\n $a$ & $x_{1}$ & $x_{2}$ \\\\ \\hline\n $x_2$ & 0.2 & 0.6 \\\\\n $x_1$ & 0.4 & 0.8\n\\end{tabular}",
		"\n\tx1\tx2\nx1\t0.4\t0.8\nx2\t0.2\t0.6", "\n\tx2\tx1\nx1\t0,8\t0,4\t\nx2\t0,6\t0,2\t\n\t\t", "\nfrom \\ to\tx2\tx1\nx2\t0.6\t0.2\nx1\t0.8\t0.4",
		"\n,x2,x1\nx2,0.6,0.2\nx1,0.8,0.4", "\n\"\";\"x1\";\"x2\"\n\"x2\";0,2;0,6\n\"x1\";0,4;0,8", "\n     x2   x1\nx1  0.8  0.4\nx2  0.6  0.2", "\nx1 x2\n0.4 0.8\n0.2 0.6",
		"\nx1 0,4 0,8\nx2 0,2 0,6", "\n|    | x2 | x1 |\n|----|:--:|----|\n| x1 | 0.8 | 0.4 |\n| x2 | 0.6 | 0.2 |", "\nx₁ x₂\nx₂: 0.2, 0.6\nx₁: 0.4, 0.8",
	},
	"1/0.6+0.6/0.9 0\n[0.1,0.3] tri(0,0.5,1)": {
		" [1/0.6 + 0.6/0.9 0; [0.1, 0.3] tri(0, 0.5, 1)]", ` [["1/0.6 + 0.6/0.9", 0], [(0.1, 0.3), 'tri(0, 0.5, 1)']]`, " {'1/0.6+0.6/0.9', 0; [0.1 0.3], 'tri(0,0.5,1)'}",
		"\n\\frac{1}{0.6} + \\dfrac{0.6}{0.9} & \\frac10 \\\\[0.1, 0.3] & \\text{tri}(0,0.5,1)",
		"\n,x1,x2\nx1,1/0.6 + 0.6/0.9,0\nx2,\"[0.1, 0.3]\",\"tri(0,0.5,1)\"", "\nx2 x1\nx1 0 1/0.6 + 0.6/0.9\nx2 tri(0, 0.5, 1) [0.1, 0.3]",
	},
	"[0.1,0.2] [0.3,0.4]\n[0.5,0.6] [0.7,0.8]": {
		" [[0.1,0.2] [0.3,0.4]; [0.5,0.6] [0.7,0.8]]", "\n[[[0.1 0.2]\n  [0.3 0.4]]\n\n [[0.5 0.6]\n  [0.7 0.8]]]", "\n[[0.1,0.2], [0.3,0.4]]\n[[0.5,0.6], [0.7,0.8]]",
	},
	"1 0\n0 1": {" [[True, False], [False, True]]", "\n[[1. 0.]\n [0. 1.]]", " [1,0;0,1]", "\n[1, 0],\n[0, 1]"},
}

func TestPastedMatrices(t *testing.T) {
	for rows, pastes := range pastedMatrices {
		for _, paste := range pastes {
			wantSame(t, pasted("x1 x2", "matrix a"+paste+"\ninitial x1"), pasted("x1 x2", "initial x1\nmatrix a\n"+rows))
		}
	}
	for _, c := range []struct{ states, paste, rows string }{
		{"0 1", "\n\t1\t0\n0\t0.8\t0.4\n1\t0.6\t0.2", "0.4 0.8\n0.2 0.6"},
		{"0 1", "\n     0    1\n1  0.2  0.6\n0  0.4  0.8", "0.4 0.8\n0.2 0.6"},
		{"0 1", " [0 1; 1 0]", "0 1\n1 0"},
		{`0 "very busy"`, "\n\tvery busy\t0\nvery busy\t0.6\t0.2\n0\t0.8\t0.4", "0.4 0.8\n0.2 0.6"},
		{"0 end", "\n\tend\t0\nend\t0.6\t0.2\n0\t0.8\t0.4", "0.4 0.8\n0.2 0.6"},
		{"0", " [0.5]", "0.5"},
		{"0", " [[[0.2, 0.5]]]", "[0.2,0.5]"},
		{"0 1 2", "\n[0, 1, 0]\n[0, 0, 1]\n[1, 0, 0]", "0 1 0\n0 0 1\n1 0 0"},
	} {
		wantSame(t, pasted(c.states, "initial 0\nmatrix a"+c.paste), pasted(c.states, "initial 0\nmatrix a\n"+c.rows))
	}
}

func TestRefusedMatrices(t *testing.T) {
	for paste, cause := range map[string]string{
		"\n[0.4, 0.8]\n[0.2, 0.6]":                   "7:1: \"[0.4, 0.8]\" could be an interval or a row of two: for a row write `0.4 0.8`",
		" [0.4 0.8 0.2 0.6]":                         "1 rows for 2 states",
		" [[0.4; 0.2], [0.8; 0.6]]":                  "1 rows for 2 states",
		" [0.4 0.8; 0.2]":                            "6:20: the row has 1 cells",
		" [0.4 0.8; 0.2 1.6]":                        "6:24: \"1.6\" is outside",
		" [0.4,,0.8; 0.2 0.6]":                       "the cell is empty",
		" [0.4 0.8; 0.2 0.6":                         "never closed",
		" [0.4 0.8; 0.2 0.6] * 0.5":                  "nothing is computed",
		" eye(2)":                                    "nothing is computed",
		" [1/2 0; 0 1]":                              "not division",
		"\nA =\n1.0e-03 *\n0.4 0.8\n0.2 0.6":         "3 rows",
		` 0.5\begin{bmatrix}1&0\\0&1\end{bmatrix}`:   "beside the LaTeX matrix",
		` \begin{bmatrix}1&0\\0&1\end{bmatrix}^{-1}`: "beside the LaTeX matrix",
		` \begin{bmatrix}1&\ldots\\0&1\end{bmatrix}`: "ldots",
		"\n\tx1\tx3\nx1\t0\t0\nx2\t0\t0":             "7:5: the heading \"x3\" is no state",
		"\n\tp\tq\np\t0\t0\nq\t0\t0":                 "the heading \"p\" is no state",
		"\n\tx1\tx2\nx1\t0\t0\nx1\t0\t0":             "given twice",
		"\n\tx1\tx2\nx1\t\t1\nx2\t0\t0":              "the cell is empty",
		"\n\tx1\tx2\nx1\t0\t1%\nx2\t0\t0":            "percentage",
		"\nx2 x1\n0.4 0.8\n0.2 0.6":                  "give headings to both",
		" [1 0; 0 1]\nedge x1 a x2":                  "0 in the matrix",
	} {
		formattest.WantRefused(t, pasted("x1 x2", "initial x1\nmatrix a"+paste), cause)
	}
	formattest.WantRefused(t, pasted("0 1", "initial 0\nmatrix a\n0 1\n1 0\n0 1"), "a row too many")
	formattest.WantRefused(t, pasted("0 1", "initial 0\nmatrix a\n0 0.4 0.8\n1 0.2 0.6"), "more than 2 cells")
}

var pastedVectors = []struct {
	states, lines string
	pastes        []string
}{
	{"x1 x2", "$ x1 0.9\n$ x2 0.1", []string{
		"[0.9 0.1]", "[0.9, 0.1];", "[0.9; 0.1]", "[0.9 0.1]'", "(0.9, 0.1)^T", "x1 = [0.9 0.1]", "= [.9,.1]", "0.9 0.1", "0.9, 0.1", "0,9\t0,1", "np.array([[0.9], [0.1]])",
		`\begin{bmatrix} 0.9 \\ 0.1 \end{bmatrix}`, `$\hat{x}_{0}=[\frac{1}{0.9}~\frac{1}{0.1}]$,`, `\left[ 0.9 \quad 0.1 \right]`, "0.9 & 0.1", "\n[0.9\n 0.1]", "\nx2\tx1\n0.1\t0.9", "\nx2 0.1\nx1 0.9",
		"0.9/x1 + 0.1/x2", "0,1 / x2 + 0,9 / x1", "{0.9/x1, 0.1/x2}", "[0.1/x2, 0.9/x1]", `x_0 = \frac{0.9}{x_1} + \frac{0.1}{x_{2}}.`, "0.9/x1 +\n  0.1/\"x2\"", "{'x2': 0.1, 'x1': 0.9}",
	}},
	{"x1 x2", "$ x1 1/0.6+0.6/0.9\n$ x2 [0.1,0.2]", []string{
		"[1/0.6 + 0.6/0.9, [0.1, 0.2]]", "1/0.6 + 0.6/0.9 [0.1, 0.2]", "(1/0.6 + 0.6/0.9)/x1 + [0.1, 0.2]/x2", `\frac{\frac{1}{0.6}+\frac{0.6}{0.9}}{x_1} + \frac{[0.1, 0.2]}{x_2}`,
	}},
	{"x1 x2", "$ x1 [0.1,0.2]\n$ x2 [0.3,0.4]", []string{"[[0.1, 0.2], [0.3, 0.4]]", "[0.1, 0.2] [0.3, 0.4]", "[0.1,0.2]/x1 + [0.3,0.4]/x2"}},
	{"x1 x2", "$ x2 0.6", []string{"[0 mid]", "mid/x2", "np.array([0, 0.6])", "0 0.6"}},
	{"0 1", "$ 0", []string{"[1 0]", "[1, 0]", "[1/1 1/0]", "[1/1, 1/0]", "1/0", "1/0 + 0/1"}},
	{"1 2 3", "$ 1 0.9\n$ 3 0.1", []string{"[0.9, 0, 0.1]", "0.9 0 0.1", "0.9/1 + 0.1/3"}},
}

func TestPastedVectors(t *testing.T) {
	for _, c := range pastedVectors {
		for _, paste := range c.pastes {
			wantSame(t, pasted(c.states, "initial "+paste+"\nmarked "+paste),
				pasted(c.states, strings.ReplaceAll(c.lines, "$", "initial")+"\n"+strings.ReplaceAll(c.lines, "$", "marked")))
		}
	}
	for _, c := range []struct{ states, paste, cause string }{
		{"x1 x2", "[0.1, 0.9]", "5:9: \"[0.1, 0.9]\" could be an interval or a vector of two: for the vector write `initial [0.1 0.9]`, and for the interval name its state, as in `initial x1 [0.1, 0.9]`"},
		{"x1 x2", "[1 0 0]", "3 cells for 2 states"},
		{"x1 x2", "[x1, x2]", "list of states"},
		{"x1 x2", "0.9/x1 + 0.1/x3", `5:22: unknown state "x3"`},
		{"x1 x2", "1/0.6 + 0.6/0.9/x1", "goes in brackets"},
		{"x1 x2", "x1/0.9 + x2/0.1", "the other way round"},
		{"x1 x2", "0.9/x1 + 0.1/x1", "given twice"},
		{"x1 x2", "[1 0]\nstates x3", "before the first matrix or vector"},
		{"x1 x2", "[1 0]\ninitial x2", "given twice"},
		{"a b c d", "[1 0; 0 1]", "one row or one column"},
		{"0 1", "{1, 0}", "list of states"},
		{"0 1", "1/1, 1/0", "a vector of degrees or a list of DEGREE/STATE terms"},
		{"1 2", "0 1", "put a vector in brackets"},
	} {
		formattest.WantRefused(t, pasted(c.states, "initial "+c.paste), c.cause)
	}
}

func addPastes(f *testing.F) {
	for _, pastes := range pastedMatrices {
		for _, paste := range pastes {
			f.Add(paste)
		}
	}
	for _, c := range pastedVectors {
		for _, paste := range c.pastes {
			f.Add(" " + paste)
		}
	}
	for _, paste := range languages {
		f.Add(paste)
	}
}

func FuzzPaste(f *testing.F) {
	addPastes(f)
	f.Fuzz(func(t *testing.T, paste string) {
		for _, src := range []string{
			pasted("x1 x2", "initial x1\nmatrix a"+paste), pasted("0", "initial 0\nmatrix a"+paste),
			pasted("x1 x2", "initial"+paste), pasted("0", "initial"+paste), withLanguage(paste),
		} {
			file, err := format.Read("m.bfd", []byte(src), format.Options{})
			if err == nil {
				formattest.CheckRoundTrip(t, file.Model)
			} else if _, ok := errors.AsType[*format.Error](err); !ok || strings.ContainsAny(err.Error(), "\n\r\x01\x1b") {
				t.Fatalf("the error %q is not an Error of one printable line", err)
			}
		}
	})
}

func table(names ...string) *text.Table {
	t := new(text.Table)
	t.Reset()
	for _, name := range names {
		t.Add(name)
	}
	return t
}

// A reader alone, without the statements around it, gives a matrix each of its cells
// once, and keeps every offset inside the source.
func FuzzReader(f *testing.F) {
	addPastes(f)
	f.Fuzz(func(t *testing.T, src string) {
		source := parsed.NewSource([]byte(src), nil)
		r := paste.Reader{
			Source: &source, Block: model.Plant, States: table("x1", "x2"), Events: table("a", "b"), Degrees: table("mid"),
			Quote:        strconv.Quote,
			UseEvent:     func(int32, int) {},
			UnknownEvent: func(name string, at int) *text.Error { return source.Errorf(at, "unknown event %q", name) },
		}
		var b paste.Builder
		at := 0
		for line := range strings.SplitSeq(src, "\n") {
			b.AddLine(line, at)
			at += len(line) + 1
		}
		s := b.Text(len(src))

		var degrees []paste.Text
		if cells, err := r.Matrix(s, len(src), nil); err == nil {
			seen := map[[2]int32]int{}
			for cell := range cells {
				seen[[2]int32{cell.From, cell.To}]++
				degrees = append(degrees, cell.Degree)
			}
			if !maps.Equal(seen, map[[2]int32]int{{0, 0}: 1, {0, 1}: 1, {1, 0}: 1, {1, 1}: 1}) {
				t.Errorf("the matrix has the cells %v", seen)
			}
		}
		if v, err := r.Vector("initial", s); err == nil {
			if len(v.States) != len(v.Degrees) {
				t.Errorf("the vector has %d degrees for %d states", len(v.Degrees), len(v.States))
			}
			degrees = append(degrees, v.Degrees...)
		}
		terms, _ := r.Language(s, !strings.HasPrefix(src, "\n"))
		for _, term := range terms {
			if term.Element.String() != "" {
				degrees = append(degrees, term.Degree)
			}
		}
		for _, cell := range degrees {
			if d, err := r.Degree(cell); err == nil && (d.At < 0 || d.At > len(src)) {
				t.Errorf("%q is said to be at offset %d", cell, d.At)
			}
		}
	})
}

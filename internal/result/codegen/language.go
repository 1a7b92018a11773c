package codegen

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"bfdverify/internal/logic"
)

// A language has the spellings that its template does not.
type language struct {
	template string
	// operators are formats, or for "and" and "or" what stands between the operands. Those that
	// end in a bracket are calls, and $ is the file's name.
	operators map[logic.Op]string
	truths    [2]string
	// member and input are the formats of a place before the step.
	member, input string
	// widen is the format of a left operand where arithmetic needs 64 bits, or "".
	widen string
	// prefixed says that constants start with the file's name.
	prefixed bool
	// inComment breaks up what would end a comment, or start another.
	inComment *strings.Replacer
	quote     func(string) string
}

func operators(own map[logic.Op]string) map[logic.Op]string {
	common := map[logic.Op]string{
		logic.Equal: "%s == %s", logic.NotEqual: "%s != %s",
		logic.Less: "%s < %s", logic.LessOrEqual: "%s <= %s", logic.Greater: "%s > %s", logic.GreaterOrEqual: "%s >= %s",
		logic.Negate: "-%s", logic.Add: "%s + %s", logic.Subtract: "%s - %s", logic.Multiply: "%s * %s",
	}
	for op, format := range own {
		common[op] = format
	}
	return common
}

var cLanguage = &language{
	template: "c.tmpl",
	operators: operators(map[logic.Op]string{
		logic.Not: "!%s", logic.And: " && ", logic.Or: " || ", logic.If: "%s ? %s : %s",
		logic.Div: "%s / %s", logic.Mod: "%s %% %s", logic.Min: "least(%s, %s)", logic.Max: "greatest(%s, %s)",
	}),
	truths: [2]string{"false", "true"},
	member: "now->%s", input: "now->%s", widen: "wide(%s)",
	prefixed:  true,
	inComment: strings.NewReplacer("*/", "* /", "/*", "/ *", "??", "? ?"),
	quote:     quoteC,
}

var python = &language{
	template: "py.tmpl",
	operators: operators(map[logic.Op]string{
		logic.Not: "not %s", logic.And: " and ", logic.Or: " or ", logic.If: "%[2]s if %[1]s else %[3]s",
		logic.Div: "_div(%s, %s)", logic.Mod: "_mod(%s, %s)", logic.Min: "min(%s, %s)", logic.Max: "max(%s, %s)",
	}),
	truths: [2]string{"False", "True"},
	member: "now.%s", input: "now.%s",
	inComment: strings.NewReplacer(),
	quote:     strconv.Quote,
}

// Structured Text need not stop early in AND, OR and SEL, so it divides by functions that allow 0.
var structuredText = &language{
	template: "st.tmpl",
	operators: operators(map[logic.Op]string{
		logic.Equal: "%s = %s", logic.NotEqual: "%s <> %s",
		logic.Not: "NOT %s", logic.And: " AND ", logic.Or: " OR ", logic.If: "SEL(%[1]s, %[3]s, %[2]s)",
		logic.Div: "$_div(%s, %s)", logic.Mod: "$_mod(%s, %s)", logic.Min: "MIN(%s, %s)", logic.Max: "MAX(%s, %s)",
	}),
	truths: [2]string{"FALSE", "TRUE"},
	member: "now.%s", input: "%s",
	prefixed:  true,
	inComment: strings.NewReplacer("*)", "* )", "(*", "( *", "*/", "* /", "/*", "/ *", "{", "[", "}", "]"),
}

func languageOf(path string) *language {
	return map[string]*language{".c": cLanguage, ".py": python, ".st": structuredText}[strings.ToLower(filepath.Ext(path))]
}

// quoteC writes all but plain ASCII in octal, and "?" too, which could start a trigraph.
func quoteC(s string) string {
	var b strings.Builder
	for _, c := range []byte(s) {
		if c < ' ' || c > '~' || c == '"' || c == '\\' || c == '?' {
			fmt.Fprintf(&b, `\%03o`, c)
		} else {
			b.WriteByte(c)
		}
	}
	return `"` + b.String() + `"`
}

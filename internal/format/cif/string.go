package cif

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"

	"bfdverify/internal/logic"
	"bfdverify/internal/support/words"
)

// Strings are constants. They matter where a number or a truth value is made from them.

func (b *builder) string(at position, s string) *value {
	b.charge(at, len(s)/bytesPerPart)
	return &value{form: stringForm, text: s}
}

var escapes = strings.NewReplacer(`\\`, `\`, `\"`, `"`, `\n`, "\n", `\t`, "\t")

func (b *builder) stringLiteral(n *node) *value {
	if utf8.RuneCountInString(n.text) != len(n.text) {
		n.fail("the string has a character outside ASCII, which CIF does not allow")
	}
	return b.string(n.position, escapes.Replace(n.text))
}

// cast evaluates <type>operand.
func (b *builder) cast(s *scope, n *node) *value {
	t, v := b.dataType(s, n.operands[0]), b.evaluate(s, n.operands[1]).data(n.position)
	switch {
	case t.form == stringForm:
		return b.string(n.position, spell(n.position, v))
	case v.form == stringForm:
		v = parseAs(n.position, t, v.text)
	}
	return b.conform(n.position, "the cast", t, v)
}

func parseAs(at position, t *dataType, s string) *value {
	switch {
	case t.form == realForm:
		x, err := strconv.ParseFloat(strings.TrimSpace(s), 64)
		if err == nil {
			return realFrom(at, x)
		}
	case t.form != scalarForm:
	case t.Kind == logic.Integer:
		number, err := strconv.ParseInt(s, 10, 32)
		if err == nil {
			return scalar(logic.Number(int32(number)))
		}
	case t.Kind == logic.Boolean && (s == "true" || s == "false"):
		return scalar(logic.Truth(s == "true"))
	}
	at.undefined("the string %s is not %v", words.Quote(s), t)
	return nil
}

// spell returns a constant as CIF writes it.
func spell(at position, v *value) string {
	switch {
	case v.form == stringForm:
		return v.text
	case v.form == realForm:
		mayDiffer(at, v)
		return spellReal(v.real)
	case v.scalar == nil:
		at.refuse("the text of %v", v)
	case !v.isConstant():
		at.refuse("a string that depends on the state")
	case v.scalar.Type.Kind == logic.Boolean:
		return strconv.FormatBool(v.scalar.Value != 0)
	case v.scalar.Type.Kind == logic.Enumeration:
		return v.scalar.Type.Names[v.scalar.Value]
	}
	return strconv.Itoa(int(v.scalar.Value))
}

// spellReal always gives a decimal point, and an exponent outside 0.001 to 10 million.
func spellReal(x float64) string {
	notation := byte('f')
	if x != 0 && (math.Abs(x) < 1e-3 || math.Abs(x) >= 1e7) {
		notation = 'e'
	}
	digits, exponent, scientific := strings.Cut(strconv.FormatFloat(x, notation, -1, 64), "e")
	if !strings.Contains(digits, ".") {
		digits += ".0"
	}
	if !scientific {
		return digits
	}
	power, _ := strconv.Atoi(exponent)
	return digits + "e" + strconv.Itoa(power)
}

// specifier matches a % with the index, flags, width, precision and conversion after it.
var specifier = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`%(?:([1-9]\d{0,2})\$)?([-+ 0]*)(\d{0,3})(?:\.(\d{1,2}))?(.?)`)
})

// format evaluates fmt.
func (b *builder) format(at position, pattern *value, arguments []*value) *value {
	if pattern.form != stringForm {
		at.fail("%v stands where a string is needed", pattern)
	}
	b.mayPassOver(at, arguments...)
	implicit := 0
	return b.string(at, specifier().ReplaceAllStringFunc(pattern.text, func(whole string) string {
		if whole == "%%" {
			return "%"
		}
		parts := specifier().FindStringSubmatch(whole)
		ordinal, _ := strconv.Atoi(parts[1])
		if ordinal == 0 {
			implicit++
			ordinal = implicit
		}
		if ordinal > len(arguments) {
			at.fail("fmt has no value for %s", words.Quote(whole))
		}
		formatted := formatOne(at, arguments[ordinal-1], parts[2], parts[3], parts[4], parts[5])
		b.charge(at, 1+len(formatted)/bytesPerPart)
		return formatted
	}))
}

func formatOne(at position, v *value, flags, width, precision, conversion string) string {
	verb := "%" + flags + width
	switch conversion {
	case "s", "b":
		return fmt.Sprintf(verb+"s", spell(at, v))
	case "S", "B":
		return fmt.Sprintf(verb+"s", strings.ToUpper(spell(at, v)))
	case "d":
		return fmt.Sprintf(verb+"d", v.integer(at))
	case "x", "X":
		return fmt.Sprintf(verb+conversion, uint32(v.integer(at)))
	case "f":
		// Java rounds the shortest decimal half up, where Go rounds the binary value.
		x := v.asReal(at)
		places, _ := strconv.Atoi(cmp.Or(precision, "6"))
		decimal, _ := new(big.Rat).SetString(spell(at, x))
		rounded, _, _ := big.ParseFloat(decimal.FloatString(places), 10, 2048, big.ToNearestEven)
		return fmt.Sprintf(verb+".*f", places, rounded)
	}
	at.refuse("%s in a specifier of fmt", words.Quote(conversion))
	return ""
}

package fd

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"bfdverify/internal/shape"
)

const (
	maxPlaces      = shape.MaxPlaces
	quotientPlaces = 20
	oneDigits      = ":" // the byte after '9', so that 1 sorts last
)

// A Value is an exact decimal in [0, 1]. The zero Value is 0. Values compare
// with ==.
type Value struct {
	// digits follow the decimal point and do not end in 0, which makes their
	// lexical order the numeric one.
	digits string
}

var unit = Value{oneDigits}

var errRange = errors.New("is outside [0, 1]")

// ParseValue reads a decimal such as 0.6, .6, 6e-1 or 0,6.
func ParseValue(s string) (Value, error) {
	v, err := parseValue(s)
	if err != nil {
		return Value{}, fmt.Errorf("%s %w", quote(s), err)
	}
	return v, nil
}

// quote quotes the start of s for a message.
func quote(s string) string {
	if len(s) > 48 {
		s = strings.ToValidUTF8(s[:48], "") + "…"
	}
	return strconv.Quote(s)
}

var errNumber = errors.New("is not a number")

func parseValue(s string) (Value, error) {
	s = strings.ReplaceAll(strings.ReplaceAll(s, "−", "-"), "–", "-")
	s, negative := strings.CutPrefix(s, "-")
	exponent := 0
	if i := strings.IndexAny(s, "eE"); i >= 0 {
		e, err := strconv.ParseInt(s[i+1:], 10, 20)
		if err != nil {
			return Value{}, errNumber
		}
		s, exponent = s[:i], int(e)
	}
	whole, fraction := s, ""
	if i := strings.IndexAny(s, ".,"); i >= 0 {
		whole, fraction = s[:i], s[i+1:]
	}
	all := whole + fraction
	if all == "" || strings.ContainsFunc(all, func(r rune) bool { return r < '0' || r > '9' }) {
		return Value{}, errNumber
	}
	digits := strings.TrimLeft(all, "0")
	point := len(whole) + exponent - (len(all) - len(digits)) // the value is 0.digits × 10^point
	digits = strings.TrimRight(digits, "0")
	switch {
	case digits == "":
		return Value{}, nil
	case negative:
		return Value{}, errRange
	case point == 1 && digits == "1":
		return unit, nil
	case point > 0:
		return Value{}, errRange
	case len(digits)-point > maxPlaces:
		return Value{}, fmt.Errorf("has more than %d decimal places", maxPlaces)
	}
	return Value{strings.Repeat("0", -point) + digits}, nil
}

// ValueOf returns the shortest decimal that reads back as f.
func ValueOf(f float64) (Value, error) {
	return ParseValue(strconv.FormatFloat(f, 'g', -1, 64))
}

// String returns v in plain decimal notation.
func (v Value) String() string { return string(v.append(make([]byte, 0, 32))) }

func (v Value) append(b []byte) []byte {
	switch v.digits {
	case "":
		return append(b, '0')
	case oneDigits:
		return append(b, '1')
	}
	return append(append(b, "0."...), v.digits...)
}

// Float64 returns the float64 nearest to v.
func (v Value) Float64() float64 {
	f, _ := strconv.ParseFloat(v.String(), 64) // always a valid decimal
	return f
}

// Compare returns -1, 0 or 1 as v is less than, equal to or greater than w.
func (v Value) Compare(w Value) int { return strings.Compare(v.digits, w.digits) }

func (v Value) less(w Value) bool { return v.digits < w.digits }

func minValue(v, w Value) Value { return Value{min(v.digits, w.digits)} }
func maxValue(v, w Value) Value { return Value{max(v.digits, w.digits)} }

// Complement returns 1-v.
func (v Value) Complement() Value {
	switch v.digits {
	case "":
		return unit
	case oneDigits:
		return Value{}
	}
	b := make([]byte, len(v.digits))
	for i := range b {
		b[i] = '9' - v.digits[i] + '0'
	}
	b[len(b)-1]++
	return Value{string(b)}
}

func (v Value) rat() *big.Rat {
	const wordDigits = 18
	if v == unit {
		return big.NewRat(1, 1)
	}
	if len(v.digits) > wordDigits {
		r, _ := new(big.Rat).SetString(v.String()) // always a valid decimal
		return r
	}
	numerator, denominator := int64(0), int64(1)
	for _, digit := range []byte(v.digits) {
		numerator = 10*numerator + int64(digit-'0')
		denominator *= 10
	}
	return shape.Ratio(numerator, denominator)
}

// ratValue returns r, which lies in [0, 1], exactly if it has a decimal form.
func ratValue(r *big.Rat) Value {
	places, exact := r.FloatPrec()
	if !exact {
		places = quotientPlaces
	}
	v, _ := parseValue(r.FloatString(min(places, maxPlaces))) // in range by contract
	return v
}

// round returns the multiple of step, or 1, that is nearest to v. Ties go up.
func (v Value) round(step Value) Value {
	if v == unit || v == (Value{}) {
		return v
	}
	x, s := v.rat(), step.rat()
	q := new(big.Rat).Quo(x, s)
	below := new(big.Rat).SetInt(new(big.Int).Quo(q.Num(), q.Denom()))
	below.Mul(below, s)
	above := new(big.Rat).Add(below, s)
	if one := big.NewRat(1, 1); above.Cmp(one) > 0 {
		above = one
	}
	if x.Add(x, x).Cmp(new(big.Rat).Add(below, above)) < 0 {
		return ratValue(below)
	}
	return ratValue(above)
}

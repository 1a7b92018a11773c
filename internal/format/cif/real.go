package cif

import (
	"math"
	"slices"

	"bfdverify/internal/logic"
)

// Reals are constants of 64 bits, as in ESCET. Their arithmetic and their square root give
// the same bits everywhere. Other functions may differ from Java's in the last digit, so
// their results are approximate, and a decision that hangs on that digit gets a caveat.

// realFrom returns the result of a computation on operands.
func realFrom(at position, x float64, operands ...*value) *value {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		at.undefined("the result is not a finite number")
	}
	if x == 0 {
		x = 0 // CIF has no negative zero
	}
	return &value{form: realForm, real: x, approximate: slices.ContainsFunc(operands, func(v *value) bool { return v.approximate })}
}

// asReal returns a constant number as a real.
func (v *value) asReal(at position) *value {
	switch {
	case v.form == realForm:
		return v
	case !v.isNumber():
		at.fail("%v stands where a number is needed", v.data(at))
	case !v.isConstant():
		at.refuse("a real number that depends on the state (div divides integers)")
	}
	return realFrom(at, float64(v.scalar.Value))
}

// realOperation applies a binary operator to constant numbers, taken as reals.
func realOperation(at position, op string, left, right *value) *value {
	x, y := left.asReal(at).real, right.asReal(at).real
	switch op {
	case "+":
		return realFrom(at, x+y, left, right)
	case "-":
		return realFrom(at, x-y, left, right)
	case "*":
		return realFrom(at, x*y, left, right)
	case "/":
		if y == 0 {
			at.undefined("it divides by zero")
		}
		return realFrom(at, x/y, left, right)
	}
	holds, compares := map[string]bool{"=": x == y, "<": x < y, "<=": x <= y, ">": x > y, ">=": x >= y}[op]
	if !compares {
		at.fail("%q does not apply to a real number", op)
	}
	if nearly(x, y) {
		mayDiffer(at, left, right)
	}
	return scalar(logic.Truth(holds))
}

func nearly(x, y float64) bool { return math.Abs(x-y) <= 1e-12*max(1, math.Abs(x)) }

// mayDiffer is for a result that depends on the last digits of reals.
func mayDiffer(at position, values ...*value) {
	if slices.ContainsFunc(values, func(v *value) bool { return v.approximate }) {
		at.assume("a constant depends on the last digit of a function of real numbers, which ESCET may round the other way")
	}
}

// roundings take a real to an integer.
var roundings = map[string]func(float64) float64{"floor": math.Floor, "ceil": math.Ceil, "round": roundHalfUp, "sign": sign}

func roundHalfUp(x float64) float64 {
	if x-math.Floor(x) >= 0.5 {
		return math.Ceil(x)
	}
	return math.Floor(x)
}

func sign(x float64) float64 {
	if x == 0 {
		return 0
	}
	return math.Copysign(1, x)
}

func round(at position, rounding func(float64) float64, v *value) *value {
	x := v.asReal(at).real
	margin := 1e-12 * max(1, math.Abs(x))
	if rounding(x-margin) != rounding(x+margin) {
		mayDiffer(at, v)
	}
	return integerFrom(at, rounding(x))
}

func integerFrom(at position, whole float64) *value {
	if whole < math.MinInt32 || whole > math.MaxInt32 {
		at.undefined("it passes 32 bits")
	}
	return scalar(logic.Number(int32(whole)))
}

// realFunctions take a real and give one.
var realFunctions = map[string]func(float64) float64{
	"sqrt": math.Sqrt, "cbrt": math.Cbrt, "exp": math.Exp, "ln": math.Log, "log": math.Log10,
	"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "asin": math.Asin, "acos": math.Acos, "atan": math.Atan,
	"sinh": math.Sinh, "cosh": math.Cosh, "tanh": math.Tanh, "asinh": math.Asinh, "acosh": math.Acosh, "atanh": math.Atanh,
}

func realFunction(at position, name string, argument *value) *value {
	x := argument.asReal(at).real
	v := realFrom(at, realFunctions[name](x), argument)
	whole := math.Round(v.real)
	switch {
	case name == "sqrt":
	case name == "log" && x == math.Pow10(int(whole)), name == "cbrt" && x == whole*whole*whole:
		v.real = realFrom(at, whole).real // Java is exact here, while math.Log10(1000) falls short of 3
	case (x == 0 || x == 1) && v.real == whole: // such as cos(0) and ln(1)
	default:
		v.approximate = true
	}
	return v
}

// power is an integer if both operands are, and the exponent is not negative.
func power(at position, base, exponent *value) *value {
	x, y := base.asReal(at).real, exponent.asReal(at).real
	result := math.Pow(x, y)
	if base.scalar != nil && exponent.scalar != nil && y >= 0 {
		return integerFrom(at, result)
	}
	v := realFrom(at, result, base, exponent)
	// Both libraries are exact on whole numbers, while a float holds the result, and on powers of 2.
	exact := y == math.Trunc(y) && (x == 2 || x == math.Trunc(x) && y >= 0 && math.Abs(result) < 1<<53)
	v.approximate = v.approximate || !exact
	return v
}

// scale maps a number from one interval to another.
func scale(at position, arguments []*value) *value {
	x, fromLow, fromHigh, toLow, toHigh := arguments[0], arguments[1], arguments[2], arguments[3], arguments[4]
	fraction := realOperation(at, "/", realOperation(at, "-", x, fromLow), realOperation(at, "-", fromHigh, fromLow))
	return realOperation(at, "+", toLow, realOperation(at, "*", fraction, realOperation(at, "-", toHigh, toLow)))
}

package logic

import (
	"math/rand/v2"
	"testing"
)

func TestBoundsHoldEveryValue(t *testing.T) {
	integer, random := Type{Kind: Integer}, rand.New(rand.NewPCG(1, 2))
	variables := []Variable{{Type: integer, Min: -2, Max: 3}, {Type: integer, Min: 1, Max: 4}, {Type: integer, Min: -3, Max: -1}}
	var expression func(depth int) *Expr
	expression = func(depth int) *Expr {
		var e *Expr
		switch kind := random.IntN(10); {
		case depth == 0 && kind < 7:
			e = ValueOf(random.Int32N(3), integer)
		case depth == 0:
			e = Number([]int32{-1, 2, 1 << 30}[kind-7])
		case kind == 0:
			e, _ = Apply(Negate, expression(depth-1))
		case kind == 1:
			less, _ := Apply(Less, expression(depth-1), expression(0))
			e, _ = Apply(If, less, expression(depth-1), expression(0))
		default:
			e, _ = Apply(Add+Op(random.IntN(int(Max-Add+1))), expression(depth-1), expression(random.IntN(depth)))
		}
		return e
	}
	totals := 0
	for range 3000 {
		e := expression(1 + random.IntN(3))
		b := (&Bounder{Variables: variables}).of(e)
		if !b.total {
			continue
		}
		totals++
		for i := range int32(6 * 4 * 3) {
			v := Evaluator{Values: []int32{i%6 - 2, i/6%4 + 1, i/24 - 3}}
			value, defined := v.Value(e)
			if !defined || int64(value) < b.lo || int64(value) > b.hi {
				t.Fatalf("at %v the value %d (defined: %v) is outside %+v", v.Values, value, defined, b)
			}
		}
	}
	if totals < 1000 {
		t.Errorf("only %d expressions are found to be total", totals)
	}
}

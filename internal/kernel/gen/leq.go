package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// leq emits the test of x ⊑ y, which holds exactly when x ⊔ y = y. The last
// register may overlap the one before, so there is no tail.
func leq(set isa, r rank) {
	name := fmt.Sprintf("leq%d%s", 8*r.size, set.name)
	build.TEXT(name, build.NOSPLIT, "func(x, y *byte, n int) bool")
	build.Pragma("noescape")
	build.Doc(fmt.Sprintf("%s is leqGo for n bytes of uint%d, at least %d.", name, 8*r.size, set.bytes))
	x, y, last := param("x"), param("y"), param("n")
	at := build.GP64()
	build.SUBQ(operand.U8(set.bytes), last)
	build.XORQ(at, at)

	build.Label("loop")
	upper, join := set.register(), set.register()
	build.CMPQ(at, last)
	build.CMOVQHI(last, at)
	set.move(operand.Mem{Base: y, Index: at, Scale: 1}, upper)
	r.max(operand.Mem{Base: x, Index: at, Scale: 1}, upper, join)
	set.compare(join, upper)
	build.JNE(operand.LabelRef("done"))
	build.CMPQ(at, last)
	build.LEAQ(operand.Mem{Base: at, Disp: set.bytes}, at)
	build.JNE(operand.LabelRef("loop"))

	build.Label("done")
	holds := build.GP8()
	build.SETEQ(holds)
	build.Store(holds, build.ReturnIndex(0))
	build.VZEROUPPER()
	build.RET()
}

// compareByTest sets the zero flag if two AVX2 registers are equal. It changes a.
func compareByTest(a, b reg.VecVirtual) {
	build.VPXOR(a, b, a)
	build.VPTEST(a, a)
}

// compareByMask sets the zero flag if two AVX-512 registers are equal.
func compareByMask(a, b reg.VecVirtual) {
	const notEqual = 4
	differing := build.K()
	build.VPCMPD(operand.U8(notEqual), a, b, differing)
	build.KORTESTW(differing, differing)
}

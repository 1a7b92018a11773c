package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// raise emits dst ⊔= a ⊓ b. Doing that twice changes nothing more, so the last register may
// overlap the one before. The rows are too short to gain from AVX-512.
func raise(set isa, r rank) {
	build.TEXT("raiseAVX2", build.NOSPLIT, "func(dst, a, b *byte, n int) bool")
	build.Pragma("noescape")
	build.Doc("raiseAVX2 is raiseGo for n bytes, at least 32.")
	dst, a, b, last := param("dst"), param("a"), param("b"), param("n")
	at, changes := build.GP64(), set.register()
	build.SUBQ(operand.U8(set.bytes), last)
	build.XORQ(at, at)
	build.VPXOR(changes, changes, changes)

	build.Label("loop")
	was, raised := set.register(), set.register()
	build.CMPQ(at, last)
	build.CMOVQHI(last, at)
	set.move(operand.Mem{Base: a, Index: at, Scale: 1}, raised)
	r.min(operand.Mem{Base: b, Index: at, Scale: 1}, raised, raised)
	set.move(operand.Mem{Base: dst, Index: at, Scale: 1}, was)
	r.max(was, raised, raised)
	set.move(raised, operand.Mem{Base: dst, Index: at, Scale: 1})
	build.VPXOR(raised, was, was)
	build.VPOR(was, changes, changes)
	build.CMPQ(at, last)
	build.LEAQ(operand.Mem{Base: at, Disp: set.bytes}, at)
	build.JNE(operand.LabelRef("loop"))

	changed := build.GP8()
	build.VPTEST(changes, changes)
	build.SETNE(changed)
	build.Store(changed, build.ReturnIndex(0))
	build.VZEROUPPER()
	build.RET()
}

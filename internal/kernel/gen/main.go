// Gen writes the AVX2 and AVX-512 kernels of package kernel. Run it with
// go generate in that package.
package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout's constants, as in package kernel.
const (
	group       = 4
	wideBytes   = 64
	narrowBytes = 16
)

// rank has the instructions that depend on the width of a rank.
type rank struct {
	size     int // in bytes
	min, max func(...operand.Op)
}

// isa has what differs between AVX2 and AVX-512.
type isa struct {
	name      string
	bytes     int // in a register
	register  func() reg.VecVirtual
	move      func(...operand.Op)
	repeat128 func(src, dst operand.Op)
	// compare sets the zero flag if a and b are equal. It may change a.
	compare func(a, b reg.VecVirtual)
	// storePart stores the first n bytes of regs, which hold more than n. It may change regs.
	storePart func(dst operand.Mem, n reg.Register, regs []reg.VecVirtual)
}

func main() {
	build.ConstraintExpr("amd64,!purego")
	ranks := []rank{
		{1, build.VPMINUB, build.VPMAXUB},
		{2, build.VPMINUW, build.VPMAXUW},
		{4, build.VPMINUD, build.VPMAXUD},
	}
	avx2 := isa{
		name: "AVX2", bytes: 32, register: build.YMM, storePart: storePieces, compare: compareByTest,
		move:      func(ops ...operand.Op) { build.VMOVDQU(ops[0], ops[1]) },
		repeat128: build.VBROADCASTI128,
	}
	avx512 := isa{
		name: "AVX512", bytes: 64, register: build.ZMM, storePart: storeMasked, compare: compareByMask,
		move:      build.VMOVDQU64,
		repeat128: func(src, dst operand.Op) { build.VBROADCASTI32X4(src, dst) },
	}
	for _, set := range []isa{avx2, avx512} {
		for _, r := range ranks {
			(&kernel{isa: set, rank: r}).apply()
			leq(set, r)
		}
		bare(set)
	}
	raise(avx2, ranks[2])
	build.Generate()
}

// registers returns n new vector registers.
func (set isa) registers(n int) []reg.VecVirtual {
	regs := make([]reg.VecVirtual, n)
	for i := range regs {
		regs[i] = set.register()
	}
	return regs
}

// bare emits the benchmark's yardstick: one load, min and max for each register
// of data, on enough accumulators to hide their latency, and nothing else.
func bare(set isa) {
	build.TEXT("bare"+set.name, build.NOSPLIT, "func(m *byte, n int)")
	build.Pragma("noescape")
	build.Doc(fmt.Sprintf("bare%s runs min and max over n bytes, a multiple of 512, for benchmarks.", set.name))
	m, end := param("m"), param("n")
	build.ADDQ(m, end)
	x, term, sums := set.register(), set.register(), set.registers(8)
	for _, r := range append(sums, x) {
		set.move(operand.Mem{Base: m}, r)
	}
	build.Label("loop")
	for i, sum := range sums {
		build.VPMINUB(operand.Mem{Base: m, Disp: i * set.bytes}, x, term)
		build.VPMAXUB(term, sum, sum)
	}
	build.ADDQ(operand.U32(len(sums)*set.bytes), m)
	build.CMPQ(m, end)
	build.JB(operand.LabelRef("loop"))
	build.VZEROUPPER()
	build.RET()
}

// param loads a parameter into a new register.
func param(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

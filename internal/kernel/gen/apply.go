package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// kernel emits one vector-matrix composition.
type kernel struct {
	isa
	rank

	dst, x, m reg.Register // the panel's output, the lane's input, the next group
	last      reg.Register // the last four elements of the lane's input
	left      reg.Register // bytes of the lane's output still to compute
}

func (k *kernel) apply() {
	name := fmt.Sprintf("apply%d%s", 8*k.size, k.name)
	build.TEXT(name, build.NOSPLIT, "func(dst, x, m *byte, lanes, xBytes, dstBytes int)")
	build.Pragma("noescape")
	build.Doc(fmt.Sprintf("%s is applyGo for uint%d. The byte counts are those of one lane.", name, 8*k.size))
	k.dst, k.x, k.m, k.last = param("dst"), param("x"), param("m"), build.GP64()
	lanes, xBytes := param("lanes"), param("xBytes")
	var turns [group]reg.VecVirtual
	for d := 1; d < group; d++ {
		turns[d] = k.register()
		k.repeat128(k.rotation(d), turns[d])
	}

	build.Label("lane")
	build.LEAQ(operand.Mem{Base: k.x, Index: xBytes, Scale: 1, Disp: -group * k.size}, k.last)
	k.left = param("dstBytes")

	build.Label("panel")
	build.CMPQ(k.left, operand.U8(narrowBytes))
	build.JBE(operand.LabelRef("narrow"))
	out := k.widePanel(turns)
	build.CMPQ(k.left, operand.U8(wideBytes))
	build.JB(operand.LabelRef("part"))
	for i, r := range out {
		k.move(r, operand.Mem{Base: k.dst, Disp: i * k.bytes})
	}
	build.ADDQ(operand.U8(wideBytes), k.dst)
	build.SUBQ(operand.U8(wideBytes), k.left)
	build.JNZ(operand.LabelRef("panel"))

	build.Label("next_lane")
	build.ADDQ(xBytes, k.x)
	build.DECQ(lanes)
	build.JNZ(operand.LabelRef("lane"))
	build.VZEROUPPER()
	build.RET()

	build.Label("narrow")
	k.narrowPanel(out[0])
	build.Label("part")
	k.storePart(operand.Mem{Base: k.dst}, k.left, out)
	build.ADDQ(k.left, k.dst)
	build.JMP(operand.LabelRef("next_lane"))
}

// widePanel returns registers with the 64 bytes that the next panel gives.
func (k *kernel) widePanel(turns [group]reg.VecVirtual) []reg.VecVirtual {
	build.Comment("Sum each diagonal of a wide panel.")
	sums, n := k.sumGroups("wide", wideBytes), wideBytes/k.bytes
	build.Comment("Rotate the diagonals into column order, and join them.")
	for i := n; i < len(sums); i++ {
		build.VPSHUFB(turns[i/n], sums[i], sums[i])
	}
	return k.fold(sums, n)
}

// narrowPanel leaves the 16 bytes that the next panel gives at the start of out.
func (k *kernel) narrowPanel(out reg.VecVirtual) {
	build.Comment("In a narrow panel each diagonal is 128 bits of a register.")
	sums := k.sumGroups("narrow", narrowBytes)
	for i, sum := range sums {
		build.VPSHUFB(k.rotation(i*k.bytes/narrowBytes), sum, sum)
	}
	sum, high := k.fold(sums, 1)[0], k.register()
	if k.bytes == 64 {
		build.VEXTRACTI64X4(operand.U8(1), sum, high.AsY())
		k.max(high.AsY(), sum.AsY(), sum.AsY())
		build.VEXTRACTI32X4(operand.U8(1), sum.AsY(), high.AsX())
	} else {
		build.VEXTRACTI128(operand.U8(1), sum, high.AsX())
	}
	k.max(high.AsX(), sum.AsX(), out.AsX())
}

// sumGroups returns registers with the join, over all groups of a panel, of
// the group's meet with its four elements of x.
func (k *kernel) sumGroups(label string, width int) []reg.VecVirtual {
	sums, in := k.registers(group*width/k.bytes), build.GP64()
	step := func(from reg.Register, first bool) {
		x := k.repeatGroup(operand.Mem{Base: from})
		for i, sum := range sums {
			entries := operand.Mem{Base: k.m, Disp: i * k.bytes}
			if first {
				k.min(entries, x, sum)
				continue
			}
			term := k.register()
			k.min(entries, x, term)
			k.max(term, sum, sum)
		}
		build.ADDQ(operand.U32(group*width), k.m)
	}
	step(k.x, true)
	build.CMPQ(k.x, k.last)
	build.JE(operand.LabelRef(label + "_done"))
	build.LEAQ(operand.Mem{Base: k.x, Disp: group * k.size}, in)
	build.CMPQ(in, k.last)
	build.JAE(operand.LabelRef(label + "_last"))

	build.Label(label + "_loop")
	step(in, false)
	build.ADDQ(operand.U8(group*k.size), in)
	build.CMPQ(in, k.last)
	build.JB(operand.LabelRef(label + "_loop"))

	build.Label(label + "_last")
	step(k.last, false)
	build.Label(label + "_done")
	return sums
}

// repeatGroup returns a register filled with copies of the four ranks at src.
func (k *kernel) repeatGroup(src operand.Mem) reg.VecVirtual {
	x := k.register()
	switch group * k.size {
	case 4:
		build.VPBROADCASTD(src, x)
	case 8:
		build.VPBROADCASTQ(src, x)
	default:
		k.repeat128(src, x)
	}
	return x
}

// fold joins the second half of regs into the first until n registers remain.
func (k *kernel) fold(regs []reg.VecVirtual, n int) []reg.VecVirtual {
	for len(regs) > n {
		half := len(regs) / 2
		for i, r := range regs[:half] {
			k.max(regs[half+i], r, r)
		}
		regs = regs[:half]
	}
	return regs
}

// rotation addresses the byte shuffle for a diagonal in package kernel's table.
func (k *kernel) rotation(diagonal int) operand.Mem {
	return operand.NewDataAddr(operand.Symbol{Name: "·rotations"}, (k.size/2*group+diagonal)*narrowBytes)
}

func storeMasked(dst operand.Mem, n reg.Register, regs []reg.VecVirtual) {
	bits, mask := build.GP64(), build.K()
	build.MOVQ(operand.I32(-1), bits)
	build.BZHIQ(n, bits, bits)
	build.KMOVQ(bits, mask)
	build.VMOVDQU8(regs[0], mask, dst)
}

// storePieces stores a piece for each bit of n, as AVX2 has no byte masks.
func storePieces(dst operand.Mem, n reg.Register, regs []reg.VecVirtual) {
	at, v := operand.Mem{Base: build.GP64()}, regs[0]
	build.LEAQ(dst, at.Base)
	for size := 32; size > 0; size /= 2 {
		skip := fmt.Sprintf("no_%d", size)
		build.TESTQ(operand.U32(size), n)
		build.JZ(operand.LabelRef(skip))
		switch size {
		case 32:
			build.VMOVDQU(v, at)
			build.VMOVDQA(regs[1], v)
		case 16:
			build.VMOVDQU(v.AsX(), at)
			build.VEXTRACTI128(operand.U8(1), v, v.AsX())
		case 8:
			build.VMOVQ(v.AsX(), at)
		case 4:
			build.VMOVD(v.AsX(), at)
		case 2:
			build.VPEXTRW(operand.U8(0), v.AsX(), at)
		case 1:
			build.VPEXTRB(operand.U8(0), v.AsX(), at)
		}
		if size > 1 {
			if size < 16 {
				build.VPSRLDQ(operand.U8(size), v.AsX(), v.AsX())
			}
			build.ADDQ(operand.U8(size), at.Base)
		}
		build.Label(skip)
	}
}

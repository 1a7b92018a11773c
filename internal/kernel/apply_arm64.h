// The body of a NEON kernel. apply_arm64.s includes it once for each rank width.
//
// R0 dst, R1 the lane's x, R2 the next group of the matrix, R3 lanes left,
// R4 xBytes, R5 dstBytes, R6 the last four ranks of the lane's x, R7 bytes of
// the lane's dst left, R8 the next four ranks of x, R9 scratch.
// V0-V15 sums, V16-V19 entries, V20 x, V24-V27 the rotations.

	MOVD $·rotations+TABLE(SB), R9
	VLD1 (R9), [V24.B16, V25.B16, V26.B16, V27.B16]

lane:
	ADD  R4, R1, R6
	SUB  $GROUP_BYTES, R6
	MOVD R5, R7

panel:
	MOVD R1, R8
	ZERO(V0, V1, V2, V3)
	CMP  $16, R7
	BLS  narrow
	ZERO(V4, V5, V6, V7)
	ZERO(V8, V9, V10, V11)
	ZERO(V12, V13, V14, V15)

wide:
	NEXT_X
	SUM(V0, V1, V2, V3)
	SUM(V4, V5, V6, V7)
	SUM(V8, V9, V10, V11)
	SUM(V12, V13, V14, V15)
	BLO wide

	FOLD(V0, V4, V8, V12)
	FOLD(V1, V5, V9, V13)
	FOLD(V2, V6, V10, V14)
	FOLD(V3, V7, V11, V15)
	CMP    $64, R7
	BLO    part
	VST1.P [V0.B16, V1.B16, V2.B16, V3.B16], 64(R0)
	SUBS   $64, R7
	BNE    panel
	B      next_lane

narrow:
	NEXT_X
	SUM(V0, V1, V2, V3)
	BLO narrow
	FOLD(V0, V1, V2, V3)

part:
	// Store a piece for each bit of R7.
	TBZ    $5, R7, no_32
	VST1.P [V0.B16, V1.B16], 32(R0)
	VMOV   V2.B16, V0.B16
	VMOV   V3.B16, V1.B16

no_32:
	TBZ    $4, R7, no_16
	VST1.P [V0.B16], 16(R0)
	VMOV   V1.B16, V0.B16

no_16:
	VMOV   V0.D[0], R9
	TBZ    $3, R7, no_8
	MOVD.P R9, 8(R0)
	VMOV   V0.D[1], R9

no_8:
	TBZ    $2, R7, no_4
	MOVW.P R9, 4(R0)
	LSR    $32, R9

no_4:
	TBZ    $1, R7, no_2
	MOVH.P R9, 2(R0)
	LSR    $16, R9

no_2:
	TBZ    $0, R7, next_lane
	MOVB.P R9, 1(R0)

next_lane:
	ADD  R4, R1
	SUBS $1, R3
	BNE  lane
	RET

#undef RANKS
#undef GROUP_BYTES
#undef TABLE
#undef REPEAT

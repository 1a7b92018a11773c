//go:build !purego

#include "textflag.h"

#define ZERO(a, b, c, d) \
	VMOVI $0, a.B16; \
	VMOVI $0, b.B16; \
	VMOVI $0, c.B16; \
	VMOVI $0, d.B16

// NEXT_X fills V20 with the next group's ranks of x, and leaves the flags at LO
// unless that group is the last.
#define NEXT_X \
	CMP  R6, R8; \
	CSEL LO, R8, R6, R9; \
	REPEAT; \
	ADD  $GROUP_BYTES, R8

// SUM joins into a to d the meet of x and the next 64 bytes of the matrix.
#define SUM(a, b, c, d) \
	VLD1.P 64(R2), [V16.B16, V17.B16, V18.B16, V19.B16]; \
	VUMIN  V20.RANKS, V16.RANKS, V16.RANKS; \
	VUMIN  V20.RANKS, V17.RANKS, V17.RANKS; \
	VUMIN  V20.RANKS, V18.RANKS, V18.RANKS; \
	VUMIN  V20.RANKS, V19.RANKS, V19.RANKS; \
	VUMAX  V16.RANKS, a.RANKS, a.RANKS; \
	VUMAX  V17.RANKS, b.RANKS, b.RANKS; \
	VUMAX  V18.RANKS, c.RANKS, c.RANKS; \
	VUMAX  V19.RANKS, d.RANKS, d.RANKS

// FOLD rotates the sums of the four diagonals into column order, and joins them in a.
#define FOLD(a, b, c, d) \
	VTBL  V25.B16, [b.B16], b.B16; \
	VTBL  V26.B16, [c.B16], c.B16; \
	VTBL  V27.B16, [d.B16], d.B16; \
	VUMAX b.RANKS, a.RANKS, a.RANKS; \
	VUMAX d.RANKS, c.RANKS, c.RANKS; \
	VUMAX c.RANKS, a.RANKS, a.RANKS

#define ARGUMENTS \
	MOVD dst+0(FP), R0; \
	MOVD x+8(FP), R1; \
	MOVD m+16(FP), R2; \
	MOVD lanes+24(FP), R3; \
	MOVD xBytes+32(FP), R4; \
	MOVD dstBytes+40(FP), R5

// func apply8NEON(dst, x, m *byte, lanes, xBytes, dstBytes int)
TEXT ·apply8NEON(SB), NOSPLIT, $0-48
	ARGUMENTS

#define RANKS B16
#define GROUP_BYTES 4
#define TABLE 0
#define REPEAT VLD1R (R9), [V20.S4]
#include "apply_arm64.h"

// func apply16NEON(dst, x, m *byte, lanes, xBytes, dstBytes int)
TEXT ·apply16NEON(SB), NOSPLIT, $0-48
	ARGUMENTS

#define RANKS H8
#define GROUP_BYTES 8
#define TABLE 64
#define REPEAT VLD1R (R9), [V20.D2]
#include "apply_arm64.h"

// func apply32NEON(dst, x, m *byte, lanes, xBytes, dstBytes int)
TEXT ·apply32NEON(SB), NOSPLIT, $0-48
	ARGUMENTS

#define RANKS S4
#define GROUP_BYTES 16
#define TABLE 128
#define REPEAT VLD1 (R9), [V20.S4]
#include "apply_arm64.h"

#define RANKS B16

// func bareNEON(m *byte, n int)
TEXT ·bareNEON(SB), NOSPLIT, $0-16
	MOVD m+0(FP), R2
	MOVD n+8(FP), R3

loop:
	SUM(V0, V1, V2, V3)
	SUM(V4, V5, V6, V7)
	SUM(V8, V9, V10, V11)
	SUM(V12, V13, V14, V15)
	SUBS $256, R3
	BNE  loop
	RET

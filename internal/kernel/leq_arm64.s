//go:build !purego

#include "textflag.h"

// LEQ tests x ⊑ y, which holds exactly when x ⊔ y = y, 32 bytes at a time. The
// last block may overlap the one before, so there is no tail. It leaves the
// answer in R3.
#define LEQ(RANKS) \
	SUB   $32, R2; \
	MOVD  $0, R4; \
loop: \
	CMP   R2, R4; \
	CSEL  HI, R2, R4, R4; \
	ADD   R4, R0, R5; \
	ADD   R4, R1, R6; \
	VLD1  (R5), [V0.B16, V1.B16]; \
	VLD1  (R6), [V2.B16, V3.B16]; \
	VUMAX V2.RANKS, V0.RANKS, V0.RANKS; \
	VUMAX V3.RANKS, V1.RANKS, V1.RANKS; \
	VEOR  V2.B16, V0.B16, V0.B16; \
	VEOR  V3.B16, V1.B16, V1.B16; \
	VORR  V1.B16, V0.B16, V0.B16; \
	VMOV  V0.D[0], R5; \
	VMOV  V0.D[1], R6; \
	ORR   R5, R6; \
	CMP   $0, R6; \
	BNE   done; \
	CMP   R2, R4; \
	ADD   $32, R4; \
	BNE   loop; \
done: \
	CSET  EQ, R3

#define ARGUMENTS \
	MOVD x+0(FP), R0; \
	MOVD y+8(FP), R1; \
	MOVD n+16(FP), R2

// func leq8NEON(x, y *byte, n int) bool
TEXT ·leq8NEON(SB), NOSPLIT, $0-25
	ARGUMENTS
	LEQ(B16)
	MOVB R3, ret+24(FP)
	RET

// func leq16NEON(x, y *byte, n int) bool
TEXT ·leq16NEON(SB), NOSPLIT, $0-25
	ARGUMENTS
	LEQ(H8)
	MOVB R3, ret+24(FP)
	RET

// func leq32NEON(x, y *byte, n int) bool
TEXT ·leq32NEON(SB), NOSPLIT, $0-25
	ARGUMENTS
	LEQ(S4)
	MOVB R3, ret+24(FP)
	RET

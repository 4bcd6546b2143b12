//go:build !purego

#include "textflag.h"

TEXT ·sumRowsVector(SB), NOSPLIT, $0-48
	MOVQ   words_base+0(FP), DI
	MOVQ   words_len+8(FP), CX
	MOVQ   rows_base+24(FP), R8
	MOVQ   rows_len+32(FP), R9
	LEAQ   (R8)(R9*8), R9 // the end of rows
	XORQ   DX, DX         // bytes done
	MOVL   $0xff, R10
	MOVL   $8, R11

lanes:
	MOVQ    CX, AX
	CMPQ    AX, R11
	CMOVQGT R11, AX
	BZHIL   AX, R10, AX
	KMOVW   AX, K1
	VPXORQ  Z16, Z16, Z16
	MOVQ    R8, BX

row:
	MOVQ   (BX), SI
	VPADDQ (SI)(DX*1), Z16, K1, Z16
	ADDQ   $8, BX
	CMPQ   BX, R9
	JB     row

	VMOVDQU64 Z16, K1, (DI)(DX*1)
	ADDQ      $64, DX
	SUBQ      $8, CX
	JG        lanes
	RET

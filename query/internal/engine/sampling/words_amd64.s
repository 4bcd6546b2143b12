//go:build !purego

#include "textflag.h"

// The AVX2 twins of the loops in words.go.

// func moveBitsVectors(dst, src []uint64, from, to uint, mask uint64)
TEXT ·moveBitsVectors(SB), NOSPLIT, $0-72
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         src_base+24(FP), SI
	VPBROADCASTQ from+48(FP), Y8
	VPBROADCASTQ to+56(FP), Y9
	VPBROADCASTQ mask+64(FP), Y10
	XORQ         BX, BX
	JMP          test

four:
	VMOVDQU (SI)(BX*8), Y0
	VPSRLVQ Y8, Y0, Y0
	VPAND   Y10, Y0, Y0
	VPSLLVQ Y9, Y0, Y0
	VPOR    (DI)(BX*8), Y0, Y0
	VMOVDQU Y0, (DI)(BX*8)
	ADDQ    $4, BX

test:
	CMPQ BX, CX
	JLT  four
	VZEROUPPER
	RET

// func exchangeBytesVectors(low, high, levels []uint64, bit uint)
TEXT ·exchangeBytesVectors(SB), NOSPLIT, $0-80
	MOVQ         low_base+0(FP), DI
	MOVQ         low_len+8(FP), CX
	MOVQ         high_base+24(FP), SI
	MOVQ         levels_base+48(FP), DX
	MOVQ         $63, AX
	SUBQ         bit+72(FP), AX
	VMOVQ        AX, X8
	VPBROADCASTQ X8, Y8
	XORQ         BX, BX
	JMP          test

four:
	VMOVDQU   (DX)(BX*8), Y2
	VPSLLVQ   Y8, Y2, Y2     // the level's bit is now the sign
	VMOVDQU   (DI)(BX*8), Y0
	VMOVDQU   (SI)(BX*8), Y1
	VPMINUB   Y0, Y1, Y3
	VPMAXUB   Y0, Y1, Y4
	VBLENDVPD Y2, Y3, Y0, Y0
	VBLENDVPD Y2, Y4, Y1, Y1
	VMOVDQU   Y0, (DI)(BX*8)
	VMOVDQU   Y1, (SI)(BX*8)
	ADDQ      $4, BX

test:
	CMPQ BX, CX
	JLT  four
	VZEROUPPER
	RET

// func narrowVectors(columns, marks, rows []uint64, bit uint, flip uint64)
TEXT ·narrowVectors(SB), NOSPLIT, $0-88
	MOVQ         columns_base+0(FP), DI
	MOVQ         columns_len+8(FP), CX
	MOVQ         marks_base+24(FP), DX
	MOVQ         rows_base+48(FP), SI
	VPBROADCASTQ bit+72(FP), Y8
	VPBROADCASTQ flip+80(FP), Y9
	VPXOR        Y10, Y10, Y10
	XORQ         BX, BX
	JMP          test

four:
	VPXOR    (SI)(BX*8), Y9, Y0
	VPSRLVQ  Y8, Y0, Y0
	VMOVDQU  (DX)(BX*8), Y1
	VPANDN   Y1, Y0, Y0         // the zeros
	VPCMPEQQ Y10, Y0, Y2        // -1 where there is none
	VPAND    Y2, Y1, Y1
	VPOR     Y0, Y1, Y1
	VMOVDQU  Y1, (DX)(BX*8)
	VMOVDQU  (DI)(BX*8), Y3
	VPADDQ   Y3, Y3, Y3
	VPSUBQ   Y2, Y3, Y3
	VMOVDQU  Y3, (DI)(BX*8)
	ADDQ     $4, BX

test:
	CMPQ BX, CX
	JLT  four
	VZEROUPPER
	RET

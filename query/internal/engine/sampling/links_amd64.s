//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// func readMatrixVectors(r *matrixRead)
// The AVX2 twin of matrixRead.run. It takes eight maps at a time, and so may
// pass the count, but not the end of a batch.
TEXT ·readMatrixVectors(SB), NOSPLIT, $0-8
	MOVQ         r+0(FP), AX
	MOVQ         matrixRead_us(AX), SI
	MOVQ         matrixRead_vs(AX), DI
	MOVQ         matrixRead_broken(AX), R8
	MOVQ         matrixRead_words(AX), R9
	MOVQ         matrixRead_matrix(AX), R10
	MOVQ         matrixRead_count(AX), CX
	VPBROADCASTD matrixRead_rowBits(AX), Y8
	VPBROADCASTD matrixRead_mask(AX), Y9
	VMOVD        matrixRead_cellShift(AX), X10
	VMOVD        matrixRead_shift(AX), X11
	VPCMPEQD     Y12, Y12, Y12
	VPSRLD       $27, Y12, Y13 // 31
	XORQ         BX, BX

eight:
	VMOVDQU  (SI)(BX*4), Y0
	VMOVDQU  (DI)(BX*4), Y1
	VPCMPEQD Y0, Y1, Y2
	VPOR     (R8)(BX*4), Y2, Y2
	VMOVDQU  Y2, (R8)(BX*4)

	// Y0 is the place of each cell, in bits, and Y3 its code.
	VPMULLD    Y8, Y0, Y0
	VPSLLD     X10, Y1, Y1
	VPADDD     Y1, Y0, Y0
	VPSRLD     $5, Y0, Y1
	VMOVDQA    Y12, Y2
	VPXOR      Y3, Y3, Y3
	VPGATHERDD Y2, (R10)(Y1*4), Y3
	VPAND      Y13, Y0, Y0
	VPSRLVD    Y0, Y3, Y3
	VPAND      Y9, Y3, Y3

	VEXTRACTI128 $1, Y3, X4
	VPMOVZXDQ    X3, Y3
	VPMOVZXDQ    X4, Y4
	VPSLLQ       X11, Y3, Y3
	VPSLLQ       X11, Y4, Y4
	VPOR         (R9)(BX*8), Y3, Y3
	VPOR         32(R9)(BX*8), Y4, Y4
	VMOVDQU      Y3, (R9)(BX*8)
	VMOVDQU      Y4, 32(R9)(BX*8)

	ADDQ $8, BX
	CMPQ BX, CX
	JLT  eight
	VZEROUPPER
	RET

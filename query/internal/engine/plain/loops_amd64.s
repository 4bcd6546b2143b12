//go:build !purego

// AVX-512 twins of the loops in loops.go, which says what they do.

#include "go_asm.h"
#include "textflag.h"

// EIGHT applies a macro to each eighth of 64 words: its byte in a mask, its
// offset in memory, and two registers of its own.
#define EIGHT(do) \
	do(0, 0, Z16, Z24); \
	do(1, 64, Z17, Z25); \
	do(2, 128, Z18, Z26); \
	do(3, 192, Z19, Z27); \
	do(4, 256, Z20, Z28); \
	do(5, 320, Z21, Z29); \
	do(6, 384, Z22, Z30); \
	do(7, 448, Z23, Z31)

#define ZERO_SUM(byte, offset, sum, row) VPXORQ sum, sum, sum
#define LOAD_ROW(byte, offset, sum, row) VMOVDQU64 offset(BX), row
#define ADD_SUM(byte, offset, sum, row) VPADDQ offset(DI), sum, sum; VMOVDQU64 sum, offset(DI)

// func concatenateVectors(dst, src []uint32, spans []span)
TEXT ·concatenateVectors(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ src_base+24(FP), SI
	MOVQ spans_base+48(FP), BX
	MOVQ spans_len+56(FP), CX
	MOVQ $-1, R8
	MOVQ $64, R9
	JMP  more

span:
	MOVL span_first(BX), AX
	MOVL span_size(BX), DX
	LEAQ (SI)(AX*4), AX

	// Copy up to 64 entries. The mask keeps the loads within the span.
piece:
	MOVQ        DX, R10
	CMPQ        DX, R9
	CMOVQHI     R9, R10
	BZHIQ       R10, R8, R11
	KMOVQ       R11, K1
	KSHIFTRQ    $16, K1, K2
	KSHIFTRQ    $32, K1, K3
	KSHIFTRQ    $48, K1, K4
	VMOVDQU32.Z (AX), K1, Z16
	VMOVDQU32.Z 64(AX), K2, Z17
	VMOVDQU32.Z 128(AX), K3, Z18
	VMOVDQU32.Z 192(AX), K4, Z19
	VMOVDQU32   Z16, (DI)
	VMOVDQU32   Z17, 64(DI)
	VMOVDQU32   Z18, 128(DI)
	VMOVDQU32   Z19, 192(DI)
	LEAQ        (DI)(R10*4), DI
	ADDQ        $256, AX
	SUBQ        R10, DX
	JNZ         piece
	ADDQ        $span__size, BX

more:
	DECQ CX
	JGE  span
	RET

// func drainVectors(sums []uint64, counts []uint32)
TEXT ·drainVectors(SB), NOSPLIT, $0-48
	MOVQ       sums_base+0(FP), DI
	MOVQ       counts_base+24(FP), SI
	MOVQ       counts_len+32(FP), CX
	VPXORQ     Z16, Z16, Z16
	VPTERNLOGQ $0xff, Z17, Z17, Z17 // -1
	JMP        more

sixteen:
	VPMOVZXDQ (SI), Z18
	VPMOVZXDQ 32(SI), Z19
	VMOVDQU32 Z16, (SI)
	VPADDQ    Z17, Z18, Z20
	VPADDQ    Z17, Z19, Z21
	VPMULUDQ  Z20, Z18, Z18
	VPMULUDQ  Z21, Z19, Z19
	VPADDQ    (DI), Z18, Z18
	VPADDQ    64(DI), Z19, Z19
	VMOVDQU64 Z18, (DI)
	VMOVDQU64 Z19, 64(DI)
	ADDQ      $64, SI
	ADDQ      $128, DI

more:
	SUBQ $16, CX
	JGE  sixteen
	RET

#define SPREAD(byte, offset, sum, row) KMOVB byte(SI), K1; VPADDQ Z24, sum, K1, sum

// func spreadVectors(sums *[64]uint64, masks, weights []uint64)
TEXT ·spreadVectors(SB), NOSPLIT, $0-56
	MOVQ sums+0(FP), DI
	MOVQ masks_base+8(FP), SI
	MOVQ masks_len+16(FP), CX
	MOVQ weights_base+32(FP), BX
	EIGHT(ZERO_SUM)
	JMP  more

mask:
	VPBROADCASTQ (BX), Z24
	EIGHT(SPREAD)
	ADDQ         $8, SI
	ADDQ         $8, BX

more:
	DECQ CX
	JGE  mask
	EIGHT(ADD_SUM)
	RET

#define OVERLAP(byte, offset, sum, row) \
	KMOVB    byte(SI), K1; \
	VPANDQ.Z Z0, row, K1, Z2; \
	VPOPCNTQ Z2, Z2; \
	VPADDQ   Z2, sum, sum; \
	VPADDQ   Z2, Z1, Z1

// func overlapVectors(sums, rows *[64]uint64, masks, sets, totals []uint64)
TEXT ·overlapVectors(SB), NOSPLIT, $0-88
	MOVQ sums+0(FP), DI
	MOVQ rows+8(FP), BX
	MOVQ masks_base+16(FP), SI
	MOVQ masks_len+24(FP), CX
	MOVQ sets_base+40(FP), R8
	MOVQ totals_base+64(FP), R9
	EIGHT(ZERO_SUM)
	EIGHT(LOAD_ROW)
	JMP  more

mask:
	CMPQ          (SI), $0
	JEQ           next
	VPBROADCASTQ  (R8), Z0
	VPXOR         X1, X1, X1
	EIGHT(OVERLAP)
	VEXTRACTI64X4 $1, Z1, Y2
	VPADDQ        Y2, Y1, Y1
	VEXTRACTI128  $1, Y1, X2
	VPADDQ        X2, X1, X1
	VPSHUFD       $0xee, X1, X2
	VPADDQ        X2, X1, X1
	VMOVQ         X1, AX
	ADDQ          AX, (R9)

next:
	ADDQ $8, SI
	ADDQ $8, R8
	ADDQ $8, R9

more:
	DECQ CX
	JGE  mask
	EIGHT(ADD_SUM)
	VZEROUPPER
	RET

// func subtractVectors(cells []uint64, corrections []correction, size, stride int)
TEXT ·subtractVectors(SB), NOSPLIT, $0-64
	MOVQ cells_base+0(FP), DI
	MOVQ corrections_base+24(FP), BX
	MOVQ corrections_len+32(FP), CX
	MOVQ size+48(FP), R8
	MOVQ stride+56(FP), R9
	SHLQ $3, R9
	JMP  more

correction:
	MOVWQZX      correction_From(BX), AX
	MOVWQZX      correction_Of(BX), SI
	MOVWQZX      correction_Times(BX), DX
	IMULQ        R9, AX
	IMULQ        R9, SI
	ADDQ         DI, AX
	ADDQ         DI, SI
	VPBROADCASTQ DX, Z16
	XORL         DX, DX

eight:
	VMOVDQU64 (SI)(DX*8), Z17
	VPMULLQ   Z16, Z17, Z17
	VMOVDQU64 (AX)(DX*8), Z18
	VPSUBQ    Z17, Z18, Z18
	VMOVDQU64 Z18, (AX)(DX*8)
	ADDQ      $8, DX
	CMPQ      DX, R8
	JLT       eight
	ADDQ      $correction__size, BX

more:
	DECQ CX
	JGE  correction
	RET

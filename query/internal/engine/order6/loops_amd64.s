//go:build !purego

// AVX-512 twins of the loops in loops.go and terms.go, which say what they do.

#include "go_asm.h"
#include "textflag.h"

// ARCS loads an adjacency from AX: R8 and R9 bound its rows, and R10 is its heads.
#define ARCS \
	MOVQ adjacency_rows(AX), R8;   \
	MOVQ adjacency_rows+8(AX), R9; \
	LEAQ (R8)(R9*8), R9;           \
	MOVQ adjacency_heads(AX), R10

// ROW takes the next row, whose heads are those from CX up to DX.
#define ROW \
	MOVL span_first(R8), CX; \
	MOVL span_end(R8), DX;   \
	ADDQ $span__size, R8

#define UNWEIGHTED(cell, weight)
#define WEIGHTED(cell, weight) \
	VPBROADCASTQ (R11), weight; \
	ADDQ         $8, R11;       \
	VPMULLQ      weight, cell, cell

// GATHER and SCATTER push between the tails at DI and the heads at SI. Each has
// 1<<shift bytes of lanes, which move takes to and from the registers a, b and c.
#define GATHER(weigh, shift, move, a, b, c, row, arc, store, more) \
	JMP    more;            \
row:                        \
	ROW;                    \
	VPXORQ a, a, a;         \
	CMPQ   CX, DX;          \
	JEQ    store;           \
	PCALIGN $32;            \
arc:                        \
	MOVL   (R10)(CX*4), AX; \
	SHLQ   $shift, AX;      \
	move   (SI)(AX*1), b;   \
	weigh(b, c);            \
	VPADDQ b, a, a;         \
	INCQ   CX;              \
	CMPQ   CX, DX;          \
	JNE    arc;             \
store:                      \
	move   a, (DI);         \
	ADDQ   $(1<<shift), DI; \
more:                       \
	CMPQ   R8, R9;          \
	JNE    row;             \
	VZEROUPPER;             \
	RET

#define SCATTER(weigh, shift, move, a, b, c, row, arc, more) \
	JMP       more;            \
row:                           \
	ROW;                       \
	move      (DI), a;         \
	ADDQ      $(1<<shift), DI; \
	CMPQ      CX, DX;          \
	JEQ       more;            \
	PCALIGN   $32;             \
arc:                           \
	MOVL      (R10)(CX*4), AX; \
	SHLQ      $shift, AX;      \
	VMOVDQA64 a, b;            \
	weigh(b, c);               \
	move      (SI)(AX*1), c;   \
	VPADDQ    b, c, c;         \
	move      c, (SI)(AX*1);   \
	INCQ      CX;              \
	CMPQ      CX, DX;          \
	JNE       arc;             \
more:                          \
	CMPQ      R8, R9;          \
	JNE       row;             \
	VZEROUPPER;                \
	RET

// BY_LANES goes on at the label for the number of lanes in BX, or here for 8.
#define BY_LANES(one, two, four) \
	CMPQ BX, $2; \
	JLT  one;    \
	JEQ  two;    \
	CMPQ BX, $4; \
	JEQ  four

#define GATHERS(weigh) \
	BY_LANES(one, two, four);                                         \
	GATHER(weigh, 6, VMOVDQU64, Z0, Z1, Z2, row8, arc8, store8, more8); \
four:                                                                 \
	GATHER(weigh, 5, VMOVDQU, Y0, Y1, Y2, row4, arc4, store4, more4);   \
two:                                                                  \
	GATHER(weigh, 4, VMOVDQU, X0, X1, X2, row2, arc2, store2, more2);   \
one:                                                                  \
	GATHER(weigh, 3, VMOVQ, X0, X1, X2, row1, arc1, store1, more1)

#define SCATTERS(weigh) \
	BY_LANES(one, two, four);                                  \
	SCATTER(weigh, 6, VMOVDQU64, Z0, Z1, Z2, row8, arc8, more8); \
four:                                                          \
	SCATTER(weigh, 5, VMOVDQU, Y0, Y1, Y2, row4, arc4, more4);   \
two:                                                           \
	SCATTER(weigh, 4, VMOVDQU, X0, X1, X2, row2, arc2, more2);   \
one:                                                           \
	SCATTER(weigh, 3, VMOVQ, X0, X1, X2, row1, arc1, more1)

// func gatherVectors(tails, heads []uint64, arcs *adjacency, lanes int)
TEXT ·gatherVectors(SB), NOSPLIT, $0-64
	MOVQ tails_base+0(FP), DI
	MOVQ heads_base+24(FP), SI
	MOVQ arcs+48(FP), AX
	MOVQ lanes+56(FP), BX
	ARCS
	GATHERS(UNWEIGHTED)

// func scatterVectors(tails, heads []uint64, arcs *adjacency, lanes int)
TEXT ·scatterVectors(SB), NOSPLIT, $0-64
	MOVQ tails_base+0(FP), DI
	MOVQ heads_base+24(FP), SI
	MOVQ arcs+48(FP), AX
	MOVQ lanes+56(FP), BX
	ARCS
	SCATTERS(UNWEIGHTED)

// func gatherWeightedVectors(tails, heads []uint64, arcs *adjacency, lanes int, weights []uint64)
TEXT ·gatherWeightedVectors(SB), NOSPLIT, $0-88
	MOVQ tails_base+0(FP), DI
	MOVQ heads_base+24(FP), SI
	MOVQ arcs+48(FP), AX
	MOVQ lanes+56(FP), BX
	MOVQ weights_base+64(FP), R11
	ARCS
	GATHERS(WEIGHTED)

// func scatterWeightedVectors(tails, heads []uint64, arcs *adjacency, lanes int, weights []uint64)
TEXT ·scatterWeightedVectors(SB), NOSPLIT, $0-88
	MOVQ tails_base+0(FP), DI
	MOVQ heads_base+24(FP), SI
	MOVQ arcs+48(FP), AX
	MOVQ lanes+56(FP), BX
	MOVQ weights_base+64(FP), R11
	ARCS
	SCATTERS(WEIGHTED)

// NEXT_EIGHT sets K1 to as many of eight lanes as CX has left, given R12 = 8 and R13 = -1.
#define NEXT_EIGHT \
	MOVQ    CX, AX;      \
	CMPQ    CX, R12;     \
	CMOVQHI R12, AX;     \
	BZHIQ   AX, R13, AX; \
	KMOVB   AX, K1

// EACH_EIGHT runs a macro at each offset BX in CX cells.
#define EACH_EIGHT(do) \
	MOVQ $8, R12;  \
	MOVQ $-1, R13; \
	XORQ BX, BX;   \
eight:             \
	NEXT_EIGHT;    \
	do;            \
	ADDQ $64, BX;  \
	SUBQ $8, CX;   \
	JGT  eight

#define PRODUCT \
	VMOVDQU64.Z (SI)(BX*1), K1, Z1; \
	VMOVDQU64.Z (DX)(BX*1), K1, Z2; \
	VPMULLQ     Z1, Z2, Z1

#define STORE_PRODUCT PRODUCT; VMOVDQU64 Z1, K1, (DI)(BX*1)
#define ADD_PRODUCT PRODUCT; VPADDQ Z1, Z0, Z0

// func multiplyVectors(dst, a, b []uint64)
TEXT ·multiplyVectors(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ a_base+24(FP), SI
	MOVQ b_base+48(FP), DX
	EACH_EIGHT(STORE_PRODUCT)
	VZEROUPPER
	RET

// func dotVectors(a, b []uint64) uint64
TEXT ·dotVectors(SB), NOSPLIT, $0-56
	MOVQ          a_base+0(FP), SI
	MOVQ          a_len+8(FP), CX
	MOVQ          b_base+24(FP), DX
	VPXORQ        Z0, Z0, Z0
	EACH_EIGHT(ADD_PRODUCT)
	VEXTRACTI64X4 $1, Z0, Y1
	VPADDQ        Y1, Y0, Y0
	VEXTRACTI128  $1, Y0, X1
	VPADDQ        X1, X0, X0
	VPSHUFD       $0x4e, X0, X1
	VPADDQ        X1, X0, X0
	VMOVQ         X0, ret+48(FP)
	VZEROUPPER
	RET

#define ADD_MULTIPLE \
	VMOVDQU64.Z (SI)(BX*1), K1, Z1; \
	VMOVDQU64.Z (DI)(BX*1), K1, Z2; \
	VPMULLQ     Z0, Z1, Z1;         \
	VPADDQ      Z1, Z2, Z2;         \
	VMOVDQU64   Z2, K1, (DI)(BX*1)

// func addMultipleVectors(sums, cells []uint64, factor uint64)
TEXT ·addMultipleVectors(SB), NOSPLIT, $0-56
	MOVQ         sums_base+0(FP), DI
	MOVQ         cells_base+24(FP), SI
	MOVQ         cells_len+32(FP), CX
	VPBROADCASTQ factor+48(FP), Z0
	EACH_EIGHT(ADD_MULTIPLE)
	VZEROUPPER
	RET

// func commonBitsVectors(counts []uint64, arcs *adjacency, tails, heads []uint64)
TEXT ·commonBitsVectors(SB), NOSPLIT, $0-80
	MOVQ counts_base+0(FP), DI
	MOVQ arcs+24(FP), AX
	MOVQ tails_base+32(FP), BX
	MOVQ heads_base+56(FP), SI
	ARCS
	JMP  more

row:
	ROW
	MOVQ (BX), R11
	ADDQ $8, BX
	CMPQ CX, DX
	JEQ  more
	PCALIGN $32

arc:
	MOVL    (R10)(CX*4), AX
	MOVQ    (SI)(AX*8), AX
	ANDQ    R11, AX
	POPCNTQ AX, AX
	MOVQ    AX, (DI)
	ADDQ    $8, DI
	INCQ    CX
	CMPQ    CX, DX
	JNE     arc

more:
	CMPQ R8, R9
	JNE  row
	RET

// func prefetch(cells []uint64)
TEXT ·prefetch(SB), NOSPLIT, $0-24
	MOVQ cells_base+0(FP), SI
	MOVQ cells_len+8(FP), CX

line:
	PREFETCHT0 (SI)
	ADDQ       $64, SI
	SUBQ       $8, CX
	JGT        line
	RET

// TERM loads the cells of a lane of the strip at SI, times its factor.
#define TERM(lane, z) \
	MOVQ         (strip_cells+24*lane)(SI), AX; \
	VMOVDQU64.Z  (AX)(R10*8), K1, z;            \
	VPMULLQ.BCST (strip_factors+8*lane)(SI), z, z

// INTERLEAVE is a step of a transposition by cells, and SHUFFLE one by pairs of cells.
#define INTERLEAVE(a, b, even, odd) VPUNPCKLQDQ b, a, even; VPUNPCKHQDQ b, a, odd
#define SHUFFLE(a, b, even, odd) VSHUFI64X2 $0x88, b, a, even; VSHUFI64X2 $0xdd, b, a, odd

// MEMBER adds to a member's row, and goes to the next strip after the last member.
#define MEMBER(i, z) \
	MOVL      (4*i)(BX), AX;        \
	IMULQ     R8, AX;               \
	VPADDQ    (DX)(AX*8), z, K2, z; \
	VMOVDQU64 z, K2, (DX)(AX*8);    \
	CMPQ      CX, $(i+1);           \
	JEQ       next

// func addStripsVectors(rows []uint64, width int, members []uint32, strips []strip, first int)
TEXT ·addStripsVectors(SB), NOSPLIT, $0-88
	MOVQ  rows_base+0(FP), DI
	MOVQ  width+24(FP), R8
	MOVQ  members_base+32(FP), BX
	MOVQ  members_len+40(FP), CX
	MOVQ  strips_base+56(FP), SI
	MOVQ  strips_len+64(FP), R9
	MOVQ  first+80(FP), R10
	MOVQ  $-1, AX
	BZHIQ CX, AX, AX
	KMOVB AX, K1

strip:
	TERM(0, Z0)
	TERM(1, Z1)
	TERM(2, Z2)
	TERM(3, Z3)
	TERM(4, Z4)
	TERM(5, Z5)
	TERM(6, Z6)
	TERM(7, Z7)
	INTERLEAVE(Z0, Z1, Z8, Z9)
	INTERLEAVE(Z2, Z3, Z10, Z11)
	INTERLEAVE(Z4, Z5, Z12, Z13)
	INTERLEAVE(Z6, Z7, Z14, Z24)
	SHUFFLE(Z8, Z10, Z16, Z18)
	SHUFFLE(Z9, Z11, Z17, Z19)
	SHUFFLE(Z12, Z14, Z20, Z22)
	SHUFFLE(Z13, Z24, Z21, Z23)
	SHUFFLE(Z16, Z20, Z0, Z4)
	SHUFFLE(Z17, Z21, Z1, Z5)
	SHUFFLE(Z18, Z22, Z2, Z6)
	SHUFFLE(Z19, Z23, Z3, Z7)
	KMOVB strip_lanes(SI), K2
	MOVQ  strip_column(SI), DX
	LEAQ  (DI)(DX*8), DX
	MEMBER(0, Z0)
	MEMBER(1, Z1)
	MEMBER(2, Z2)
	MEMBER(3, Z3)
	MEMBER(4, Z4)
	MEMBER(5, Z5)
	MEMBER(6, Z6)
	MEMBER(7, Z7)

next:
	ADDQ $strip__size, SI
	DECQ R9
	JNE  strip
	VZEROUPPER
	RET

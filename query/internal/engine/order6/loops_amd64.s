//go:build !purego

// AVX-512 twins of the loops in loops.go and terms.go, which say what they do.

#include "go_asm.h"
#include "textflag.h"

// EACH_ROW runs three macros for each row of the adjacency at R8: before its arcs,
// at each with the head in AX, and after them. (R11)(CX*8) is then the arc's own
// cell. DI moves on by 1<<shift bytes for each row.
#define EACH_ROW(before, each, after, shift, a, b, row, arc, done, more) \
	JMP     more;              \
row:                           \
	MOVL    span_first(R8), CX; \
	MOVL    span_end(R8), DX;  \
	ADDQ    $span__size, R8;   \
	LEAQ    (R10)(DX*4), R12;  \
	before(a);                 \
	SUBQ    CX, DX;            \
	JEQ     done;              \
	LEAQ    (R11)(DX*8), R11;  \
	MOVQ    DX, CX;            \
	NEGQ    CX;                \
	PCALIGN $32;               \
arc:                           \
	MOVL    (R12)(CX*4), AX;   \
	each(shift, a, b);         \
	ADDQ    $1, CX;            \
	JNE     arc;               \
done:                          \
	after(a);                  \
	ADDQ    $(1<<shift), DI;   \
more:                          \
	CMPQ    R8, R9;            \
	JNE     row;               \
	VZEROUPPER;                \
	RET

// ARGUMENTS puts the tails at DI, the heads at SI and the arcs' cells at R11.
// R8 and R9 bound the rows, and R10 holds their heads.
#define ARGUMENTS \
	MOVQ tails_base+0(FP), DI;     \
	MOVQ heads_base+24(FP), SI;    \
	MOVQ byArc_base+48(FP), R11;   \
	MOVQ arcs+72(FP), AX;          \
	MOVQ adjacency_rows(AX), R8;   \
	MOVQ adjacency_rows+8(AX), R9; \
	LEAQ (R8)(R9*8), R9;           \
	MOVQ adjacency_heads(AX), R10

// PUSH takes three macros for one lane, and three for a vector of 2, 4 or 8.
#define PUSH(before, each, after, vectorBefore, vectorEach, vectorAfter) \
	ARGUMENTS;                                                                          \
	MOVQ lanes+80(FP), BX;                                                              \
	CMPQ BX, $2;                                                                        \
	JLT  more1;                                                                         \
	JEQ  more2;                                                                         \
	CMPQ BX, $4;                                                                        \
	JEQ  more4;                                                                         \
	EACH_ROW(vectorBefore, vectorEach, vectorAfter, 6, Z0, Z1, row8, arc8, done8, more8); \
	EACH_ROW(vectorBefore, vectorEach, vectorAfter, 5, Y0, Y1, row4, arc4, done4, more4); \
	EACH_ROW(vectorBefore, vectorEach, vectorAfter, 4, X0, X1, row2, arc2, done2, more2); \
	EACH_ROW(before, each, after, 3, BX, R13, row1, arc1, done1, more1)

#define NOTHING(a)
#define ZERO(a) XORQ a, a
#define LOAD(a) MOVQ (DI), a
#define STORE(a) MOVQ a, (DI)
#define VZERO(a) VPXORQ a, a, a
#define VLOAD(a) VMOVDQU64 (DI), a
#define VSTORE(a) VMOVDQU64 a, (DI)

#define GATHER(shift, a, b) ADDQ (SI)(AX*8), a
#define VGATHER(shift, a, b) SHLQ $shift, AX; VPADDQ (SI)(AX*1), a, a

// func gatherVectors(tails, heads, byArc []uint64, arcs *adjacency, lanes int)
TEXT ·gatherVectors(SB), NOSPLIT, $0-88
	PUSH(ZERO, GATHER, STORE, VZERO, VGATHER, VSTORE)

#define SCATTER(shift, a, b) ADDQ a, (SI)(AX*8)
#define VADD_TO_HEAD(shift, a, b) SHLQ $shift, AX; VPADDQ (SI)(AX*1), a, b; VMOVDQU64 b, (SI)(AX*1)

// func scatterVectors(tails, heads, byArc []uint64, arcs *adjacency, lanes int)
TEXT ·scatterVectors(SB), NOSPLIT, $0-88
	PUSH(LOAD, SCATTER, NOTHING, VLOAD, VADD_TO_HEAD, NOTHING)

#define GATHER_WEIGHTED(shift, a, b) MOVQ (SI)(AX*8), b; IMULQ (R11)(CX*8), b; ADDQ b, a
#define VGATHER_WEIGHTED(shift, a, b) SHLQ $shift, AX; VPBROADCASTQ (R11)(CX*8), b; VPMULLQ (SI)(AX*1), b, b; VPADDQ b, a, a

// func gatherWeightedVectors(tails, heads, byArc []uint64, arcs *adjacency, lanes int)
TEXT ·gatherWeightedVectors(SB), NOSPLIT, $0-88
	PUSH(ZERO, GATHER_WEIGHTED, STORE, VZERO, VGATHER_WEIGHTED, VSTORE)

#define SCATTER_WEIGHTED(shift, a, b) MOVQ (R11)(CX*8), b; IMULQ a, b; ADDQ b, (SI)(AX*8)
#define VSCATTER_WEIGHTED(shift, a, b) VPMULLQ.BCST (R11)(CX*8), a, b; VADD_TO_HEAD(shift, b, b)

// func scatterWeightedVectors(tails, heads, byArc []uint64, arcs *adjacency, lanes int)
TEXT ·scatterWeightedVectors(SB), NOSPLIT, $0-88
	PUSH(LOAD, SCATTER_WEIGHTED, NOTHING, VLOAD, VSCATTER_WEIGHTED, NOTHING)

#define COMMON_BITS(shift, a, b) MOVQ (SI)(AX*8), b; ANDQ a, b; POPCNTQ b, b; MOVQ b, (R11)(CX*8)

// func commonBitsVectors(tails, heads, byArc []uint64, arcs *adjacency)
TEXT ·commonBitsVectors(SB), NOSPLIT, $0-80
	ARGUMENTS
	EACH_ROW(LOAD, COMMON_BITS, NOTHING, 3, BX, R13, row, arc, done, more)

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

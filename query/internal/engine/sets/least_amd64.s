//go:build !purego

#include "textflag.h"

// Only registers from 16 on are used, which need no VZEROUPPER afterwards.

TEXT ·leastSumVector(SB), NOSPLIT, $0-56
	MOVQ x_base+0(FP), SI
	MOVQ x_len+8(FP), CX
	MOVQ y_base+24(FP), DI
	VPTERNLOGQ $0xff, Z16, Z16, Z16

next:
	VMOVDQU64 -64(SI)(CX*8), Z17
	VPADDQ    -64(DI)(CX*8), Z17, Z17
	VPMINUQ   Z17, Z16, Z16
	SUBQ      $8, CX
	JG        next

	VEXTRACTI64X4 $1, Z16, Y17
	VPMINUQ       Y17, Y16, Y16
	VEXTRACTI64X2 $1, Y16, X17
	VPMINUQ       X17, X16, X16
	VPSHUFD       $0x4e, X16, X17
	VPMINUQ       X17, X16, X16
	VMOVQ         X16, ret+48(FP)
	RET

TEXT ·equalSumsVector(SB), NOSPLIT, $0-64
	MOVQ equal+0(FP), BX
	MOVQ x_base+8(FP), SI
	MOVQ x_len+16(FP), CX
	MOVQ y_base+32(FP), DI
	VPBROADCASTQ sum+56(FP), Z16

next:
	VMOVDQU64 (SI), Z17
	VPADDQ    (DI), Z17, Z17
	VPCMPEQQ  Z17, Z16, K1
	KMOVB     K1, (BX)
	ADDQ      $64, SI
	ADDQ      $64, DI
	INCQ      BX
	SUBQ      $8, CX
	JG        next
	RET

#include "textflag.h"

// Four lanes of eight rows at SI+from become eight lanes of four rows at DI+to.
// Rows are 128 bytes apart.
#define STRIP(from, to) \
	VMOVUPS     (from+0)(SI), X0           \
	VMOVUPS     (from+128)(SI), X1         \
	VMOVUPS     (from+256)(SI), X2         \
	VMOVUPS     (from+384)(SI), X3         \
	VINSERTF128 $1, (from+512)(SI), Y0, Y0 \
	VINSERTF128 $1, (from+640)(SI), Y1, Y1 \
	VINSERTF128 $1, (from+768)(SI), Y2, Y2 \
	VINSERTF128 $1, (from+896)(SI), Y3, Y3 \
	VUNPCKLPS   Y1, Y0, Y4                 \
	VUNPCKHPS   Y1, Y0, Y5                 \
	VUNPCKLPS   Y3, Y2, Y6                 \
	VUNPCKHPS   Y3, Y2, Y7                 \
	VUNPCKLPD   Y6, Y4, Y0                 \
	VUNPCKHPD   Y6, Y4, Y1                 \
	VUNPCKLPD   Y7, Y5, Y2                 \
	VUNPCKHPD   Y7, Y5, Y3                 \
	VMOVUPS     Y0, (to+0)(DI)             \
	VMOVUPS     Y1, (to+128)(DI)           \
	VMOVUPS     Y2, (to+256)(DI)           \
	VMOVUPS     Y3, (to+384)(DI)

// func transposeAVX2(to, from *Block)
TEXT ·transposeAVX2(SB), NOSPLIT, $0-16
	MOVQ to+0(FP), DI
	MOVQ from+8(FP), SI
	MOVQ $4, CX

lanes:
	STRIP(0, 0)
	STRIP(1024, 32)
	STRIP(64, 64)
	STRIP(1088, 96)
	ADDQ $16, SI
	ADDQ $512, DI
	DECQ CX
	JNZ  lanes
	VZEROUPPER
	RET

// Two parts of the quaternions at four sites become two rows of four lanes.
#define PAIR(a, b, c, d, from, to) \
	VMOVUPD     from(a)(AX*1), X0         \
	VMOVUPD     from(b)(AX*1), X1         \
	VINSERTF128 $1, from(c)(AX*1), Y0, Y0 \
	VINSERTF128 $1, from(d)(AX*1), Y1, Y1 \
	VUNPCKLPD   Y1, Y0, Y2                \
	VUNPCKHPD   Y1, Y0, Y3                \
	VMOVUPD     Y2, (to+0)(DI)            \
	VMOVUPD     Y3, (to+64)(DI)

// func gatherAVX2(to *Gathered, sites *[8]unsafe.Pointer, offsets []int)
TEXT ·gatherAVX2(SB), NOSPLIT, $0-40
	MOVQ to+0(FP), DI
	MOVQ sites+8(FP), AX
	MOVQ offsets_base+16(FP), SI
	MOVQ offsets_len+24(FP), CX
	MOVQ 0(AX), BX
	MOVQ 8(AX), DX
	MOVQ 16(AX), R8
	MOVQ 24(AX), R9
	MOVQ 32(AX), R10
	MOVQ 40(AX), R11
	MOVQ 48(AX), R12
	MOVQ 56(AX), R13

source:
	MOVQ (SI), AX
	PAIR(BX, DX, R8, R9, 0, 0)
	PAIR(R10, R11, R12, R13, 0, 32)
	PAIR(BX, DX, R8, R9, 16, 128)
	PAIR(R10, R11, R12, R13, 16, 160)
	ADDQ $8, SI
	ADDQ $256, DI
	DECQ CX
	JNZ  source
	VZEROUPPER
	RET

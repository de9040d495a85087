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

//go:build !purego

// AVX2 and AVX-512 routines. Each equals the routine of its name in dots.go.

#include "textflag.h"

// func addScaledAVX2(sums, column []float64, factor float64)
//
//    DI  sums     CX  the length   Y0  factor
//    SI  column   AX  the place
TEXT ·addScaledAVX2(SB), NOSPLIT, $0-56
	MOVQ sums_base+0(FP), DI
	MOVQ sums_len+8(FP), CX
	MOVQ column_base+24(FP), SI
	VBROADCASTSD factor+48(FP), Y0
	XORL AX, AX

eight:
	VMULPD (SI)(AX*8), Y0, Y1
	VMULPD 32(SI)(AX*8), Y0, Y2
	VADDPD (DI)(AX*8), Y1, Y1
	VADDPD 32(DI)(AX*8), Y2, Y2
	VMOVUPD Y1, (DI)(AX*8)
	VMOVUPD Y2, 32(DI)(AX*8)
	ADDQ $8, AX
	CMPQ AX, CX
	JB eight

	VZEROUPPER
	RET

// func addScaledAVX512(sums, column []float64, factor float64)
//
// The registers are those of addScaledAVX2.
TEXT ·addScaledAVX512(SB), NOSPLIT, $0-56
	MOVQ sums_base+0(FP), DI
	MOVQ sums_len+8(FP), CX
	MOVQ column_base+24(FP), SI
	VBROADCASTSD factor+48(FP), Z0
	XORL AX, AX

eight:
	VMULPD (SI)(AX*8), Z0, Z1
	VADDPD (DI)(AX*8), Z1, Z1
	VMOVUPD Z1, (DI)(AX*8)
	ADDQ $8, AX
	CMPQ AX, CX
	JB eight

	VZEROUPPER
	RET

// func gapsAVX2(values []float64, factor float64, squares []float64, square, share float64) (anyDoubtful bool)
//
//    DI  values    CX  the length   Y0  square   Y2  the lanes that have had a doubtful gap
//    SI  squares   AX  the place    Y1  share    Y5  factor
TEXT ·gapsAVX2(SB), NOSPLIT, $0-73
	MOVQ values_base+0(FP), DI
	MOVQ values_len+8(FP), CX
	MOVQ squares_base+32(FP), SI
	VBROADCASTSD square+56(FP), Y0
	VBROADCASTSD share+64(FP), Y1
	VBROADCASTSD factor+24(FP), Y5
	VXORPD Y2, Y2, Y2
	XORL AX, AX

four:
	VADDPD (SI)(AX*8), Y0, Y3 // both squares
	VMULPD (DI)(AX*8), Y5, Y4
	VSUBPD Y4, Y3, Y4         // the gap
	VMOVUPD Y4, (DI)(AX*8)
	VMULPD Y1, Y3, Y3
	VCMPPD $1, Y3, Y4, Y4     // is it less?
	VORPD Y4, Y2, Y2
	ADDQ $4, AX
	CMPQ AX, CX
	JB four

	VTESTPD Y2, Y2
	SETNE anyDoubtful+72(FP)
	VZEROUPPER
	RET

// func gapsAVX512(values []float64, factor float64, squares []float64, square, share float64) (anyDoubtful bool)
//
// The registers are those of gapsAVX2, with K2 in the place of Y2.
TEXT ·gapsAVX512(SB), NOSPLIT, $0-73
	MOVQ values_base+0(FP), DI
	MOVQ values_len+8(FP), CX
	MOVQ squares_base+32(FP), SI
	VBROADCASTSD square+56(FP), Z0
	VBROADCASTSD share+64(FP), Z1
	VBROADCASTSD factor+24(FP), Z5
	KXORW K2, K2, K2
	XORL AX, AX

eight:
	VADDPD (SI)(AX*8), Z0, Z3 // both squares
	VMULPD (DI)(AX*8), Z5, Z4
	VSUBPD Z4, Z3, Z4         // the gap
	VMOVUPD Z4, (DI)(AX*8)
	VMULPD Z1, Z3, Z3
	VCMPPD $1, Z3, Z4, K1     // is it less?
	KORW K1, K2, K2
	ADDQ $8, AX
	CMPQ AX, CX
	JB eight

	KORTESTW K2, K2
	SETNE anyDoubtful+72(FP)
	VZEROUPPER
	RET

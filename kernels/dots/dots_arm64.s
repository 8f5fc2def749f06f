//go:build !purego

// NEON routines. Each equals the routine of its name in dots.go. See kernels_arm64.s,
// in the top folder, for how WORDs are written.

#include "textflag.h"

// func addScaledNEON(sums, column []float64, factor float64)
//
//    R0  sums     R2  sums left   V0  factor
//    R1  column
TEXT ·addScaledNEON(SB), NOSPLIT, $0-56
	MOVD sums_base+0(FP), R0
	MOVD sums_len+8(FP), R2
	MOVD column_base+24(FP), R1
	MOVD factor+48(FP), R3
	VDUP R3, V0.D2

eight:
	VLD1.P 64(R1), [V4.D2, V5.D2, V6.D2, V7.D2]
	VLD1 (R0), [V8.D2, V9.D2, V10.D2, V11.D2]
	WORD $0x6e60dc84 // fmul v4.2d, v4.2d, v0.2d
	WORD $0x6e60dca5 // fmul v5.2d, v5.2d, v0.2d
	WORD $0x6e60dcc6 // fmul v6.2d, v6.2d, v0.2d
	WORD $0x6e60dce7 // fmul v7.2d, v7.2d, v0.2d
	WORD $0x4e64d508 // fadd v8.2d, v8.2d, v4.2d
	WORD $0x4e65d529 // fadd v9.2d, v9.2d, v5.2d
	WORD $0x4e66d54a // fadd v10.2d, v10.2d, v6.2d
	WORD $0x4e67d56b // fadd v11.2d, v11.2d, v7.2d
	VST1.P [V8.D2, V9.D2, V10.D2, V11.D2], 64(R0)
	SUBS $8, R2, R2
	BNE eight
	RET

// func gapsNEON(values []float64, factor float64, squares []float64, square, share float64) (anyDoubtful bool)
//
//    R0  values    R2  values left   V0  square   V2  the lanes that have had a doubtful gap
//    R1  squares                     V1  share    V3  factor
TEXT ·gapsNEON(SB), NOSPLIT, $0-73
	MOVD values_base+0(FP), R0
	MOVD values_len+8(FP), R2
	MOVD squares_base+32(FP), R1
	MOVD square+56(FP), R3
	VDUP R3, V0.D2
	MOVD share+64(FP), R3
	VDUP R3, V1.D2
	MOVD factor+24(FP), R3
	VDUP R3, V3.D2
	VMOVI $0, V2.B16

four:
	// Take the products' multiples from both squares.
	VLD1.P 32(R1), [V4.D2, V5.D2]
	VLD1 (R0), [V6.D2, V7.D2]
	WORD $0x4e60d484 // fadd v4.2d, v4.2d, v0.2d
	WORD $0x4e60d4a5 // fadd v5.2d, v5.2d, v0.2d
	WORD $0x6e63dcc6 // fmul v6.2d, v6.2d, v3.2d
	WORD $0x6e63dce7 // fmul v7.2d, v7.2d, v3.2d
	WORD $0x4ee6d486 // fsub v6.2d, v4.2d, v6.2d
	WORD $0x4ee7d4a7 // fsub v7.2d, v5.2d, v7.2d
	VST1.P [V6.D2, V7.D2], 32(R0)

	// Note where the share of the squares is greater than the gap.
	WORD $0x6e61dc84 // fmul v4.2d, v4.2d, v1.2d
	WORD $0x6e61dca5 // fmul v5.2d, v5.2d, v1.2d
	WORD $0x6ee6e484 // fcmgt v4.2d, v4.2d, v6.2d
	WORD $0x6ee7e4a5 // fcmgt v5.2d, v5.2d, v7.2d
	VORR V4.B16, V2.B16, V2.B16
	VORR V5.B16, V2.B16, V2.B16
	SUBS $4, R2, R2
	BNE four

	VMOV V2.D[0], R3
	VMOV V2.D[1], R4
	ORR R4, R3, R3
	AND $1, R3, R3
	MOVB R3, anyDoubtful+72(FP)
	RET

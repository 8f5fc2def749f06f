//go:build !purego

// The NEON kernel for Gower's distance. It equals Portable in mixed.go, bit for bit. A missing
// cell adds 0, which changes no sum. See kernels_arm64.s for how WORDs are written.

#include "textflag.h"

// The bytes in a Column, and in the half of it that the registers hold.
#define COLUMN 128
#define HALF   64

// func measureNEON(row, ranges []float64, columns []Column, means *Column)
//
//    R0  the row's cell   R4  means             V0  the row's cell   V16-V19  the gaps
//    R1  its range        R5  the half's start  V1  its range        V20-V23  whether both cells are there
//    R2  the column       R6  halves left       V6  1                V24-V27  sums
//    R3  columns left     R7  scratch           V7  +Inf             V28-V31  shared, as integers
TEXT ·measureNEON(SB), NOSPLIT, $0-80
	MOVD columns_base+48(FP), R5
	MOVD means+72(FP), R4
	MOVD $0x3ff0000000000000, R7
	VDUP R7, V6.D2
	MOVD $0x7ff0000000000000, R7
	VDUP R7, V7.D2
	MOVD $2, R6

half:
	MOVD row_base+0(FP), R0
	MOVD row_len+8(FP), R3
	MOVD ranges_base+24(FP), R1
	MOVD R5, R2
	VMOVI $0, V24.B16
	VMOVI $0, V25.B16
	VMOVI $0, V26.B16
	VMOVI $0, V27.B16
	VMOVI $0, V28.B16
	VMOVI $0, V29.B16
	VMOVI $0, V30.B16
	VMOVI $0, V31.B16

column:
	// Take the gaps, and count the lanes in which they are no NaN.
	VLD1R.P 8(R0), [V0.D2]
	VLD1 (R2), [V16.D2, V17.D2, V18.D2, V19.D2]
	WORD $0x6ee0d610 // fabd v16.2d, v16.2d, v0.2d
	WORD $0x6ee0d631 // fabd v17.2d, v17.2d, v0.2d
	WORD $0x6ee0d652 // fabd v18.2d, v18.2d, v0.2d
	WORD $0x6ee0d673 // fabd v19.2d, v19.2d, v0.2d
	WORD $0x4e70e614 // fcmeq v20.2d, v16.2d, v16.2d
	WORD $0x4e71e635 // fcmeq v21.2d, v17.2d, v17.2d
	WORD $0x4e72e656 // fcmeq v22.2d, v18.2d, v18.2d
	WORD $0x4e73e677 // fcmeq v23.2d, v19.2d, v19.2d
	VSUB V20.D2, V28.D2, V28.D2
	VSUB V21.D2, V29.D2, V29.D2
	VSUB V22.D2, V30.D2, V30.D2
	VSUB V23.D2, V31.D2, V31.D2
	MOVD.P 8(R1), R7
	CBZ R7, categories

	// Numbers differ by their gap over the range.
	VDUP R7, V1.D2
	WORD $0x6e61fe10 // fdiv v16.2d, v16.2d, v1.2d
	WORD $0x6e61fe31 // fdiv v17.2d, v17.2d, v1.2d
	WORD $0x6e61fe52 // fdiv v18.2d, v18.2d, v1.2d
	WORD $0x6e61fe73 // fdiv v19.2d, v19.2d, v1.2d
	VAND V20.B16, V16.B16, V16.B16
	VAND V21.B16, V17.B16, V17.B16
	VAND V22.B16, V18.B16, V18.B16
	VAND V23.B16, V19.B16, V19.B16
	B add

categories:
	// Categories differ by 1 where the gap is above 0.
	WORD $0x4ee0ca10 // fcmgt v16.2d, v16.2d, #0.0
	WORD $0x4ee0ca31 // fcmgt v17.2d, v17.2d, #0.0
	WORD $0x4ee0ca52 // fcmgt v18.2d, v18.2d, #0.0
	WORD $0x4ee0ca73 // fcmgt v19.2d, v19.2d, #0.0
	VAND V6.B16, V16.B16, V16.B16
	VAND V6.B16, V17.B16, V17.B16
	VAND V6.B16, V18.B16, V18.B16
	VAND V6.B16, V19.B16, V19.B16

add:
	WORD $0x4e70d718 // fadd v24.2d, v24.2d, v16.2d
	WORD $0x4e71d739 // fadd v25.2d, v25.2d, v17.2d
	WORD $0x4e72d75a // fadd v26.2d, v26.2d, v18.2d
	WORD $0x4e73d77b // fadd v27.2d, v27.2d, v19.2d
	ADD $COLUMN, R2
	SUBS $1, R3
	BNE column

	// Store the means. Where nothing is shared, FMINNM turns 0/0 into +Inf.
	WORD $0x6e61db9c // ucvtf v28.2d, v28.2d
	WORD $0x6e61dbbd // ucvtf v29.2d, v29.2d
	WORD $0x6e61dbde // ucvtf v30.2d, v30.2d
	WORD $0x6e61dbff // ucvtf v31.2d, v31.2d
	WORD $0x6e7cff18 // fdiv v24.2d, v24.2d, v28.2d
	WORD $0x6e7dff39 // fdiv v25.2d, v25.2d, v29.2d
	WORD $0x6e7eff5a // fdiv v26.2d, v26.2d, v30.2d
	WORD $0x6e7fff7b // fdiv v27.2d, v27.2d, v31.2d
	WORD $0x4ee7c718 // fminnm v24.2d, v24.2d, v7.2d
	WORD $0x4ee7c739 // fminnm v25.2d, v25.2d, v7.2d
	WORD $0x4ee7c75a // fminnm v26.2d, v26.2d, v7.2d
	WORD $0x4ee7c77b // fminnm v27.2d, v27.2d, v7.2d
	VST1.P [V24.D2, V25.D2, V26.D2, V27.D2], HALF(R4)
	ADD $HALF, R5
	SUBS $1, R6
	BNE half
	RET

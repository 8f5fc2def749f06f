//go:build !purego

// The NEON kernel for Hamming's distance. It equals Portable in planes.go. See kernels_arm64.s for
// how WORDs are written.

#include "textflag.h"

// func countNEON(text []uint64, words []Word, depth int, counts *[Lanes]float64)
//
//    R0  the text's next word   R3  depth                        V0      the text's word   V16-V23  differs
//    R1  words left             R4  planes left in the stretch   V8-V15  the lanes' words  V24-V31  sums
//    R2  the lanes' next Word   R5  counts
TEXT ·countNEON(SB), NOSPLIT, $0-64
	MOVD text_base+0(FP), R0
	MOVD text_len+8(FP), R1
	MOVD words_base+24(FP), R2
	MOVD depth+48(FP), R3
	MOVD counts+56(FP), R5
	VMOVI $0, V24.B16
	VMOVI $0, V25.B16
	VMOVI $0, V26.B16
	VMOVI $0, V27.B16
	VMOVI $0, V28.B16
	VMOVI $0, V29.B16
	VMOVI $0, V30.B16
	VMOVI $0, V31.B16

stretch:
	MOVD R3, R4
	VMOVI $0, V16.B16
	VMOVI $0, V17.B16
	VMOVI $0, V18.B16
	VMOVI $0, V19.B16
	VMOVI $0, V20.B16
	VMOVI $0, V21.B16
	VMOVI $0, V22.B16
	VMOVI $0, V23.B16

plane:
	// Mark the characters that differ in this plane.
	VLD1R.P 8(R0), [V0.D2]
	VLD1.P 64(R2), [V8.D2, V9.D2, V10.D2, V11.D2]
	VLD1.P 64(R2), [V12.D2, V13.D2, V14.D2, V15.D2]
	VEOR V0.B16, V8.B16, V8.B16
	VEOR V0.B16, V9.B16, V9.B16
	VEOR V0.B16, V10.B16, V10.B16
	VEOR V0.B16, V11.B16, V11.B16
	VEOR V0.B16, V12.B16, V12.B16
	VEOR V0.B16, V13.B16, V13.B16
	VEOR V0.B16, V14.B16, V14.B16
	VEOR V0.B16, V15.B16, V15.B16
	VORR V8.B16, V16.B16, V16.B16
	VORR V9.B16, V17.B16, V17.B16
	VORR V10.B16, V18.B16, V18.B16
	VORR V11.B16, V19.B16, V19.B16
	VORR V12.B16, V20.B16, V20.B16
	VORR V13.B16, V21.B16, V21.B16
	VORR V14.B16, V22.B16, V22.B16
	VORR V15.B16, V23.B16, V23.B16
	SUBS $1, R4
	BNE plane

	// Count the marks in each byte, and add neighbours until each lane has one sum.
	VCNT V16.B16, V16.B16
	VCNT V17.B16, V17.B16
	VCNT V18.B16, V18.B16
	VCNT V19.B16, V19.B16
	VCNT V20.B16, V20.B16
	VCNT V21.B16, V21.B16
	VCNT V22.B16, V22.B16
	VCNT V23.B16, V23.B16
	WORD $0x6e202a10 // uaddlp v16.8h, v16.16b
	WORD $0x6e202a31 // uaddlp v17.8h, v17.16b
	WORD $0x6e202a52 // uaddlp v18.8h, v18.16b
	WORD $0x6e202a73 // uaddlp v19.8h, v19.16b
	WORD $0x6e202a94 // uaddlp v20.8h, v20.16b
	WORD $0x6e202ab5 // uaddlp v21.8h, v21.16b
	WORD $0x6e202ad6 // uaddlp v22.8h, v22.16b
	WORD $0x6e202af7 // uaddlp v23.8h, v23.16b
	WORD $0x6e602a10 // uaddlp v16.4s, v16.8h
	WORD $0x6e602a31 // uaddlp v17.4s, v17.8h
	WORD $0x6e602a52 // uaddlp v18.4s, v18.8h
	WORD $0x6e602a73 // uaddlp v19.4s, v19.8h
	WORD $0x6e602a94 // uaddlp v20.4s, v20.8h
	WORD $0x6e602ab5 // uaddlp v21.4s, v21.8h
	WORD $0x6e602ad6 // uaddlp v22.4s, v22.8h
	WORD $0x6e602af7 // uaddlp v23.4s, v23.8h
	WORD $0x6ea06a18 // uadalp v24.2d, v16.4s
	WORD $0x6ea06a39 // uadalp v25.2d, v17.4s
	WORD $0x6ea06a5a // uadalp v26.2d, v18.4s
	WORD $0x6ea06a7b // uadalp v27.2d, v19.4s
	WORD $0x6ea06a9c // uadalp v28.2d, v20.4s
	WORD $0x6ea06abd // uadalp v29.2d, v21.4s
	WORD $0x6ea06ade // uadalp v30.2d, v22.4s
	WORD $0x6ea06aff // uadalp v31.2d, v23.4s
	SUBS R3, R1
	BNE stretch

	// Store the sums as float64.
	WORD $0x6e61db18 // ucvtf v24.2d, v24.2d
	WORD $0x6e61db39 // ucvtf v25.2d, v25.2d
	WORD $0x6e61db5a // ucvtf v26.2d, v26.2d
	WORD $0x6e61db7b // ucvtf v27.2d, v27.2d
	WORD $0x6e61db9c // ucvtf v28.2d, v28.2d
	WORD $0x6e61dbbd // ucvtf v29.2d, v29.2d
	WORD $0x6e61dbde // ucvtf v30.2d, v30.2d
	WORD $0x6e61dbff // ucvtf v31.2d, v31.2d
	VST1.P [V24.D2, V25.D2, V26.D2, V27.D2], 64(R5)
	VST1 [V28.D2, V29.D2, V30.D2, V31.D2], (R5)
	RET

//go:build !purego

// NEON kernels for rows. Each equals the routine of its name in kernels/rows.go, bit for bit.
// See kernels_arm64.s for how WORDs are written.

#include "textflag.h"
#include "wide.h"

#define CLEAR4(a, b, c, d) VMOVI $0, a.B16; VMOVI $0, b.B16; VMOVI $0, c.B16; VMOVI $0, d.B16

// func widenNEON(singles []float32, scale float64, doubles []float64)
//
//    R0, R1  the next singles and doubles   R2  how many are left   V31  scale
TEXT ·widenNEON(SB), NOSPLIT, $0-56
	MOVD singles_base+0(FP), R0
	MOVD singles_len+8(FP), R2
	FMOVD scale+24(FP), F31
	MOVD doubles_base+32(FP), R1

loop:
	VLD1.P 32(R0), [V20.S4, V21.S4]
	WORD $0x0e617a90 // fcvtl v16.2d, v20.2s
	WORD $0x4e617a91 // fcvtl2 v17.2d, v20.4s
	WORD $0x0e617ab2 // fcvtl v18.2d, v21.2s
	WORD $0x4e617ab3 // fcvtl2 v19.2d, v21.4s
	WORD $0x4fdf9210 // fmul v16.2d, v16.2d, v31.d[0]
	WORD $0x4fdf9231 // fmul v17.2d, v17.2d, v31.d[0]
	WORD $0x4fdf9252 // fmul v18.2d, v18.2d, v31.d[0]
	WORD $0x4fdf9273 // fmul v19.2d, v19.2d, v31.d[0]
	VST1.P [V16.D2, V17.D2, V18.D2, V19.D2], 64(R1)
	SUBS $8, R2
	BNE loop
	RET

// func addDifferenceNEON(sum, a, b []float64, weight float64)
//
//    R0, R1, R2  the next of sum, a and b   R3  how many are left   V31  weight
TEXT ·addDifferenceNEON(SB), NOSPLIT, $0-80
	MOVD sum_base+0(FP), R0
	MOVD sum_len+8(FP), R3
	MOVD a_base+24(FP), R1
	MOVD b_base+48(FP), R2
	FMOVD weight+72(FP), F31

loop:
	VLD1 (R0), [V0.D2, V1.D2, V2.D2, V3.D2]
	VLD1.P 64(R1), [V16.D2, V17.D2, V18.D2, V19.D2]
	VLD1.P 64(R2), [V20.D2, V21.D2, V22.D2, V23.D2]
	WORD $0x4ef4d610 // fsub v16.2d, v16.2d, v20.2d
	WORD $0x4ef5d631 // fsub v17.2d, v17.2d, v21.2d
	WORD $0x4ef6d652 // fsub v18.2d, v18.2d, v22.2d
	WORD $0x4ef7d673 // fsub v19.2d, v19.2d, v23.2d
	WORD $0x4fdf9210 // fmul v16.2d, v16.2d, v31.d[0]
	WORD $0x4fdf9231 // fmul v17.2d, v17.2d, v31.d[0]
	WORD $0x4fdf9252 // fmul v18.2d, v18.2d, v31.d[0]
	WORD $0x4fdf9273 // fmul v19.2d, v19.2d, v31.d[0]
	WORD $0x4e70d400 // fadd v0.2d, v0.2d, v16.2d
	WORD $0x4e71d421 // fadd v1.2d, v1.2d, v17.2d
	WORD $0x4e72d442 // fadd v2.2d, v2.2d, v18.2d
	WORD $0x4e73d463 // fadd v3.2d, v3.2d, v19.2d
	VST1.P [V0.D2, V1.D2, V2.D2, V3.D2], 64(R0)
	SUBS $8, R3
	BNE loop
	RET

// func centerNEON(point, origin, centered []float64) (largest, squares float64)
//
//    R0, R1, R2  the next of point, origin and centered   R3  how many are left   V0-V3  largest   V4-V7  squares
TEXT ·centerNEON(SB), NOSPLIT, $0-88
	MOVD point_base+0(FP), R0
	MOVD point_len+8(FP), R3
	MOVD origin_base+24(FP), R1
	MOVD centered_base+48(FP), R2
	CLEAR4(V0, V1, V2, V3)
	CLEAR4(V4, V5, V6, V7)

loop:
	VLD1.P 64(R0), [V16.D2, V17.D2, V18.D2, V19.D2]
	VLD1.P 64(R1), [V20.D2, V21.D2, V22.D2, V23.D2]
	WORD $0x4ef4d610 // fsub v16.2d, v16.2d, v20.2d
	WORD $0x4ef5d631 // fsub v17.2d, v17.2d, v21.2d
	WORD $0x4ef6d652 // fsub v18.2d, v18.2d, v22.2d
	WORD $0x4ef7d673 // fsub v19.2d, v19.2d, v23.2d
	VST1.P [V16.D2, V17.D2, V18.D2, V19.D2], 64(R2)

	// The largest size, and the squares.
	WORD $0x4ee0fa10 // fabs v16.2d, v16.2d
	WORD $0x4ee0fa31 // fabs v17.2d, v17.2d
	WORD $0x4ee0fa52 // fabs v18.2d, v18.2d
	WORD $0x4ee0fa73 // fabs v19.2d, v19.2d
	WORD $0x4e70f400 // fmax v0.2d, v0.2d, v16.2d
	WORD $0x4e71f421 // fmax v1.2d, v1.2d, v17.2d
	WORD $0x4e72f442 // fmax v2.2d, v2.2d, v18.2d
	WORD $0x4e73f463 // fmax v3.2d, v3.2d, v19.2d
	WORD $0x6e70de10 // fmul v16.2d, v16.2d, v16.2d
	WORD $0x6e71de31 // fmul v17.2d, v17.2d, v17.2d
	WORD $0x6e72de52 // fmul v18.2d, v18.2d, v18.2d
	WORD $0x6e73de73 // fmul v19.2d, v19.2d, v19.2d
	WORD $0x4e70d484 // fadd v4.2d, v4.2d, v16.2d
	WORD $0x4e71d4a5 // fadd v5.2d, v5.2d, v17.2d
	WORD $0x4e72d4c6 // fadd v6.2d, v6.2d, v18.2d
	WORD $0x4e73d4e7 // fadd v7.2d, v7.2d, v19.2d
	SUBS $8, R3
	BNE loop

	// Fold both by halves.
	WORD $0x4e62f400 // fmax v0.2d, v0.2d, v2.2d
	WORD $0x4e63f421 // fmax v1.2d, v1.2d, v3.2d
	WORD $0x4e61f400 // fmax v0.2d, v0.2d, v1.2d
	WORD $0x7e70f800 // fmaxp d0, v0.2d
	WORD $0x4e66d484 // fadd v4.2d, v4.2d, v6.2d
	WORD $0x4e67d4a5 // fadd v5.2d, v5.2d, v7.2d
	WORD $0x4e65d484 // fadd v4.2d, v4.2d, v5.2d
	WORD $0x7e70d884 // faddp d4, v4.2d
	FMOVD F0, largest+72(FP)
	FMOVD F4, squares+80(FP)
	RET

// func roundNEON(point []float64, scale float64, words []uint32) (squares, errors float64)
//
//    R0, R2  the next coordinates, and how many are left   V0-V3  squares   V16-V19  scaled   V31  scale
//    R1, R3  the next word, and ROW                        V4-V7  errors    V20-V23  whole
TEXT ·roundNEON(SB), NOSPLIT, $0-72
	MOVD point_base+0(FP), R0
	MOVD point_len+8(FP), R2
	FMOVD scale+24(FP), F31
	MOVD words_base+32(FP), R1
	MOVD $ROW, R3
	CLEAR4(V0, V1, V2, V3)
	CLEAR4(V4, V5, V6, V7)

loop:
	VLD1.P 64(R0), [V16.D2, V17.D2, V18.D2, V19.D2]
	WORD $0x4fdf9210 // fmul v16.2d, v16.2d, v31.d[0]
	WORD $0x4fdf9231 // fmul v17.2d, v17.2d, v31.d[0]
	WORD $0x4fdf9252 // fmul v18.2d, v18.2d, v31.d[0]
	WORD $0x4fdf9273 // fmul v19.2d, v19.2d, v31.d[0]
	WORD $0x4e618a14 // frintn v20.2d, v16.2d
	WORD $0x4e618a35 // frintn v21.2d, v17.2d
	WORD $0x4e618a56 // frintn v22.2d, v18.2d
	WORD $0x4e618a77 // frintn v23.2d, v19.2d

	// Narrow to int16, and store two to a word.
	WORD $0x4ee1ba98 // fcvtzs v24.2d, v20.2d
	WORD $0x4ee1bab9 // fcvtzs v25.2d, v21.2d
	WORD $0x4ee1bada // fcvtzs v26.2d, v22.2d
	WORD $0x4ee1bafb // fcvtzs v27.2d, v23.2d
	VUZP1 V25.S4, V24.S4, V24.S4
	VUZP1 V27.S4, V26.S4, V26.S4
	VUZP1 V26.H8, V24.H8, V24.H8
	VST1.P V24.S[0], (R1)(R3)
	VST1.P V24.S[1], (R1)(R3)
	VST1.P V24.S[2], (R1)(R3)
	VST1.P V24.S[3], (R1)(R3)

	// The squares of the whole numbers, and of the errors.
	WORD $0x4ef4d610 // fsub v16.2d, v16.2d, v20.2d
	WORD $0x4ef5d631 // fsub v17.2d, v17.2d, v21.2d
	WORD $0x4ef6d652 // fsub v18.2d, v18.2d, v22.2d
	WORD $0x4ef7d673 // fsub v19.2d, v19.2d, v23.2d
	WORD $0x6e70de10 // fmul v16.2d, v16.2d, v16.2d
	WORD $0x6e71de31 // fmul v17.2d, v17.2d, v17.2d
	WORD $0x6e72de52 // fmul v18.2d, v18.2d, v18.2d
	WORD $0x6e73de73 // fmul v19.2d, v19.2d, v19.2d
	WORD $0x6e74de94 // fmul v20.2d, v20.2d, v20.2d
	WORD $0x6e75deb5 // fmul v21.2d, v21.2d, v21.2d
	WORD $0x6e76ded6 // fmul v22.2d, v22.2d, v22.2d
	WORD $0x6e77def7 // fmul v23.2d, v23.2d, v23.2d
	WORD $0x4e74d400 // fadd v0.2d, v0.2d, v20.2d
	WORD $0x4e75d421 // fadd v1.2d, v1.2d, v21.2d
	WORD $0x4e76d442 // fadd v2.2d, v2.2d, v22.2d
	WORD $0x4e77d463 // fadd v3.2d, v3.2d, v23.2d
	WORD $0x4e70d484 // fadd v4.2d, v4.2d, v16.2d
	WORD $0x4e71d4a5 // fadd v5.2d, v5.2d, v17.2d
	WORD $0x4e72d4c6 // fadd v6.2d, v6.2d, v18.2d
	WORD $0x4e73d4e7 // fadd v7.2d, v7.2d, v19.2d
	SUBS $8, R2
	BNE loop

	// Fold both by halves.
	WORD $0x4e62d400 // fadd v0.2d, v0.2d, v2.2d
	WORD $0x4e63d421 // fadd v1.2d, v1.2d, v3.2d
	WORD $0x4e61d400 // fadd v0.2d, v0.2d, v1.2d
	WORD $0x7e70d800 // faddp d0, v0.2d
	WORD $0x4e66d484 // fadd v4.2d, v4.2d, v6.2d
	WORD $0x4e67d4a5 // fadd v5.2d, v5.2d, v7.2d
	WORD $0x4e65d484 // fadd v4.2d, v4.2d, v5.2d
	WORD $0x7e70d884 // faddp d4, v4.2d
	FMOVD F0, squares+56(FP)
	FMOVD F4, errors+64(FP)
	RET

// func prefetchNEON(singles []float32)
TEXT ·prefetchNEON(SB), NOSPLIT, $0-24
	MOVD singles_base+0(FP), R0
	MOVD singles_len+8(FP), R1

line:
	PRFM (R0), PLDL2KEEP
	ADD $64, R0
	SUBS $16, R1
	BGT line
	RET

// SINK leaves the lower of key and kept in kept, and the higher in next.
#define SINK(key, kept, next) VUMAX key.S4, kept.S4, next.S4; VUMIN key.S4, kept.S4, kept.S4

// EACH_RANK does something with each rank's keys, and their place in memory.
#define EACH_RANK(DO) DO(0, F0); DO(1, F1); DO(2, F2); DO(3, F3); DO(4, F4); DO(5, F5); DO(6, F6); DO(7, F7)
#define LOAD_RANK(rank, f) FMOVQ (rank*ROW)(R3), f
#define STORE_RANK(rank, f) FMOVQ f, (rank*ROW)(R3)

// func lowestNEON(block *kernels.Block, factors []float32, first uint32, keys *kernels.Keys)
//
// It takes 4 columns at a time through every row.
//
//    R0, R3  their costs and keys   R8, R9  the next row, and rows left   V0-V7     their keys
//    R1, R2  rows, first            R4      strips of 4 columns left      V29, V30  the row's number, 1
//    R7      ROW                    V31     the bits of a cost that a key keeps
//    R6, R10 factors, and the next one
TEXT ·lowestNEON(SB), NOSPLIT, $0-48
	MOVD block+0(FP), R0
	MOVD factors_base+8(FP), R6
	MOVD factors_len+16(FP), R1
	MOVWU first+32(FP), R2
	MOVD keys+40(FP), R3
	MOVD $1, R5
	VDUP R5, V30.S4
	MOVD $-(1<<KEY_BITS), R5
	VDUP R5, V31.S4
	MOVD $ROW, R7
	MOVD $8, R4

strip:
	EACH_RANK(LOAD_RANK)
	MOVD R0, R8
	MOVD R1, R9
	MOVD R6, R10
	VDUP R2, V29.S4

row:
	VLD1.P (R8)(R7), [V16.S4]
	VLD1R.P 4(R10), [V17.S4]
	WORD $0x6e31de10 // fmul v16.4s, v16.4s, v17.4s
	VAND V31.B16, V16.B16, V16.B16
	VORR V29.B16, V16.B16, V16.B16
	VADD V30.S4, V29.S4, V29.S4
	SINK(V16, V0, V17)
	SINK(V17, V1, V16)
	SINK(V16, V2, V17)
	SINK(V17, V3, V16)
	SINK(V16, V4, V17)
	SINK(V17, V5, V16)
	SINK(V16, V6, V17)
	VUMIN V17.S4, V7.S4, V7.S4
	SUBS $1, R9
	BNE row

	EACH_RANK(STORE_RANK)
	ADD $16, R0
	ADD $16, R3
	SUBS $1, R4
	BNE strip
	RET

//go:build !purego

// NEON kernels for wide points. Each equals the routine of its name in
// kernels/products.go, bit for bit. See kernels_arm64.s for how WORDs are written.

#include "textflag.h"
#include "wide.h"

#define ZERO(a) VEOR a.B16, a.B16, a.B16
#define ZERO4(a, b, c, d) ZERO(a); ZERO(b); ZERO(c); ZERO(d)

// KEEP stores 8 of a row's sums at R12 and moves on a row. It adds what the block held,
// under the mask V31. The sums are in V22 and V23, as int32.
#define KEEP \
	VLD1 (R12), [V24.S4, V25.S4] \
	VAND V31.B16, V24.B16, V24.B16 \
	VAND V31.B16, V25.B16, V25.B16 \
	WORD $0x4e21dad6 \ // scvtf v22.4s, v22.4s
	WORD $0x4e21daf7 \ // scvtf v23.4s, v23.4s
	WORD $0x4e38d6d6 \ // fadd v22.4s, v22.4s, v24.4s
	WORD $0x4e39d6f7 \ // fadd v23.4s, v23.4s, v25.4s
	VST1 [V22.S4, V23.S4], (R12) \
	ADD $ROW, R12

// PAIR_UP adds the two halves of each column's sum, into V22 and V23.
#define PAIR_UP(a, b, c, d) VADDP b.S4, a.S4, V22.S4; VADDP d.S4, c.S4, V23.S4

// func productsNEON(rows, columns []uint32, count int, block *kernels.Block, resume bool)
//
//    R0, R2  rows, columns       R8, R9   their next words   V0-V15   4 rows by 8 columns by 2 halves
//    R4, R3  block, rows left    R1, R10  words, words left  V16-V19  the rows' words
//    R6      the columns' offset R7       ROW                V20, V21 the columns' words
TEXT ·productsNEON(SB), NOSPLIT, $0-65
	MOVD rows_base+0(FP), R0
	MOVD rows_len+8(FP), R1
	LSR $5, R1
	MOVD columns_base+24(FP), R2
	MOVD count+48(FP), R3
	MOVD block+56(FP), R4
	MOVBU resume+64(FP), R5
	NEG R5, R5
	VDUP R5, V31.S4
	MOVD $ROW, R7

rows:
	MOVD ZR, R6

columns:
	MOVD R0, R8
	ADD R6, R2, R9
	MOVD R1, R10
	ZERO4(V0, V1, V2, V3)
	ZERO4(V4, V5, V6, V7)
	ZERO4(V8, V9, V10, V11)
	ZERO4(V12, V13, V14, V15)

word:
	VLD4R.P (R8)(R7), [V16.S4, V17.S4, V18.S4, V19.S4]
	VLD1.P (R9)(R7), [V20.H8, V21.H8]
	WORD $0x0e708280 // smlal v0.4s, v20.4h, v16.4h
	WORD $0x4e708281 // smlal2 v1.4s, v20.8h, v16.8h
	WORD $0x0e7082a2 // smlal v2.4s, v21.4h, v16.4h
	WORD $0x4e7082a3 // smlal2 v3.4s, v21.8h, v16.8h
	WORD $0x0e718284 // smlal v4.4s, v20.4h, v17.4h
	WORD $0x4e718285 // smlal2 v5.4s, v20.8h, v17.8h
	WORD $0x0e7182a6 // smlal v6.4s, v21.4h, v17.4h
	WORD $0x4e7182a7 // smlal2 v7.4s, v21.8h, v17.8h
	WORD $0x0e728288 // smlal v8.4s, v20.4h, v18.4h
	WORD $0x4e728289 // smlal2 v9.4s, v20.8h, v18.8h
	WORD $0x0e7282aa // smlal v10.4s, v21.4h, v18.4h
	WORD $0x4e7282ab // smlal2 v11.4s, v21.8h, v18.8h
	WORD $0x0e73828c // smlal v12.4s, v20.4h, v19.4h
	WORD $0x4e73828d // smlal2 v13.4s, v20.8h, v19.8h
	WORD $0x0e7382ae // smlal v14.4s, v21.4h, v19.4h
	WORD $0x4e7382af // smlal2 v15.4s, v21.8h, v19.8h
	SUBS $1, R10
	BNE word

	ADD R6, R4, R12
	PAIR_UP(V0, V1, V2, V3)
	KEEP
	PAIR_UP(V4, V5, V6, V7)
	KEEP
	PAIR_UP(V8, V9, V10, V11)
	KEEP
	PAIR_UP(V12, V13, V14, V15)
	KEEP
	ADD $32, R6
	CMP $ROW, R6
	BLO columns

	ADD $16, R0
	ADD $(4*ROW), R4
	SUBS $4, R3
	BGT rows
	RET

// SPLAT fills a register with one of the row's terms.
#define SPLAT(offset, wide) MOVWU offset(R2), R6; VDUP R6, wide.S4

// func boundsNEON(block *kernels.Block, count int, rows, columns *kernels.Terms, power kernels.Power, marks *kernels.Marks)
//
//    R0, R1  next cells, rows left  R4, R5  power, next marks         V16-V19  the row's terms
//    R2, R3  rows, columns          R7, R8  next terms, steps left    V20-V23  the columns' terms
//    V0      costs                  V28     marks so far              V29, V30 each lane's bit: now, at first
TEXT ·boundsNEON(SB), NOSPLIT, $0-48
	MOVD block+0(FP), R0
	MOVD count+8(FP), R1
	MOVD rows+16(FP), R2
	MOVD columns+24(FP), R3
	MOVD power+32(FP), R4
	MOVD marks+40(FP), R5
	VMOVQ $0x0000000200000001, $0x0000000800000004, V30

row:
	SPLAT(BASE, V16)
	SPLAT(UNIT, V17)
	SPLAT(LEAST, V18)
	SPLAT(RADIUS, V19)
	ZERO(V28)
	VMOV V30.B16, V29.B16
	MOVD R3, R7
	MOVD $8, R8

four:
	FMOVQ BASE(R7), F20
	FMOVQ UNIT(R7), F21
	FMOVQ LEAST(R7), F22
	FMOVQ RADIUS(R7), F23
	VLD1 (R0), [V2.S4]

	// The value, or 0 where it is uncertain.
	WORD $0x6e35de21 // fmul v1.4s, v17.4s, v21.4s
	WORD $0x6e22dc21 // fmul v1.4s, v1.4s, v2.4s
	WORD $0x4e34d600 // fadd v0.4s, v16.4s, v20.4s
	WORD $0x4ea1d400 // fsub v0.4s, v0.4s, v1.4s
	WORD $0x4e36d641 // fadd v1.4s, v18.4s, v22.4s
	WORD $0x6ea0e421 // fcmgt v1.4s, v1.4s, v0.4s
	WORD $0x4e611c00 // bic v0.16b, v0.16b, v1.16b

	// Its power.
	CMP $ROOT, R4
	BLO mark
	BHI square
	WORD $0x6ea1f800 // fsqrt v0.4s, v0.4s
	B mark

square:
	WORD $0x6e20dc00 // fmul v0.4s, v0.4s, v0.4s

mark:
	VST1.P [V0.S4], 16(R0)
	WORD $0x4e37f661 // fmax v1.4s, v19.4s, v23.4s
	WORD $0x6ea0e421 // fcmgt v1.4s, v1.4s, v0.4s
	VAND V29.B16, V1.B16, V1.B16
	VORR V1.B16, V28.B16, V28.B16
	VSHL $4, V29.S4, V29.S4
	ADD $16, R7
	SUBS $1, R8
	BNE four

	VADDV V28.S4, V28
	FMOVS.P F28, 4(R5)
	ADD $4, R2
	SUBS $1, R1
	BNE row
	RET

// func transposeNEON(from, to *kernels.Block)
//
//    R0, R1  the next 4 rows of from, and columns of to   R2, R3  the next 4 by 4 cells of each
//    R4, R5  steps left down, and across
TEXT ·transposeNEON(SB), NOSPLIT, $0-16
	MOVD from+0(FP), R0
	MOVD to+8(FP), R1
	MOVD $8, R4

down:
	MOVD R0, R2
	MOVD R1, R3
	MOVD $8, R5

across:
	FMOVQ (R2), F0
	FMOVQ 128(R2), F1
	FMOVQ 256(R2), F2
	FMOVQ 384(R2), F3

	// Interleave cells, and then pairs of cells.
	VZIP1 V1.S4, V0.S4, V4.S4
	VZIP2 V1.S4, V0.S4, V5.S4
	VZIP1 V3.S4, V2.S4, V6.S4
	VZIP2 V3.S4, V2.S4, V7.S4
	VZIP1 V6.D2, V4.D2, V0.D2
	VZIP2 V6.D2, V4.D2, V1.D2
	VZIP1 V7.D2, V5.D2, V2.D2
	VZIP2 V7.D2, V5.D2, V3.D2
	FMOVQ F0, (R3)
	FMOVQ F1, 128(R3)
	FMOVQ F2, 256(R3)
	FMOVQ F3, 384(R3)
	ADD $16, R2
	ADD $(4*ROW), R3
	SUBS $1, R5
	BNE across

	ADD $(4*ROW), R0
	ADD $16, R1
	SUBS $1, R4
	BNE down
	RET

// func streamNEON(block *kernels.Block, cells []uint32, stride int)
//
//    R0, R1  the next row of block, and of cells   R2  stride   R3  rows left
TEXT ·streamNEON(SB), NOSPLIT, $0-40
	MOVD block+0(FP), R0
	MOVD cells_base+8(FP), R1
	MOVD stride+32(FP), R2
	MOVD $32, R3

row:
	VLD1.P 64(R0), [V0.S4, V1.S4, V2.S4, V3.S4]
	VLD1.P 64(R0), [V4.S4, V5.S4, V6.S4, V7.S4]
	WORD $0xac000420 // stnp q0, q1, [x1]
	WORD $0xac010c22 // stnp q2, q3, [x1, #32]
	WORD $0xac021424 // stnp q4, q5, [x1, #64]
	WORD $0xac031c26 // stnp q6, q7, [x1, #96]
	ADD R2<<2, R1
	SUBS $1, R3
	BNE row
	RET

// ADD_SQUARES adds the squares of V16-V19 less V20-V23 to the sums in V0-V3. Then those
// change places with V4-V7, so that the next 8 coordinates go to the other 8 lanes.
#define ADD_SQUARES \
	WORD $0x4ef4d610 \ // fsub v16.2d, v16.2d, v20.2d
	WORD $0x4ef5d631 \ // fsub v17.2d, v17.2d, v21.2d
	WORD $0x4ef6d652 \ // fsub v18.2d, v18.2d, v22.2d
	WORD $0x4ef7d673 \ // fsub v19.2d, v19.2d, v23.2d
	WORD $0x6e70de10 \ // fmul v16.2d, v16.2d, v16.2d
	WORD $0x6e71de31 \ // fmul v17.2d, v17.2d, v17.2d
	WORD $0x6e72de52 \ // fmul v18.2d, v18.2d, v18.2d
	WORD $0x6e73de73 \ // fmul v19.2d, v19.2d, v19.2d
	WORD $0x4e70d410 \ // fadd v16.2d, v0.2d, v16.2d
	WORD $0x4e71d431 \ // fadd v17.2d, v1.2d, v17.2d
	WORD $0x4e72d452 \ // fadd v18.2d, v2.2d, v18.2d
	WORD $0x4e73d473 \ // fadd v19.2d, v3.2d, v19.2d
	SHIFT(V16, V4, V0) \
	SHIFT(V17, V5, V1) \
	SHIFT(V18, V6, V2) \
	SHIFT(V19, V7, V3)

// SHIFT moves b to c, and a to b.
#define SHIFT(a, b, c) VMOV b.B16, c.B16; VMOV a.B16, b.B16

// FOLD_DOUBLES adds the 16 lanes of V0-V7 by halves (fold) into F0.
#define FOLD_DOUBLES \
	WORD $0x4e64d400 \ // fadd v0.2d, v0.2d, v4.2d
	WORD $0x4e65d421 \ // fadd v1.2d, v1.2d, v5.2d
	WORD $0x4e66d442 \ // fadd v2.2d, v2.2d, v6.2d
	WORD $0x4e67d463 \ // fadd v3.2d, v3.2d, v7.2d
	WORD $0x4e62d400 \ // fadd v0.2d, v0.2d, v2.2d
	WORD $0x4e63d421 \ // fadd v1.2d, v1.2d, v3.2d
	WORD $0x4e61d400 \ // fadd v0.2d, v0.2d, v1.2d
	WORD $0x7e70d800 // faddp d0, v0.2d

// func squares32NEON(a, b []float32, scaleA, scaleB float64) float64
//
//    R0, R1  the next coordinates   R2  how many are left   V0-V7  sums   V30, V31  scales
TEXT ·squares32NEON(SB), NOSPLIT, $0-72
	MOVD a_base+0(FP), R0
	MOVD a_len+8(FP), R2
	MOVD b_base+24(FP), R1
	FMOVD scaleA+48(FP), F30
	FMOVD scaleB+56(FP), F31
	ZERO4(V0, V1, V2, V3)
	ZERO4(V4, V5, V6, V7)

loop:
	VLD1.P 32(R0), [V24.S4, V25.S4]
	VLD1.P 32(R1), [V26.S4, V27.S4]

	// Widen, and scale.
	WORD $0x0e617b10 // fcvtl v16.2d, v24.2s
	WORD $0x4e617b11 // fcvtl2 v17.2d, v24.4s
	WORD $0x0e617b32 // fcvtl v18.2d, v25.2s
	WORD $0x4e617b33 // fcvtl2 v19.2d, v25.4s
	WORD $0x0e617b54 // fcvtl v20.2d, v26.2s
	WORD $0x4e617b55 // fcvtl2 v21.2d, v26.4s
	WORD $0x0e617b76 // fcvtl v22.2d, v27.2s
	WORD $0x4e617b77 // fcvtl2 v23.2d, v27.4s
	WORD $0x4fde9210 // fmul v16.2d, v16.2d, v30.d[0]
	WORD $0x4fde9231 // fmul v17.2d, v17.2d, v30.d[0]
	WORD $0x4fde9252 // fmul v18.2d, v18.2d, v30.d[0]
	WORD $0x4fde9273 // fmul v19.2d, v19.2d, v30.d[0]
	WORD $0x4fdf9294 // fmul v20.2d, v20.2d, v31.d[0]
	WORD $0x4fdf92b5 // fmul v21.2d, v21.2d, v31.d[0]
	WORD $0x4fdf92d6 // fmul v22.2d, v22.2d, v31.d[0]
	WORD $0x4fdf92f7 // fmul v23.2d, v23.2d, v31.d[0]
	ADD_SQUARES
	SUBS $8, R2
	BNE loop

	FOLD_DOUBLES
	FMOVD F0, ret+64(FP)
	RET

// func squares64NEON(a, b []float64) float64
//
//    R0, R1  the next coordinates   R2  how many are left   V0-V7  sums
TEXT ·squares64NEON(SB), NOSPLIT, $0-56
	MOVD a_base+0(FP), R0
	MOVD a_len+8(FP), R2
	MOVD b_base+24(FP), R1
	ZERO4(V0, V1, V2, V3)
	ZERO4(V4, V5, V6, V7)

loop:
	VLD1.P 64(R0), [V16.D2, V17.D2, V18.D2, V19.D2]
	VLD1.P 64(R1), [V20.D2, V21.D2, V22.D2, V23.D2]
	ADD_SQUARES
	SUBS $8, R2
	BNE loop

	FOLD_DOUBLES
	FMOVD F0, ret+48(FP)
	RET

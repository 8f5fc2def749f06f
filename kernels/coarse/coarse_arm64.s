//go:build !purego

// Each routine equals the one of its name in coarse.go, bit for bit. See kernels_arm64.s
// for how WORDs are written.

#include "textflag.h"

// The bytes in one word of a panel's points, and in one row of a block.
#define ROW 128

#define ZERO(a) VEOR a.B16, a.B16, a.B16
#define ZERO4(a, b, c, d) ZERO(a); ZERO(b); ZERO(c); ZERO(d)

// Both product routines take 4 rows at a time through every word.
//
//    R0, R2  rows, columns        R8, R9   their next words    V0-V15   sums
//    R4, R3  block, rows left     R1, R10  words, words left   V16-V19  the rows' words
//    R6      the columns' offset  R7       ROW                 V20-V23  the columns' words

// BEGIN starts the sums of some rows and columns. It skips the word that only x86 needs.
#define BEGIN \
	ADD $ROW, R0, R8 \
	ADD R6, R2, R9 \
	ADD $ROW, R9 \
	SUB $1, R1, R10 \
	ADD R6, R4, R12 \
	ZERO4(V0, V1, V2, V3) \
	ZERO4(V4, V5, V6, V7) \
	ZERO4(V8, V9, V10, V11) \
	ZERO4(V12, V13, V14, V15)

// func productsDot(rows, columns []uint32, count int, block *kernels.Block)
//
// It takes 16 columns at a time.
TEXT ·productsDot(SB), NOSPLIT, $0-64
	MOVD rows_base+0(FP), R0
	MOVD rows_len+8(FP), R1
	LSR $5, R1
	MOVD columns_base+24(FP), R2
	MOVD count+48(FP), R3
	MOVD block+56(FP), R4
	MOVD $ROW, R7

rows:
	MOVD ZR, R6

columns:
	BEGIN

word:
	VLD4R.P (R8)(R7), [V16.S4, V17.S4, V18.S4, V19.S4]
	VLD1.P (R9)(R7), [V20.B16, V21.B16, V22.B16, V23.B16]
	WORD $0x4e909680 // sdot v0.4s, v20.16b, v16.16b
	WORD $0x4e9096a1 // sdot v1.4s, v21.16b, v16.16b
	WORD $0x4e9096c2 // sdot v2.4s, v22.16b, v16.16b
	WORD $0x4e9096e3 // sdot v3.4s, v23.16b, v16.16b
	WORD $0x4e919684 // sdot v4.4s, v20.16b, v17.16b
	WORD $0x4e9196a5 // sdot v5.4s, v21.16b, v17.16b
	WORD $0x4e9196c6 // sdot v6.4s, v22.16b, v17.16b
	WORD $0x4e9196e7 // sdot v7.4s, v23.16b, v17.16b
	WORD $0x4e929688 // sdot v8.4s, v20.16b, v18.16b
	WORD $0x4e9296a9 // sdot v9.4s, v21.16b, v18.16b
	WORD $0x4e9296ca // sdot v10.4s, v22.16b, v18.16b
	WORD $0x4e9296eb // sdot v11.4s, v23.16b, v18.16b
	WORD $0x4e93968c // sdot v12.4s, v20.16b, v19.16b
	WORD $0x4e9396ad // sdot v13.4s, v21.16b, v19.16b
	WORD $0x4e9396ce // sdot v14.4s, v22.16b, v19.16b
	WORD $0x4e9396ef // sdot v15.4s, v23.16b, v19.16b
	SUBS $1, R10
	BNE word

	// Store the sums as float32.
	WORD $0x4e21d800 // scvtf v0.4s, v0.4s
	WORD $0x4e21d821 // scvtf v1.4s, v1.4s
	WORD $0x4e21d842 // scvtf v2.4s, v2.4s
	WORD $0x4e21d863 // scvtf v3.4s, v3.4s
	VST1.P [V0.S4, V1.S4, V2.S4, V3.S4], (R12)(R7)
	WORD $0x4e21d884 // scvtf v4.4s, v4.4s
	WORD $0x4e21d8a5 // scvtf v5.4s, v5.4s
	WORD $0x4e21d8c6 // scvtf v6.4s, v6.4s
	WORD $0x4e21d8e7 // scvtf v7.4s, v7.4s
	VST1.P [V4.S4, V5.S4, V6.S4, V7.S4], (R12)(R7)
	WORD $0x4e21d908 // scvtf v8.4s, v8.4s
	WORD $0x4e21d929 // scvtf v9.4s, v9.4s
	WORD $0x4e21d94a // scvtf v10.4s, v10.4s
	WORD $0x4e21d96b // scvtf v11.4s, v11.4s
	VST1.P [V8.S4, V9.S4, V10.S4, V11.S4], (R12)(R7)
	WORD $0x4e21d98c // scvtf v12.4s, v12.4s
	WORD $0x4e21d9ad // scvtf v13.4s, v13.4s
	WORD $0x4e21d9ce // scvtf v14.4s, v14.4s
	WORD $0x4e21d9ef // scvtf v15.4s, v15.4s
	VST1.P [V12.S4, V13.S4, V14.S4, V15.S4], (R12)(R7)
	ADD $64, R6
	CMP $ROW, R6
	BLO columns

	ADD $16, R0
	ADD $(4*ROW), R4
	SUBS $4, R3
	BGT rows
	RET

// KEEP adds the two halves of 8 columns' sums, stores them as float32 at R12, and moves on a row.
#define KEEP(a, b, c, d) \
	VADDP b.S4, a.S4, V22.S4 \
	VADDP d.S4, c.S4, V23.S4 \
	WORD $0x4e21dad6 \ // scvtf v22.4s, v22.4s
	WORD $0x4e21daf7 \ // scvtf v23.4s, v23.4s
	VST1.P [V22.S4, V23.S4], (R12)(R7)

// func productsNEON(rows, columns []uint32, count int, block *kernels.Block)
//
// It takes 8 columns at a time, each in two halves. V24-V27 hold a row's products as int16.
TEXT ·productsNEON(SB), NOSPLIT, $0-64
	MOVD rows_base+0(FP), R0
	MOVD rows_len+8(FP), R1
	LSR $5, R1
	MOVD columns_base+24(FP), R2
	MOVD count+48(FP), R3
	MOVD block+56(FP), R4
	MOVD $ROW, R7

rows:
	MOVD ZR, R6

columns:
	BEGIN

word:
	VLD4R.P (R8)(R7), [V16.S4, V17.S4, V18.S4, V19.S4]
	VLD1.P (R9)(R7), [V20.B16, V21.B16]
	WORD $0x0e30c298 // smull v24.8h, v20.8b, v16.8b
	WORD $0x4e30c299 // smull2 v25.8h, v20.16b, v16.16b
	WORD $0x0e30c2ba // smull v26.8h, v21.8b, v16.8b
	WORD $0x4e30c2bb // smull2 v27.8h, v21.16b, v16.16b
	WORD $0x4e606b00 // sadalp v0.4s, v24.8h
	WORD $0x4e606b21 // sadalp v1.4s, v25.8h
	WORD $0x4e606b42 // sadalp v2.4s, v26.8h
	WORD $0x4e606b63 // sadalp v3.4s, v27.8h
	WORD $0x0e31c298 // smull v24.8h, v20.8b, v17.8b
	WORD $0x4e31c299 // smull2 v25.8h, v20.16b, v17.16b
	WORD $0x0e31c2ba // smull v26.8h, v21.8b, v17.8b
	WORD $0x4e31c2bb // smull2 v27.8h, v21.16b, v17.16b
	WORD $0x4e606b04 // sadalp v4.4s, v24.8h
	WORD $0x4e606b25 // sadalp v5.4s, v25.8h
	WORD $0x4e606b46 // sadalp v6.4s, v26.8h
	WORD $0x4e606b67 // sadalp v7.4s, v27.8h
	WORD $0x0e32c298 // smull v24.8h, v20.8b, v18.8b
	WORD $0x4e32c299 // smull2 v25.8h, v20.16b, v18.16b
	WORD $0x0e32c2ba // smull v26.8h, v21.8b, v18.8b
	WORD $0x4e32c2bb // smull2 v27.8h, v21.16b, v18.16b
	WORD $0x4e606b08 // sadalp v8.4s, v24.8h
	WORD $0x4e606b29 // sadalp v9.4s, v25.8h
	WORD $0x4e606b4a // sadalp v10.4s, v26.8h
	WORD $0x4e606b6b // sadalp v11.4s, v27.8h
	WORD $0x0e33c298 // smull v24.8h, v20.8b, v19.8b
	WORD $0x4e33c299 // smull2 v25.8h, v20.16b, v19.16b
	WORD $0x0e33c2ba // smull v26.8h, v21.8b, v19.8b
	WORD $0x4e33c2bb // smull2 v27.8h, v21.16b, v19.16b
	WORD $0x4e606b0c // sadalp v12.4s, v24.8h
	WORD $0x4e606b2d // sadalp v13.4s, v25.8h
	WORD $0x4e606b4e // sadalp v14.4s, v26.8h
	WORD $0x4e606b6f // sadalp v15.4s, v27.8h
	SUBS $1, R10
	BNE word

	KEEP(V0, V1, V2, V3)
	KEEP(V4, V5, V6, V7)
	KEEP(V8, V9, V10, V11)
	KEEP(V12, V13, V14, V15)
	ADD $32, R6
	CMP $ROW, R6
	BLO columns

	ADD $16, R0
	ADD $(4*ROW), R4
	SUBS $4, R3
	BGT rows
	RET

// func pairsNEON(rows, columns []uint32, stride, words int, places []uint16, products []float32)
//
//    R0, R1  rows, columns                   R8, R9  the pair's next words   V0-V3    its sums
//    R2, R3  a stride's bytes, words         R10     its words left          V16-V19  the row's words
//    R4, R5  next place, how many are left   R6      the next product        V20-V23  the column's
TEXT ·pairsNEON(SB), NOSPLIT, $0-112
	MOVD rows_base+0(FP), R0
	MOVD columns_base+24(FP), R1
	MOVD stride+48(FP), R2
	LSL $2, R2
	MOVD words+56(FP), R3
	MOVD places_base+64(FP), R4
	MOVD places_len+72(FP), R5
	MOVD products_base+88(FP), R6

pair:
	MOVHU.P 2(R4), R9
	UBFX $5, R9, $5, R8
	AND $31, R9
	MADD R2, R0, R8, R8
	MADD R2, R1, R9, R9
	MOVD R3, R10
	ZERO4(V0, V1, V2, V3)

words:
	VLD1.P 64(R8), [V16.H8, V17.H8, V18.H8, V19.H8]
	VLD1.P 64(R9), [V20.H8, V21.H8, V22.H8, V23.H8]
	WORD $0x0e748200 // smlal v0.4s, v16.4h, v20.4h
	WORD $0x0e758221 // smlal v1.4s, v17.4h, v21.4h
	WORD $0x0e768242 // smlal v2.4s, v18.4h, v22.4h
	WORD $0x0e778263 // smlal v3.4s, v19.4h, v23.4h
	WORD $0x4e748200 // smlal2 v0.4s, v16.8h, v20.8h
	WORD $0x4e758221 // smlal2 v1.4s, v17.8h, v21.8h
	WORD $0x4e768242 // smlal2 v2.4s, v18.8h, v22.8h
	WORD $0x4e778263 // smlal2 v3.4s, v19.8h, v23.8h
	SUBS $16, R10
	BGT words

	// Add up the lanes, and add the total to the product.
	VADD V1.S4, V0.S4, V0.S4
	VADD V3.S4, V2.S4, V2.S4
	VADD V2.S4, V0.S4, V0.S4
	VADDV V0.S4, V0
	WORD $0x5e21d800 // scvtf s0, s0
	FMOVS (R6), F1
	FADDS F1, F0
	FMOVS.P F0, 4(R6)
	SUBS $1, R5
	BGT pair
	RET

// The offsets within kernels.Terms.
#define BASE 0
#define UNIT 128
#define RADIUS 384

// func siftNEON(block *kernels.Block, rows, columns *kernels.Terms, places *Places) int
//
// It writes 8 places at a time, and moves on past those that count.
//
//    R0, R1  next products, rows left   R4, R5    places, the next one    V16-V18   the row's terms
//    R2, R3  rows, columns              R7, R8    next terms, steps left  V20-V22   the columns' terms
//    V30     each lane's bit            R10, R11  setLanes, setCounts     V28, V29  the first place, and 8
TEXT ·siftNEON(SB), NOSPLIT, $0-40
	MOVD block+0(FP), R0
	MOVD rows+8(FP), R2
	MOVD columns+16(FP), R3
	MOVD places+24(FP), R4
	MOVD R4, R5
	MOVD $·setLanes(SB), R10
	MOVD $·setCounts(SB), R11
	VMOVQ $0x0008000400020001, $0x0080004000200010, V30
	ZERO(V28)
	MOVD $8, R6
	VDUP R6, V29.H8
	MOVD $32, R1

row:
	MOVWU BASE(R2), R6
	VDUP R6, V16.S4
	MOVWU UNIT(R2), R6
	VDUP R6, V17.S4
	MOVWU RADIUS(R2), R6
	VDUP R6, V18.S4
	MOVD R3, R7
	MOVD $4, R8

eight:
	// Whether each value lies below either radius.
	VLD1.P 32(R0), [V0.S4, V1.S4]
	FMOVQ (BASE+0)(R7), F20
	FMOVQ (UNIT+0)(R7), F21
	FMOVQ (RADIUS+0)(R7), F22
	WORD $0x6e35de35 // fmul v21.4s, v17.4s, v21.4s
	WORD $0x6e20deb5 // fmul v21.4s, v21.4s, v0.4s
	WORD $0x4e34d614 // fadd v20.4s, v16.4s, v20.4s
	WORD $0x4eb5d694 // fsub v20.4s, v20.4s, v21.4s
	WORD $0x4e36f656 // fmax v22.4s, v18.4s, v22.4s
	WORD $0x6eb4e6c0 // fcmgt v0.4s, v22.4s, v20.4s
	FMOVQ (BASE+16)(R7), F20
	FMOVQ (UNIT+16)(R7), F21
	FMOVQ (RADIUS+16)(R7), F22
	WORD $0x6e35de35 // fmul v21.4s, v17.4s, v21.4s
	WORD $0x6e21deb5 // fmul v21.4s, v21.4s, v1.4s
	WORD $0x4e34d614 // fadd v20.4s, v16.4s, v20.4s
	WORD $0x4eb5d694 // fsub v20.4s, v20.4s, v21.4s
	WORD $0x4e36f656 // fmax v22.4s, v18.4s, v22.4s
	WORD $0x6eb4e6c1 // fcmgt v1.4s, v22.4s, v20.4s

	// Their mask, and its places.
	VUZP1 V1.H8, V0.H8, V0.H8
	VAND V30.B16, V0.B16, V0.B16
	VADDV V0.H8, V0
	VMOV V0.H[0], R6
	ADD R6<<4, R10, R9
	VLD1 (R9), [V0.H8]
	VADD V28.H8, V0.H8, V0.H8
	VST1 [V0.H8], (R5)
	MOVBU (R11)(R6), R6
	ADD R6<<1, R5
	VADD V29.H8, V28.H8, V28.H8
	ADD $32, R7
	SUBS $1, R8
	BNE eight

	ADD $4, R2
	SUBS $1, R1
	BNE row

	SUB R4, R5
	LSR $1, R5
	MOVD R5, ret+32(FP)
	RET

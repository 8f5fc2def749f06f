//go:build !purego

// AVX-512 kernels for wide points. Each equals the routine of its name in
// kernels/products.go, bit for bit.

#include "textflag.h"
#include "wide_amd64.h"

// FUSED adds the products of one row's word with 32 columns' words (Z16, Z17) to two sums.
#define FUSED(offset, left, right) \
	VPBROADCASTD offset(R8), Z18 \
	VPDPWSSD     Z16, Z18, left  \
	VPDPWSSD     Z17, Z18, right

// UNFUSED does the same without VNNI.
#define UNFUSED(offset, left, right) \
	VPBROADCASTD offset(R8), Z18 \
	VPMADDWD     Z16, Z18, Z19   \
	VPMADDWD     Z17, Z18, Z20   \
	VPADDD       Z19, left, left \
	VPADDD       Z20, right, right

// KEEP stores a row's two sums as float32. It adds what the block held, under the mask K1.
#define KEEP(row, left, right) \
	VCVTDQ2PS left, left                         \
	VCVTDQ2PS right, right                       \
	VADDPS    (row*ROW)(DI), left, K1, left      \
	VADDPS    (row*ROW+64)(DI), right, K1, right \
	VMOVUPS   left, (row*ROW)(DI)                \
	VMOVUPS   right, (row*ROW+64)(DI)

// PRODUCTS is the body of both product routines. It takes 8 rows at a time through every word.
//
//	SI, DX  rows, columns      R8, R9  their next words    Z0-Z15  8 rows by 32 columns
//	DI, CX  block, rows left   R10     the columns' end    K1      all ones to resume
#define PRODUCTS(MULTIPLY) \
	LEAQ  (DX)(R10*4), R10    \
	NEGL  AX                  \
	KMOVW AX, K1              \
rows:                         \
	MOVQ SI, R8               \
	MOVQ DX, R9               \
	ZERO4(Y0, Y1, Y2, Y3)     \
	ZERO4(Y4, Y5, Y6, Y7)     \
	ZERO4(Y8, Y9, Y10, Y11)   \
	ZERO4(Y12, Y13, Y14, Y15) \
	PCALIGN $64               \
word:                         \
	VMOVDQU32 (R9), Z16       \
	VMOVDQU32 64(R9), Z17     \
	MULTIPLY(0, Z0, Z1)       \
	MULTIPLY(4, Z2, Z3)       \
	MULTIPLY(8, Z4, Z5)       \
	MULTIPLY(12, Z6, Z7)      \
	MULTIPLY(16, Z8, Z9)      \
	MULTIPLY(20, Z10, Z11)    \
	MULTIPLY(24, Z12, Z13)    \
	MULTIPLY(28, Z14, Z15)    \
	SUBQ $-ROW, R8            \
	SUBQ $-ROW, R9            \
	CMPQ R9, R10              \
	JB   word                 \
	KEEP(0, Z0, Z1)           \
	KEEP(1, Z2, Z3)           \
	KEEP(2, Z4, Z5)           \
	KEEP(3, Z6, Z7)           \
	KEEP(4, Z8, Z9)           \
	KEEP(5, Z10, Z11)         \
	KEEP(6, Z12, Z13)         \
	KEEP(7, Z14, Z15)         \
	ADDQ $32, SI              \
	ADDQ $(8*ROW), DI         \
	SUBQ $8, CX               \
	JG   rows                 \
	VZEROUPPER

// func productsVNNI(rows, columns []uint32, count int, block *kernels.Block, resume bool)
TEXT ·productsVNNI(SB), NOSPLIT, $0-65
	MOVQ    rows_base+0(FP), SI
	MOVQ    rows_len+8(FP), R10
	MOVQ    columns_base+24(FP), DX
	MOVQ    count+48(FP), CX
	MOVQ    block+56(FP), DI
	MOVBLZX resume+64(FP), AX
	PRODUCTS(FUSED)
	RET

// func productsAVX512(rows, columns []uint32, count int, block *kernels.Block, resume bool)
TEXT ·productsAVX512(SB), NOSPLIT, $0-65
	MOVQ    rows_base+0(FP), SI
	MOVQ    rows_len+8(FP), R10
	MOVQ    columns_base+24(FP), DX
	MOVQ    count+48(FP), CX
	MOVQ    block+56(FP), DI
	MOVBLZX resume+64(FP), AX
	PRODUCTS(UNFUSED)
	RET

// VALUES computes 16 of a row's values, or 0 where one is uncertain.
#define VALUES(offset, base, unit, least, values) \
	VMULPS   unit, Z13, Z2           \
	VMULPS   offset(DI), Z2, Z2      \
	VADDPS   base, Z12, Z3           \
	VSUBPS   Z2, Z3, Z3              \
	VADDPS   least, Z14, Z2          \
	VCMPPS   $NOT_LESS, Z2, Z3, K1   \
	VMOVAPS.Z Z3, K1, values

// MARK stores 16 costs, and their marks.
#define MARK(offset, marks, radius, costs) \
	VMOVUPS costs, offset(DI)     \
	VMAXPS  radius, Z15, Z2       \
	VCMPPS  $LESS, Z2, costs, K1  \
	KMOVW   K1, marks(R9)

// func boundsAVX512(block *kernels.Block, count int, rows, columns *kernels.Terms, power kernels.Power, marks *kernels.Marks)
//
//	DI, CX  block, rows left   R8  power            Z4-Z11   the columns' terms
//	SI, DX  rows, columns      R9  the next marks   Z12-Z15  the row's terms   Z0, Z1  its costs
TEXT ·boundsAVX512(SB), NOSPLIT, $0-48
	MOVQ    block+0(FP), DI
	MOVQ    count+8(FP), CX
	MOVQ    rows+16(FP), SI
	MOVQ    columns+24(FP), DX
	MOVQ    power+32(FP), R8
	MOVQ    marks+40(FP), R9
	VMOVUPS BASE(DX), Z4
	VMOVUPS (BASE+64)(DX), Z5
	VMOVUPS UNIT(DX), Z6
	VMOVUPS (UNIT+64)(DX), Z7
	VMOVUPS LEAST(DX), Z8
	VMOVUPS (LEAST+64)(DX), Z9
	VMOVUPS RADIUS(DX), Z10
	VMOVUPS (RADIUS+64)(DX), Z11

row:
	VBROADCASTSS BASE(SI), Z12
	VBROADCASTSS UNIT(SI), Z13
	VBROADCASTSS LEAST(SI), Z14
	VBROADCASTSS RADIUS(SI), Z15
	VALUES(0, Z4, Z6, Z8, Z0)
	VALUES(64, Z5, Z7, Z9, Z1)

	// Their power.
	CMPQ    R8, $ROOT
	JB      mark
	JA      square
	VSQRTPS Z0, Z0
	VSQRTPS Z1, Z1
	JMP     mark

square:
	VMULPS Z0, Z0, Z0
	VMULPS Z1, Z1, Z1

mark:
	MARK(0, 0, Z10, Z0)
	MARK(64, 2, Z11, Z1)
	ADDQ $4, R9
	ADDQ $4, SI
	ADDQ $ROW, DI
	DECQ CX
	JNZ  row
	VZEROUPPER
	RET

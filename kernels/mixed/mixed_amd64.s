//go:build !purego

// AVX2 and AVX-512 kernels for Gower's distance. Each equals Portable in mixed.go, bit for bit.
// A missing cell adds 0, which changes no sum.
//
//	R8  row      SI  the column      AX  its number
//	R9  ranges   DI  means           CX  the number of columns

#include "textflag.h"

// The bytes in a Column, and the bits of some float64.
#define COLUMN   128
#define ONE      0x3ff0000000000000
#define INFINITY 0x7ff0000000000000
#define NO_SIGN  0x7fffffffffffffff

// Predicates of VCMPPD. Both are false for NaN.
#define ORDERED $7
#define DIFFERS $12

#define CONSTANT(bits, register) \
	MOVQ         $bits, DX \
	VMOVQ        DX, X1    \
	VPBROADCASTQ X1, register

// NUMBERS_AVX2 adds a column of numbers to four lanes.
#define NUMBERS_AVX2(offset, sums, shared) \
	VSUBPD offset(SI), Y0, Y2  \
	VANDPD Y7, Y2, Y2          \ // the gap
	VCMPPD ORDERED, Y2, Y2, Y3 \ // whether both cells are there
	VDIVPD Y1, Y2, Y2          \
	VANDPD Y3, Y2, Y2          \
	VADDPD Y2, sums, sums      \
	VANDPD Y6, Y3, Y3          \
	VADDPD Y3, shared, shared

// CATEGORIES_AVX2 adds a column of categories to four lanes.
#define CATEGORIES_AVX2(offset, sums, shared) \
	VCMPPD DIFFERS, offset(SI), Y0, Y2 \
	VCMPPD ORDERED, offset(SI), Y0, Y3 \
	VANDPD Y6, Y2, Y2                  \
	VADDPD Y2, sums, sums              \
	VANDPD Y6, Y3, Y3                  \
	VADDPD Y3, shared, shared

// MEAN stores the means of one register's lanes. Where nothing is shared, VMINPD turns 0/0 into +Inf.
#define MEAN(offset, infinity, sums, shared) \
	VDIVPD  shared, sums, sums   \
	VMINPD  infinity, sums, sums \
	VMOVUPD sums, offset(DI)

// func measureAVX2(row, ranges []float64, columns []Column, means *Column)
//
//	Y0  the row's cell   Y2, Y3  scratch   Y7       all bits but the sign   Y12-Y15  shared
//	Y1  its range        Y6      1         Y8-Y11   sums
TEXT ·measureAVX2(SB), NOSPLIT, $0-80
	MOVQ  row_base+0(FP), R8
	MOVQ  row_len+8(FP), CX
	MOVQ  ranges_base+24(FP), R9
	MOVQ  columns_base+48(FP), SI
	MOVQ  means+72(FP), DI
	CONSTANT(ONE, Y6)
	CONSTANT(NO_SIGN, Y7)
	VPXOR Y8, Y8, Y8
	VPXOR Y9, Y9, Y9
	VPXOR Y10, Y10, Y10
	VPXOR Y11, Y11, Y11
	VPXOR Y12, Y12, Y12
	VPXOR Y13, Y13, Y13
	VPXOR Y14, Y14, Y14
	VPXOR Y15, Y15, Y15
	XORQ  AX, AX

column:
	VBROADCASTSD (R8)(AX*8), Y0
	CMPQ         (R9)(AX*8), $0
	JEQ          categories
	VBROADCASTSD (R9)(AX*8), Y1
	NUMBERS_AVX2(0, Y8, Y12)
	NUMBERS_AVX2(32, Y9, Y13)
	NUMBERS_AVX2(64, Y10, Y14)
	NUMBERS_AVX2(96, Y11, Y15)
	JMP          next

categories:
	CATEGORIES_AVX2(0, Y8, Y12)
	CATEGORIES_AVX2(32, Y9, Y13)
	CATEGORIES_AVX2(64, Y10, Y14)
	CATEGORIES_AVX2(96, Y11, Y15)

next:
	ADDQ $COLUMN, SI
	INCQ AX
	CMPQ AX, CX
	JLT  column
	CONSTANT(INFINITY, Y1)
	MEAN(0, Y1, Y8, Y12)
	MEAN(32, Y1, Y9, Y13)
	MEAN(64, Y1, Y10, Y14)
	MEAN(96, Y1, Y11, Y15)
	VZEROUPPER
	RET

// NUMBERS_AVX512 adds a column of numbers to eight lanes.
#define NUMBERS_AVX512(offset, sums, shared) \
	VSUBPD offset(SI), Z0, Z2  \
	VPANDQ Z7, Z2, Z2          \ // the gap
	VCMPPD ORDERED, Z2, Z2, K1 \ // whether both cells are there
	VDIVPD Z1, Z2, Z2          \
	VADDPD Z2, sums, K1, sums  \
	VADDPD Z6, shared, K1, shared

// CATEGORIES_AVX512 adds a column of categories to eight lanes.
#define CATEGORIES_AVX512(offset, sums, shared) \
	VCMPPD DIFFERS, offset(SI), Z0, K2 \
	VCMPPD ORDERED, offset(SI), Z0, K1 \
	VADDPD Z6, sums, K2, sums          \
	VADDPD Z6, shared, K1, shared

// func measureAVX512(row, ranges []float64, columns []Column, means *Column)
//
//	Z0  the row's cell   Z2  scratch   Z7      all bits but the sign   Z12, Z13  shared
//	Z1  its range        Z6  1         Z8, Z9  sums
TEXT ·measureAVX512(SB), NOSPLIT, $0-80
	MOVQ  row_base+0(FP), R8
	MOVQ  row_len+8(FP), CX
	MOVQ  ranges_base+24(FP), R9
	MOVQ  columns_base+48(FP), SI
	MOVQ  means+72(FP), DI
	CONSTANT(ONE, Z6)
	CONSTANT(NO_SIGN, Z7)
	VPXOR X8, X8, X8
	VPXOR X9, X9, X9
	VPXOR X12, X12, X12
	VPXOR X13, X13, X13
	XORQ  AX, AX

column:
	VBROADCASTSD (R8)(AX*8), Z0
	CMPQ         (R9)(AX*8), $0
	JEQ          categories
	VBROADCASTSD (R9)(AX*8), Z1
	NUMBERS_AVX512(0, Z8, Z12)
	NUMBERS_AVX512(64, Z9, Z13)
	JMP          next

categories:
	CATEGORIES_AVX512(0, Z8, Z12)
	CATEGORIES_AVX512(64, Z9, Z13)

next:
	ADDQ $COLUMN, SI
	INCQ AX
	CMPQ AX, CX
	JLT  column
	CONSTANT(INFINITY, Z1)
	MEAN(0, Z1, Z8, Z12)
	MEAN(64, Z1, Z9, Z13)
	VZEROUPPER
	RET

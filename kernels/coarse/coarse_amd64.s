//go:build !purego

// Each routine equals the one of its name in coarse.go, bit for bit.

#include "textflag.h"

// The bytes in one word of a panel's points, and in one row of a block.
#define ROW 128

// Largest, in each byte of a word.
#define LARGEST 0x5a5a5a5a

// START begins a row's two sums at the word that undoes the columns' offset.
#define START(row, left, right) \
	VPBROADCASTD (4*row)(SI), left \
	VPBROADCASTD (4*row)(SI), right

// KEEP stores a sum as float32.
#define KEEP(sum, place) \
	VCVTDQ2PS sum, sum \
	VMOVUPS   sum, place

// MULTIPLY adds the products of one row's word with 16 columns' words (Y8, Y9) to two sums.
#define MULTIPLY(row, left, right) \
	VPBROADCASTD (4*row)(R8), Y10 \
	VPMADDUBSW   Y10, Y8, Y11     \
	VPMADDUBSW   Y10, Y9, Y12     \
	VPMADDWD     Y14, Y11, Y11    \
	VPMADDWD     Y14, Y12, Y12    \
	VPADDD       Y11, left, left  \
	VPADDD       Y12, right, right

// func productsAVX2(rows, columns []uint32, count int, block *kernels.Block)
//
//	SI, DX  rows, columns        R8, R9  their next words   Y0-Y7  4 rows by 16 columns
//	DI, CX  block, rows left     R10     the rows' end      Y14    1 in each int16
//	BX      the columns' offset  R11     a panel's length   Y15    Largest in each byte
TEXT ·productsAVX2(SB), NOSPLIT, $0-64
	MOVQ         rows_base+0(FP), SI
	MOVQ         rows_len+8(FP), R11
	MOVQ         columns_base+24(FP), DX
	MOVQ         count+48(FP), CX
	MOVQ         block+56(FP), DI
	MOVL         $LARGEST, AX
	VMOVD        AX, X15
	VPBROADCASTD X15, Y15
	VPCMPEQW     Y14, Y14, Y14
	VPSRLW       $15, Y14, Y14

rows:
	XORL BX, BX
	LEAQ (SI)(R11*4), R10

half:
	LEAQ ROW(SI), R8
	LEAQ ROW(DX)(BX*1), R9
	START(0, Y0, Y1)
	START(1, Y2, Y3)
	START(2, Y4, Y5)
	START(3, Y6, Y7)
	PCALIGN $64

word:
	VPADDB (R9), Y15, Y8
	VPADDB 32(R9), Y15, Y9
	MULTIPLY(0, Y0, Y1)
	MULTIPLY(1, Y2, Y3)
	MULTIPLY(2, Y4, Y5)
	MULTIPLY(3, Y6, Y7)
	SUBQ   $-ROW, R8
	SUBQ   $-ROW, R9
	CMPQ   R8, R10
	JB     word

	KEEP(Y0, 0(DI)(BX*1))
	KEEP(Y1, 32(DI)(BX*1))
	KEEP(Y2, 128(DI)(BX*1))
	KEEP(Y3, 160(DI)(BX*1))
	KEEP(Y4, 256(DI)(BX*1))
	KEEP(Y5, 288(DI)(BX*1))
	KEEP(Y6, 384(DI)(BX*1))
	KEEP(Y7, 416(DI)(BX*1))
	XORL $64, BX
	JNZ  half

	ADDQ $16, SI
	ADDQ $(4*ROW), DI
	SUBQ $4, CX
	JG   rows
	VZEROUPPER
	RET

// FUSED adds the products of one row's word with 32 columns' words (Z16, Z17) to two sums.
#define FUSED(row, left, right) \
	VPBROADCASTD (4*row)(R8), Z18 \
	VPDPBUSD     Z18, Z16, left   \
	VPDPBUSD     Z18, Z17, right

// KEEP_ROW stores both sums of a row.
#define KEEP_ROW(row, left, right) \
	KEEP(left, (row*ROW)(DI)) \
	KEEP(right, (row*ROW+64)(DI))

// func productsVNNI(rows, columns []uint32, count int, block *kernels.Block)
//
//	SI, DX  rows, columns      R8, R9  their next words    Z0-Z15  8 rows by 32 columns
//	DI, CX  block, rows left   R10     the columns' end    Z19     Largest in each byte
TEXT ·productsVNNI(SB), NOSPLIT, $0-64
	MOVQ         rows_base+0(FP), SI
	MOVQ         rows_len+8(FP), R10
	MOVQ         columns_base+24(FP), DX
	MOVQ         count+48(FP), CX
	MOVQ         block+56(FP), DI
	LEAQ         (DX)(R10*4), R10
	MOVL         $LARGEST, AX
	VPBROADCASTD AX, Z19

rows:
	LEAQ ROW(SI), R8
	LEAQ ROW(DX), R9
	START(0, Z0, Z1)
	START(1, Z2, Z3)
	START(2, Z4, Z5)
	START(3, Z6, Z7)
	START(4, Z8, Z9)
	START(5, Z10, Z11)
	START(6, Z12, Z13)
	START(7, Z14, Z15)
	PCALIGN $64

word:
	VPADDB (R9), Z19, Z16
	VPADDB 64(R9), Z19, Z17
	FUSED(0, Z0, Z1)
	FUSED(1, Z2, Z3)
	FUSED(2, Z4, Z5)
	FUSED(3, Z6, Z7)
	FUSED(4, Z8, Z9)
	FUSED(5, Z10, Z11)
	FUSED(6, Z12, Z13)
	FUSED(7, Z14, Z15)
	SUBQ   $-ROW, R8
	SUBQ   $-ROW, R9
	CMPQ   R9, R10
	JB     word

	KEEP_ROW(0, Z0, Z1)
	KEEP_ROW(1, Z2, Z3)
	KEEP_ROW(2, Z4, Z5)
	KEEP_ROW(3, Z6, Z7)
	KEEP_ROW(4, Z8, Z9)
	KEEP_ROW(5, Z10, Z11)
	KEEP_ROW(6, Z12, Z13)
	KEEP_ROW(7, Z14, Z15)
	ADDQ $32, SI
	ADDQ $(8*ROW), DI
	SUBQ $8, CX
	JG   rows
	VZEROUPPER
	RET

// The routines for pairs take four at a time.
//
//	SI, CX  the next places, how many are left   R8-R15  each pair's row and column
//	DI      the next products                    AX      the offset of their next words
//	DX, BX  the bytes of a stride, and of a slab Y0-Y3   each pair's sums

// LOCATE points two registers at the row and the column of one place. Each is first the base.
#define LOCATE(pair, row, column) \
	MOVWLZX (2*pair)(SI), AX \
	SHRL    $5, AX           \
	ANDL    $31, AX          \
	IMULQ   DX, AX           \
	ADDQ    AX, row          \
	MOVWLZX (2*pair)(SI), AX \
	ANDL    $31, AX          \
	IMULQ   DX, AX           \
	ADDQ    AX, column

// BEGIN_FOUR takes the bases from R8 and R9, and clears the offset and the sums.
#define BEGIN_FOUR \
	MOVQ  R8, R10       \
	MOVQ  R9, R11       \
	MOVQ  R8, R12       \
	MOVQ  R9, R13       \
	MOVQ  R8, R14       \
	MOVQ  R9, R15       \
	LOCATE(0, R8, R9)   \
	LOCATE(1, R10, R11) \
	LOCATE(2, R12, R13) \
	LOCATE(3, R14, R15) \
	XORL  AX, AX        \
	VPXOR Y0, Y0, Y0    \
	VPXOR Y1, Y1, Y1    \
	VPXOR Y2, Y2, Y2    \
	VPXOR Y3, Y3, Y3

// END_FOUR adds up the lanes of each of Y0-Y3, adds the totals to four products, and moves on.
#define END_FOUR \
	VPUNPCKLDQ   Y1, Y0, Y4   \
	VPUNPCKHDQ   Y1, Y0, Y5   \
	VPUNPCKLDQ   Y3, Y2, Y6   \
	VPUNPCKHDQ   Y3, Y2, Y7   \
	VPADDD       Y5, Y4, Y0   \
	VPADDD       Y7, Y6, Y2   \
	VPUNPCKLQDQ  Y2, Y0, Y4   \
	VPUNPCKHQDQ  Y2, Y0, Y5   \
	VPADDD       Y5, Y4, Y0   \
	VEXTRACTI128 $1, Y0, X1   \
	VPADDD       X1, X0, X0   \
	VCVTDQ2PS    X0, X0       \
	VADDPS       (DI), X0, X0 \
	VMOVUPS      X0, (DI)     \
	ADDQ         $8, SI       \
	ADDQ         $16, DI

// PAIR adds the products of 16 words of a pair to its sums.
#define PAIR(row, column, sums) \
	VMOVDQU  (row)(AX*1), Y4          \
	VMOVDQU  32(row)(AX*1), Y5        \
	VPMADDWD (column)(AX*1), Y4, Y4   \
	VPMADDWD 32(column)(AX*1), Y5, Y5 \
	VPADDD   Y4, sums, sums           \
	VPADDD   Y5, sums, sums

// func pairsAVX2(rows, columns []uint32, stride, words int, places []uint16, products []float32)
TEXT ·pairsAVX2(SB), NOSPLIT, $0-112
	MOVQ stride+48(FP), DX
	SHLQ $2, DX
	MOVQ words+56(FP), BX
	SHLQ $2, BX
	MOVQ places_base+64(FP), SI
	MOVQ places_len+72(FP), CX
	MOVQ products_base+88(FP), DI

four:
	MOVQ rows_base+0(FP), R8
	MOVQ columns_base+24(FP), R9
	BEGIN_FOUR

words:
	PAIR(R8, R9, Y0)
	PAIR(R10, R11, Y1)
	PAIR(R12, R13, Y2)
	PAIR(R14, R15, Y3)
	ADDQ $64, AX
	CMPQ AX, BX
	JB   words

	END_FOUR
	SUBQ $4, CX
	JG   four
	VZEROUPPER
	RET

// FUSED_PAIR is PAIR with VNNI.
#define FUSED_PAIR(row, column, sums) \
	VMOVDQU32 (row)(AX*1), Z4 \
	VPDPWSSD  (column)(AX*1), Z4, sums

// HALVE adds a register's high half to its low half.
#define HALVE(z, y) \
	VEXTRACTI64X4 $1, z, Y4 \
	VPADDD        Y4, y, y

// func pairsVNNI(rows, columns []uint32, stride, words int, places []uint16, products []float32)
TEXT ·pairsVNNI(SB), NOSPLIT, $0-112
	MOVQ stride+48(FP), DX
	SHLQ $2, DX
	MOVQ words+56(FP), BX
	SHLQ $2, BX
	MOVQ places_base+64(FP), SI
	MOVQ places_len+72(FP), CX
	MOVQ products_base+88(FP), DI

four:
	MOVQ rows_base+0(FP), R8
	MOVQ columns_base+24(FP), R9
	BEGIN_FOUR

words:
	FUSED_PAIR(R8, R9, Z0)
	FUSED_PAIR(R10, R11, Z1)
	FUSED_PAIR(R12, R13, Z2)
	FUSED_PAIR(R14, R15, Z3)
	ADDQ $64, AX
	CMPQ AX, BX
	JB   words

	HALVE(Z0, Y0)
	HALVE(Z1, Y1)
	HALVE(Z2, Y2)
	HALVE(Z3, Y3)
	END_FOUR
	SUBQ $4, CX
	JG   four
	VZEROUPPER
	RET

// The offsets within kernels.Terms.
#define BASE 0
#define UNIT 128
#define RADIUS 384

// The immediate of VCMPPS.
#define LESS 0x11

// Both routines that sift write a whole register of places, and move on past those that count.
//
//	DI, CX  the block's next row, rows left   R8, R9  places, how many so far
//	SI, DX  the row's terms, the columns'

// SIFT_EIGHT lists the places among 8 columns. X7 holds the first one in each lane, and X8 holds 8.
#define SIFT_EIGHT(offset) \
	VMULPS    (UNIT+offset)(DX), Y13, Y1   \
	VMULPS    offset(DI), Y1, Y1           \
	VADDPS    (BASE+offset)(DX), Y12, Y0   \
	VSUBPS    Y1, Y0, Y0                   \
	VMAXPS    (RADIUS+offset)(DX), Y14, Y1 \
	VCMPPS    $LESS, Y1, Y0, Y1            \
	VMOVMSKPS Y1, AX                       \
	MOVBLZX   (R11)(AX*1), BX              \
	ADDL      AX, AX                       \
	VPADDW    (R10)(AX*8), X7, X0          \
	VMOVDQU   X0, (R8)(R9*2)               \
	ADDQ      BX, R9                       \
	VPADDW    X8, X7, X7

// func siftAVX2(block *kernels.Block, rows, columns *kernels.Terms, places *Places) int
//
//	R10, R11  setLanes, setCounts   Y12-Y14  the row's terms
TEXT ·siftAVX2(SB), NOSPLIT, $0-40
	MOVQ     block+0(FP), DI
	MOVQ     rows+8(FP), SI
	MOVQ     columns+16(FP), DX
	MOVQ     places+24(FP), R8
	LEAQ     ·setLanes(SB), R10
	LEAQ     ·setCounts(SB), R11
	VPXOR    X7, X7, X7
	VPCMPEQW X8, X8, X8
	VPSRLW   $15, X8, X8
	VPSLLW   $3, X8, X8
	XORL     R9, R9
	MOVL     $32, CX

row:
	VBROADCASTSS BASE(SI), Y12
	VBROADCASTSS UNIT(SI), Y13
	VBROADCASTSS RADIUS(SI), Y14
	SIFT_EIGHT(0)
	SIFT_EIGHT(32)
	SIFT_EIGHT(64)
	SIFT_EIGHT(96)
	ADDQ         $4, SI
	ADDQ         $ROW, DI
	DECL         CX
	JNZ          row

	MOVQ R9, ret+32(FP)
	VZEROUPPER
	RET

// The places of a block's first row.
DATA firstRow<>+0(SB)/8, $0x0003000200010000
DATA firstRow<>+8(SB)/8, $0x0007000600050004
DATA firstRow<>+16(SB)/8, $0x000b000a00090008
DATA firstRow<>+24(SB)/8, $0x000f000e000d000c
DATA firstRow<>+32(SB)/8, $0x0013001200110010
DATA firstRow<>+40(SB)/8, $0x0017001600150014
DATA firstRow<>+48(SB)/8, $0x001b001a00190018
DATA firstRow<>+56(SB)/8, $0x001f001e001d001c
GLOBL firstRow<>(SB), RODATA|NOPTR, $64

// BELOW sets a mask for the 16 columns whose values lie below either radius.
#define BELOW(offset, base, unit, radius, mask) \
	VMULPS unit, Z13, Z1      \
	VMULPS offset(DI), Z1, Z1 \
	VADDPS base, Z12, Z0      \
	VSUBPS Z1, Z0, Z0         \
	VMAXPS radius, Z14, Z1    \
	VCMPPS $LESS, Z1, Z0, mask

// func siftAVX512(block *kernels.Block, rows, columns *kernels.Terms, places *Places) int
//
//	Z4-Z9  the columns' terms   Z12-Z14  the row's terms   Z10, Z11  the row's places, 32 in each lane
TEXT ·siftAVX512(SB), NOSPLIT, $0-40
	MOVQ         block+0(FP), DI
	MOVQ         rows+8(FP), SI
	MOVQ         columns+16(FP), DX
	MOVQ         places+24(FP), R8
	VMOVUPS      BASE(DX), Z4
	VMOVUPS      (BASE+64)(DX), Z5
	VMOVUPS      UNIT(DX), Z6
	VMOVUPS      (UNIT+64)(DX), Z7
	VMOVUPS      RADIUS(DX), Z8
	VMOVUPS      (RADIUS+64)(DX), Z9
	VMOVUPS      firstRow<>(SB), Z10
	XORL         R9, R9
	MOVL         $32, CX
	VPBROADCASTW CX, Z11

row:
	VBROADCASTSS  BASE(SI), Z12
	VBROADCASTSS  UNIT(SI), Z13
	VBROADCASTSS  RADIUS(SI), Z14
	BELOW(0, Z4, Z6, Z8, K1)
	BELOW(64, Z5, Z7, Z9, K2)
	KUNPCKWD      K1, K2, K1
	VMOVDQA32     Z10, Z0
	VPCOMPRESSW   Z10, K1, Z0
	VMOVDQU32     Z0, (R8)(R9*2)
	KMOVD         K1, AX
	POPCNTL       AX, AX
	ADDQ          AX, R9
	VPADDW        Z11, Z10, Z10
	ADDQ          $4, SI
	ADDQ          $ROW, DI
	DECL          CX
	JNZ           row

	MOVQ R9, ret+32(FP)
	VZEROUPPER
	RET

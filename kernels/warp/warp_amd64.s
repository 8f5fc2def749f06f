//go:build !purego

// AVX2 and AVX-512 kernels for dynamic time warping. Each equals Portable in
// warp.go, bit for bit.

#include "textflag.h"

// The bytes in a Step, and the bits of +Inf.
#define STEP 128
#define INFINITY 0x7ff0000000000000

// BEGIN takes the cells before the first column as the diagonal, and leaves +Inf there.
#define BEGIN(offset, infinity, diagonal, left) \
	VMOVUPD offset(DI), diagonal \
	VMOVUPD infinity, offset(DI) \
	VMOVAPD infinity, left

// SQUARE squares the gaps of one channel, for one register of lanes.
#define SQUARE(offset, x, square) \
	VSUBPD offset(SI), x, square \
	VMULPD square, square, square

// ADD_SQUARE adds the squared gaps of a further channel.
#define ADD_SQUARE(offset, x, square, squares) \
	SQUARE(offset, x, square) \
	VADDPD square, squares, squares

// CELL advances one register of lanes by a column. Only its last two steps wait for the cell on the left.
#define CELL(offset, squares, best, diagonal, left) \
	VMINPD  (STEP+offset)(DI), diagonal, best \
	VMOVUPD (STEP+offset)(DI), diagonal       \
	VMINPD  best, left, left                  \
	VADDPD  squares, left, left               \
	VMOVUPD left, (STEP+offset)(DI)

// func warpAVX2(x []float64, columns, sums []Step)
//
//	SI  the column's next channel   R8  x                    Y0      x[0]      Y4-Y7    the cells on the diagonal
//	DI  the sums before it          R9  number of channels   Y1, Y2  scratch   Y8-Y11   the cells on the left
//	CX  columns left                AX  the channel                            Y12-Y15  squares
TEXT ·warpAVX2(SB), NOSPLIT, $0-72
	MOVQ         x_base+0(FP), R8
	MOVQ         x_len+8(FP), R9
	MOVQ         columns_base+24(FP), SI
	MOVQ         sums_base+48(FP), DI
	MOVQ         sums_len+56(FP), CX
	DECQ         CX
	VBROADCASTSD (R8), Y0
	MOVQ         $INFINITY, AX
	VMOVQ        AX, X1
	VBROADCASTSD X1, Y1
	BEGIN(0, Y1, Y4, Y8)
	BEGIN(32, Y1, Y5, Y9)
	BEGIN(64, Y1, Y6, Y10)
	BEGIN(96, Y1, Y7, Y11)
	PCALIGN      $32

column:
	SQUARE(0, Y0, Y12)
	SQUARE(32, Y0, Y13)
	SQUARE(64, Y0, Y14)
	SQUARE(96, Y0, Y15)
	ADDQ $STEP, SI
	MOVQ $1, AX
	CMPQ AX, R9
	JEQ  cells

channel:
	VBROADCASTSD (R8)(AX*8), Y1
	ADD_SQUARE(0, Y1, Y2, Y12)
	ADD_SQUARE(32, Y1, Y2, Y13)
	ADD_SQUARE(64, Y1, Y2, Y14)
	ADD_SQUARE(96, Y1, Y2, Y15)
	ADDQ         $STEP, SI
	INCQ         AX
	CMPQ         AX, R9
	JNE          channel

cells:
	CELL(0, Y12, Y2, Y4, Y8)
	CELL(32, Y13, Y2, Y5, Y9)
	CELL(64, Y14, Y2, Y6, Y10)
	CELL(96, Y15, Y2, Y7, Y11)
	ADDQ $STEP, DI
	DECQ CX
	JNZ  column
	VZEROUPPER
	RET

// func warpAVX512(x []float64, columns, sums []Step)
//
//	SI  the column's next channel   R8  x                    Z0      x[0]      Z4, Z5    the cells on the diagonal
//	DI  the sums before it          R9  number of channels   Z1, Z2  scratch   Z8, Z9    the cells on the left
//	CX  columns left                AX  the channel                            Z12, Z13  squares
TEXT ·warpAVX512(SB), NOSPLIT, $0-72
	MOVQ         x_base+0(FP), R8
	MOVQ         x_len+8(FP), R9
	MOVQ         columns_base+24(FP), SI
	MOVQ         sums_base+48(FP), DI
	MOVQ         sums_len+56(FP), CX
	DECQ         CX
	VBROADCASTSD (R8), Z0
	MOVQ         $INFINITY, AX
	VPBROADCASTQ AX, Z1
	BEGIN(0, Z1, Z4, Z8)
	BEGIN(64, Z1, Z5, Z9)
	PCALIGN      $32

column:
	SQUARE(0, Z0, Z12)
	SQUARE(64, Z0, Z13)
	ADDQ $STEP, SI
	MOVQ $1, AX
	CMPQ AX, R9
	JEQ  cells

channel:
	VBROADCASTSD (R8)(AX*8), Z1
	ADD_SQUARE(0, Z1, Z2, Z12)
	ADD_SQUARE(64, Z1, Z2, Z13)
	ADDQ         $STEP, SI
	INCQ         AX
	CMPQ         AX, R9
	JNE          channel

cells:
	CELL(0, Z12, Z2, Z4, Z8)
	CELL(64, Z13, Z2, Z5, Z9)
	ADDQ $STEP, DI
	DECQ CX
	JNZ  column
	VZEROUPPER
	RET

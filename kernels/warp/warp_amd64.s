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

// CELL advances one register of lanes by a column. Only its last two steps wait for the cell on the left.
#define CELL(offset, x, gap, best, diagonal, left) \
	VSUBPD  offset(SI), x, gap                \
	VMULPD  gap, gap, gap                     \
	VMINPD  (STEP+offset)(DI), diagonal, best \
	VMOVUPD (STEP+offset)(DI), diagonal       \
	VMINPD  best, left, left                  \
	VADDPD  gap, left, left                   \
	VMOVUPD left, (STEP+offset)(DI)

// func warpAVX2(x float64, columns, sums []Step)
//
//	SI  the column           Y0     x        Y4-Y7   the cells on the diagonal
//	DI  the sums before it   Y1, Y2 scratch  Y8-Y11  the cells on the left
//	CX  columns left
TEXT ·warpAVX2(SB), NOSPLIT, $0-56
	VBROADCASTSD x+0(FP), Y0
	MOVQ         columns_base+8(FP), SI
	MOVQ         columns_len+16(FP), CX
	MOVQ         sums_base+32(FP), DI
	MOVQ         $INFINITY, AX
	VMOVQ        AX, X1
	VBROADCASTSD X1, Y1
	BEGIN(0, Y1, Y4, Y8)
	BEGIN(32, Y1, Y5, Y9)
	BEGIN(64, Y1, Y6, Y10)
	BEGIN(96, Y1, Y7, Y11)
	PCALIGN      $32

column:
	CELL(0, Y0, Y1, Y2, Y4, Y8)
	CELL(32, Y0, Y1, Y2, Y5, Y9)
	CELL(64, Y0, Y1, Y2, Y6, Y10)
	CELL(96, Y0, Y1, Y2, Y7, Y11)
	ADDQ $STEP, SI
	ADDQ $STEP, DI
	DECQ CX
	JNZ  column
	VZEROUPPER
	RET

// func warpAVX512(x float64, columns, sums []Step)
//
//	SI  the column           Z0     x        Z4, Z5  the cells on the diagonal
//	DI  the sums before it   Z1, Z2 scratch  Z8, Z9  the cells on the left
//	CX  columns left
TEXT ·warpAVX512(SB), NOSPLIT, $0-56
	VBROADCASTSD x+0(FP), Z0
	MOVQ         columns_base+8(FP), SI
	MOVQ         columns_len+16(FP), CX
	MOVQ         sums_base+32(FP), DI
	MOVQ         $INFINITY, AX
	VPBROADCASTQ AX, Z1
	BEGIN(0, Z1, Z4, Z8)
	BEGIN(64, Z1, Z5, Z9)
	PCALIGN      $32

column:
	CELL(0, Z0, Z1, Z2, Z4, Z8)
	CELL(64, Z0, Z1, Z2, Z5, Z9)
	ADDQ $STEP, SI
	ADDQ $STEP, DI
	DECQ CX
	JNZ  column
	VZEROUPPER
	RET

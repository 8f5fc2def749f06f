//go:build !purego

// AVX2 kernels for wide points. Each equals the routine of its name in
// kernels/products.go, bit for bit.

#include "textflag.h"
#include "wide_amd64.h"

// MULTIPLY adds the products of one row's word with 16 columns' words (Y8, Y9) to two sums.
#define MULTIPLY(offset, left, right) \
	VPBROADCASTD offset(R8), Y10 \
	VPMADDWD     Y8, Y10, Y11    \
	VPMADDWD     Y9, Y10, Y12    \
	VPADDD       Y11, left, left \
	VPADDD       Y12, right, right

// KEEP stores a sum as float32. It adds what the block held, under the mask Y15.
#define KEEP(sum, offset) \
	VCVTDQ2PS sum, sum                  \
	VANDPS    offset(DI)(BX*1), Y15, Y8 \
	VADDPS    Y8, sum, sum              \
	VMOVUPS   sum, offset(DI)(BX*1)

// func productsAVX2(rows, columns []uint32, count int, block *kernels.Block, resume bool)
//
//	SI, DX  rows, columns        R8, R9  their next words   Y0-Y7  4 rows by 16 columns
//	DI, CX  block, rows left     R10     the rows' end      Y15    all ones to resume
//	BX      the columns' offset  R11     a panel's bytes
TEXT ·productsAVX2(SB), NOSPLIT, $0-65
	MOVQ         rows_base+0(FP), SI
	MOVQ         rows_len+8(FP), R11
	SHLQ         $2, R11
	MOVQ         columns_base+24(FP), DX
	MOVQ         count+48(FP), CX
	MOVQ         block+56(FP), DI
	MOVBLZX      resume+64(FP), AX
	NEGL         AX
	VMOVD        AX, X15
	VPBROADCASTD X15, Y15

rows:
	XORL BX, BX
	LEAQ (SI)(R11*1), R10

half:
	MOVQ SI, R8
	LEAQ (DX)(BX*1), R9
	ZERO4(Y0, Y1, Y2, Y3)
	ZERO4(Y4, Y5, Y6, Y7)
	PCALIGN $64

word:
	VMOVDQU (R9), Y8
	VMOVDQU 32(R9), Y9
	MULTIPLY(0, Y0, Y1)
	MULTIPLY(4, Y2, Y3)
	MULTIPLY(8, Y4, Y5)
	MULTIPLY(12, Y6, Y7)
	SUBQ    $-ROW, R8
	SUBQ    $-ROW, R9
	CMPQ    R8, R10
	JB      word

	KEEP(Y0, 0)
	KEEP(Y1, 32)
	KEEP(Y2, 128)
	KEEP(Y3, 160)
	KEEP(Y4, 256)
	KEEP(Y5, 288)
	KEEP(Y6, 384)
	KEEP(Y7, 416)
	XORL $64, BX
	JNZ  half

	ADDQ $16, SI
	ADDQ $(4*ROW), DI
	SUBQ $4, CX
	JG   rows
	VZEROUPPER
	RET

// func boundsAVX2(block *kernels.Block, count int, rows, columns *kernels.Terms, power kernels.Power, marks *kernels.Marks)
//
//	DI, CX  block, rows left   BX   the columns' offset   Y12-Y15  the row's terms
//	SI, DX  rows, columns      R8   power                 Y0       costs
//	R9      the next byte of marks
TEXT ·boundsAVX2(SB), NOSPLIT, $0-48
	MOVQ block+0(FP), DI
	MOVQ count+8(FP), CX
	MOVQ rows+16(FP), SI
	MOVQ columns+24(FP), DX
	MOVQ power+32(FP), R8
	MOVQ marks+40(FP), R9

row:
	VBROADCASTSS BASE(SI), Y12
	VBROADCASTSS UNIT(SI), Y13
	VBROADCASTSS LEAST(SI), Y14
	VBROADCASTSS RADIUS(SI), Y15
	XORL         BX, BX

eight:
	// The value, or 0 where it is uncertain.
	VMULPS  UNIT(DX)(BX*1), Y13, Y1
	VMULPS  (DI)(BX*1), Y1, Y1
	VADDPS  BASE(DX)(BX*1), Y12, Y0
	VSUBPS  Y1, Y0, Y0
	VADDPS  LEAST(DX)(BX*1), Y14, Y1
	VCMPPS  $LESS, Y1, Y0, Y1
	VANDNPS Y0, Y1, Y0

	// Its power.
	CMPQ    R8, $ROOT
	JB      mark
	JA      square
	VSQRTPS Y0, Y0
	JMP     mark

square:
	VMULPS Y0, Y0, Y0

mark:
	VMOVUPS   Y0, (DI)(BX*1)
	VMAXPS    RADIUS(DX)(BX*1), Y15, Y1
	VCMPPS    $LESS, Y1, Y0, Y1
	VMOVMSKPS Y1, AX
	MOVB      AX, (R9)
	INCQ      R9
	ADDQ      $32, BX
	CMPQ      BX, $ROW
	JB        eight

	ADDQ $4, SI
	ADDQ $ROW, DI
	DECQ CX
	JNZ  row
	VZEROUPPER
	RET

// HALVES loads four cells of a row into y's low half, and those four rows down into its high half.
#define HALVES(offset, x, y) \
	VMOVUPS     offset(R8), x \
	VINSERTF128 $1, (offset+4*ROW)(R8), y, y

// func transposeAVX2(from, to *kernels.Block)
//
//	SI, DI  the next 8 rows of from, and columns of to   R8, R9  the next 8 by 4 cells of each
//	CX, BX  steps left down, and across
TEXT ·transposeAVX2(SB), NOSPLIT, $0-16
	MOVQ from+0(FP), SI
	MOVQ to+8(FP), DI
	MOVL $4, CX

down:
	MOVQ SI, R8
	MOVQ DI, R9
	MOVL $8, BX

across:
	HALVES(0, X0, Y0)
	HALVES(128, X1, Y1)
	HALVES(256, X2, Y2)
	HALVES(384, X3, Y3)

	// Interleave cells, and then pairs of cells.
	VUNPCKLPS Y1, Y0, Y4
	VUNPCKHPS Y1, Y0, Y5
	VUNPCKLPS Y3, Y2, Y6
	VUNPCKHPS Y3, Y2, Y7
	VUNPCKLPD Y6, Y4, Y0
	VUNPCKHPD Y6, Y4, Y1
	VUNPCKLPD Y7, Y5, Y2
	VUNPCKHPD Y7, Y5, Y3
	VMOVUPS   Y0, (R9)
	VMOVUPS   Y1, 128(R9)
	VMOVUPS   Y2, 256(R9)
	VMOVUPS   Y3, 384(R9)
	ADDQ      $16, R8
	ADDQ      $(4*ROW), R9
	DECL      BX
	JNZ       across

	ADDQ $(8*ROW), SI
	ADDQ $32, DI
	DECL CX
	JNZ  down
	VZEROUPPER
	RET

// func streamAVX2(block *kernels.Block, cells []uint32, stride int)
//
//	SI, DI  the next row of block, and of cells   DX  stride   CX  rows left
TEXT ·streamAVX2(SB), NOSPLIT, $0-40
	MOVQ block+0(FP), SI
	MOVQ cells_base+8(FP), DI
	MOVQ stride+32(FP), DX
	MOVL $32, CX

row:
	VMOVDQU  (SI), Y0
	VMOVDQU  32(SI), Y1
	VMOVDQU  64(SI), Y2
	VMOVDQU  96(SI), Y3
	VMOVNTDQ Y0, (DI)
	VMOVNTDQ Y1, 32(DI)
	VMOVNTDQ Y2, 64(DI)
	VMOVNTDQ Y3, 96(DI)
	ADDQ     $ROW, SI
	LEAQ     (DI)(DX*4), DI
	DECL     CX
	JNZ      row
	VZEROUPPER
	RET

// ADD_SQUARE adds the square of Y4 − other to sum.
#define ADD_SQUARE(other, sum) \
	VSUBPD other, Y4, Y4 \
	VMULPD Y4, Y4, Y4    \
	VADDPD Y4, sum, sum

// SCALED adds the squared differences of four float32 coordinates, scaled by Y14 and Y15.
#define SCALED(offset, sum) \
	VCVTPS2PD offset(SI), Y4 \
	VCVTPS2PD offset(DI), Y5 \
	VMULPD    Y14, Y4, Y4    \
	VMULPD    Y15, Y5, Y5    \
	ADD_SQUARE(Y5, sum)

// UNSCALED does so for four float64 coordinates as they are.
#define UNSCALED(offset, sum) \
	VMOVUPD offset(SI), Y4 \
	ADD_SQUARE(offset(DI), sum)

// FOLD_DOUBLES adds the 16 lanes of Y0-Y3 by halves (fold) into lane 0 of X0.
#define FOLD_DOUBLES \
	VADDPD       Y2, Y0, Y0 \
	VADDPD       Y3, Y1, Y1 \
	VADDPD       Y1, Y0, Y0 \
	VEXTRACTF128 $1, Y0, X1 \
	VADDPD       X1, X0, X0 \
	VUNPCKHPD    X0, X0, X1 \
	VADDSD       X1, X0, X0

// func squares32AVX2(a, b []float32, scaleA, scaleB float64) float64
//
//	SI, DI  the next coordinates   CX  how many are left   Y0-Y3  sums   Y14, Y15  scales
TEXT ·squares32AVX2(SB), NOSPLIT, $0-72
	MOVQ         a_base+0(FP), SI
	MOVQ         a_len+8(FP), CX
	MOVQ         b_base+24(FP), DI
	VBROADCASTSD scaleA+48(FP), Y14
	VBROADCASTSD scaleB+56(FP), Y15
	ZERO4(Y0, Y1, Y2, Y3)

loop:
	SCALED(0, Y0)
	SCALED(16, Y1)
	SCALED(32, Y2)
	SCALED(48, Y3)
	ADDQ $64, SI
	ADDQ $64, DI
	SUBQ $16, CX
	JNZ  loop

	FOLD_DOUBLES
	VMOVSD X0, ret+64(FP)
	VZEROUPPER
	RET

// func squares64AVX2(a, b []float64) float64
//
//	SI, DI  the next coordinates   CX  how many are left   Y0-Y3  sums
TEXT ·squares64AVX2(SB), NOSPLIT, $0-56
	MOVQ a_base+0(FP), SI
	MOVQ a_len+8(FP), CX
	MOVQ b_base+24(FP), DI
	ZERO4(Y0, Y1, Y2, Y3)

loop:
	UNSCALED(0, Y0)
	UNSCALED(32, Y1)
	UNSCALED(64, Y2)
	UNSCALED(96, Y3)
	ADDQ $128, SI
	ADDQ $128, DI
	SUBQ $16, CX
	JNZ  loop

	FOLD_DOUBLES
	VMOVSD X0, ret+48(FP)
	VZEROUPPER
	RET

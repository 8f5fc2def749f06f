//go:build !purego

// AVX2 kernels for rows. Each equals the routine of its name in kernels/rows.go, bit for bit.

#include "textflag.h"
#include "wide_amd64.h"

// FOLD combines the 8 lanes of two registers by halves (fold) into lane 0 of x, the low half of the first.
#define FOLD(OP, first, second, x) \
	OP           second, first, first \
	VEXTRACTF128 $1, first, X13       \
	OP           X13, x, x            \
	VUNPCKHPD    x, x, X13            \
	OP           X13, x, x

// func widenAVX2(singles []float32, scale float64, doubles []float64)
//
//	SI, DI  singles, doubles   AX, CX  the next coordinate, and their number   Y15  scale
TEXT ·widenAVX2(SB), NOSPLIT, $0-56
	MOVQ         singles_base+0(FP), SI
	MOVQ         singles_len+8(FP), CX
	VBROADCASTSD scale+24(FP), Y15
	MOVQ         doubles_base+32(FP), DI
	XORL         AX, AX

loop:
	VCVTPS2PD (SI)(AX*4), Y0
	VCVTPS2PD 16(SI)(AX*4), Y1
	VMULPD    Y15, Y0, Y0
	VMULPD    Y15, Y1, Y1
	VMOVUPD   Y0, (DI)(AX*8)
	VMOVUPD   Y1, 32(DI)(AX*8)
	ADDQ      $8, AX
	CMPQ      AX, CX
	JB        loop
	VZEROUPPER
	RET

#define ADD_DIFFERENCE(offset, y) \
	VMOVUPD offset(SI)(AX*8), y    \
	VSUBPD  offset(DX)(AX*8), y, y \
	VMULPD  Y15, y, y              \
	VADDPD  offset(DI)(AX*8), y, y \
	VMOVUPD y, offset(DI)(AX*8)

// func addDifferenceAVX2(sum, a, b []float64, weight float64)
//
//	DI, SI, DX  sum, a, b   AX, CX  the next coordinate, and their number   Y15  weight
TEXT ·addDifferenceAVX2(SB), NOSPLIT, $0-80
	MOVQ         sum_base+0(FP), DI
	MOVQ         sum_len+8(FP), CX
	MOVQ         a_base+24(FP), SI
	MOVQ         b_base+48(FP), DX
	VBROADCASTSD weight+72(FP), Y15
	XORL         AX, AX

loop:
	ADD_DIFFERENCE(0, Y0)
	ADD_DIFFERENCE(32, Y1)
	ADDQ $8, AX
	CMPQ AX, CX
	JB   loop
	VZEROUPPER
	RET

#define CENTER(offset, largest, squares) \
	VMOVUPD offset(SI)(AX*8), Y4     \
	VSUBPD  offset(DX)(AX*8), Y4, Y4 \
	VMOVUPD Y4, offset(DI)(AX*8)     \
	VANDPD  Y15, Y4, Y4              \
	VMAXPD  Y4, largest, largest     \
	VMULPD  Y4, Y4, Y4               \
	VADDPD  Y4, squares, squares

// func centerAVX2(point, origin, centered []float64) (largest, squares float64)
//
//	SI, DX, DI  point, origin, centered                 Y0, Y1  largest   Y15  all bits but the sign
//	AX, CX      the next coordinate, and their number   Y2, Y3  squares
TEXT ·centerAVX2(SB), NOSPLIT, $0-88
	MOVQ     point_base+0(FP), SI
	MOVQ     point_len+8(FP), CX
	MOVQ     origin_base+24(FP), DX
	MOVQ     centered_base+48(FP), DI
	VPCMPEQD Y15, Y15, Y15
	VPSRLQ   $1, Y15, Y15
	XORL     AX, AX
	ZERO4(Y0, Y1, Y2, Y3)

loop:
	CENTER(0, Y0, Y2)
	CENTER(32, Y1, Y3)
	ADDQ $8, AX
	CMPQ AX, CX
	JB   loop

	FOLD(VMAXPD, Y0, Y1, X0)
	FOLD(VADDPD, Y2, Y3, X2)
	VMOVSD X0, largest+72(FP)
	VMOVSD X2, squares+80(FP)
	VZEROUPPER
	RET

// ROUND leaves four coordinates as int32 in x.
#define ROUND(offset, squares, errors, x) \
	VMULPD     offset(SI), Y15, Y4  \
	VROUNDPD   $0, Y4, Y5           \
	VCVTPD2DQY Y5, x                \
	VSUBPD     Y5, Y4, Y4           \
	VMULPD     Y5, Y5, Y5           \
	VMULPD     Y4, Y4, Y4           \
	VADDPD     Y5, squares, squares \
	VADDPD     Y4, errors, errors

// func roundAVX2(point []float64, scale float64, words []uint32) (squares, errors float64)
//
//	SI, CX  the next coordinates, and how many are left   Y0, Y1  squares   Y15  scale
//	DI      the next word                                 Y2, Y3  errors
TEXT ·roundAVX2(SB), NOSPLIT, $0-72
	MOVQ         point_base+0(FP), SI
	MOVQ         point_len+8(FP), CX
	VBROADCASTSD scale+24(FP), Y15
	MOVQ         words_base+32(FP), DI
	ZERO4(Y0, Y1, Y2, Y3)

loop:
	ROUND(0, Y0, Y2, X6)
	ROUND(32, Y1, Y3, X7)
	VPACKSSDW X7, X6, X6
	VMOVD     X6, (DI)
	VPEXTRD   $1, X6, ROW(DI)
	VPEXTRD   $2, X6, (2*ROW)(DI)
	VPEXTRD   $3, X6, (3*ROW)(DI)
	ADDQ      $64, SI
	ADDQ      $(4*ROW), DI
	SUBQ      $8, CX
	JNZ       loop

	FOLD(VADDPD, Y0, Y1, X0)
	FOLD(VADDPD, Y2, Y3, X2)
	VMOVSD X0, squares+56(FP)
	VMOVSD X2, errors+64(FP)
	VZEROUPPER
	RET

// func prefetchAVX2(singles []float32)
TEXT ·prefetchAVX2(SB), NOSPLIT, $0-24
	MOVQ singles_base+0(FP), SI
	MOVQ singles_len+8(FP), CX

line:
	PREFETCHT1 (SI)
	ADDQ       $64, SI
	SUBQ       $16, CX
	JG         line
	RET

// SINK leaves the lower of key and kept in kept, and the higher in next.
#define SINK(key, kept, next) \
	VPMAXUD key, kept, next \
	VPMINUD key, kept, kept

// EACH_RANK does something with each rank's keys, and their place in memory.
#define EACH_RANK(DO) \
	DO(0, Y0) \
	DO(1, Y1) \
	DO(2, Y2) \
	DO(3, Y3) \
	DO(4, Y4) \
	DO(5, Y5) \
	DO(6, Y6) \
	DO(7, Y7)

#define LOAD_RANK(rank, y) VMOVDQU (rank*ROW)(DI), y
#define STORE_RANK(rank, y) VMOVDQU y, (rank*ROW)(DI)

// func lowestAVX2(block *kernels.Block, factors []float32, first uint32, keys *kernels.Keys)
//
// It takes 8 columns at a time through every row.
//
//	SI, DI  their costs and keys   R8, R9  the next row, and its place   Y0-Y7     their keys
//	BX, CX  factors, their number  DX      strips of 8 columns left      Y12, Y13  the row's number, first
//	Y14     −1                     Y15     the bits of a cost that a key keeps
TEXT ·lowestAVX2(SB), NOSPLIT, $0-48
	MOVQ         block+0(FP), SI
	MOVQ         factors_base+8(FP), BX
	MOVQ         factors_len+16(FP), CX
	MOVL         first+32(FP), AX
	MOVQ         keys+40(FP), DI
	VMOVD        AX, X13
	VPBROADCASTD X13, Y13
	VPCMPEQD     Y14, Y14, Y14
	VPSLLD       $KEY_BITS, Y14, Y15
	MOVL         $4, DX

strip:
	EACH_RANK(LOAD_RANK)
	MOVQ    SI, R8
	XORL    R9, R9
	VMOVDQA Y13, Y12

row:
	VBROADCASTSS (BX)(R9*4), Y8
	VMULPS  (R8), Y8, Y8
	VPAND   Y15, Y8, Y8
	VPOR    Y12, Y8, Y8
	VPSUBD  Y14, Y12, Y12
	SINK(Y8, Y0, Y9)
	SINK(Y9, Y1, Y8)
	SINK(Y8, Y2, Y9)
	SINK(Y9, Y3, Y8)
	SINK(Y8, Y4, Y9)
	SINK(Y9, Y5, Y8)
	SINK(Y8, Y6, Y9)
	VPMINUD Y9, Y7, Y7
	ADDQ    $ROW, R8
	INCQ    R9
	CMPQ    R9, CX
	JB      row

	EACH_RANK(STORE_RANK)
	ADDQ $32, SI
	ADDQ $32, DI
	DECQ DX
	JNZ  strip
	VZEROUPPER
	RET

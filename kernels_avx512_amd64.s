//go:build !purego

// AVX-512 kernels, for the routines that gain from the width. Each equals the
// routine of its name in kernels/portable.go, bit for bit. Sixteen logical lanes
// are one register.

#include "textflag.h"
#include "kernels_amd64.h"

// MASKS turns the form's Int (R12) and Square (R13) into the masks K1 and K2.
#define MASKS \
	NEGL  R12     \
	NEGL  R13     \
	KMOVW R12, K1 \
	KMOVW R13, K2

// COSTS loads the costs (Form.Cost) of 16 cells from line at byte AX into Z8, and
// raises Z13 to their bits. Z15 is the form's Scale.
#define COSTS(line, ahead) \
	PREFETCHT1 ahead(line)(AX*1) \
	VMOVDQU32  (line)(AX*1), Z8  \
	VPMAXUD    Z8, Z13, Z13      \
	VCVTDQ2PS  Z8, K1, Z8        \
	VMULPS     Z15, Z8, Z8       \
	VMULPS     Z8, Z8, K2, Z8

// BIDS adds weight·max(level − cost, 0) for 16 cells of a line to sum. Z14 is zero.
#define BIDS(line, level, weight, sum) \
	COSTS(line, AHEAD)    \
	VSUBPS Z8, level, Z8  \
	VMAXPS Z14, Z8, Z8    \
	VMULPS weight, Z8, Z8 \
	VADDPS Z8, sum, sum

// FOLD16 combines the lanes of z by halves (fold) into lane 0. It spoils Z8.
#define FOLD16(OP, z, y, x) \
	VEXTRACTF64X4 $1, z, Y8 \
	OP            Y8, y, y  \
	FOLD8(OP, y, x, X8)

// func bidsAVX512(cells []uint32, stride int, form kernels.Form, level, weight []float32) (sums [4]float32, top uint32)
//
//	SI, R8-R10  the four lines     Z0-Z3     their sums
//	BX, DX      level, weight      Z10, Z11  levels, weights
//	AX, CX      byte offset, end   Z13       top
TEXT ·bidsAVX512(SB), NOSPLIT, $0-108
	MOVQ         cells_base+0(FP), SI
	MOVQ         stride+24(FP), AX
	FOUR_LINES
	VBROADCASTSS form_Scale+32(FP), Z15
	MOVBLZX      form_Int+36(FP), R12
	MOVBLZX      form_Square+37(FP), R13
	MASKS
	MOVQ         level_base+40(FP), BX
	MOVQ         level_len+48(FP), CX
	MOVQ         weight_base+64(FP), DX
	SHLQ         $2, CX
	XORL         AX, AX
	ZERO4(Y0, Y1, Y2, Y3)
	VPXOR        Y13, Y13, Y13
	VPXOR        Y14, Y14, Y14

loop:
	VMOVUPS (BX)(AX*1), Z10
	VMOVUPS (DX)(AX*1), Z11
	BIDS(SI, Z10, Z11, Z0)
	BIDS(R8, Z10, Z11, Z1)
	BIDS(R9, Z10, Z11, Z2)
	BIDS(R10, Z10, Z11, Z3)
	ADDQ    $64, AX
	CMPQ    AX, CX
	JB      loop

	FOLD16(VADDPS, Z0, Y0, X0)
	FOLD16(VADDPS, Z1, Y1, X1)
	FOLD16(VADDPS, Z2, Y2, X2)
	FOLD16(VADDPS, Z3, Y3, X3)
	FOLD16(VPMAXUD, Z13, Y13, X13)
	VMOVSS X0, sums_0+88(FP)
	VMOVSS X1, sums_1+92(FP)
	VMOVSS X2, sums_2+96(FP)
	VMOVSS X3, sums_3+100(FP)
	VMOVSS X13, top+104(FP)
	VZEROUPPER
	RET

// func bidsAcrossAVX512(cells []uint32, stride int, form kernels.Form, level, weight [4]float32, sums []float32) (top uint32)
//
//	SI, R8-R10  the four lines     Z0-Z3  their levels
//	DI          sums               Z4-Z7  their weights
//	AX, CX      byte offset, end   Z13    top
TEXT ·bidsAcrossAVX512(SB), NOSPLIT, $0-100
	MOVQ         cells_base+0(FP), SI
	MOVQ         stride+24(FP), AX
	FOUR_LINES
	VBROADCASTSS form_Scale+32(FP), Z15
	MOVBLZX      form_Int+36(FP), R12
	MOVBLZX      form_Square+37(FP), R13
	MASKS
	VBROADCASTSS level_0+40(FP), Z0
	VBROADCASTSS level_1+44(FP), Z1
	VBROADCASTSS level_2+48(FP), Z2
	VBROADCASTSS level_3+52(FP), Z3
	VBROADCASTSS weight_0+56(FP), Z4
	VBROADCASTSS weight_1+60(FP), Z5
	VBROADCASTSS weight_2+64(FP), Z6
	VBROADCASTSS weight_3+68(FP), Z7
	MOVQ         sums_base+72(FP), DI
	MOVQ         sums_len+80(FP), CX
	SHLQ         $2, CX
	XORL         AX, AX
	VPXOR        Y13, Y13, Y13
	VPXOR        Y14, Y14, Y14

loop:
	VMOVUPS (DI)(AX*1), Z10
	BIDS(SI, Z0, Z4, Z10)
	BIDS(R8, Z1, Z5, Z10)
	BIDS(R9, Z2, Z6, Z10)
	BIDS(R10, Z3, Z7, Z10)
	VMOVUPS Z10, (DI)(AX*1)
	ADDQ    $64, AX
	CMPQ    AX, CX
	JB      loop

	FOLD16(VPMAXUD, Z13, Y13, X13)
	VMOVSS X13, top+96(FP)
	VZEROUPPER
	RET

// func belowAVX512(cells []uint32, form kernels.Form, radius []float32, limit float32, first int32, index []int32, costs []float32) (count int, top uint32)
//
//	SI, BX  cells, radius      Z10  the lanes' positions
//	DI, DX  index, costs       Z11  sixteens
//	AX, CX  byte offset, end   Z12  limit
//	R8      count              Z13  top
TEXT ·belowAVX512(SB), NOSPLIT, $0-124
	MOVQ         cells_base+0(FP), SI
	MOVQ         cells_len+8(FP), CX
	VBROADCASTSS form_Scale+24(FP), Z15
	MOVBLZX      form_Int+28(FP), R12
	MOVBLZX      form_Square+29(FP), R13
	MASKS
	MOVQ         radius_base+32(FP), BX
	VBROADCASTSS limit+56(FP), Z12
	VBROADCASTSS first+60(FP), Z10
	VPADDD       ·laneNumbers(SB), Z10, Z10
	MOVQ         index_base+64(FP), DI
	MOVQ         costs_base+88(FP), DX
	SPLAT(16, X11, Z11)
	SHLQ         $2, CX
	XORL         AX, AX
	XORL         R8, R8
	VPXOR        Y13, Y13, Y13

loop:
	COSTS(SI, AHEAD_ALONE)
	VMINPS (BX)(AX*1), Z12, Z2
	VCMPPS $LESS, Z2, Z8, K3

	// Compress in registers: compressing straight to memory is slow on AMD.
	VCOMPRESSPS.Z Z8, K3, Z0
	VPCOMPRESSD.Z Z10, K3, Z1
	KMOVW         K3, R9
	POPCNTL       R9, R9
	VMOVUPS       Z0, (DX)(R8*4)
	VMOVDQU32     Z1, (DI)(R8*4)
	ADDQ          R9, R8
	VPADDD        Z11, Z10, Z10
	ADDQ          $64, AX
	CMPQ          AX, CX
	JB            loop

	FOLD16(VPMAXUD, Z13, Y13, X13)
	MOVQ   R8, count+112(FP)
	VMOVSS X13, top+120(FP)
	VZEROUPPER
	RET

// RANK sinks the costs in Z8 through one rank: the lower stays, and Z8 becomes the higher.
#define RANK(rank) \
	VMOVDQU32 (rank)(AX*1), Z2 \
	VPMINUD   Z8, Z2, Z3       \
	VPMAXUD   Z8, Z2, Z8       \
	VMOVDQU32 Z3, (rank)(AX*1)

// func nearestAVX512(cells []uint32, form kernels.Form, first, second, third []float32)
//
//	SI      cells              BX, DX, DI  first, second, third
//	AX, CX  byte offset, end   Z14         every bit but the sign
TEXT ·nearestAVX512(SB), NOSPLIT, $0-104
	MOVQ         cells_base+0(FP), SI
	MOVQ         cells_len+8(FP), CX
	VBROADCASTSS form_Scale+24(FP), Z15
	MOVBLZX      form_Int+28(FP), R12
	MOVBLZX      form_Square+29(FP), R13
	MASKS
	MOVQ         first_base+32(FP), BX
	MOVQ         second_base+56(FP), DX
	MOVQ         third_base+80(FP), DI
	SPLAT(0x7fffffff, X14, Z14)
	SHLQ         $2, CX
	XORL         AX, AX

loop:
	COSTS(SI, AHEAD_ALONE)
	VPANDD Z14, Z8, Z8
	RANK(BX)
	RANK(DX)
	RANK(DI)
	ADDQ   $64, AX
	CMPQ   AX, CX
	JB     loop

	VZEROUPPER
	RET

// Each of these folds the difference between Z8 and 8 other coordinates into sum.
#define SQUARE(other, sum) \
	VSUBPD other, Z8, Z9 \
	VMULPD Z9, Z9, Z9    \
	VADDPD Z9, sum, sum

#define DIFFERENCE(other, sum) \
	VSUBPD other, Z8, Z9 \
	VPANDQ Z14, Z9, Z9   \
	VADDPD Z9, sum, sum

#define LARGEST(other, sum) \
	VSUBPD other, Z8, Z9 \
	VPANDQ Z14, Z9, Z9   \
	VMAXPD Z9, sum, sum

// GROUP applies one of them to every coordinate of a group of 32 points.
#define GROUP(TERM, again) \
again:                          \
	VBROADCASTSD (BX)(AX*8), Z8 \
	TERM(0(SI), Z0)             \
	TERM(64(SI), Z1)            \
	TERM(128(SI), Z2)           \
	TERM(192(SI), Z3)           \
	ADDQ         $256, SI       \
	INCQ         AX             \
	CMPQ         AX, DX         \
	JB           again          \
	JMP          store

// func distancesAVX512(norm kernels.Norm, point, groups, values []float64, resume bool)
//
//	BX, DX  point, its length   AX     coordinate
//	SI, DI  groups, values      Z0-Z3  a group's values
//	CX      values left         Z14    every bit but the sign
TEXT ·distancesAVX512(SB), NOSPLIT, $0-81
	MOVQ         norm+0(FP), R8
	MOVQ         point_base+8(FP), BX
	MOVQ         point_len+16(FP), DX
	MOVQ         groups_base+32(FP), SI
	MOVQ         values_base+56(FP), DI
	MOVQ         values_len+64(FP), CX
	MOVQ         $0x7fffffffffffffff, AX
	VPBROADCASTQ AX, Z14

group:
	ZERO4(Y0, Y1, Y2, Y3)
	CMPB resume+80(FP), $0
	JEQ  start
	VMOVUPD (DI), Z0
	VMOVUPD 64(DI), Z1
	VMOVUPD 128(DI), Z2
	VMOVUPD 192(DI), Z3

start:
	XORL AX, AX
	CMPQ R8, $SUM_OF_DIFFERENCES
	JEQ  differences
	JGT  largest
	GROUP(SQUARE, squares)
	GROUP(DIFFERENCE, differences)
	GROUP(LARGEST, largest)

store:
	VMOVUPD Z0, (DI)
	VMOVUPD Z1, 64(DI)
	VMOVUPD Z2, 128(DI)
	VMOVUPD Z3, 192(DI)
	ADDQ    $256, DI
	SUBQ    $32, CX
	JG      group

	VZEROUPPER
	RET

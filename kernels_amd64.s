//go:build !purego

// AVX2 kernels. Each equals the routine of its name in kernels/portable.go, bit
// for bit. Sixteen logical lanes are two registers: lanes 0-7 and lanes 8-15.

#include "textflag.h"
#include "kernels_amd64.h"

// COSTS2 turns the cells in a and b into costs (Form.Cost). It needs the form in
// R12 (Int), R13 (Square) and Y15 (Scale), and two unused labels.
#define COSTS2(a, b, isFloat, isPlain) \
	TESTB     R12, R12  \
	JZ        isFloat   \
	VCVTDQ2PS a, a      \
	VCVTDQ2PS b, b      \
isFloat:                \
	VMULPS    Y15, a, a \
	VMULPS    Y15, b, b \
	TESTB     R13, R13  \
	JZ        isPlain   \
	VMULPS    a, a, a   \
	VMULPS    b, b, b   \
isPlain:

// AS_STORED stands for COSTS2 where the cells are the costs. Bid sums get a loop of their
// own for that, because at this width the branches would keep them below memory's speed.
#define AS_STORED(a, b, isFloat, isPlain)

// IF_STORED jumps if the form, whose Scale is also in R11, changes nothing.
#define IF_STORED(label) \
	XORL $0x3f800000, R11 \
	ORL  R12, R11         \
	ORL  R13, R11         \
	JZ   label

// LOAD2 loads 16 cells from line at byte AX into a and b, and raises top to their bits.
#define LOAD2(line, a, b, top) \
	VMOVDQU (line)(AX*1), a   \
	VMOVDQU 32(line)(AX*1), b \
	VPMAXUD a, top, top       \
	VPMAXUD b, top, top

// BID adds weight·max(level − cost, 0) to sum, and spoils cost. Y14 is zero.
#define BID(cost, level, weight, sum) \
	VSUBPS cost, level, cost  \
	VMAXPS Y14, cost, cost    \
	VMULPS weight, cost, cost \
	VADDPS cost, sum, sum

// LINE_BIDS adds the bids on 16 cells of one line to its two sums.
#define LINE_BIDS(COSTS, line, low, high, isFloat, isPlain) \
	PREFETCHT1 AHEAD(line)(AX*1)       \
	LOAD2(line, Y8, Y9, Y13)           \
	COSTS(Y8, Y9, isFloat, isPlain)    \
	BID(Y8, Y10, (DX)(AX*1), low)      \
	BID(Y9, Y11, 32(DX)(AX*1), high)

#define BIDS_LOOP(COSTS, again) \
again: \
	VMOVUPS (BX)(AX*1), Y10                       \
	VMOVUPS 32(BX)(AX*1), Y11                     \
	LINE_BIDS(COSTS, SI, Y0, Y1, float0, plain0)  \
	LINE_BIDS(COSTS, R8, Y2, Y3, float1, plain1)  \
	LINE_BIDS(COSTS, R9, Y4, Y5, float2, plain2)  \
	LINE_BIDS(COSTS, R10, Y6, Y7, float3, plain3) \
	ADDQ    $64, AX                               \
	CMPQ    AX, CX                                \
	JB      again

// func bidsAVX2(cells []uint32, stride int, form kernels.Form, level, weight []float32) (sums [4]float32, top uint32)
//
//	SI, R8-R10  the four lines     Y0-Y7    their sums, two each
//	BX, DX      level, weight      Y10, Y11 levels
//	AX, CX      byte offset, end   Y13      top
TEXT ·bidsAVX2(SB), NOSPLIT, $0-108
	MOVQ         cells_base+0(FP), SI
	MOVQ         stride+24(FP), AX
	FOUR_LINES
	VBROADCASTSS form_Scale+32(FP), Y15
	MOVBLZX      form_Int+36(FP), R12
	MOVBLZX      form_Square+37(FP), R13
	MOVQ         level_base+40(FP), BX
	MOVQ         level_len+48(FP), CX
	MOVQ         weight_base+64(FP), DX
	SHLQ         $2, CX
	XORL         AX, AX
	ZERO4(Y0, Y1, Y2, Y3)
	ZERO4(Y4, Y5, Y6, Y7)
	VPXOR        Y13, Y13, Y13
	VPXOR        Y14, Y14, Y14
	MOVL         form_Scale+32(FP), R11
	IF_STORED(stored)
	BIDS_LOOP(COSTS2, loop)
	JMP          done
	BIDS_LOOP(AS_STORED, stored)

done:
	// Fold each line's sixteen lanes.
	VADDPS Y1, Y0, Y0
	VADDPS Y3, Y2, Y2
	VADDPS Y5, Y4, Y4
	VADDPS Y7, Y6, Y6
	FOLD8(VADDPS, Y0, X0, X8)
	FOLD8(VADDPS, Y2, X2, X8)
	FOLD8(VADDPS, Y4, X4, X8)
	FOLD8(VADDPS, Y6, X6, X8)
	FOLD8(VPMAXUD, Y13, X13, X8)
	VMOVSS X0, sums_0+88(FP)
	VMOVSS X2, sums_1+92(FP)
	VMOVSS X4, sums_2+96(FP)
	VMOVSS X6, sums_3+100(FP)
	VMOVSS X13, top+104(FP)
	VZEROUPPER
	RET

// CLIENT_BIDS adds one client's bids on 16 candidates to the sums in Y10 and Y11.
#define CLIENT_BIDS(COSTS, line, level, weight, isFloat, isPlain) \
	PREFETCHT1 AHEAD(line)(AX*1)     \
	LOAD2(line, Y8, Y9, Y13)         \
	COSTS(Y8, Y9, isFloat, isPlain)  \
	BID(Y8, level, weight, Y10)      \
	BID(Y9, level, weight, Y11)

#define ACROSS_LOOP(COSTS, again) \
again: \
	VMOVUPS (DI)(AX*1), Y10                         \
	VMOVUPS 32(DI)(AX*1), Y11                       \
	CLIENT_BIDS(COSTS, SI, Y0, Y4, float0, plain0)  \
	CLIENT_BIDS(COSTS, R8, Y1, Y5, float1, plain1)  \
	CLIENT_BIDS(COSTS, R9, Y2, Y6, float2, plain2)  \
	CLIENT_BIDS(COSTS, R10, Y3, Y7, float3, plain3) \
	VMOVUPS Y10, (DI)(AX*1)                         \
	VMOVUPS Y11, 32(DI)(AX*1)                       \
	ADDQ    $64, AX                                 \
	CMPQ    AX, CX                                  \
	JB      again

// func bidsAcrossAVX2(cells []uint32, stride int, form kernels.Form, level, weight [4]float32, sums []float32) (top uint32)
//
//	SI, R8-R10  the four lines     Y0-Y3  their levels
//	DI          sums               Y4-Y7  their weights
//	AX, CX      byte offset, end   Y13    top
TEXT ·bidsAcrossAVX2(SB), NOSPLIT, $0-100
	MOVQ         cells_base+0(FP), SI
	MOVQ         stride+24(FP), AX
	FOUR_LINES
	VBROADCASTSS form_Scale+32(FP), Y15
	MOVBLZX      form_Int+36(FP), R12
	MOVBLZX      form_Square+37(FP), R13
	VBROADCASTSS level_0+40(FP), Y0
	VBROADCASTSS level_1+44(FP), Y1
	VBROADCASTSS level_2+48(FP), Y2
	VBROADCASTSS level_3+52(FP), Y3
	VBROADCASTSS weight_0+56(FP), Y4
	VBROADCASTSS weight_1+60(FP), Y5
	VBROADCASTSS weight_2+64(FP), Y6
	VBROADCASTSS weight_3+68(FP), Y7
	MOVQ         sums_base+72(FP), DI
	MOVQ         sums_len+80(FP), CX
	SHLQ         $2, CX
	XORL         AX, AX
	VPXOR        Y13, Y13, Y13
	VPXOR        Y14, Y14, Y14
	MOVL         form_Scale+32(FP), R11
	IF_STORED(stored)
	ACROSS_LOOP(COSTS2, loop)
	JMP          done
	ACROSS_LOOP(AS_STORED, stored)

done:
	FOLD8(VPMAXUD, Y13, X13, X8)
	VMOVSS X13, top+96(FP)
	VZEROUPPER
	RET

// KEEP appends those of 8 costs that lie below their radius and the limit, with
// their positions. The table in R11 gives the kept lanes' numbers for each mask:
// they are both the permutation and the offsets from the first position.
#define KEEP(cost, radius) \
	VMINPS    radius, Y12, Y2     \
	VCMPPS    $LESS, Y2, cost, Y2 \
	VMOVMSKPS Y2, R9              \
	VPMOVZXBD (R11)(R9*8), Y2     \
	POPCNTL   R9, R9              \
	VPERMPS   cost, Y2, cost      \
	VPADDD    Y10, Y2, Y2         \
	VMOVUPS   cost, (DX)(R8*4)    \
	VMOVDQU   Y2, (DI)(R8*4)      \
	VPADDD    Y11, Y10, Y10       \
	ADDQ      R9, R8

// func belowAVX2(cells []uint32, form kernels.Form, radius []float32, limit float32, first int32, index []int32, costs []float32) (count int, top uint32)
//
//	SI, BX  cells, radius      Y10  position of lane 0
//	DI, DX  index, costs       Y11  eights
//	AX, CX  byte offset, end   Y12  limit
//	R8      count              Y13  top
TEXT ·belowAVX2(SB), NOSPLIT, $0-124
	MOVQ         cells_base+0(FP), SI
	MOVQ         cells_len+8(FP), CX
	VBROADCASTSS form_Scale+24(FP), Y15
	MOVBLZX      form_Int+28(FP), R12
	MOVBLZX      form_Square+29(FP), R13
	MOVQ         radius_base+32(FP), BX
	VBROADCASTSS limit+56(FP), Y12
	VBROADCASTSS first+60(FP), Y10
	MOVQ         index_base+64(FP), DI
	MOVQ         costs_base+88(FP), DX
	LEAQ         ·keptLanes(SB), R11
	SPLAT(8, X11, Y11)
	SHLQ         $2, CX
	XORL         AX, AX
	XORL         R8, R8
	VPXOR        Y13, Y13, Y13

loop:
	PREFETCHT1 AHEAD_ALONE(SI)(AX*1)
	LOAD2(SI, Y0, Y1, Y13)
	COSTS2(Y0, Y1, float, plain)
	KEEP(Y0, (BX)(AX*1))
	KEEP(Y1, 32(BX)(AX*1))
	ADDQ       $64, AX
	CMPQ       AX, CX
	JB         loop

	FOLD8(VPMAXUD, Y13, X13, X8)
	MOVQ   R8, count+112(FP)
	VMOVSS X13, top+120(FP)
	VZEROUPPER
	RET

// RANK sinks 8 costs through one rank: the lower stays, and cost becomes the higher.
#define RANK(cost, rank) \
	VMOVDQU rank, Y2       \
	VPMINUD cost, Y2, Y3   \
	VPMAXUD cost, Y2, cost \
	VMOVDQU Y3, rank

// func nearestAVX2(cells []uint32, form kernels.Form, first, second, third []float32)
//
//	SI      cells              BX, DX, DI  first, second, third
//	AX, CX  byte offset, end   Y14         every bit but the sign
TEXT ·nearestAVX2(SB), NOSPLIT, $0-104
	MOVQ         cells_base+0(FP), SI
	MOVQ         cells_len+8(FP), CX
	VBROADCASTSS form_Scale+24(FP), Y15
	MOVBLZX      form_Int+28(FP), R12
	MOVBLZX      form_Square+29(FP), R13
	MOVQ         first_base+32(FP), BX
	MOVQ         second_base+56(FP), DX
	MOVQ         third_base+80(FP), DI
	SPLAT(0x7fffffff, X14, Y14)
	SHLQ         $2, CX
	XORL         AX, AX

loop:
	PREFETCHT1 AHEAD_ALONE(SI)(AX*1)
	VMOVDQU    (SI)(AX*1), Y0
	VMOVDQU    32(SI)(AX*1), Y1
	COSTS2(Y0, Y1, float, plain)
	VPAND      Y14, Y0, Y0
	VPAND      Y14, Y1, Y1
	RANK(Y0, (BX)(AX*1))
	RANK(Y1, 32(BX)(AX*1))
	RANK(Y0, (DX)(AX*1))
	RANK(Y1, 32(DX)(AX*1))
	RANK(Y0, (DI)(AX*1))
	RANK(Y1, 32(DI)(AX*1))
	ADDQ       $64, AX
	CMPQ       AX, CX
	JB         loop

	VZEROUPPER
	RET

// Each of these folds the difference between Y8 and 4 other coordinates into sum.
#define SQUARE(other, sum) \
	VSUBPD other, Y8, Y9 \
	VMULPD Y9, Y9, Y9    \
	VADDPD Y9, sum, sum

#define DIFFERENCE(other, sum) \
	VSUBPD other, Y8, Y9 \
	VPAND  Y14, Y9, Y9   \
	VADDPD Y9, sum, sum

#define LARGEST(other, sum) \
	VSUBPD other, Y8, Y9 \
	VPAND  Y14, Y9, Y9   \
	VMAXPD Y9, sum, sum

// GROUP applies one of them to every coordinate of a group of 32 points.
#define GROUP(TERM, again) \
again:                           \
	VBROADCASTSD (BX)(AX*8), Y8  \
	TERM(0(SI), Y0)              \
	TERM(32(SI), Y1)             \
	TERM(64(SI), Y2)             \
	TERM(96(SI), Y3)             \
	TERM(128(SI), Y4)            \
	TERM(160(SI), Y5)            \
	TERM(192(SI), Y6)            \
	TERM(224(SI), Y7)            \
	ADDQ         $256, SI        \
	INCQ         AX              \
	CMPQ         AX, DX          \
	JB           again           \
	JMP          store

// func distancesAVX2(norm kernels.Norm, point, groups, values []float64, resume bool)
//
//	BX, DX  point, its length   AX     coordinate
//	SI, DI  groups, values      Y0-Y7  a group's values
//	CX      values left         Y14    every bit but the sign
TEXT ·distancesAVX2(SB), NOSPLIT, $0-81
	MOVQ     norm+0(FP), R8
	MOVQ     point_base+8(FP), BX
	MOVQ     point_len+16(FP), DX
	MOVQ     groups_base+32(FP), SI
	MOVQ     values_base+56(FP), DI
	MOVQ     values_len+64(FP), CX
	VPCMPEQD Y14, Y14, Y14
	VPSRLQ   $1, Y14, Y14

group:
	ZERO4(Y0, Y1, Y2, Y3)
	ZERO4(Y4, Y5, Y6, Y7)
	CMPB resume+80(FP), $0
	JEQ  start
	VMOVUPD (DI), Y0
	VMOVUPD 32(DI), Y1
	VMOVUPD 64(DI), Y2
	VMOVUPD 96(DI), Y3
	VMOVUPD 128(DI), Y4
	VMOVUPD 160(DI), Y5
	VMOVUPD 192(DI), Y6
	VMOVUPD 224(DI), Y7

start:
	XORL AX, AX
	CMPQ R8, $SUM_OF_DIFFERENCES
	JEQ  differences
	JGT  largest
	GROUP(SQUARE, squares)
	GROUP(DIFFERENCE, differences)
	GROUP(LARGEST, largest)

store:
	VMOVUPD Y0, (DI)
	VMOVUPD Y1, 32(DI)
	VMOVUPD Y2, 64(DI)
	VMOVUPD Y3, 96(DI)
	VMOVUPD Y4, 128(DI)
	VMOVUPD Y5, 160(DI)
	VMOVUPD Y6, 192(DI)
	VMOVUPD Y7, 224(DI)
	ADDQ    $256, DI
	SUBQ    $32, CX
	JG      group

	VZEROUPPER
	RET

// SCALED_LOOP is all of encodeAVX2 where values are only scaled, as squared distances are.
// Without the other steps' branches it keeps up with distancesAVX2.
#define SCALED_LOOP(NARROW, again) \
again:                       \
	VMULPD  (SI), Y15, Y0    \
	VMULPD  32(SI), Y15, Y1  \
	VMULPD  64(SI), Y15, Y2  \
	VMULPD  96(SI), Y15, Y3  \
	NARROW  Y0, X0           \
	NARROW  Y1, X1           \
	NARROW  Y2, X2           \
	NARROW  Y3, X3           \
	VMOVDQU X0, (DI)         \
	VMOVDQU X1, 16(DI)       \
	VMOVDQU X2, 32(DI)       \
	VMOVDQU X3, 48(DI)       \
	ADDQ    $128, SI         \
	ADDQ    $64, DI          \
	SUBQ    $16, CX          \
	JG      again            \
	VZEROUPPER               \
	RET

// func encodeAVX2(values []float64, how kernels.Encoding, cells []uint32)
//
//	SI, DI  values, cells   Y0, Y1    eight values
//	CX      values left     Y14, Y15  Bias, Scale
//	R8-R12  Root, Ceil, Floor, Square, Int
TEXT ·encodeAVX2(SB), NOSPLIT, $0-80
	MOVQ         values_base+0(FP), SI
	MOVQ         values_len+8(FP), CX
	MOVBLZX      how_Root+24(FP), R8
	MOVBLZX      how_Ceil+25(FP), R9
	MOVBLZX      how_Floor+26(FP), R10
	VBROADCASTSD how_Bias+32(FP), Y14
	VBROADCASTSD how_Scale+40(FP), Y15
	MOVBLZX      how_Square+48(FP), R11
	MOVBLZX      how_Int+49(FP), R12
	MOVQ         cells_base+56(FP), DI
	LEAL         (R8)(R9*1), AX
	ORL          R10, AX
	ORL          R11, AX
	JNZ          loop
	TESTB        R12, R12
	JZ           floats
	SCALED_LOOP(VCVTTPD2DQY, integers)
	SCALED_LOOP(VCVTPD2PSY, floats)

loop:
	VMOVUPD (SI), Y0
	VMOVUPD 32(SI), Y1
	TESTB   R8, R8
	JZ      ceil
	VSQRTPD Y0, Y0
	VSQRTPD Y1, Y1

ceil:
	TESTB    R9, R9
	JZ       floor
	VROUNDPD $UP, Y0, Y0
	VROUNDPD $UP, Y1, Y1

floor:
	TESTB    R10, R10
	JZ       scale
	VADDPD   Y14, Y0, Y0
	VADDPD   Y14, Y1, Y1
	VROUNDPD $DOWN, Y0, Y0
	VROUNDPD $DOWN, Y1, Y1

scale:
	VMULPD Y15, Y0, Y0
	VMULPD Y15, Y1, Y1
	TESTB  R11, R11
	JZ     narrow
	VMULPD Y0, Y0, Y0
	VMULPD Y1, Y1, Y1

narrow:
	TESTB       R12, R12
	JZ          float
	VCVTTPD2DQY Y0, X0
	VCVTTPD2DQY Y1, X1
	JMP         store

float:
	VCVTPD2PSY Y0, X0
	VCVTPD2PSY Y1, X1

store:
	VINSERTI128 $1, X1, Y0, Y0
	VMOVDQU     Y0, (DI)
	ADDQ        $64, SI
	ADDQ        $32, DI
	SUBQ        $8, CX
	JG          loop

	VZEROUPPER
	RET

// PAIR puts table[client] for the two clients at offset into the lanes that the
// masks name. Loads and blends beat VGATHERDPS, which AMD runs in microcode and
// Intel slows down to guard against Downfall.
#define PAIR(table, offset, to, lowMask, highMask) \
	MOVQ         offset(SI)(AX*4), R10 \
	MOVL         R10, R11              \
	SHRQ         $32, R10              \
	VBROADCASTSS (table)(R11*4), Y4    \
	VBROADCASTSS (table)(R10*4), Y5    \
	VBLENDPS     $lowMask, Y4, to, to  \
	VBLENDPS     $highMask, Y5, to, to

// GATHER loads table[client] for the eight clients at entry AX.
#define GATHER(table, to) \
	VPXOR to, to, to                \
	PAIR(table, 0, to, 0x01, 0x02)  \
	PAIR(table, 8, to, 0x04, 0x08)  \
	PAIR(table, 16, to, 0x10, 0x20) \
	PAIR(table, 24, to, 0x40, 0x80)

// func listBidsAVX2(lists []kernels.List, level, weight, sums []float32)
//
//	R8, R9  next list, lists left   BX, DX  level, weight (or nil)
//	SI, R12 its clients and costs   DI      next sum
//	AX, CX  entry, length           Y0      the list's lanes
TEXT ·listBidsAVX2(SB), NOSPLIT, $0-96
	MOVQ  lists_base+0(FP), R8
	MOVQ  lists_len+8(FP), R9
	MOVQ  level_base+24(FP), BX
	MOVQ  weight_base+48(FP), DX
	MOVQ  sums_base+72(FP), DI
	VPXOR Y14, Y14, Y14

list:
	MOVQ  LIST_CLIENTS(R8), SI
	MOVQ  LIST_LENGTH(R8), CX
	MOVQ  LIST_COSTS(R8), R12
	VPXOR Y0, Y0, Y0
	XORL  AX, AX
	TESTQ CX, CX
	JZ    store

loop:
	GATHER(BX, Y1)
	VSUBPS (R12)(AX*4), Y1, Y1
	VMAXPS Y14, Y1, Y1
	TESTQ  DX, DX
	JNZ    weigh

add:
	VADDPS Y1, Y0, Y0
	ADDQ   $8, AX
	CMPQ   AX, CX
	JB     loop

store:
	FOLD8(VADDPS, Y0, X0, X1)
	VMOVSS X0, (DI)
	ADDQ   $4, DI
	ADDQ   $LIST_SIZE, R8
	DECQ   R9
	JNZ    list
	VZEROUPPER
	RET

weigh:
	GATHER(DX, Y2)
	VMULPS Y2, Y1, Y1
	JMP    add

// func biddersAVX2(lists []kernels.List, level []float32, clients []int32, costs []float32) (count int)
//
//	R8, R9  next list, lists left   BX, R14  level, keptLanes
//	SI, R12 its clients and costs   DI, DX   clients, costs
//	AX, CX  entry, length           R13      count
TEXT ·biddersAVX2(SB), NOSPLIT, $0-104
	MOVQ lists_base+0(FP), R8
	MOVQ lists_len+8(FP), R9
	MOVQ level_base+24(FP), BX
	MOVQ clients_base+48(FP), DI
	MOVQ costs_base+72(FP), DX
	LEAQ ·keptLanes(SB), R14
	XORL R13, R13

list:
	MOVQ  LIST_CLIENTS(R8), SI
	MOVQ  LIST_LENGTH(R8), CX
	MOVQ  LIST_COSTS(R8), R12
	XORL  AX, AX
	TESTQ CX, CX
	JZ    next

loop:
	GATHER(BX, Y1)
	VMOVUPS   (R12)(AX*4), Y0
	VCMPPS    $LESS, Y1, Y0, Y1
	VMOVMSKPS Y1, R10
	VPMOVZXBD (R14)(R10*8), Y1
	POPCNTL   R10, R10
	VPERMPS   Y0, Y1, Y0
	VPERMD    (SI)(AX*4), Y1, Y1
	VMOVUPS   Y0, (DX)(R13*4)
	VMOVDQU   Y1, (DI)(R13*4)
	ADDQ      R10, R13
	ADDQ      $8, AX
	CMPQ      AX, CX
	JB        loop

next:
	ADDQ $LIST_SIZE, R8
	DECQ R9
	JNZ  list
	MOVQ R13, count+96(FP)
	VZEROUPPER
	RET

// func gatherAVX2(cells []uint32, places []int32, ahead int, gathered []uint32)
//
//	SI, DX  cells, the cells ahead   BX, DI  places, gathered
//	AX, CX  entry, length
TEXT ·gatherAVX2(SB), NOSPLIT, $0-80
	MOVQ cells_base+0(FP), SI
	MOVQ places_base+24(FP), BX
	MOVQ places_len+32(FP), CX
	MOVQ ahead+48(FP), DX
	LEAQ (SI)(DX*4), DX
	MOVQ gathered_base+56(FP), DI
	XORL AX, AX

loop:
	MOVL       (BX)(AX*4), R8
	PREFETCHT1 (DX)(R8*4)
	MOVL       (SI)(R8*4), R8
	MOVL       R8, (DI)(AX*4)
	INCQ       AX
	CMPQ       AX, CX
	JB         loop
	RET

// BLEND does 8 clients at offset. Y4 is the old direction, Y5 the slack, Y6 the
// unit and Y7 the new direction.
#define BLEND(offset, length, along) \
	VMOVUPS offset(DI)(AX*4), Y4      \
	VSUBPS  offset(SI)(AX*4), Y13, Y5 \
	VMOVUPS offset(BX)(AX*4), Y6      \
	VMULPS  offset(DX)(AX*4), Y6, Y6  \
	VSUBPS  Y4, Y5, Y7                \
	VMULPS  Y15, Y7, Y7               \
	VADDPS  Y4, Y7, Y7                \
	VMOVUPS Y7, offset(DI)(AX*4)      \
	VMOVUPS Y14, offset(SI)(AX*4)     \
	VMULPS  Y6, Y4, Y4                \
	VMULPS  Y5, Y4, Y4                \
	VADDPS  Y4, along, along          \
	VMULPS  Y7, Y6, Y6                \
	VMULPS  Y7, Y6, Y6                \
	VADDPS  Y6, length, length

// func blendAVX2(direction, served, scale, weight []float32, share float32) (length, along float32)
//
//	DI, SI  direction, served   Y0, Y1  length   Y13  ones
//	BX, DX  scale, weight       Y2, Y3  along    Y14  zeros
//	AX, CX  client, end                          Y15  share
TEXT ·blendAVX2(SB), NOSPLIT, $0-112
	MOVQ         direction_base+0(FP), DI
	MOVQ         direction_len+8(FP), CX
	MOVQ         served_base+24(FP), SI
	MOVQ         scale_base+48(FP), BX
	MOVQ         weight_base+72(FP), DX
	VBROADCASTSS share+96(FP), Y15
	SPLAT(0x3f800000, X13, Y13)
	VPXOR        Y14, Y14, Y14
	ZERO4(Y0, Y1, Y2, Y3)
	XORL         AX, AX

loop:
	BLEND(0, Y0, Y2)
	BLEND(32, Y1, Y3)
	ADDQ $16, AX
	CMPQ AX, CX
	JB   loop

	VADDPS Y1, Y0, Y0
	VADDPS Y3, Y2, Y2
	FOLD8(VADDPS, Y0, X0, X4)
	FOLD8(VADDPS, Y2, X2, X4)
	VMOVSS X0, length+104(FP)
	VMOVSS X2, along+108(FP)
	VZEROUPPER
	RET

// STEP does 8 clients at offset, and adds their weighted levels to two sums of 4.
#define STEP(offset, low, high) \
	VMULPS       offset(BX)(AX*4), Y15, Y4 \
	VMULPS       offset(DX)(AX*4), Y4, Y4  \
	VADDPS       offset(SI)(AX*4), Y4, Y4  \
	VMAXPS       offset(R8)(AX*4), Y4, Y4  \
	VMINPS       offset(R9)(AX*4), Y4, Y4  \
	VMOVUPS      Y4, offset(DI)(AX*4)      \
	VMULPS       offset(R10)(AX*4), Y4, Y4 \
	VEXTRACTF128 $1, Y4, X5                \
	VCVTPS2PD    X4, Y4                    \
	VCVTPS2PD    X5, Y5                    \
	VADDPD       Y4, low, low              \
	VADDPD       Y5, high, high

// func stepAVX2(level, best, direction, scale, low, high, weight []float32, size float32) (total float64)
//
//	DI, SI  level, best        R8, R9  low, high   Y0-Y3  total
//	BX, DX  direction, scale   R10     weight      Y15    size
//	AX, CX  client, end
TEXT ·stepAVX2(SB), NOSPLIT, $0-184
	MOVQ         level_base+0(FP), DI
	MOVQ         level_len+8(FP), CX
	MOVQ         best_base+24(FP), SI
	MOVQ         direction_base+48(FP), BX
	MOVQ         scale_base+72(FP), DX
	MOVQ         low_base+96(FP), R8
	MOVQ         high_base+120(FP), R9
	MOVQ         weight_base+144(FP), R10
	VBROADCASTSS size+168(FP), Y15
	ZERO4(Y0, Y1, Y2, Y3)
	XORL         AX, AX

loop:
	STEP(0, Y0, Y1)
	STEP(32, Y2, Y3)
	ADDQ $16, AX
	CMPQ AX, CX
	JB   loop

	// Fold the sixteen float64 lanes.
	VADDPD       Y2, Y0, Y0
	VADDPD       Y3, Y1, Y1
	VADDPD       Y1, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPD       X1, X0, X0
	VPERMILPD    $1, X0, X1
	VADDSD       X1, X0, X0
	VMOVSD       X0, total+176(FP)
	VZEROUPPER
	RET

// SERVICES loads the services of the clients at offset and 16 bytes on into the halves of y.
#define SERVICES(offset, x, y) \
	MOVL        offset(SI)(AX*4), R10      \
	MOVL        (offset+16)(SI)(AX*4), R13 \
	ADDQ        R10, R10                   \
	ADDQ        R13, R13                   \
	VMOVUPS     (BX)(R10*8), x             \
	VINSERTF128 $1, (BX)(R13*8), y, y

// func reliefsAVX2(list kernels.List, services []kernels.Service, owners []int32, amounts []float32) (gain float64, count int)
//
//	SI, R12  clients, costs    Y0-Y3  nearest, second, owner, weight
//	DI, DX   owners, amounts   Y13    gain
//	AX, CX   entry, length     Y14    zeros
//	BX, R8   services, count   R11    keptLanes
TEXT ·reliefsAVX2(SB), NOSPLIT, $0-136
	MOVQ  list_Clients_base+0(FP), SI
	MOVQ  list_Clients_len+8(FP), CX
	MOVQ  list_Costs_base+24(FP), R12
	MOVQ  services_base+48(FP), BX
	MOVQ  owners_base+72(FP), DI
	MOVQ  amounts_base+96(FP), DX
	LEAQ  ·keptLanes(SB), R11
	XORL  AX, AX
	XORL  R8, R8
	VPXOR Y13, Y13, Y13
	VPXOR Y14, Y14, Y14

loop:
	// Load eight services, and turn them into one register per field.
	SERVICES(0, X0, Y0)
	SERVICES(4, X1, Y1)
	SERVICES(8, X2, Y2)
	SERVICES(12, X3, Y3)
	VUNPCKLPS Y1, Y0, Y4
	VUNPCKHPS Y1, Y0, Y5
	VUNPCKLPS Y3, Y2, Y6
	VUNPCKHPS Y3, Y2, Y7
	VUNPCKLPD Y6, Y4, Y0
	VUNPCKHPD Y6, Y4, Y1
	VUNPCKLPD Y7, Y5, Y2
	VUNPCKHPD Y7, Y5, Y3

	// Add the gains in float64.
	VMOVUPS      (R12)(AX*4), Y4
	VSUBPS       Y4, Y0, Y5
	VMAXPS       Y14, Y5, Y5
	VMULPS       Y3, Y5, Y5
	VEXTRACTF128 $1, Y5, X6
	VCVTPS2PD    X5, Y5
	VCVTPS2PD    X6, Y6
	VADDPD       Y5, Y13, Y13
	VADDPD       Y6, Y13, Y13

	// Append the positive reliefs and their owners, as KEEP does.
	VMAXPS    Y0, Y4, Y4
	VSUBPS    Y4, Y1, Y4
	VCMPPS    $LESS, Y4, Y14, Y5
	VMULPS    Y3, Y4, Y4
	VMOVMSKPS Y5, R9
	VPMOVZXBD (R11)(R9*8), Y5
	POPCNTL   R9, R9
	VPERMPS   Y4, Y5, Y4
	VPERMD    Y2, Y5, Y2
	VMOVUPS   Y4, (DX)(R8*4)
	VMOVDQU   Y2, (DI)(R8*4)
	ADDQ      R9, R8
	ADDQ      $8, AX
	CMPQ      AX, CX
	JB        loop

	VEXTRACTF128 $1, Y13, X1
	VADDPD       X1, X13, X0
	VPERMILPD    $1, X0, X1
	VADDSD       X1, X0, X0
	VMOVSD       X0, gain+120(FP)
	MOVQ         R8, count+128(FP)
	VZEROUPPER
	RET

//go:build !purego

// NEON kernels. Each equals the routine of its name in kernels/portable.go, bit for
// bit. Sixteen logical lanes are four registers.
//
// Go's assembler lacks vector float arithmetic, so those instructions are WORDs.
// To add one, write a WORD of zeros with its mnemonic, and run .ci/neon-words --write.

#include "textflag.h"

// COSTS loads 16 cells from line into V0-V3 as costs (Form.Cost), and raises V29 to their
// bits. It needs the form in R12 (Int), R13 (Square) and V31 (Scale), and two unused labels.
#define COSTS(line, isFloat, isPlain) \
	VLD1.P 64(line), [V0.S4, V1.S4, V2.S4, V3.S4] \
	VUMAX V0.S4, V29.S4, V29.S4 \
	VUMAX V1.S4, V29.S4, V29.S4 \
	VUMAX V2.S4, V29.S4, V29.S4 \
	VUMAX V3.S4, V29.S4, V29.S4 \
	CBZ R12, isFloat \
	WORD $0x4e21d800 \ // scvtf v0.4s, v0.4s
	WORD $0x4e21d821 \ // scvtf v1.4s, v1.4s
	WORD $0x4e21d842 \ // scvtf v2.4s, v2.4s
	WORD $0x4e21d863 \ // scvtf v3.4s, v3.4s
isFloat: \
	WORD $0x6e3fdc00 \ // fmul v0.4s, v0.4s, v31.4s
	WORD $0x6e3fdc21 \ // fmul v1.4s, v1.4s, v31.4s
	WORD $0x6e3fdc42 \ // fmul v2.4s, v2.4s, v31.4s
	WORD $0x6e3fdc63 \ // fmul v3.4s, v3.4s, v31.4s
	CBZ R13, isPlain \
	WORD $0x6e20dc00 \ // fmul v0.4s, v0.4s, v0.4s
	WORD $0x6e21dc21 \ // fmul v1.4s, v1.4s, v1.4s
	WORD $0x6e22dc42 \ // fmul v2.4s, v2.4s, v2.4s
	WORD $0x6e23dc63 \ // fmul v3.4s, v3.4s, v3.4s
isPlain:

// BIDS adds weight·max(level − cost, 0) to the sums in V4-V7, for costs in V0-V3, levels
// in V16-V19 and weights in V20-V23. V30 is zero.
#define BIDS \
	WORD $0x4ea0d600 \ // fsub v0.4s, v16.4s, v0.4s
	WORD $0x4ea1d621 \ // fsub v1.4s, v17.4s, v1.4s
	WORD $0x4ea2d642 \ // fsub v2.4s, v18.4s, v2.4s
	WORD $0x4ea3d663 \ // fsub v3.4s, v19.4s, v3.4s
	WORD $0x4e3ef400 \ // fmax v0.4s, v0.4s, v30.4s
	WORD $0x4e3ef421 \ // fmax v1.4s, v1.4s, v30.4s
	WORD $0x4e3ef442 \ // fmax v2.4s, v2.4s, v30.4s
	WORD $0x4e3ef463 \ // fmax v3.4s, v3.4s, v30.4s
	WORD $0x6e34dc00 \ // fmul v0.4s, v0.4s, v20.4s
	WORD $0x6e35dc21 \ // fmul v1.4s, v1.4s, v21.4s
	WORD $0x6e36dc42 \ // fmul v2.4s, v2.4s, v22.4s
	WORD $0x6e37dc63 \ // fmul v3.4s, v3.4s, v23.4s
	WORD $0x4e20d484 \ // fadd v4.4s, v4.4s, v0.4s
	WORD $0x4e21d4a5 \ // fadd v5.4s, v5.4s, v1.4s
	WORD $0x4e22d4c6 \ // fadd v6.4s, v6.4s, v2.4s
	WORD $0x4e23d4e7 // fadd v7.4s, v7.4s, v3.4s

// FOLD8 adds the lanes of V4 and V5 by halves (fold) into F4.
#define FOLD8 \
	WORD $0x4e25d484 \ // fadd v4.4s, v4.4s, v5.4s
	VEXT $8, V4.B16, V4.B16, V5.B16 \
	WORD $0x0e25d484 \ // fadd v4.2s, v4.2s, v5.2s
	WORD $0x7e30d884 // faddp s4, v4.2s

// FOLD16 does so for V4-V7.
#define FOLD16 \
	WORD $0x4e26d484 \ // fadd v4.4s, v4.4s, v6.4s
	WORD $0x4e27d4a5 \ // fadd v5.4s, v5.4s, v7.4s
	FOLD8

// TOP puts the largest lane of V29 into F29.
#define TOP \
	WORD $0x6eb0abbd // umaxv s29, v29.4s

#define ZERO(a) VEOR a.B16, a.B16, a.B16
#define ZERO4(a, b, c, d) ZERO(a); ZERO(b); ZERO(c); ZERO(d)
#define COPY(from, to) VMOV from.B16, to.B16
#define SPLAT4(from, a, b, c, d) VLD1R.P 4(from), [a.S4]; COPY(a, b); COPY(a, c); COPY(a, d)

// ROTATE brings the next of four sums to the front, so that one WORD serves them all.
#define ROTATE(a, b, c, d) COPY(a, V28); COPY(b, a); COPY(c, b); COPY(d, c); COPY(V28, d)

// func bidsNEON(cells []uint32, stride int, form kernels.Form, level, weight []float32) (sums [4]float32, top uint32)
//
//    R0, R1  line, stride    R2, R3, R4  next cells, levels, weights
//    R6, R7  sum, lines left R5          cells left
TEXT ·bidsNEON(SB), NOSPLIT, $0-108
	MOVD cells_base+0(FP), R0
	MOVD stride+24(FP), R1
	FMOVS form_Scale+32(FP), F31
	VDUP V31.S[0], V31.S4
	MOVBU form_Int+36(FP), R12
	MOVBU form_Square+37(FP), R13
	MOVD $sums+88(FP), R6
	MOVD $4, R7
	ZERO(V29)
	ZERO(V30)

line:
	MOVD R0, R2
	MOVD level_base+40(FP), R3
	MOVD weight_base+64(FP), R4
	MOVD level_len+48(FP), R5
	ZERO4(V4, V5, V6, V7)

loop:
	COSTS(R2, float, plain)
	VLD1.P 64(R3), [V16.S4, V17.S4, V18.S4, V19.S4]
	VLD1.P 64(R4), [V20.S4, V21.S4, V22.S4, V23.S4]
	BIDS
	SUB $16, R5
	CBNZ R5, loop

	FOLD16
	FMOVS.P F4, 4(R6)
	ADD R1<<2, R0
	SUB $1, R7
	CBNZ R7, line

	TOP
	FMOVS F29, top+104(FP)
	RET

// func bidsAcrossNEON(cells []uint32, stride int, form kernels.Form, level, weight [4]float32, sums []float32) (top uint32)
//
//    R0, R1  line, stride    R2, R6  next cells, sums
//    R3, R4  level, weight   R5, R7  cells left, lines left
TEXT ·bidsAcrossNEON(SB), NOSPLIT, $0-100
	MOVD cells_base+0(FP), R0
	MOVD stride+24(FP), R1
	FMOVS form_Scale+32(FP), F31
	VDUP V31.S[0], V31.S4
	MOVBU form_Int+36(FP), R12
	MOVBU form_Square+37(FP), R13
	MOVD $level+40(FP), R3
	MOVD $weight+56(FP), R4
	MOVD $4, R7
	ZERO(V29)
	ZERO(V30)

line:
	MOVD R0, R2
	MOVD sums_base+72(FP), R6
	MOVD sums_len+80(FP), R5
	SPLAT4(R3, V16, V17, V18, V19)
	SPLAT4(R4, V20, V21, V22, V23)

loop:
	COSTS(R2, float, plain)
	VLD1 (R6), [V4.S4, V5.S4, V6.S4, V7.S4]
	BIDS
	VST1.P [V4.S4, V5.S4, V6.S4, V7.S4], 64(R6)
	SUB $16, R5
	CBNZ R5, loop

	ADD R1<<2, R0
	SUB $1, R7
	CBNZ R7, line

	TOP
	FMOVS F29, top+96(FP)
	RET

// APPEND appends the lanes of V16 and V4 that V5 marks, at R3 and R4. The marks become a
// number that picks a shuffle and its length in bytes.
#define APPEND \
	VAND V17.B16, V5.B16, V5.B16 \
	VADDV V5.S4, V5 \
	VMOV V5.S[0], R7 \
	ADD R7<<5, R6, R7 \
	VLD1 (R7), [V5.B16] \
	MOVBU 16(R7), R7 \
	VTBL V5.B16, [V16.B16], V6.B16 \
	VTBL V5.B16, [V4.B16], V7.B16 \
	VST1 [V6.S4], (R3) \
	VST1 [V7.S4], (R4) \
	ADD R7, R3 \
	ADD R7, R4

// KEEP appends those of 4 costs that lie below their radius and the limit, with their positions.
#define KEEP(cost) \
	COPY(cost, V4) \
	VLD1.P 16(R2), [V5.S4] \
	WORD $0x4eb3f4a5 \ // fmin v5.4s, v5.4s, v19.4s
	WORD $0x6ea4e4a5 \ // fcmgt v5.4s, v5.4s, v4.4s
	APPEND \
	VADD V18.S4, V16.S4, V16.S4

// func belowNEON(cells []uint32, form kernels.Form, radius []float32, limit float32, first int32, index []int32, costs []float32) (count int, top uint32)
//
//    R0, R2  next cells, radii   V16  the lanes' positions   V19  limit
//    R3, R4  next index, cost    V17  1, 2, 4, 8
//    R1, R6  cells left, table   V18  fours
TEXT ·belowNEON(SB), NOSPLIT, $0-124
	MOVD cells_base+0(FP), R0
	MOVD cells_len+8(FP), R1
	FMOVS form_Scale+24(FP), F31
	VDUP V31.S[0], V31.S4
	MOVBU form_Int+28(FP), R12
	MOVBU form_Square+29(FP), R13
	MOVD radius_base+32(FP), R2
	MOVD index_base+64(FP), R3
	MOVD costs_base+88(FP), R4
	MOVD $·keptBytes(SB), R6
	MOVD $·laneConstants(SB), R7
	VLD1 (R7), [V16.S4, V17.S4, V18.S4]
	FMOVS limit+56(FP), F19
	VDUP V19.S[0], V19.S4
	MOVW first+60(FP), R7
	VDUP R7, V4.S4
	VADD V4.S4, V16.S4, V16.S4
	ZERO(V29)

loop:
	COSTS(R0, float, plain)
	KEEP(V0)
	KEEP(V1)
	KEEP(V2)
	KEEP(V3)
	SUB $16, R1
	CBNZ R1, loop

	MOVD index_base+64(FP), R7
	SUB R7, R3
	LSR $2, R3
	MOVD R3, count+112(FP)
	TOP
	FMOVS F29, top+120(FP)
	RET

// RANK sinks 4 costs through one rank: the lower stays, and cost becomes the higher.
#define RANK(cost, rank) \
	VLD1 (rank), [V4.S4] \
	VUMIN cost.S4, V4.S4, V5.S4 \
	VUMAX cost.S4, V4.S4, cost.S4 \
	VST1.P [V5.S4], 16(rank)

#define RANKS(cost) VAND V30.B16, cost.B16, cost.B16; RANK(cost, R2); RANK(cost, R3); RANK(cost, R4)

// func nearestNEON(cells []uint32, form kernels.Form, first, second, third []float32)
//
//    R0, R1  next cells, cells left   R2, R3, R4  first, second, third
//    V30     every bit but the sign
TEXT ·nearestNEON(SB), NOSPLIT, $0-104
	MOVD cells_base+0(FP), R0
	MOVD cells_len+8(FP), R1
	FMOVS form_Scale+24(FP), F31
	VDUP V31.S[0], V31.S4
	MOVBU form_Int+28(FP), R12
	MOVBU form_Square+29(FP), R13
	MOVD first_base+32(FP), R2
	MOVD second_base+56(FP), R3
	MOVD third_base+80(FP), R4
	MOVD $0x7fffffff, R7
	VDUP R7, V30.S4

loop:
	COSTS(R0, float, plain)
	RANKS(V0)
	RANKS(V1)
	RANKS(V2)
	RANKS(V3)
	SUB $16, R1
	CBNZ R1, loop
	RET

// func distancesNEON(norm kernels.Norm, point, groups, values []float64, resume bool)
//
// A group of 32 points is done in quarters.
//
//    R0      norm                  R4, R5  next coordinate of the point, and of the quarter
//    R1      quarter's start       R6      coordinates left
//    R2, R3  values, values left   V4-V7   the quarter's values
TEXT ·distancesNEON(SB), NOSPLIT, $0-81
	MOVD norm+0(FP), R0
	MOVD groups_base+32(FP), R1
	MOVD values_base+56(FP), R2
	MOVD values_len+64(FP), R3

quarter:
	MOVD point_base+8(FP), R4
	MOVD point_len+16(FP), R6
	MOVD R1, R5
	ZERO4(V4, V5, V6, V7)
	MOVBU resume+80(FP), R7
	CBZ R7, coordinate
	VLD1 (R2), [V4.D2, V5.D2, V6.D2, V7.D2]

coordinate:
	VLD1R.P 8(R4), [V16.D2]
	VLD1 (R5), [V0.D2, V1.D2, V2.D2, V3.D2]
	WORD $0x6ee0d600 // fabd v0.2d, v16.2d, v0.2d
	WORD $0x6ee1d601 // fabd v1.2d, v16.2d, v1.2d
	WORD $0x6ee2d602 // fabd v2.2d, v16.2d, v2.2d
	WORD $0x6ee3d603 // fabd v3.2d, v16.2d, v3.2d
	CMP $1, R0
	BEQ sum
	BGT largest
	WORD $0x6e60dc00 // fmul v0.2d, v0.2d, v0.2d
	WORD $0x6e61dc21 // fmul v1.2d, v1.2d, v1.2d
	WORD $0x6e62dc42 // fmul v2.2d, v2.2d, v2.2d
	WORD $0x6e63dc63 // fmul v3.2d, v3.2d, v3.2d

sum:
	WORD $0x4e60d484 // fadd v4.2d, v4.2d, v0.2d
	WORD $0x4e61d4a5 // fadd v5.2d, v5.2d, v1.2d
	WORD $0x4e62d4c6 // fadd v6.2d, v6.2d, v2.2d
	WORD $0x4e63d4e7 // fadd v7.2d, v7.2d, v3.2d
	B next

largest:
	WORD $0x4e60f484 // fmax v4.2d, v4.2d, v0.2d
	WORD $0x4e61f4a5 // fmax v5.2d, v5.2d, v1.2d
	WORD $0x4e62f4c6 // fmax v6.2d, v6.2d, v2.2d
	WORD $0x4e63f4e7 // fmax v7.2d, v7.2d, v3.2d

next:
	ADD $256, R5
	SUB $1, R6
	CBNZ R6, coordinate

	// After a group's last quarter, the next group starts 192 bytes before R5.
	VST1.P [V4.D2, V5.D2, V6.D2, V7.D2], 64(R2)
	ADD $64, R1
	SUB $192, R5
	SUB $8, R3
	TST $31, R3
	CSEL EQ, R5, R1, R1
	CBNZ R3, quarter
	RET

// func encodeNEON(values []float64, how kernels.Encoding, cells []uint32)
//
//    R0, R2  values, cells   V0, V1    four values
//    R1      values left     V30, V31  Bias, Scale
//    R8-R12  Root, Ceil, Floor, Square, Int
TEXT ·encodeNEON(SB), NOSPLIT, $0-80
	MOVD values_base+0(FP), R0
	MOVD values_len+8(FP), R1
	MOVBU how_Root+24(FP), R8
	MOVBU how_Ceil+25(FP), R9
	MOVBU how_Floor+26(FP), R10
	FMOVD how_Bias+32(FP), F30
	FMOVD how_Scale+40(FP), F31
	MOVBU how_Square+48(FP), R11
	MOVBU how_Int+49(FP), R12
	MOVD cells_base+56(FP), R2
	VDUP V30.D[0], V30.D2
	VDUP V31.D[0], V31.D2

loop:
	VLD1.P 32(R0), [V0.D2, V1.D2]
	CBZ R8, ceil
	WORD $0x6ee1f800 // fsqrt v0.2d, v0.2d
	WORD $0x6ee1f821 // fsqrt v1.2d, v1.2d

ceil:
	CBZ R9, floor
	WORD $0x4ee18800 // frintp v0.2d, v0.2d
	WORD $0x4ee18821 // frintp v1.2d, v1.2d

floor:
	CBZ R10, scale
	WORD $0x4e7ed400 // fadd v0.2d, v0.2d, v30.2d
	WORD $0x4e7ed421 // fadd v1.2d, v1.2d, v30.2d
	WORD $0x4e619800 // frintm v0.2d, v0.2d
	WORD $0x4e619821 // frintm v1.2d, v1.2d

scale:
	WORD $0x6e7fdc00 // fmul v0.2d, v0.2d, v31.2d
	WORD $0x6e7fdc21 // fmul v1.2d, v1.2d, v31.2d
	CBZ R11, narrow
	WORD $0x6e60dc00 // fmul v0.2d, v0.2d, v0.2d
	WORD $0x6e61dc21 // fmul v1.2d, v1.2d, v1.2d

narrow:
	CBZ R12, float
	WORD $0x4ee1b800 // fcvtzs v0.2d, v0.2d
	WORD $0x4ee1b821 // fcvtzs v1.2d, v1.2d
	VUZP1 V1.S4, V0.S4, V0.S4
	B store

float:
	WORD $0x0e616800 // fcvtn v0.2s, v0.2d
	WORD $0x4e616820 // fcvtn2 v0.4s, v1.2d

store:
	VST1.P [V0.S4], 16(R2)
	SUB $4, R1
	CBNZ R1, loop
	RET

// PAIR loads table[client] for the two clients at offset from R5.
#define PAIR(table, offset, low, high) \
	LDPW offset(R5), (R8, R9) \
	ADD R8<<2, table, R8 \
	ADD R9<<2, table, R9 \
	VLD1 (R8), low \
	VLD1 (R9), high

// GATHER does so for eight clients.
#define GATHER(table, a, b) \
	PAIR(table, 0, a.S[0], a.S[1]) \
	PAIR(table, 8, a.S[2], a.S[3]) \
	PAIR(table, 16, b.S[0], b.S[1]) \
	PAIR(table, 24, b.S[2], b.S[3])

// func listBidsNEON(lists []kernels.List, level, weight, sums []float32)
//
//    R0, R1  next list, lists left     R5, R6  its next clients and costs
//    R2, R3  level, weight (or nil)    R7      its entries left
//    R4      next sum                  V4, V5  its lanes
TEXT ·listBidsNEON(SB), NOSPLIT, $0-96
	MOVD lists_base+0(FP), R0
	MOVD lists_len+8(FP), R1
	MOVD level_base+24(FP), R2
	MOVD weight_base+48(FP), R3
	MOVD sums_base+72(FP), R4
	ZERO(V30)

list:
	LDP (R0), (R5, R7) // Clients and its length
	MOVD 24(R0), R6 // Costs
	ZERO(V4)
	ZERO(V5)
	CBZ R7, store

loop:
	GATHER(R2, V0, V1)
	VLD1.P 32(R6), [V2.S4, V3.S4]
	WORD $0x4ea2d400 // fsub v0.4s, v0.4s, v2.4s
	WORD $0x4ea3d421 // fsub v1.4s, v1.4s, v3.4s
	WORD $0x4e3ef400 // fmax v0.4s, v0.4s, v30.4s
	WORD $0x4e3ef421 // fmax v1.4s, v1.4s, v30.4s
	CBZ R3, add
	GATHER(R3, V2, V3)
	WORD $0x6e22dc00 // fmul v0.4s, v0.4s, v2.4s
	WORD $0x6e23dc21 // fmul v1.4s, v1.4s, v3.4s

add:
	WORD $0x4e20d484 // fadd v4.4s, v4.4s, v0.4s
	WORD $0x4e21d4a5 // fadd v5.4s, v5.4s, v1.4s
	ADD $32, R5
	SUBS $8, R7
	BGT loop

store:
	FOLD8
	FMOVS.P F4, 4(R4)
	ADD $48, R0
	SUB $1, R1
	CBNZ R1, list
	RET

// BIDDERS appends those of the next 4 entries that cost less than their levels, which are in V0.
#define BIDDERS \
	VLD1.P 16(R5), [V16.S4] \
	VLD1.P 16(R13), [V4.S4] \
	WORD $0x6ea4e405 \ // fcmgt v5.4s, v0.4s, v4.4s
	APPEND

// func biddersNEON(lists []kernels.List, level []float32, clients []int32, costs []float32) (count int)
//
//    R0, R1  next list, lists left   R5, R13  its next clients and costs
//    R3, R4  next client, cost       R14      its entries left
//    R2      level                   V17, R6  as for APPEND
TEXT ·biddersNEON(SB), NOSPLIT, $0-104
	MOVD lists_base+0(FP), R0
	MOVD lists_len+8(FP), R1
	MOVD level_base+24(FP), R2
	MOVD clients_base+48(FP), R3
	MOVD costs_base+72(FP), R4
	MOVD $·keptBytes(SB), R6
	MOVD $·laneConstants(SB), R7
	VLD1 (R7), [V16.S4, V17.S4]

list:
	LDP (R0), (R5, R14) // Clients and its length
	MOVD 24(R0), R13 // Costs
	CBZ R14, next

loop:
	GATHER(R2, V0, V1)
	BIDDERS
	COPY(V1, V0)
	BIDDERS
	SUBS $8, R14
	BGT loop

next:
	ADD $48, R0
	SUB $1, R1
	CBNZ R1, list
	MOVD clients_base+48(FP), R7
	SUB R7, R3
	LSR $2, R3
	MOVD R3, count+96(FP)
	RET

// func gatherNEON(cells []uint32, places []int32, ahead int, gathered []uint32)
//
//    R0, R3  cells, the cells ahead   R1, R4  next place, next output
//    R2      places left
TEXT ·gatherNEON(SB), NOSPLIT, $0-80
	MOVD cells_base+0(FP), R0
	MOVD places_base+24(FP), R1
	MOVD places_len+32(FP), R2
	MOVD ahead+48(FP), R3
	ADD R3<<2, R0, R3
	MOVD gathered_base+56(FP), R4

loop:
	MOVWU.P 4(R1), R5
	ADD R5<<2, R3, R6
	PRFM (R6), PLDL2KEEP
	MOVWU (R0)(R5<<2), R5
	MOVW.P R5, 4(R4)
	SUB $1, R2
	CBNZ R2, loop
	RET

// func blendNEON(direction, served, scale, weight []float32, share float32) (length, along float32)
//
//    R0, R2  direction, served   V0, V3  old and new direction   V4-V7     length
//    R3, R4  scale, weight       V1, V2  slack, unit             V16-V19   along
//    R1      clients left        V29, V30, V31  ones, zeros, share
TEXT ·blendNEON(SB), NOSPLIT, $0-112
	MOVD direction_base+0(FP), R0
	MOVD direction_len+8(FP), R1
	MOVD served_base+24(FP), R2
	MOVD scale_base+48(FP), R3
	MOVD weight_base+72(FP), R4
	FMOVS share+96(FP), F31
	VDUP V31.S[0], V31.S4
	MOVD $0x3f800000, R7
	VDUP R7, V29.S4
	ZERO(V30)
	ZERO4(V4, V5, V6, V7)
	ZERO4(V16, V17, V18, V19)

loop:
	VLD1 (R0), [V0.S4]
	VLD1 (R2), [V1.S4]
	VLD1.P 16(R3), [V2.S4]
	VLD1.P 16(R4), [V3.S4]
	WORD $0x4ea1d7a1 // fsub v1.4s, v29.4s, v1.4s
	WORD $0x6e23dc42 // fmul v2.4s, v2.4s, v3.4s

	// Move the direction.
	WORD $0x4ea0d423 // fsub v3.4s, v1.4s, v0.4s
	WORD $0x6e3fdc63 // fmul v3.4s, v3.4s, v31.4s
	WORD $0x4e20d463 // fadd v3.4s, v3.4s, v0.4s
	VST1.P [V3.S4], 16(R0)
	VST1.P [V30.S4], 16(R2)

	// Add to along, and then to length.
	WORD $0x6e22dc00 // fmul v0.4s, v0.4s, v2.4s
	WORD $0x6e21dc00 // fmul v0.4s, v0.4s, v1.4s
	WORD $0x4e20d610 // fadd v16.4s, v16.4s, v0.4s
	WORD $0x6e23dc42 // fmul v2.4s, v2.4s, v3.4s
	WORD $0x6e23dc42 // fmul v2.4s, v2.4s, v3.4s
	WORD $0x4e22d484 // fadd v4.4s, v4.4s, v2.4s
	ROTATE(V4, V5, V6, V7)
	ROTATE(V16, V17, V18, V19)
	SUB $4, R1
	CBNZ R1, loop

	FOLD16
	FMOVS F4, length+104(FP)
	COPY(V16, V4); COPY(V17, V5); COPY(V18, V6); COPY(V19, V7)
	FOLD16
	FMOVS F4, along+108(FP)
	RET

// func stepNEON(level, best, direction, scale, low, high, weight []float32, size float32) (total float64)
//
//    R0      level           R2-R7    best, direction, scale, low, high, weight
//    R1      clients left    V16-V19  total, lanes 0 and 1 of each four
//    V31     size            V20-V23  total, lanes 2 and 3
TEXT ·stepNEON(SB), NOSPLIT, $0-184
	MOVD level_base+0(FP), R0
	MOVD level_len+8(FP), R1
	MOVD best_base+24(FP), R2
	MOVD direction_base+48(FP), R3
	MOVD scale_base+72(FP), R4
	MOVD low_base+96(FP), R5
	MOVD high_base+120(FP), R6
	MOVD weight_base+144(FP), R7
	FMOVS size+168(FP), F31
	VDUP V31.S[0], V31.S4
	ZERO4(V16, V17, V18, V19)
	ZERO4(V20, V21, V22, V23)

loop:
	VLD1.P 16(R3), [V0.S4]
	VLD1.P 16(R4), [V1.S4]
	VLD1.P 16(R2), [V2.S4]
	VLD1.P 16(R5), [V3.S4]
	VLD1.P 16(R6), [V4.S4]
	VLD1.P 16(R7), [V5.S4]
	WORD $0x6e3fdc00 // fmul v0.4s, v0.4s, v31.4s
	WORD $0x6e21dc00 // fmul v0.4s, v0.4s, v1.4s
	WORD $0x4e22d400 // fadd v0.4s, v0.4s, v2.4s
	WORD $0x4e23f400 // fmax v0.4s, v0.4s, v3.4s
	WORD $0x4ea4f400 // fmin v0.4s, v0.4s, v4.4s
	VST1.P [V0.S4], 16(R0)

	// Add the weighted levels in float64.
	WORD $0x6e25dc00 // fmul v0.4s, v0.4s, v5.4s
	WORD $0x0e617801 // fcvtl v1.2d, v0.2s
	WORD $0x4e617802 // fcvtl2 v2.2d, v0.4s
	WORD $0x4e61d610 // fadd v16.2d, v16.2d, v1.2d
	WORD $0x4e62d694 // fadd v20.2d, v20.2d, v2.2d
	ROTATE(V16, V17, V18, V19)
	ROTATE(V20, V21, V22, V23)
	SUB $4, R1
	CBNZ R1, loop

	// Fold the sixteen lanes.
	WORD $0x4e72d610 // fadd v16.2d, v16.2d, v18.2d
	WORD $0x4e73d631 // fadd v17.2d, v17.2d, v19.2d
	WORD $0x4e76d694 // fadd v20.2d, v20.2d, v22.2d
	WORD $0x4e77d6b5 // fadd v21.2d, v21.2d, v23.2d
	WORD $0x4e71d610 // fadd v16.2d, v16.2d, v17.2d
	WORD $0x4e75d694 // fadd v20.2d, v20.2d, v21.2d
	WORD $0x4e74d610 // fadd v16.2d, v16.2d, v20.2d
	WORD $0x7e70da10 // faddp d16, v16.2d
	FMOVD F16, total+176(FP)
	RET

// SERVICE loads the service of the next client.
#define SERVICE(to) \
	MOVWU.P 4(R0), R7 \
	ADD R7<<4, R5, R7 \
	VLD1 (R7), [to.S4]

// func reliefsNEON(list kernels.List, services []kernels.Service, owners []int32, amounts []float32) (gain float64, count int)
//
//    R0, R2  next clients, costs      V0, V1, V16, V3  nearest, second, owner, weight
//    R3, R4  next owner, amount       V20, V21         gain
//    R1, R5  entries left, services   V17, R6          as for APPEND
TEXT ·reliefsNEON(SB), NOSPLIT, $0-136
	MOVD list_Clients_base+0(FP), R0
	MOVD list_Clients_len+8(FP), R1
	MOVD list_Costs_base+24(FP), R2
	MOVD services_base+48(FP), R5
	MOVD owners_base+72(FP), R3
	MOVD amounts_base+96(FP), R4
	MOVD $·keptBytes(SB), R6
	MOVD $·laneConstants(SB), R7
	VLD1 (R7), [V16.S4, V17.S4]
	ZERO(V20)
	ZERO(V21)
	ZERO(V30)

loop:
	// Load four services, and turn them into one register per field.
	SERVICE(V0)
	SERVICE(V1)
	SERVICE(V2)
	SERVICE(V3)
	VZIP1 V1.S4, V0.S4, V4.S4
	VZIP2 V1.S4, V0.S4, V5.S4
	VZIP1 V3.S4, V2.S4, V6.S4
	VZIP2 V3.S4, V2.S4, V7.S4
	VZIP1 V6.D2, V4.D2, V0.D2
	VZIP2 V6.D2, V4.D2, V1.D2
	VZIP1 V7.D2, V5.D2, V16.D2
	VZIP2 V7.D2, V5.D2, V3.D2

	// Add the gains in float64.
	VLD1.P 16(R2), [V4.S4]
	WORD $0x4ea4d405 // fsub v5.4s, v0.4s, v4.4s
	WORD $0x4e3ef4a5 // fmax v5.4s, v5.4s, v30.4s
	WORD $0x6e23dca5 // fmul v5.4s, v5.4s, v3.4s
	WORD $0x0e6178a6 // fcvtl v6.2d, v5.2s
	WORD $0x4e6178a7 // fcvtl2 v7.2d, v5.4s
	WORD $0x4e66d694 // fadd v20.2d, v20.2d, v6.2d
	WORD $0x4e67d6b5 // fadd v21.2d, v21.2d, v7.2d

	// Append the positive reliefs and their owners.
	WORD $0x4e20f484 // fmax v4.4s, v4.4s, v0.4s
	WORD $0x4ea4d424 // fsub v4.4s, v1.4s, v4.4s
	WORD $0x6ebee485 // fcmgt v5.4s, v4.4s, v30.4s
	WORD $0x6e23dc84 // fmul v4.4s, v4.4s, v3.4s
	APPEND
	SUBS $4, R1
	BGT loop

	WORD $0x4e75d694 // fadd v20.2d, v20.2d, v21.2d
	WORD $0x7e70da94 // faddp d20, v20.2d
	FMOVD F20, gain+120(FP)
	MOVD owners_base+72(FP), R7
	SUB R7, R3
	LSR $2, R3
	MOVD R3, count+128(FP)
	RET

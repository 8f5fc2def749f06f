//go:build !purego

// NEON routines. Each equals the routine of its name in portable.go. See kernels_arm64.s,
// in the top folder, for how WORDs are written.

#include "textflag.h"

// func listNEON(words []uint64, first int32, items []int32) (count int)
//
//    R0  the word      R2  the next item   R5  the word's bytes        V0  the place of the byte's first bit
//    R1  words left    R3  bitPlaces       R6  their numbers of bits   V1  8
//    R4  bytes left
TEXT ·listNEON(SB), NOSPLIT, $0-64
	MOVD words_base+0(FP), R0
	MOVD words_len+8(FP), R1
	MOVD items_base+32(FP), R2
	MOVD $·bitPlaces(SB), R3
	MOVW first+24(FP), R4
	VDUP R4, V0.S4
	MOVD $8, R4
	VDUP R4, V1.S4

word:
	MOVD.P 8(R0), R5
	FMOVD R5, F2
	VCNT V2.B8, V2.B8
	FMOVD F2, R6
	MOVD $8, R4

octet:
	// Write eight places, and keep as many as the byte has bits.
	AND $0xff, R5, R7
	ADD R7<<5, R3, R7
	VLD1 (R7), [V2.S4, V3.S4]
	VADD V0.S4, V2.S4, V2.S4
	VADD V0.S4, V3.S4, V3.S4
	VST1 [V2.S4, V3.S4], (R2)
	AND $0xff, R6, R7
	ADD R7<<2, R2, R2
	VADD V1.S4, V0.S4, V0.S4
	LSR $8, R5, R5
	LSR $8, R6, R6
	SUBS $1, R4, R4
	BNE octet
	SUBS $1, R1, R1
	BNE word

	MOVD items_base+32(FP), R3
	SUB R3, R2, R2
	LSR $2, R2, R2
	MOVD R2, count+56(FP)
	RET

// ADD_THREE is addThree. It leaves the sum in a and the carry in b, and spoils c. The carry
// is b where b and c agree, and otherwise a.
#define ADD_THREE(a, b, c) \
	VEOR b.B16, c.B16, c.B16 \
	VBIT c.B16, a.B16, b.B16 \
	VEOR c.B16, a.B16, a.B16

// ADD_ITEMS adds the slices of the next two items to the ones, and leaves the carry in twos.
#define ADD_ITEMS(twos) \
	LDPW.P 8(R3), (R5, R6) \
	ADD R5<<6, R0, R5      \
	ADD R6<<6, R0, R6      \
	VLD1 (R5), [twos.B16]  \
	VLD1 (R6), [V14.B16]   \
	ADD_THREE(V0, twos, V14)

// CARRY adds a carry to a digit, and leaves the next carry in next.
#define CARRY(digit, carry, next) \
	VAND carry.B16, digit.B16, next.B16 \
	VEOR carry.B16, digit.B16, digit.B16

// EXCHANGE is that of transpose. High takes the shifted low where the mask is set, and low
// takes the shifted high where it is not.
#define EXCHANGE(low, high, shift, mask) \
	VUSHR $shift, low.B16, V12.B16   \
	VSHL $shift, high.B16, V13.B16   \
	VBIT mask.B16, V12.B16, high.B16 \
	VBIF mask.B16, V13.B16, low.B16

// ADD_ROW adds a register's 16 bytes to the counts at R5, and moves that to the next row.
#define ADD_ROW(octets) \
	VLD1 (R5), [V16.S4, V17.S4, V18.S4, V19.S4] \
	VUXTL octets.B8, V12.H8                     \
	VUXTL2 octets.B16, V13.H8                   \
	VUADDW V12.H4, V16.S4, V16.S4               \
	VUADDW2 V12.H8, V17.S4, V17.S4              \
	VUADDW V13.H4, V18.S4, V18.S4               \
	VUADDW2 V13.H8, V19.S4, V19.S4              \
	VST1 [V16.S4, V17.S4, V18.S4, V19.S4], (R5) \
	ADD $256, R5, R5

// func countNEON(slices []Slice, items []int32, counts *[Lanes]int32)
//
// It works on one quarter of each slice at a time.
//
//    R0  the first slice's quarter   R3  the items    V0-V7    the digits
//    R1  the quarter's counts        R4  items left   V8-V10   carries
//    R2  quarters left                                V20-V22  the masks of transpose
TEXT ·countNEON(SB), NOSPLIT, $0-56
	MOVD slices_base+0(FP), R0
	MOVD counts+48(FP), R1
	MOVD $4, R2
	VMOVI $0x55, V20.B16
	VMOVI $0x33, V21.B16
	VMOVI $0x0f, V22.B16

quarter:
	MOVD items_base+24(FP), R3
	MOVD items_len+32(FP), R4
	VMOVI $0, V0.B16
	VMOVI $0, V1.B16
	VMOVI $0, V2.B16
	VMOVI $0, V3.B16
	VMOVI $0, V4.B16
	VMOVI $0, V5.B16
	VMOVI $0, V6.B16
	VMOVI $0, V7.B16

step:
	// Add eight slices to the three low digits.
	ADD_ITEMS(V8)
	ADD_ITEMS(V9)
	ADD_THREE(V1, V8, V9)
	ADD_ITEMS(V9)
	ADD_ITEMS(V10)
	ADD_THREE(V1, V9, V10)
	ADD_THREE(V2, V8, V9)

	// Carry the eights through the high digits.
	CARRY(V3, V8, V9)
	CARRY(V4, V9, V8)
	CARRY(V5, V8, V9)
	CARRY(V6, V9, V8)
	VEOR V8.B16, V7.B16, V7.B16
	SUBS $8, R4, R4
	BNE step

	// Turn the digits into a byte for each lane.
	EXCHANGE(V0, V1, 1, V20)
	EXCHANGE(V2, V3, 1, V20)
	EXCHANGE(V4, V5, 1, V20)
	EXCHANGE(V6, V7, 1, V20)
	EXCHANGE(V0, V2, 2, V21)
	EXCHANGE(V1, V3, 2, V21)
	EXCHANGE(V4, V6, 2, V21)
	EXCHANGE(V5, V7, 2, V21)
	EXCHANGE(V0, V4, 4, V22)
	EXCHANGE(V1, V5, 4, V22)
	EXCHANGE(V2, V6, 4, V22)
	EXCHANGE(V3, V7, 4, V22)

	MOVD R1, R5
	ADD_ROW(V0)
	ADD_ROW(V1)
	ADD_ROW(V2)
	ADD_ROW(V3)
	ADD_ROW(V4)
	ADD_ROW(V5)
	ADD_ROW(V6)
	ADD_ROW(V7)
	ADD $16, R0, R0
	ADD $64, R1, R1
	SUBS $1, R2, R2
	BNE quarter
	RET

// IN_ONE reads four counts and sizes. It leaves the unions in V3, and the numbers of items
// that are in only one set, as float64, in V4 and V5.
#define IN_ONE \
	VLD1.P 16(R0), [V2.S4]   \
	VLD1.P 16(R1), [V3.S4]   \
	VADD V0.S4, V3.S4, V3.S4 \
	VSUB V2.S4, V3.S4, V3.S4 \
	VSUB V2.S4, V3.S4, V2.S4 \
	VUXTL V2.S2, V4.D2       \
	VUXTL2 V2.S4, V5.D2      \
	WORD $0x4e61d884 \ // scvtf v4.2d, v4.2d
	WORD $0x4e61d8a5 // scvtf v5.2d, v5.2d

// func jaccardNEON(counts, sizes []int32, size int32, values []float64)
//
//    R0  counts   R2  values        V0  size
//    R1  sizes    R3  values left   V1  1
TEXT ·jaccardNEON(SB), NOSPLIT, $0-80
	MOVD counts_base+0(FP), R0
	MOVD sizes_base+24(FP), R1
	MOVD values_base+56(FP), R2
	MOVD values_len+64(FP), R3
	MOVW size+48(FP), R4
	VDUP R4, V0.S4
	MOVD $1, R4
	VDUP R4, V1.S4

four:
	IN_ONE
	VUMAX V1.S4, V3.S4, V3.S4
	VUXTL V3.S2, V6.D2
	VUXTL2 V3.S4, V7.D2
	WORD $0x4e61d8c6 // scvtf v6.2d, v6.2d
	WORD $0x4e61d8e7 // scvtf v7.2d, v7.2d
	WORD $0x6e66fc84 // fdiv v4.2d, v4.2d, v6.2d
	WORD $0x6e67fca5 // fdiv v5.2d, v5.2d, v7.2d
	VST1.P [V4.D2, V5.D2], 32(R2)
	SUBS $4, R3, R3
	BNE four
	RET

// func differenceNEON(counts, sizes []int32, size int32, scale float64, values []float64)
//
//    R0  counts   R2  values        V0  size
//    R1  sizes    R3  values left   V1  scale
TEXT ·differenceNEON(SB), NOSPLIT, $0-88
	MOVD counts_base+0(FP), R0
	MOVD sizes_base+24(FP), R1
	MOVD values_base+64(FP), R2
	MOVD values_len+72(FP), R3
	MOVW size+48(FP), R4
	VDUP R4, V0.S4
	MOVD scale+56(FP), R4
	VDUP R4, V1.D2

four:
	IN_ONE
	WORD $0x6e61dc84 // fmul v4.2d, v4.2d, v1.2d
	WORD $0x6e61dca5 // fmul v5.2d, v5.2d, v1.2d
	VST1.P [V4.D2, V5.D2], 32(R2)
	SUBS $4, R3, R3
	BNE four
	RET

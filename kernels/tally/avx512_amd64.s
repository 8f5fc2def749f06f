//go:build !purego

// AVX-512 routines, which need only its foundation. Each equals the routine of its name in portable.go.

#include "textflag.h"

// func listAVX512(words []uint64, first int32, items []int32) (count int)
//
//    SI  the next 16 bits   DI  items       Z0  those bits' places
//    CX  such parts left    DX  the count   Z1  16
TEXT ·listAVX512(SB), NOSPLIT, $0-64
	MOVQ words_base+0(FP), SI
	MOVQ words_len+8(FP), CX
	SHLQ $2, CX
	MOVQ items_base+32(FP), DI
	XORL DX, DX

	// The places start as first, first + 1 and so on.
	MOVQ $0x0706050403020100, AX
	VMOVQ AX, X2
	MOVQ $0x0f0e0d0c0b0a0908, AX
	VPINSRQ $1, AX, X2, X2
	VPMOVZXBD X2, Z2
	MOVL first+24(FP), AX
	VPBROADCASTD AX, Z0
	VPADDD Z2, Z0, Z0
	MOVL $16, AX
	VPBROADCASTD AX, Z1

part:
	// Write sixteen places, and keep as many as there are bits.
	MOVWLZX (SI), AX
	KMOVW AX, K1
	POPCNTL AX, AX
	VMOVDQA32 Z0, Z2
	VPCOMPRESSD Z0, K1, Z2
	VMOVDQU32 Z2, (DI)(DX*4)
	ADDQ AX, DX
	VPADDD Z1, Z0, Z0
	ADDQ $2, SI
	DECQ CX
	JNZ part

	MOVQ DX, count+56(FP)
	VZEROUPPER
	RET

// ADD_THREE is addThree. It leaves the sum in a and the carry in b. The carry is b where b
// and c agree, and otherwise the opposite of the sum.
#define ADD_THREE(a, b, c) \
	VPTERNLOGQ $0x96, c, b, a \
	VPTERNLOGQ $0xb2, c, a, b

// ADD_ITEMS adds the slices of the two items at an offset to the ones, and leaves the carry in twos.
#define ADD_ITEMS(offset, twos) \
	MOVL offset(R8), AX        \
	MOVL (offset+4)(R8), BX    \
	SHLQ $6, AX                \
	SHLQ $6, BX                \
	VMOVDQU64 (SI)(AX*1), twos \
	VMOVDQU64 (SI)(BX*1), Z14  \
	ADD_THREE(Z0, twos, Z14)

// CARRY adds a carry to a digit, and leaves the next carry in next.
#define CARRY(digit, carry, next) \
	VPANDQ carry, digit, next \
	VPXORQ carry, digit, digit

// MASK fills Z14 with copies of a pattern.
#define MASK(pattern) \
	MOVL $pattern, AX \
	VPBROADCASTD AX, Z14

// EXCHANGE is that of transpose, with the mask in Z14. High takes the shifted low
// where the mask is set, and low takes the shifted high where it is not.
#define EXCHANGE(low, high, shift) \
	VPSRLQ $shift, low, Z12          \
	VPSLLQ $shift, high, Z13         \
	VPTERNLOGQ $0xd8, Z14, Z12, high \
	VPTERNLOGQ $0xe4, Z14, Z13, low

// ADD_SIXTEEN adds a quarter of a register's bytes to the counts of a row.
#define ADD_SIXTEEN(octets, row, quarter) \
	VEXTRACTI32X4 $quarter, octets, X15       \
	VPMOVZXBD X15, Z15                        \
	VPADDD (256*row+64*quarter)(DI), Z15, Z15 \
	VMOVDQU32 Z15, (256*row+64*quarter)(DI)

#define ADD_ROW(octets, row) \
	ADD_SIXTEEN(octets, row, 0) \
	ADD_SIXTEEN(octets, row, 1) \
	ADD_SIXTEEN(octets, row, 2) \
	ADD_SIXTEEN(octets, row, 3)

// func countAVX512(slices []Slice, items []int32, counts *[Lanes]int32)
//
//    SI  slices   R8  the items    Z0-Z7   the digits
//    DI  counts   CX  items left   Z8-Z10  carries
TEXT ·countAVX512(SB), NOSPLIT, $0-56
	MOVQ slices_base+0(FP), SI
	MOVQ items_base+24(FP), R8
	MOVQ items_len+32(FP), CX
	MOVQ counts+48(FP), DI
	VPXORQ Z0, Z0, Z0
	VPXORQ Z1, Z1, Z1
	VPXORQ Z2, Z2, Z2
	VPXORQ Z3, Z3, Z3
	VPXORQ Z4, Z4, Z4
	VPXORQ Z5, Z5, Z5
	VPXORQ Z6, Z6, Z6
	VPXORQ Z7, Z7, Z7

step:
	// Add eight slices to the three low digits.
	ADD_ITEMS(0, Z8)
	ADD_ITEMS(8, Z9)
	ADD_THREE(Z1, Z8, Z9)
	ADD_ITEMS(16, Z9)
	ADD_ITEMS(24, Z10)
	ADD_THREE(Z1, Z9, Z10)
	ADD_THREE(Z2, Z8, Z9)

	// Carry the eights through the high digits.
	CARRY(Z3, Z8, Z9)
	CARRY(Z4, Z9, Z8)
	CARRY(Z5, Z8, Z9)
	CARRY(Z6, Z9, Z8)
	VPXORQ Z8, Z7, Z7
	ADDQ $32, R8
	SUBQ $8, CX
	JNZ step

	// Turn the digits into a byte for each lane.
	MASK(0x55555555)
	EXCHANGE(Z0, Z1, 1)
	EXCHANGE(Z2, Z3, 1)
	EXCHANGE(Z4, Z5, 1)
	EXCHANGE(Z6, Z7, 1)
	MASK(0x33333333)
	EXCHANGE(Z0, Z2, 2)
	EXCHANGE(Z1, Z3, 2)
	EXCHANGE(Z4, Z6, 2)
	EXCHANGE(Z5, Z7, 2)
	MASK(0x0f0f0f0f)
	EXCHANGE(Z0, Z4, 4)
	EXCHANGE(Z1, Z5, 4)
	EXCHANGE(Z2, Z6, 4)
	EXCHANGE(Z3, Z7, 4)

	ADD_ROW(Z0, 0)
	ADD_ROW(Z1, 1)
	ADD_ROW(Z2, 2)
	ADD_ROW(Z3, 3)
	ADD_ROW(Z4, 4)
	ADD_ROW(Z5, 5)
	ADD_ROW(Z6, 6)
	ADD_ROW(Z7, 7)
	VZEROUPPER
	RET

// func jaccardAVX512(counts, sizes []int32, size int32, values []float64)
//
//    SI  counts   DI  values      Y0  size
//    DX  sizes    AX  the place   Y1  1
//    CX  the length
TEXT ·jaccardAVX512(SB), NOSPLIT, $0-80
	MOVQ counts_base+0(FP), SI
	MOVQ sizes_base+24(FP), DX
	MOVQ values_base+56(FP), DI
	MOVQ values_len+64(FP), CX
	MOVL size+48(FP), AX
	VPBROADCASTD AX, Z0
	MOVL $1, AX
	VPBROADCASTD AX, Z1
	XORL AX, AX

eight:
	VMOVDQU (SI)(AX*4), Y2    // shared
	VPADDD (DX)(AX*4), Y0, Y3
	VPSUBD Y2, Y3, Y3         // the union
	VPSUBD Y2, Y3, Y2         // in only one
	VPMAXSD Y1, Y3, Y3
	VCVTDQ2PD Y2, Z2
	VCVTDQ2PD Y3, Z3
	VDIVPD Z3, Z2, Z2
	VMOVUPD Z2, (DI)(AX*8)
	ADDQ $8, AX
	CMPQ AX, CX
	JB eight

	VZEROUPPER
	RET

// func differenceAVX512(counts, sizes []int32, size int32, scale float64, values []float64)
//
//    SI  counts   DI  values      Y0  size
//    DX  sizes    AX  the place   Z1  scale
//    CX  the length
TEXT ·differenceAVX512(SB), NOSPLIT, $0-88
	MOVQ counts_base+0(FP), SI
	MOVQ sizes_base+24(FP), DX
	MOVQ values_base+64(FP), DI
	MOVQ values_len+72(FP), CX
	MOVL size+48(FP), AX
	VPBROADCASTD AX, Z0
	VBROADCASTSD scale+56(FP), Z1
	XORL AX, AX

eight:
	VMOVDQU (SI)(AX*4), Y2    // shared
	VPADDD (DX)(AX*4), Y0, Y3
	VPSUBD Y2, Y3, Y3
	VPSUBD Y2, Y3, Y3         // in only one
	VCVTDQ2PD Y3, Z3
	VMULPD Z1, Z3, Z3
	VMOVUPD Z3, (DI)(AX*8)
	ADDQ $8, AX
	CMPQ AX, CX
	JB eight

	VZEROUPPER
	RET

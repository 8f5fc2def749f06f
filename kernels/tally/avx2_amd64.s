//go:build !purego

// AVX2 routines. Each equals the routine of its name in portable.go.

#include "textflag.h"

// func listAVX2(words []uint64, first int32, items []int32) (count int)
//
//    SI  the byte     DI  items       Y0  the place of the byte's first bit
//    CX  bytes left   DX  the count   Y1  8
//    R8  bitPlaces
TEXT ·listAVX2(SB), NOSPLIT, $0-64
	MOVQ words_base+0(FP), SI
	MOVQ words_len+8(FP), CX
	SHLQ $3, CX
	MOVQ items_base+32(FP), DI
	LEAQ ·bitPlaces(SB), R8
	XORL DX, DX
	MOVL first+24(FP), AX
	VMOVD AX, X0
	VPBROADCASTD X0, Y0
	MOVL $8, AX
	VMOVD AX, X1
	VPBROADCASTD X1, Y1

octet:
	// Write eight places, and keep as many as the byte has bits.
	MOVBLZX (SI), AX
	POPCNTL AX, BX
	SHLL $5, AX
	VPADDD (R8)(AX*1), Y0, Y2
	VMOVDQU Y2, (DI)(DX*4)
	ADDQ BX, DX
	VPADDD Y1, Y0, Y0
	INCQ SI
	DECQ CX
	JNZ octet

	MOVQ DX, count+56(FP)
	VZEROUPPER
	RET

// ADD_THREE is addThree. It leaves the sum in a and the carry in b, and spoils c and Y15.
#define ADD_THREE(a, b, c) \
	VPXOR b, c, Y15 \
	VPAND c, b, b   \
	VPAND a, Y15, c \
	VPXOR Y15, a, a \
	VPOR c, b, b

// ADD_ITEMS adds the slices of the two items at an offset to the ones, and leaves the carry in twos.
#define ADD_ITEMS(offset, twos) \
	MOVL offset(R8), AX      \
	MOVL (offset+4)(R8), BX  \
	SHLQ $6, AX              \
	SHLQ $6, BX              \
	VMOVDQU (SI)(AX*1), twos \
	VMOVDQU (SI)(BX*1), Y14  \
	ADD_THREE(Y0, twos, Y14)

// CARRY adds a carry to a digit, and leaves the next carry in next.
#define CARRY(digit, carry, next) \
	VPAND carry, digit, next \
	VPXOR carry, digit, digit

// MASK fills Y14 with copies of a pattern.
#define MASK(pattern) \
	MOVL $pattern, AX \
	VMOVD AX, X14     \
	VPBROADCASTD X14, Y14

// EXCHANGE is that of transpose, with the mask in Y14.
#define EXCHANGE(low, high, shift) \
	VPSRLQ $shift, low, Y15 \
	VPXOR high, Y15, Y15    \
	VPAND Y14, Y15, Y15     \
	VPXOR Y15, high, high   \
	VPSLLQ $shift, Y15, Y15 \
	VPXOR Y15, low, low

// ADD_EIGHT adds the first eight bytes of a register to the counts at an offset.
#define ADD_EIGHT(octets, offset) \
	VPMOVZXBD octets, Y15       \
	VPADDD offset(DI), Y15, Y15 \
	VMOVDQU Y15, offset(DI)

// ADD_ROW adds the 32 bytes of a register, which goes by two names, to the counts of a row.
#define ADD_ROW(whole, half, row) \
	VEXTRACTI128 $1, whole, X13  \
	VPSRLDQ $8, half, X12        \
	VPSRLDQ $8, X13, X14         \
	ADD_EIGHT(half, (256*row))   \
	ADD_EIGHT(X12, (256*row+32)) \
	ADD_EIGHT(X13, (256*row+64)) \
	ADD_EIGHT(X14, (256*row+96))

// func countAVX2(slices []Slice, items []int32, counts *[Lanes]int32)
//
// It works on one half of each slice at a time.
//
//    SI  the first slice's half   R8  the items    Y0-Y7   the digits
//    DI  the half's counts        CX  items left   Y8-Y10  carries
//    DX  halves left
TEXT ·countAVX2(SB), NOSPLIT, $0-56
	MOVQ slices_base+0(FP), SI
	MOVQ counts+48(FP), DI
	MOVL $2, DX

half:
	MOVQ items_base+24(FP), R8
	MOVQ items_len+32(FP), CX
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1
	VPXOR Y2, Y2, Y2
	VPXOR Y3, Y3, Y3
	VPXOR Y4, Y4, Y4
	VPXOR Y5, Y5, Y5
	VPXOR Y6, Y6, Y6
	VPXOR Y7, Y7, Y7

step:
	// Add eight slices to the three low digits.
	ADD_ITEMS(0, Y8)
	ADD_ITEMS(8, Y9)
	ADD_THREE(Y1, Y8, Y9)
	ADD_ITEMS(16, Y9)
	ADD_ITEMS(24, Y10)
	ADD_THREE(Y1, Y9, Y10)
	ADD_THREE(Y2, Y8, Y9)

	// Carry the eights through the high digits.
	CARRY(Y3, Y8, Y9)
	CARRY(Y4, Y9, Y8)
	CARRY(Y5, Y8, Y9)
	CARRY(Y6, Y9, Y8)
	VPXOR Y8, Y7, Y7
	ADDQ $32, R8
	SUBQ $8, CX
	JNZ step

	// Turn the digits into a byte for each lane.
	MASK(0x55555555)
	EXCHANGE(Y0, Y1, 1)
	EXCHANGE(Y2, Y3, 1)
	EXCHANGE(Y4, Y5, 1)
	EXCHANGE(Y6, Y7, 1)
	MASK(0x33333333)
	EXCHANGE(Y0, Y2, 2)
	EXCHANGE(Y1, Y3, 2)
	EXCHANGE(Y4, Y6, 2)
	EXCHANGE(Y5, Y7, 2)
	MASK(0x0f0f0f0f)
	EXCHANGE(Y0, Y4, 4)
	EXCHANGE(Y1, Y5, 4)
	EXCHANGE(Y2, Y6, 4)
	EXCHANGE(Y3, Y7, 4)

	ADD_ROW(Y0, X0, 0)
	ADD_ROW(Y1, X1, 1)
	ADD_ROW(Y2, X2, 2)
	ADD_ROW(Y3, X3, 3)
	ADD_ROW(Y4, X4, 4)
	ADD_ROW(Y5, X5, 5)
	ADD_ROW(Y6, X6, 6)
	ADD_ROW(Y7, X7, 7)
	ADDQ $32, SI
	ADDQ $128, DI
	DECL DX
	JNZ half

	VZEROUPPER
	RET

// func jaccardAVX2(counts, sizes []int32, size int32, values []float64)
//
//    SI  counts   DI  values      X0  size
//    DX  sizes    AX  the place   X1  1
//    CX  the length
TEXT ·jaccardAVX2(SB), NOSPLIT, $0-80
	MOVQ counts_base+0(FP), SI
	MOVQ sizes_base+24(FP), DX
	MOVQ values_base+56(FP), DI
	MOVQ values_len+64(FP), CX
	MOVL size+48(FP), AX
	VMOVD AX, X0
	VPBROADCASTD X0, X0
	VPCMPEQD X1, X1, X1
	VPSRLD $31, X1, X1
	XORL AX, AX

four:
	VMOVDQU (SI)(AX*4), X2    // shared
	VPADDD (DX)(AX*4), X0, X3
	VPSUBD X2, X3, X3         // the union
	VPSUBD X2, X3, X2         // in only one
	VPMAXSD X1, X3, X3
	VCVTDQ2PD X2, Y2
	VCVTDQ2PD X3, Y3
	VDIVPD Y3, Y2, Y2
	VMOVUPD Y2, (DI)(AX*8)
	ADDQ $4, AX
	CMPQ AX, CX
	JB four

	VZEROUPPER
	RET

// func differenceAVX2(counts, sizes []int32, size int32, scale float64, values []float64)
//
//    SI  counts   DI  values      X0  size
//    DX  sizes    AX  the place   Y1  scale
//    CX  the length
TEXT ·differenceAVX2(SB), NOSPLIT, $0-88
	MOVQ counts_base+0(FP), SI
	MOVQ sizes_base+24(FP), DX
	MOVQ values_base+64(FP), DI
	MOVQ values_len+72(FP), CX
	MOVL size+48(FP), AX
	VMOVD AX, X0
	VPBROADCASTD X0, X0
	VBROADCASTSD scale+56(FP), Y1
	XORL AX, AX

four:
	VMOVDQU (SI)(AX*4), X2    // shared
	VPADDD (DX)(AX*4), X0, X3
	VPSUBD X2, X3, X3
	VPSUBD X2, X3, X3         // in only one
	VCVTDQ2PD X3, Y3
	VMULPD Y1, Y3, Y3
	VMOVUPD Y3, (DI)(AX*8)
	ADDQ $4, AX
	CMPQ AX, CX
	JB four

	VZEROUPPER
	RET

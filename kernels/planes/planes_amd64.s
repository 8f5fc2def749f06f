//go:build !purego

// AVX2 and AVX-512 kernels for Hamming's distance. Each equals Portable in planes.go.
//
//	R8  the text's next word   SI  the lanes' next Word   R10  depth
//	R9  the end of the text    DI  counts                 CX   planes left in the stretch

#include "textflag.h"

// The bytes in a Word, and the bits of 2^52, whose last place counts 1.
#define WORD_BYTES 128
#define TWO_TO_52  0x4330000000000000

// The number of bits that are set in each of 0 to 15.
DATA  bitCounts<>+0(SB)/8, $0x0302020102010100
DATA  bitCounts<>+8(SB)/8, $0x0403030203020201
GLOBL bitCounts<>(SB), RODATA|NOPTR, $16

#define CONSTANT(bits, register) \
	MOVQ         $bits, AX \
	VMOVQ        AX, X0    \
	VPBROADCASTQ X0, register

// NEXT_PLANE goes on to the next plane, if the stretch has one.
#define NEXT_PLANE \
	ADDQ $8, R8          \
	ADDQ $WORD_BYTES, SI \
	DECQ CX              \
	JNZ  plane

// STORE stores one register of counts. They began as 2^52, so they are a float64 that is too high by that.
#define STORE(offset, start, sums) \
	VSUBPD  start, sums, sums \
	VMOVUPD sums, offset(DI)

#define COMPARE_AVX2(offset, differs) \
	VPXOR offset(SI), Y0, Y1 \
	VPOR  Y1, differs, differs

// COUNT_AVX2 adds the bits of each lane, by halves of bytes, and clears them.
#define COUNT_AVX2(differs, sums) \
	VPSRLQ  $4, differs, Y1 \
	VPAND   Y5, differs, Y0 \
	VPAND   Y5, Y1, Y1      \
	VPSHUFB Y0, Y4, Y0      \
	VPSHUFB Y1, Y4, Y1      \
	VPADDB  Y1, Y0, Y0      \
	VPXOR   differs, differs, differs \
	VPSADBW differs, Y0, Y0 \
	VPADDQ  Y0, sums, sums

// func countAVX2(text []uint64, words []Word, depth int, counts *[Lanes]float64)
//
//	Y0, Y1  scratch     Y5  the low half of each byte   Y8-Y11   differs
//	Y4      bitCounts   Y6  2^52                        Y12-Y15  sums
TEXT ·countAVX2(SB), NOSPLIT, $0-64
	MOVQ           text_base+0(FP), R8
	MOVQ           text_len+8(FP), R9
	LEAQ           (R8)(R9*8), R9
	MOVQ           words_base+24(FP), SI
	MOVQ           depth+48(FP), R10
	MOVQ           counts+56(FP), DI
	VBROADCASTI128 bitCounts<>(SB), Y4
	CONSTANT(0x0f0f0f0f0f0f0f0f, Y5)
	CONSTANT(TWO_TO_52, Y6)
	VMOVDQA        Y6, Y12
	VMOVDQA        Y6, Y13
	VMOVDQA        Y6, Y14
	VMOVDQA        Y6, Y15
	VPXOR          Y8, Y8, Y8
	VPXOR          Y9, Y9, Y9
	VPXOR          Y10, Y10, Y10
	VPXOR          Y11, Y11, Y11

stretch:
	MOVQ R10, CX

plane:
	VPBROADCASTQ (R8), Y0
	COMPARE_AVX2(0, Y8)
	COMPARE_AVX2(32, Y9)
	COMPARE_AVX2(64, Y10)
	COMPARE_AVX2(96, Y11)
	NEXT_PLANE
	COUNT_AVX2(Y8, Y12)
	COUNT_AVX2(Y9, Y13)
	COUNT_AVX2(Y10, Y14)
	COUNT_AVX2(Y11, Y15)
	CMPQ         R8, R9
	JNE          stretch
	STORE(0, Y6, Y12)
	STORE(32, Y6, Y13)
	STORE(64, Y6, Y14)
	STORE(96, Y6, Y15)
	VZEROUPPER
	RET

// The truth table for VPTERNLOGQ $table, c, b, a, which writes a | (b ^ c) to a.
#define A_OR_B_XOR_C $0xf6

// func countAVX512(text []uint64, words []Word, depth int, counts *[Lanes]float64)
//
//	Z0  the text's word   Z6  2^52   Z8, Z9  differs   Z12, Z13  sums
TEXT ·countAVX512(SB), NOSPLIT, $0-64
	MOVQ      text_base+0(FP), R8
	MOVQ      text_len+8(FP), R9
	LEAQ      (R8)(R9*8), R9
	MOVQ      words_base+24(FP), SI
	MOVQ      depth+48(FP), R10
	MOVQ      counts+56(FP), DI
	CONSTANT(TWO_TO_52, Z6)
	VMOVDQA64 Z6, Z12
	VMOVDQA64 Z6, Z13

stretch:
	MOVQ  R10, CX
	VPXOR X8, X8, X8
	VPXOR X9, X9, X9

plane:
	VPBROADCASTQ (R8), Z0
	VPTERNLOGQ   A_OR_B_XOR_C, 0(SI), Z0, Z8
	VPTERNLOGQ   A_OR_B_XOR_C, 64(SI), Z0, Z9
	NEXT_PLANE
	VPOPCNTQ     Z8, Z8
	VPOPCNTQ     Z9, Z9
	VPADDQ       Z8, Z12, Z12
	VPADDQ       Z9, Z13, Z13
	CMPQ         R8, R9
	JNE          stretch
	STORE(0, Z6, Z12)
	STORE(64, Z6, Z13)
	VZEROUPPER
	RET

//go:build !purego

// AVX2 and AVX-512 kernels for the edit distance. Each equals Portable in myers.go, and the
// comments use its names. The last routine equals PortableSums.
//
//	R8   the next character    R11  matches            SI  the strip's matches
//	R9   characters left       R12  the first strip    DI  the strip
//	R10  places                R13  number of strips   CX  strips left

#include "go_asm.h"
#include "textflag.h"

// The bytes in a Word, and their logarithm.
#define WORD_BYTES 128
#define WORD_SHIFT 7

// FIRST_STRIP starts the column of the next character.
#define FIRST_STRIP \
	MOVL (R8), SI        \
	MOVL (R10)(SI*4), SI \
	SHLQ $WORD_SHIFT, SI \
	ADDQ R11, SI         \
	MOVQ R12, DI         \
	MOVQ R13, CX

// NEXT goes on to the next strip, or else to the next character.
#define NEXT \
	ADDQ $WORD_BYTES, SI  \
	ADDQ $Strip__size, DI \
	DECQ CX               \
	JNZ  strip            \
	ADDQ $4, R8           \
	DECQ R9               \
	JNZ  column

// STEP_AVX2 advances four lanes of a strip. It keeps the complements of rose, risesAcross and
// risesAbove, which need no OR-NOT.
#define STEP_AVX2(offset, notRose, fell) \
	VMOVDQU (Strip_Rises+offset)(DI), Y0  \ // rises
	VMOVDQU (Strip_Falls+offset)(DI), Y1  \ // falls
	VMOVDQU (Strip_Guards+offset)(DI), Y2 \ // guards
	VPOR    offset(SI), Y1, Y3            \
	VPOR    fell, Y3, Y3                  \ // free
	VPAND   Y0, Y3, Y4                    \
	VPADDQ  Y0, Y4, Y4                    \
	VPXOR   Y0, Y4, Y4                    \
	VPOR    Y4, Y3, Y3                    \ // asDiagonal
	VPAND   Y0, Y3, Y4                    \ // fallsAcross
	VPOR    Y0, Y3, Y0                    \
	VPANDN  Y0, Y1, Y0                    \ // not risesAcross
	VPADDQ  Y0, Y0, Y5                    \
	VPOR    notRose, Y5, Y5               \ // not risesAbove
	VPADDQ  Y4, Y4, Y6                    \
	VPOR    fell, Y6, Y6                  \
	VPANDN  Y6, Y2, Y6                    \ // fallsAbove
	VPSRLQ  $63, Y0, notRose              \
	VPSRLQ  $63, Y4, fell                 \
	VPANDN  Y5, Y3, Y0                    \
	VPOR    Y6, Y0, Y0                    \ // the new rises
	VPANDN  Y3, Y5, Y1                    \
	VPOR    Y2, Y1, Y1                    \ // the new falls
	VMOVDQU Y0, (Strip_Rises+offset)(DI)  \
	VMOVDQU Y1, (Strip_Falls+offset)(DI)

// func advanceAVX2(text, places []uint32, matches []Word, strips []Strip)
//
//	Y0-Y6  scratch    Y8-Y11  not rose    Y12-Y15  fell
TEXT ·advanceAVX2(SB), NOSPLIT, $0-96
	MOVQ text_base+0(FP), R8
	MOVQ text_len+8(FP), R9
	MOVQ places_base+24(FP), R10
	MOVQ matches_base+48(FP), R11
	MOVQ strips_base+72(FP), R12
	MOVQ strips_len+80(FP), R13

column:
	FIRST_STRIP
	VPXOR Y8, Y8, Y8
	VPXOR Y9, Y9, Y9
	VPXOR Y10, Y10, Y10
	VPXOR Y11, Y11, Y11
	VPXOR Y12, Y12, Y12
	VPXOR Y13, Y13, Y13
	VPXOR Y14, Y14, Y14
	VPXOR Y15, Y15, Y15

strip:
	STEP_AVX2(0, Y8, Y12)
	STEP_AVX2(32, Y9, Y13)
	STEP_AVX2(64, Y10, Y14)
	STEP_AVX2(96, Y11, Y15)
	NEXT
	VZEROUPPER
	RET

// Truth tables for VPTERNLOGQ $table, c, b, a, which writes a.
#define A_OR_B_OR_C      $0xfe // a | b | c
#define A_XOR_B_OR_C     $0xbe // (a ^ b) | c
#define A_OR_NEITHER     $0xf1 // a | ^(b | c)
#define A_OR_B_AND_NOT_C $0x54 // (a | b) &^ c
#define A_WHERE_C_ELSE_B $0xe4 // a&c | b&^c
#define A_AND_B_OR_C     $0xea // (a & b) | c

// STEP_AVX512 advances eight lanes of a strip. Only the lowest bit of rose counts, so one rotation
// gives both it and the rest of risesAbove.
#define STEP_AVX512(offset, rose, fell) \
	VMOVDQU64  (Strip_Rises+offset)(DI), Z0  \ // rises
	VMOVDQU64  (Strip_Falls+offset)(DI), Z1  \ // falls
	VMOVDQU64  (Strip_Guards+offset)(DI), Z2 \ // guards
	VMOVDQU64  offset(SI), Z3                \
	VPTERNLOGQ A_OR_B_OR_C, fell, Z1, Z3     \ // free
	VPANDQ     Z0, Z3, Z4                    \
	VPADDQ     Z0, Z4, Z4                    \
	VPTERNLOGQ A_XOR_B_OR_C, Z3, Z0, Z4      \ // asDiagonal
	VPANDQ     Z0, Z4, Z3                    \ // fallsAcross
	VPTERNLOGQ A_OR_NEITHER, Z0, Z4, Z1      \ // risesAcross
	VMOVDQA64  rose, Z5                      \
	VPROLQ     $1, Z1, rose                  \
	VPTERNLOGQ A_WHERE_C_ELSE_B, Z7, rose, Z5 \ // risesAbove
	VPADDQ     Z3, Z3, Z6                    \
	VPTERNLOGQ A_OR_B_AND_NOT_C, Z2, fell, Z6 \ // fallsAbove
	VPSRLQ     $63, Z3, fell                 \
	VPTERNLOGQ A_OR_NEITHER, Z5, Z4, Z6      \ // the new rises
	VPTERNLOGQ A_AND_B_OR_C, Z2, Z4, Z5      \ // the new falls
	VMOVDQU64  Z6, (Strip_Rises+offset)(DI)  \
	VMOVDQU64  Z5, (Strip_Falls+offset)(DI)

// func advanceAVX512(text, places []uint32, matches []Word, strips []Strip)
//
//	Z0-Z6  scratch    Z7  1    Z8, Z9  rose    Z12, Z13  fell
TEXT ·advanceAVX512(SB), NOSPLIT, $0-96
	MOVQ         $1, AX
	VPBROADCASTQ AX, Z7

	MOVQ text_base+0(FP), R8
	MOVQ text_len+8(FP), R9
	MOVQ places_base+24(FP), R10
	MOVQ matches_base+48(FP), R11
	MOVQ strips_base+72(FP), R12
	MOVQ strips_len+80(FP), R13

column:
	FIRST_STRIP
	VMOVDQA64 Z7, Z8
	VMOVDQA64 Z7, Z9
	VPXOR     X12, X12, X12
	VPXOR     X13, X13, X13

strip:
	STEP_AVX512(0, Z8, Z12)
	STEP_AVX512(64, Z9, Z13)
	NEXT
	VZEROUPPER
	RET

// func sumsPOPCNT(strips []Strip, pieces []Piece, length int, values []float64)
//
//	SI  strips   R8  the piece     R10  length   AX      the change so far
//	DI  values   CX  pieces left   R9   rows     BX, DX  scratch
TEXT ·sumsPOPCNT(SB), NOSPLIT, $0-80
	MOVQ strips_base+0(FP), SI
	MOVQ pieces_base+24(FP), R8
	MOVQ pieces_len+32(FP), CX
	MOVQ length+48(FP), R10
	MOVQ values_base+56(FP), DI
	VPXOR X1, X1, X1

piece:
	// Count the piece's rises and falls.
	MOVQ    Piece_word(R8), DX
	MOVQ    Piece_rows(R8), R9
	MOVQ    Strip_Rises(SI)(DX*8), BX
	ANDQ    R9, BX
	ANDQ    Strip_Falls(SI)(DX*8), R9
	POPCNTQ BX, BX
	POPCNTQ R9, R9
	SUBQ    R9, BX

	// Add them to those of the string's earlier pieces, and write the cell.
	ANDQ       Piece_goesOn(R8), AX
	ADDQ       BX, AX
	LEAQ       (AX)(R10*1), BX
	VCVTSI2SDQ BX, X1, X0
	MOVQ       Piece_at(R8), DX
	VMOVSD     X0, (DI)(DX*8)
	ADDQ       $Piece__size, R8
	DECQ       CX
	JNZ        piece
	RET

//go:build !purego

// The NEON kernel for the edit distance. It equals Portable in myers.go, and the comments use its names.

#include "go_asm.h"
#include "textflag.h"

// The bytes in a Word, and their logarithm.
#define WORD_BYTES 128
#define WORD_SHIFT 7

// STEP advances two lanes of a strip. It keeps the complements of rose, risesAcross and risesAbove.
// VBIT mask, zero, x clears the mask's bits in x.
#define STEP(offset, notRose, fell) \
	FMOVQ (Strip_Rises+offset)(R7), F0      \ // rises
	FMOVQ (Strip_Falls+offset)(R7), F1      \ // falls
	FMOVQ (Strip_Guards+offset)(R7), F2     \ // guards
	FMOVQ offset(R6), F3                    \
	VORR  V1.B16, V3.B16, V3.B16            \
	VORR  fell.B16, V3.B16, V3.B16          \ // free
	VAND  V0.B16, V3.B16, V4.B16            \
	VADD  V0.D2, V4.D2, V4.D2               \
	VEOR  V0.B16, V4.B16, V4.B16            \
	VORR  V4.B16, V3.B16, V3.B16            \ // asDiagonal
	VAND  V0.B16, V3.B16, V4.B16            \ // fallsAcross
	VORR  V0.B16, V3.B16, V0.B16            \
	VBIT  V1.B16, V7.B16, V0.B16            \ // not risesAcross
	VSLI  $1, V0.D2, notRose.D2             \ // not risesAbove
	VSLI  $1, V4.D2, fell.D2                \
	VBIT  V2.B16, V7.B16, fell.B16          \ // fallsAbove
	VAND  V3.B16, notRose.B16, V1.B16       \
	VEOR  V1.B16, notRose.B16, V5.B16       \ // neither asDiagonal nor risesAbove
	VORR  fell.B16, V5.B16, V5.B16          \ // the new rises
	VEOR  V1.B16, V3.B16, V6.B16            \ // both asDiagonal and risesAbove
	VORR  V2.B16, V6.B16, V6.B16            \ // the new falls
	VUSHR $63, V0.D2, notRose.D2            \
	VUSHR $63, V4.D2, fell.D2               \
	FMOVQ F5, (Strip_Rises+offset)(R7)      \
	FMOVQ F6, (Strip_Falls+offset)(R7)

// CLEAR zeroes the carries of two lanes.
#define CLEAR(notRose, fell) \
	VMOVI $0, notRose.B16 \
	VMOVI $0, fell.B16

// func advanceNEON(text, places []uint32, matches []Word, strips []Strip)
//
//	R0  the next character   R4  the first strip       R8     strips left   V16-V23  not rose
//	R1  characters left      R5  number of strips      V0-V6  scratch       V24-V31  fell
//	R2  places               R6  the strip's matches   V7     zero
//	R3  matches              R7  the strip
TEXT ·advanceNEON(SB), NOSPLIT, $0-96
	MOVD  text_base+0(FP), R0
	MOVD  text_len+8(FP), R1
	MOVD  places_base+24(FP), R2
	MOVD  matches_base+48(FP), R3
	MOVD  strips_base+72(FP), R4
	MOVD  strips_len+80(FP), R5
	VMOVI $0, V7.B16

column:
	// Start the column of the next character.
	MOVWU.P 4(R0), R6
	MOVWU   (R2)(R6<<2), R6
	ADD     R6<<WORD_SHIFT, R3, R6
	MOVD    R4, R7
	MOVD    R5, R8
	CLEAR(V16, V24)
	CLEAR(V17, V25)
	CLEAR(V18, V26)
	CLEAR(V19, V27)
	CLEAR(V20, V28)
	CLEAR(V21, V29)
	CLEAR(V22, V30)
	CLEAR(V23, V31)

strip:
	STEP(0, V16, V24)
	STEP(16, V17, V25)
	STEP(32, V18, V26)
	STEP(48, V19, V27)
	STEP(64, V20, V28)
	STEP(80, V21, V29)
	STEP(96, V22, V30)
	STEP(112, V23, V31)
	ADD  $WORD_BYTES, R6
	ADD  $Strip__size, R7
	SUBS $1, R8
	BNE  strip
	SUBS $1, R1
	BNE  column
	RET

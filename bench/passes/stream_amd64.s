//go:build !purego

#include "textflag.h"

// A block is read as four streams, which keep more loads in flight than one.
#define QUARTER 131072

// READ runs LINE on each cache line. SI walks through the first quarter, up to CX.
#define READ(LINE) \
	LEAQ QUARTER(SI), CX \
loop:                    \
	LINE(0)              \
	LINE(QUARTER)        \
	LINE(2*QUARTER)      \
	LINE(3*QUARTER)      \
	ADDQ $64, SI         \
	CMPQ SI, CX          \
	JB   loop            \
	VZEROUPPER

#define WIDE(at) PREFETCHT0 (at+1024)(SI); VMOVUPS (at)(SI), Z0
#define NARROW(at) PREFETCHT0 (at+1024)(SI); VMOVUPS (at)(SI), Y0; VMOVUPS (at+32)(SI), Y1

// func streamAVX512(block *[streamBlock]float32)
TEXT ·streamAVX512(SB), NOSPLIT, $0-8
	MOVQ block+0(FP), SI
	READ(WIDE)
	RET

// func streamAVX2(block *[streamBlock]float32)
TEXT ·streamAVX2(SB), NOSPLIT, $0-8
	MOVQ block+0(FP), SI
	READ(NARROW)
	RET

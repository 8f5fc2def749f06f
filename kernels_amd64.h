// Constants and macros that the AVX2 and AVX-512 kernels share.

// How many bytes ahead to prefetch, with four lines in flight and with one. Prefetches go to the
// second-level cache, which can wait for more lines at once than the first.
#define AHEAD 4096
#define AHEAD_ALONE 8192

// Immediates of VCMPPS and VROUNDPD.
#define LESS 0x11
#define DOWN 9
#define UP 10

// From package kernels: a Norm, and the offsets within a List.
#define SUM_OF_DIFFERENCES 1
#define LIST_CLIENTS 0
#define LIST_LENGTH 8
#define LIST_COSTS 24
#define LIST_SIZE 48

// FOUR_LINES points R8, R9 and R10 at the lines after SI, which lie AX cells apart.
#define FOUR_LINES \
	LEAQ (SI)(AX*4), R8 \
	LEAQ (R8)(AX*4), R9 \
	LEAQ (R9)(AX*4), R10

#define ZERO4(a, b, c, d) \
	VPXOR a, a, a \
	VPXOR b, b, b \
	VPXOR c, c, c \
	VPXOR d, d, d

// SPLAT fills wide, whose low quarter or half is x, with 32 bits. It spoils AX.
#define SPLAT(bits, x, wide) \
	MOVL         $bits, AX \
	VMOVD        AX, x     \
	VPBROADCASTD x, wide

// FOLD8 combines the eight lanes of y by halves (fold) into lane 0 of its low half x.
#define FOLD8(OP, y, x, spare) \
	VEXTRACTF128 $1, y, spare \
	OP           spare, x, x  \
	VMOVHLPS     x, x, spare  \
	OP           spare, x, x  \
	VMOVSHDUP    x, spare     \
	OP           spare, x, x

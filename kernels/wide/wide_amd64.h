// Constants and macros that the AVX2 and AVX-512 routines share.

#include "wide.h"

// Immediates of VCMPPS.
#define LESS 0x11
#define NOT_LESS 0x15

#define ZERO4(a, b, c, d) \
	VPXOR a, a, a \
	VPXOR b, b, b \
	VPXOR c, c, c \
	VPXOR d, d, d

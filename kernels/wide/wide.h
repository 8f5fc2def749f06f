// From package kernels, for the routines for wide points.

// The bytes in one word of a panel's points, and in one row of a block.
#define ROW 128

// The offsets within Terms.
#define BASE 0
#define UNIT 128
#define LEAST 256
#define RADIUS 384

// The Power between Plain and Square.
#define ROOT 1

// The last bits of a key, which number its row: kernels.KeyRows is 2 to this power.
#define KEY_BITS 10

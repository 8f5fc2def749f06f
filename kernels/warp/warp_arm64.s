//go:build !purego

// The NEON kernel for dynamic time warping. It equals Portable in warp.go,
// bit for bit. See kernels_arm64.s for how WORDs are written.

#include "textflag.h"

// func warpNEON(x []float64, columns, sums []Step)
//
//    R0  the column's next channel   R4  x                    V0      x[0]            V8-V15   the diagonal's cells
//    R1  columns left                R5  number of channels   V1      the channel's   V16-V23  the cells on the left
//    R2  the column's sums           R6  the channel          V4-V7   its gaps        V24-V31  squares
TEXT ·warpNEON(SB), NOSPLIT, $0-72
	MOVD x_base+0(FP), R4
	MOVD x_len+8(FP), R5
	VLD1R (R4), [V0.D2]
	MOVD columns_base+24(FP), R0
	MOVD sums_base+48(FP), R2
	MOVD sums_len+56(FP), R1
	SUB $1, R1

	// Take the cells before the first column as the diagonal, and leave +Inf there.
	MOVD $0x7ff0000000000000, R3
	VDUP R3, V16.D2
	VDUP R3, V17.D2
	VDUP R3, V18.D2
	VDUP R3, V19.D2
	VDUP R3, V20.D2
	VDUP R3, V21.D2
	VDUP R3, V22.D2
	VDUP R3, V23.D2
	ADD $64, R2, R3
	VLD1 (R2), [V8.D2, V9.D2, V10.D2, V11.D2]
	VLD1 (R3), [V12.D2, V13.D2, V14.D2, V15.D2]
	VST1.P [V16.D2, V17.D2, V18.D2, V19.D2], 64(R2)
	VST1.P [V20.D2, V21.D2, V22.D2, V23.D2], 64(R2)

column:
	// Square the first channel's gaps.
	VLD1.P 64(R0), [V24.D2, V25.D2, V26.D2, V27.D2]
	VLD1.P 64(R0), [V28.D2, V29.D2, V30.D2, V31.D2]
	WORD $0x4ef8d418 // fsub v24.2d, v0.2d, v24.2d
	WORD $0x4ef9d419 // fsub v25.2d, v0.2d, v25.2d
	WORD $0x4efad41a // fsub v26.2d, v0.2d, v26.2d
	WORD $0x4efbd41b // fsub v27.2d, v0.2d, v27.2d
	WORD $0x4efcd41c // fsub v28.2d, v0.2d, v28.2d
	WORD $0x4efdd41d // fsub v29.2d, v0.2d, v29.2d
	WORD $0x4efed41e // fsub v30.2d, v0.2d, v30.2d
	WORD $0x4effd41f // fsub v31.2d, v0.2d, v31.2d
	WORD $0x6e78df18 // fmul v24.2d, v24.2d, v24.2d
	WORD $0x6e79df39 // fmul v25.2d, v25.2d, v25.2d
	WORD $0x6e7adf5a // fmul v26.2d, v26.2d, v26.2d
	WORD $0x6e7bdf7b // fmul v27.2d, v27.2d, v27.2d
	WORD $0x6e7cdf9c // fmul v28.2d, v28.2d, v28.2d
	WORD $0x6e7ddfbd // fmul v29.2d, v29.2d, v29.2d
	WORD $0x6e7edfde // fmul v30.2d, v30.2d, v30.2d
	WORD $0x6e7fdfff // fmul v31.2d, v31.2d, v31.2d
	MOVD $1, R6
	CMP R5, R6
	BEQ cells

channel:
	// Add a further channel's squared gaps, half of the lanes at a time.
	MOVD (R4)(R6<<3), R3
	VDUP R3, V1.D2
	VLD1.P 64(R0), [V4.D2, V5.D2, V6.D2, V7.D2]
	WORD $0x4ee4d424 // fsub v4.2d, v1.2d, v4.2d
	WORD $0x4ee5d425 // fsub v5.2d, v1.2d, v5.2d
	WORD $0x4ee6d426 // fsub v6.2d, v1.2d, v6.2d
	WORD $0x4ee7d427 // fsub v7.2d, v1.2d, v7.2d
	WORD $0x6e64dc84 // fmul v4.2d, v4.2d, v4.2d
	WORD $0x6e65dca5 // fmul v5.2d, v5.2d, v5.2d
	WORD $0x6e66dcc6 // fmul v6.2d, v6.2d, v6.2d
	WORD $0x6e67dce7 // fmul v7.2d, v7.2d, v7.2d
	WORD $0x4e64d718 // fadd v24.2d, v24.2d, v4.2d
	WORD $0x4e65d739 // fadd v25.2d, v25.2d, v5.2d
	WORD $0x4e66d75a // fadd v26.2d, v26.2d, v6.2d
	WORD $0x4e67d77b // fadd v27.2d, v27.2d, v7.2d
	VLD1.P 64(R0), [V4.D2, V5.D2, V6.D2, V7.D2]
	WORD $0x4ee4d424 // fsub v4.2d, v1.2d, v4.2d
	WORD $0x4ee5d425 // fsub v5.2d, v1.2d, v5.2d
	WORD $0x4ee6d426 // fsub v6.2d, v1.2d, v6.2d
	WORD $0x4ee7d427 // fsub v7.2d, v1.2d, v7.2d
	WORD $0x6e64dc84 // fmul v4.2d, v4.2d, v4.2d
	WORD $0x6e65dca5 // fmul v5.2d, v5.2d, v5.2d
	WORD $0x6e66dcc6 // fmul v6.2d, v6.2d, v6.2d
	WORD $0x6e67dce7 // fmul v7.2d, v7.2d, v7.2d
	WORD $0x4e64d79c // fadd v28.2d, v28.2d, v4.2d
	WORD $0x4e65d7bd // fadd v29.2d, v29.2d, v5.2d
	WORD $0x4e66d7de // fadd v30.2d, v30.2d, v6.2d
	WORD $0x4e67d7ff // fadd v31.2d, v31.2d, v7.2d
	ADD $1, R6
	CMP R5, R6
	BNE channel

cells:
	// Take the least of left, diagonal and above. The cells above are the next diagonal.
	WORD $0x4ee8f610 // fmin v16.2d, v16.2d, v8.2d
	WORD $0x4ee9f631 // fmin v17.2d, v17.2d, v9.2d
	WORD $0x4eeaf652 // fmin v18.2d, v18.2d, v10.2d
	WORD $0x4eebf673 // fmin v19.2d, v19.2d, v11.2d
	WORD $0x4eecf694 // fmin v20.2d, v20.2d, v12.2d
	WORD $0x4eedf6b5 // fmin v21.2d, v21.2d, v13.2d
	WORD $0x4eeef6d6 // fmin v22.2d, v22.2d, v14.2d
	WORD $0x4eeff6f7 // fmin v23.2d, v23.2d, v15.2d
	ADD $64, R2, R3
	VLD1 (R2), [V8.D2, V9.D2, V10.D2, V11.D2]
	VLD1 (R3), [V12.D2, V13.D2, V14.D2, V15.D2]
	WORD $0x4ee8f610 // fmin v16.2d, v16.2d, v8.2d
	WORD $0x4ee9f631 // fmin v17.2d, v17.2d, v9.2d
	WORD $0x4eeaf652 // fmin v18.2d, v18.2d, v10.2d
	WORD $0x4eebf673 // fmin v19.2d, v19.2d, v11.2d
	WORD $0x4eecf694 // fmin v20.2d, v20.2d, v12.2d
	WORD $0x4eedf6b5 // fmin v21.2d, v21.2d, v13.2d
	WORD $0x4eeef6d6 // fmin v22.2d, v22.2d, v14.2d
	WORD $0x4eeff6f7 // fmin v23.2d, v23.2d, v15.2d

	// Add the squares, and store the cells.
	WORD $0x4e78d610 // fadd v16.2d, v16.2d, v24.2d
	WORD $0x4e79d631 // fadd v17.2d, v17.2d, v25.2d
	WORD $0x4e7ad652 // fadd v18.2d, v18.2d, v26.2d
	WORD $0x4e7bd673 // fadd v19.2d, v19.2d, v27.2d
	WORD $0x4e7cd694 // fadd v20.2d, v20.2d, v28.2d
	WORD $0x4e7dd6b5 // fadd v21.2d, v21.2d, v29.2d
	WORD $0x4e7ed6d6 // fadd v22.2d, v22.2d, v30.2d
	WORD $0x4e7fd6f7 // fadd v23.2d, v23.2d, v31.2d
	VST1.P [V16.D2, V17.D2, V18.D2, V19.D2], 64(R2)
	VST1.P [V20.D2, V21.D2, V22.D2, V23.D2], 64(R2)
	SUBS $1, R1
	BNE column
	RET

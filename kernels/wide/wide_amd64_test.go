//go:build !purego

package wide

import (
	"math/rand/v2"
	"testing"

	"github.com/klauspost/cpuid/v2"

	"github.com/dualfit/dualfit/kernels"
)

// A processor with VNNI never chooses this routine, so the kernel sets' tests would miss it.
func TestProductsWithoutVNNIEqualPortable(t *testing.T) {
	if !cpuid.CPU.Supports(cpuid.AVX512F, cpuid.AVX512BW) {
		t.Skip("this processor lacks AVX-512")
	}
	random := rand.New(rand.NewPCG(1, 1))
	panel := make([]uint32, 2*37*kernels.Group)
	for at := range panel {
		panel[at] = uint32(uint16(random.IntN(9000)-4500)) | uint32(random.IntN(9000)-4500)<<16
	}
	rows, columns := panel[:len(panel)/2], panel[len(panel)/2:]
	var got, want kernels.Block
	for _, resume := range []bool{false, true} {
		productsAVX512(rows, columns, kernels.Group, &got, resume)
		kernels.PortableWide().Products(rows, columns, kernels.Group, &want, resume)
		if got != want {
			t.Errorf("the products differ when resume is %v", resume)
		}
	}
}

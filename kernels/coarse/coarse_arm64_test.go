//go:build !purego

package coarse

import (
	"math/rand/v2"
	"testing"

	"github.com/dualfit/dualfit/kernels"
)

// A processor with dot products never runs this routine otherwise.
func TestProductsWithoutDotEqualPortable(t *testing.T) {
	const dims = 37
	random := rand.New(rand.NewPCG(1, 5))
	panel, numbers := make([]uint32, PanelWords(dims)), make([]int8, dims)
	for lane := range kernels.Group {
		for d := range numbers {
			numbers[d] = int8(random.IntN(2*Largest+1) - Largest)
		}
		Put(panel, lane, numbers)
	}
	var got, want kernels.Block
	productsNEON(panel, panel, kernels.Group, &got)
	products(panel, panel, kernels.Group, &want)
	if got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

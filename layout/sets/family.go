package sets

import (
	"slices"

	"github.com/dualfit/dualfit/internal/metric"
	"github.com/dualfit/dualfit/internal/pick"
)

// A family is the sets of the clients, or those of the candidates. It is [layout.Rows].
type family struct {
	common *metric.Bits
	rare   *metric.Sparse // nil if there are no rare items
	sizes  []int32        // they also count the items that no client holds
}

func (f *family) Len() int { return len(f.sizes) }

func (f *family) Hash(set int) uint32 {
	if f.rare == nil {
		return f.common.Hash(set)
	}
	return f.common.Hash(set) ^ f.rare.Hash(set)
}

func (f *family) Equal(a, b int) bool {
	return f.sizes[a] == f.sizes[b] && slices.Equal(f.common.Row(a), f.common.Row(b)) && (f.rare == nil || f.rare.Equal(a, b))
}

func (f *family) pick(sets []int32) *family {
	picked := &family{common: f.common.Pick(sets), sizes: pick.At(f.sizes, sets)}
	if f.rare != nil {
		picked.rare = f.rare.Pick(sets)
	}
	return picked
}

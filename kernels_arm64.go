//go:build !purego

package dualfit

import (
	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/kernels/wide"
)

// assembly returns this architecture's set. Go's arm64 port itself requires NEON.
func assembly() []kernels.Offer {
	return []kernels.Offer{{Name: NEON.String(), Routines: kernels.Routines{
		Bids: bidsNEON, BidsAcross: bidsAcrossNEON, Below: belowNEON, Nearest: nearestNEON,
		Distances: distancesNEON, Encode: encodeNEON, ListBids: listBidsNEON, Blend: blendNEON, Step: stepNEON,
		Bidders: biddersNEON, Gather: gatherNEON, Reliefs: reliefsNEON, Wide: wide.NEON(),
	}}}
}

// keptBytes lists, for each mask of four lanes, the bytes of the lanes that are set,
// and at 16 their number.
var keptBytes = func() (table [16][32]uint8) {
	for mask := range table {
		kept := table[mask][:0]
		for at := range uint8(16) {
			if mask>>(at/4)&1 == 1 {
				kept = append(kept, at)
			}
		}
		table[mask][16] = uint8(len(kept))
	}
	return table
}()

var laneConstants = [3][4]int32{{0, 1, 2, 3}, {1, 2, 4, 8}, {4, 4, 4, 4}}

// The tables are read by assembly alone.
var _, _ = &keptBytes, &laneConstants

//go:noescape
func bidsNEON(cells []uint32, stride int, form kernels.Form, level, weight []float32) (sums [4]float32, top uint32)

//go:noescape
func bidsAcrossNEON(cells []uint32, stride int, form kernels.Form, level, weight [4]float32, sums []float32) (top uint32)

//go:noescape
func belowNEON(cells []uint32, form kernels.Form, radius []float32, limit float32, first int32, index []int32, costs []float32) (count int, top uint32)

//go:noescape
func nearestNEON(cells []uint32, form kernels.Form, first, second, third []float32)

//go:noescape
func distancesNEON(norm kernels.Norm, point, groups, values []float64, resume bool)

//go:noescape
func encodeNEON(values []float64, how kernels.Encoding, cells []uint32)

//go:noescape
func listBidsNEON(lists []kernels.List, level, weight, sums []float32)

//go:noescape
func blendNEON(direction, served, scale, weight []float32, share float32) (length, along float32)

//go:noescape
func stepNEON(level, best, direction, scale, low, high, weight []float32, size float32) (total float64)

//go:noescape
func reliefsNEON(list kernels.List, services []kernels.Service, owners []int32, amounts []float32) (gain float64, count int)

//go:noescape
func biddersNEON(lists []kernels.List, level []float32, clients []int32, costs []float32) (count int)

//go:noescape
func gatherNEON(cells []uint32, places []int32, ahead int, gathered []uint32)

//go:build !purego

package dualfit

import (
	"github.com/klauspost/cpuid/v2"

	"github.com/dualfit/dualfit/kernels"
	"github.com/dualfit/dualfit/kernels/wide"
)

// assembly returns this architecture's sets, slowest first.
func assembly() []kernels.Offer {
	avx2 := kernels.Routines{
		Bids: bidsAVX2, BidsAcross: bidsAcrossAVX2, Below: belowAVX2, Nearest: nearestAVX2,
		Distances: distancesAVX2, Encode: encodeAVX2, ListBids: listBidsAVX2, Blend: blendAVX2, Step: stepAVX2,
		Bidders: biddersAVX2, Gather: gatherAVX2, Reliefs: reliefsAVX2, Wide: wide.AVX2(),
	}
	// The routines not replaced here are limited by memory loads, so wider registers gain nothing.
	avx512 := avx2
	avx512.Bids = bidsAVX512
	avx512.BidsAcross = bidsAcrossAVX512
	avx512.Below = belowAVX512
	avx512.Nearest = nearestAVX512
	avx512.Distances = distancesAVX512
	avx512.Wide = wide.AVX512()
	return []kernels.Offer{
		{Name: AVX2.String(), Routines: avx2, Needs: []cpuid.FeatureID{cpuid.AVX2, cpuid.POPCNT}},
		{Name: AVX512.String(), Routines: avx512, Needs: []cpuid.FeatureID{cpuid.AVX2, cpuid.POPCNT, cpuid.AVX512F}},
	}
}

// keptLanes lists, for each mask of eight lanes, the numbers of the lanes that are set.
var keptLanes = func() (table [256][8]uint8) {
	for mask := range table {
		kept := table[mask][:0]
		for lane := range uint8(8) {
			if mask>>lane&1 == 1 {
				kept = append(kept, lane)
			}
		}
	}
	return table
}()

var laneNumbers = [16]int32{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}

// The tables are read by assembly alone.
var _, _ = &keptLanes, &laneNumbers

//go:noescape
func bidsAVX2(cells []uint32, stride int, form kernels.Form, level, weight []float32) (sums [4]float32, top uint32)

//go:noescape
func bidsAcrossAVX2(cells []uint32, stride int, form kernels.Form, level, weight [4]float32, sums []float32) (top uint32)

//go:noescape
func belowAVX2(cells []uint32, form kernels.Form, radius []float32, limit float32, first int32, index []int32, costs []float32) (count int, top uint32)

//go:noescape
func nearestAVX2(cells []uint32, form kernels.Form, first, second, third []float32)

//go:noescape
func distancesAVX2(norm kernels.Norm, point, groups, values []float64, resume bool)

//go:noescape
func encodeAVX2(values []float64, how kernels.Encoding, cells []uint32)

//go:noescape
func listBidsAVX2(lists []kernels.List, level, weight, sums []float32)

//go:noescape
func blendAVX2(direction, served, scale, weight []float32, share float32) (length, along float32)

//go:noescape
func stepAVX2(level, best, direction, scale, low, high, weight []float32, size float32) (total float64)

//go:noescape
func bidsAVX512(cells []uint32, stride int, form kernels.Form, level, weight []float32) (sums [4]float32, top uint32)

//go:noescape
func bidsAcrossAVX512(cells []uint32, stride int, form kernels.Form, level, weight [4]float32, sums []float32) (top uint32)

//go:noescape
func belowAVX512(cells []uint32, form kernels.Form, radius []float32, limit float32, first int32, index []int32, costs []float32) (count int, top uint32)

//go:noescape
func nearestAVX512(cells []uint32, form kernels.Form, first, second, third []float32)

//go:noescape
func distancesAVX512(norm kernels.Norm, point, groups, values []float64, resume bool)

//go:noescape
func reliefsAVX2(list kernels.List, services []kernels.Service, owners []int32, amounts []float32) (gain float64, count int)

//go:noescape
func biddersAVX2(lists []kernels.List, level []float32, clients []int32, costs []float32) (count int)

//go:noescape
func gatherAVX2(cells []uint32, places []int32, ahead int, gathered []uint32)

package kernels

import "github.com/klauspost/cpuid/v2"

// An Offer is routines in assembly, and the processor features that they need.
type Offer struct {
	Name     string
	Routines Routines
	Needs    []cpuid.FeatureID
}

// Usable returns the portable set, and then each offer that this processor can run.
func Usable(offers []Offer) []*Set {
	cache := cpuid.CPU.Cache.L2
	if cache <= 0 { // unknown
		cache = 256 << 10
	}
	sets := []*Set{{Name: "portable", Routines: Portable(), CacheBytes: cache}}
	for _, offer := range offers {
		if cpuid.CPU.Supports(offer.Needs...) {
			sets = append(sets, &Set{Name: offer.Name, Routines: offer.Routines, CacheBytes: cache})
		}
	}
	return sets
}

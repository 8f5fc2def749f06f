package dualfit

import (
	"fmt"
	"strings"

	"github.com/dualfit/dualfit/kernels"
)

// KernelSets returns the kernel sets that this processor and build can run, the
// portable one first and the fastest last. It serves benchmarks and tests: apart
// from its Name, a set is an implementation detail and may change.
func KernelSets() []*kernels.Set { return kernels.Usable(assembly()) }

// chooseKernels returns the set to run and its name, which is never AutoKernels.
func chooseKernels(choice Kernels) (*kernels.Set, Kernels, error) {
	sets := KernelSets()
	if choice == AutoKernels {
		best := sets[len(sets)-1]
		err := choice.UnmarshalText([]byte(best.Name))
		return best, choice, err
	}
	var names []string
	for _, set := range sets {
		if set.Name == choice.String() {
			return set, choice, nil
		}
		names = append(names, set.Name)
	}
	return nil, choice, badField("kernels", fmt.Sprintf(
		"this processor or build lacks %s; it has %s", choice, strings.Join(names, ", ")))
}

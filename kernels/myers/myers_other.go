//go:build purego || !(amd64 || arm64)

package myers

var (
	assembly     map[string]Kernel
	sumsAssembly map[string]Sums
)

//go:build purego || !(amd64 || arm64)

package planes

var assembly map[string]Kernel

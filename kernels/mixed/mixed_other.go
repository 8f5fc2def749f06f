//go:build purego || !(amd64 || arm64)

package mixed

var assembly map[string]Kernel

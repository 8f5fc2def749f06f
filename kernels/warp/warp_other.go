//go:build purego || !(amd64 || arm64)

package warp

var assembly map[string]Kernel

//go:build purego || !(amd64 || arm64)

package dots

var assembly map[string]*Routines

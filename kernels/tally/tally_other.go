//go:build purego || !(amd64 || arm64)

package tally

var assembly map[string]*Routines

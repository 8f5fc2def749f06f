//go:build purego || !amd64

package main

func stream(block *[streamBlock]float32) { streamPlain(block) }

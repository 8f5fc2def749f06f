//go:build purego || !amd64

package passes

func stream(block *[streamBlock]float32) { streamPlain(block) }

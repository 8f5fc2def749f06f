//go:build purego || !(amd64 || arm64)

package dualfit

import "github.com/dualfit/dualfit/layout/dtw"

func warpKernels() map[string]dtw.Kernel { return nil }

//go:build purego || !(amd64 || arm64)

package dualfit

import "github.com/dualfit/dualfit/kernels"

func assembly() []kernels.Offer { return nil }

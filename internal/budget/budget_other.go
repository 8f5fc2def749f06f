//go:build !linux && !darwin

package budget

func available() int64 { return 0 }

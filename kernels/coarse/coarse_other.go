//go:build purego || !(amd64 || arm64)

package coarse

func assembly(string) (Routines, bool) { return Routines{}, false }

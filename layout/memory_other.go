//go:build !linux

package layout

func adviseHugePages([]byte) {}

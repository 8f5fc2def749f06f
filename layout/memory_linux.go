package layout

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

func adviseHugePages(memory []byte) {
	page := uintptr(os.Getpagesize())
	skip := -uintptr(unsafe.Pointer(&memory[0])) % page
	_ = unix.Madvise(memory[skip:], unix.MADV_HUGEPAGE) // advice only: small pages work too
}

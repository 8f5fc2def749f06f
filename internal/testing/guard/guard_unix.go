//go:build unix

package guard

import (
	"os"
	"sync"
	"testing"

	"golang.org/x/sys/unix"
)

// spare holds the memory of finished tests by its size, since mapping costs more than most tests do.
var (
	spare     = map[int][][]byte{}
	spareLock sync.Mutex
)

// fenced returns zeros with a page after them that faults when it is touched.
func fenced(t testing.TB, size int) []byte {
	page := os.Getpagesize()
	usable := (size + page - 1) / page * page
	memory := takeSpare(usable)
	if memory == nil {
		mapped, err := unix.Mmap(-1, 0, usable+page, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE)
		if err == nil {
			err = unix.Mprotect(mapped[usable:], unix.PROT_NONE)
		}
		if err != nil {
			t.Fatal(err)
		}
		memory = mapped[:usable]
	}
	t.Cleanup(func() {
		clear(memory)
		spareLock.Lock()
		defer spareLock.Unlock()
		spare[usable] = append(spare[usable], memory)
	})
	return memory[usable-size:]
}

func takeSpare(size int) []byte {
	spareLock.Lock()
	defer spareLock.Unlock()
	last := len(spare[size]) - 1
	if last < 0 {
		return nil
	}
	memory := spare[size][last]
	spare[size] = spare[size][:last]
	return memory
}

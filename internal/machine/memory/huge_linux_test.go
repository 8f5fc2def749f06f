package memory

import (
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"
	"unsafe"
)

// adviceAt returns the flag for huge-page advice, hg or nh, of the mapping that holds an address, or "".
func adviceAt(t *testing.T, address uintptr) string {
	text, err := os.ReadFile("/proc/self/smaps")
	if err != nil {
		t.Skip(err)
	}
	inside := false
	for line := range strings.Lines(string(text)) {
		var from, to uintptr
		if _, err := fmt.Sscanf(line, "%x-%x", &from, &to); err == nil {
			inside = from <= address && address < to
		}
		for _, flag := range []string{"hg", "nh"} {
			if inside && strings.HasPrefix(line, "VmFlags:") && slices.Contains(strings.Fields(line), flag) {
				return flag
			}
		}
	}
	return ""
}

func TestAdviceLastsAsLongAsTheSlice(t *testing.T) {
	tail := Aligned[int32](3 * hugePage)[2*hugePage:]
	tail[0] = 7
	address := uintptr(unsafe.Pointer(&tail[0]))
	if adviceAt(t, address) != "hg" {
		t.Skip("this system takes no advice on huge pages")
	}
	for range 5 {
		runtime.GC()
		time.Sleep(time.Millisecond)
	}
	if adviceAt(t, address) != "hg" || tail[0] != 7 {
		t.Fatal("memory was given back while a part of it was in use")
	}
	for range 1000 {
		runtime.GC()
		if adviceAt(t, address) == "" {
			return
		}
		time.Sleep(10 * time.Millisecond)
	}
	t.Error("the advice outlasts the slice")
}

func TestTheCollectorKnowsTheSize(t *testing.T) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	numbers := Aligned[uint8](20 << 20)
	runtime.ReadMemStats(&after)
	if counted := after.TotalAlloc - before.TotalAlloc; counted < uint64(len(numbers)) {
		t.Errorf("the collector counted %d bytes of %d", counted, len(numbers))
	}
}

package memory

import (
	"bytes"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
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
		if adviceAt(t, address) != "hg" {
			return
		}
		time.Sleep(10 * time.Millisecond)
	}
	t.Error("the advice outlasts the slice")
}

func TestAdviceIsGivenOnlyWhereItIsWantedAndNeeded(t *testing.T) {
	const onAdvice = "always [madvise] never\n"
	for _, c := range []struct {
		mode, godebug string
		want          bool
	}{
		{onAdvice, "", true},
		{"", "", true},
		{"[always] madvise never\n", "", false},
		{"always madvise [never]\n", "", false},
		{onAdvice, "disablethp=1", false},
		{onAdvice, "gctrace=0,disablethp=1,madvdontneed=0", false},
		{onAdvice, "disablethp=1,disablethp=0", true},
		{onAdvice, "disablethp=1,disablethp=x", false},
		{onAdvice, "nodisablethp=1,1", true},
	} {
		if got := shouldAdvise(c.mode, c.godebug); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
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

// BenchmarkFirstTouch allocates and fills tiles after a host program has used the heap in some way.
// Run each case in a process of its own.
func BenchmarkFirstTouch(b *testing.B) {
	const size = 256 << 20
	for name, host := range map[string]func(){
		"busy": func() {
			for range 3 {
				runtime.KeepAlive(bytes.Repeat([]byte{1}, 8<<20))
				runtime.GC()
			}
		},
		"idle": debug.FreeOSMemory,
	} {
		b.Run(name, func(b *testing.B) {
			var before, after unix.Rusage
			_ = unix.Getrusage(unix.RUSAGE_SELF, &before) // it cannot fail for this process
			for b.Loop() {
				host()
				cells := Aligned[uint8](size)
				for at := 0; at < size; at += cacheLine {
					cells[at] = 1
				}
			}
			_ = unix.Getrusage(unix.RUSAGE_SELF, &after)
			b.ReportMetric(float64(after.Minflt-before.Minflt)/float64(b.N), "faults/op")
			b.ReportMetric(float64(after.Stime.Nano()-before.Stime.Nano()+after.Utime.Nano()-before.Utime.Nano())/float64(b.N), "cpu-ns/op")
		})
	}
}

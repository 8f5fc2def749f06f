package input

import (
	"math"
	"os"
	"runtime/debug"
	"unsafe"

	"github.com/edsrzf/mmap-go"
)

// A mapping is a file that the system reads into memory as it is used, and may drop again.
type mapping struct {
	bytes mmap.MMap
	name  string
	path  string
	info  os.FileInfo // at the time of mapping
}

// mapFile returns nil where the file or the system does not allow it.
func mapFile(s *source) *mapping {
	if s.file == nil || s.size > math.MaxInt {
		return nil
	}
	info, err := s.file.Stat()
	if err != nil {
		return nil
	}
	bytes, err := mmap.MapRegion(s.file, int(s.size), mmap.RDONLY, 0, 0)
	if err != nil {
		return nil
	}
	return &mapping{bytes, s.name, s.file.Name(), info}
}

func (m *mapping) changed() error {
	return &Error{File: m.name, Reason: "the file changed while it was in use"}
}

// Guard runs work that reads the Problem on this goroutine. If the input is a mapped file
// that shrinks or is written to meanwhile, the result is an error and not a crash.
func (d *Dataset) Guard(work func() error) (err error) {
	m := d.mapping
	if m == nil {
		return work()
	}
	start, size := uintptr(unsafe.Pointer(&m.bytes[0])), uintptr(len(m.bytes))
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if reason := recover(); reason != nil {
			if fault, ok := reason.(interface{ Addr() uintptr }); !ok || fault.Addr()-start >= size {
				panic(reason)
			}
			err = m.changed()
		}
	}()
	err = work()
	// A file that was replaced under its name is still there for us.
	if now, statErr := os.Stat(m.path); statErr == nil && os.SameFile(now, m.info) && (now.Size() != m.info.Size() || !now.ModTime().Equal(m.info.ModTime())) {
		return m.changed()
	}
	return err
}

// Close frees a mapped file, after which the Problem must not be used.
func (d *Dataset) Close() error {
	m := d.mapping
	if d.mapping = nil; m == nil {
		return nil
	}
	return m.bytes.Unmap()
}

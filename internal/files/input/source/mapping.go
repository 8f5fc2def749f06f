package source

import (
	"math"
	"os"
	"runtime/debug"
	"unsafe"

	"github.com/edsrzf/mmap-go"

	"github.com/dualfit/dualfit/internal/files/input/message"
)

// A Mapping is a file that the system reads into memory as it is used, and may drop again.
type Mapping struct {
	Bytes mmap.MMap
	name  string
	path  string
	info  os.FileInfo // at the time of mapping
	// deferred is nil unless a digester still lacks the rest of Bytes.
	deferred *Digester
}

func (m *Mapping) changed() error {
	return &message.Error{File: m.name, Reason: "the file changed while it was in use"}
}

// Guard runs work, and turns a change to the file meanwhile into an error. The mapping may be nil.
func (m *Mapping) Guard(work func() error) (err error) {
	if m == nil {
		return work()
	}
	start := uintptr(unsafe.Pointer(&m.Bytes[0]))
	size := uintptr(len(m.Bytes))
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

// Unmap frees the mapping, after which its bytes must not be read.
func (m *Mapping) Unmap() error { return m.Bytes.Unmap() }

// Map returns nil where the file or the system does not allow it.
func Map(s *Source) *Mapping {
	if s.File == nil || s.FileSize > math.MaxInt {
		return nil
	}
	info, err := s.File.Stat()
	if err != nil {
		return nil
	}
	bytes, err := mmap.MapRegion(s.File, int(s.FileSize), mmap.RDONLY, 0, 0)
	if err != nil {
		return nil
	}
	return &Mapping{Bytes: bytes, name: s.Name, path: s.File.Name(), info: info}
}

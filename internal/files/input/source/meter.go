package source

import (
	"io"
	"sync/atomic"
)

// A Meter counts the bytes that are taken from a file, for another goroutine to show. A nil one counts nothing.
type Meter struct {
	read, size atomic.Int64
}

// Bytes returns how much of the latest file has been read, and its size, which is 0 for a stream.
// A file that is mapped is not read.
func (m *Meter) Bytes() (read, size int64) { return m.read.Load(), m.size.Load() }

func (m *Meter) start(size int64) {
	if m != nil {
		m.read.Store(0)
		m.size.Store(size)
	}
}

func (m *Meter) add(bytes int) {
	if m != nil {
		m.read.Add(int64(bytes))
	}
}

type meteredReader struct {
	io.Reader
	meter *Meter
}

func (r meteredReader) Read(to []byte) (int, error) {
	n, err := r.Reader.Read(to)
	r.meter.add(n)
	return n, err
}

type meteredReaderAt struct {
	io.ReaderAt
	meter *Meter
}

func (r meteredReaderAt) ReadAt(to []byte, offset int64) (int, error) {
	n, err := r.ReaderAt.ReadAt(to, offset)
	r.meter.add(n)
	return n, err
}

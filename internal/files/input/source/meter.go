package source

import (
	"io"
	"sync/atomic"
)

// A Meter counts the bytes that are taken from a file, for another goroutine to show. A nil one counts nothing.
type Meter struct {
	read, size atomic.Int64
	// Where a format counts its rows, those tell more than the bytes do, which it may read far ahead.
	rows, height atomic.Int64
}

// Bytes returns how much of the latest file has been read, and its size, which is 0 for a stream.
// A file that is mapped is not read.
func (m *Meter) Bytes() (read, size int64) {
	read, size = m.read.Load(), m.size.Load()
	if height := m.height.Load(); height > 0 && size > 0 {
		read = int64(float64(size) * float64(m.rows.Load()) / float64(height))
	}
	return read, size
}

// MeterRows says how many of the file's rows have been read.
func (s *Source) MeterRows(rows, height int64) {
	if s.meter != nil {
		s.meter.rows.Store(rows)
		s.meter.height.Store(height)
	}
}

func (m *Meter) start(size int64) {
	if m != nil {
		m.read.Store(0)
		m.height.Store(0)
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

// Package source gives the bytes of a file or of standard input. It unpacks and decodes them, takes their digest,
// maps them into memory, and holds every reader to the limits. It knows nothing of what the bytes mean.
package source

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/dustin/go-humanize"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/dualfit/dualfit/internal/files/input/message"
)

// PeekBytes is how far ahead a reader may look.
const PeekBytes = 1 << 16

// A Source is an open file, unpacked, and what its readers have to say about it.
type Source struct {
	*bufio.Reader
	Name string // as messages give it
	// File is nil for a stream or a compressed file. Otherwise its FileSize bytes are the source's, as they are.
	File     *os.File
	FileSize int64
	Memory   Allowance

	Err     error    // the first fault that was recorded and not returned
	Remarks []string // clauses for the description
	// A reader sets these once it has obeyed --columns, --id or --skip. A flag that none obeys is refused.
	UsedColumns, UsedID, UsedSkip bool
	// FirstEdition asks for the rules of the first release. Revised says that a later rule has changed the reading.
	FirstEdition, Revised bool

	digester *Digester // nil unless it waits for more of the bytes
	meter    *Meter
}

// drain reads to the end, so that the digest is whole and a compressed file's checksum is checked.
// Its blocks are as large as the buffers, and so are not copied through them.
func (s *Source) drain() {
	for block := make([]byte, PeekBytes); ; {
		if _, err := s.Read(block); err != nil { // a fault is recorded
			return
		}
	}
}

func (s *Source) findFile(raw io.Reader) {
	if file, ok := raw.(*os.File); ok {
		info, statErr := file.Stat()
		if at, err := file.Seek(0, io.SeekCurrent); statErr == nil && err == nil && at == 0 && info.Mode().IsRegular() && info.Size() > 0 {
			s.File = file
			s.FileSize = info.Size()
		}
	}
}

// unpack returns nil for a file that is not packed.
func (s *Source) unpack() (io.ReadCloser, error) {
	start, _ := s.Peek(10)
	switch {
	case s.StartsWith("\x1f\x8b"):
		return gzip.NewReader(s.Reader)
	case s.StartsWith("\x28\xb5\x2f\xfd"), s.StartsWith("\x50\x2a\x4d\x18"): // pzstd starts with a frame to skip
		const mostWindow = 128 << 20 // as in the zstd command
		decoder, err := zstd.NewReader(s.Reader, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(mostWindow))
		if err != nil {
			return nil, err
		}
		return decoder.IOReadCloser(), nil
	case s.StartsWith("BZh") && bytes.HasSuffix(start, []byte("1AY&SY")):
		return io.NopCloser(bzip2.NewReader(s.Reader)), nil
	}
	return nil, nil
}

// A CheckedReader records its faults in a source, so that none passes for the end of the file.
type CheckedReader struct {
	io.Reader
	Source     *Source
	read, most int64 // there is no limit if most is 0
	ended      bool
}

func (c *CheckedReader) Read(to []byte) (int, error) {
	if c.ended {
		return 0, io.EOF
	}
	n, err := c.Reader.Read(to)
	c.read += int64(n)
	c.ended = err != nil
	switch {
	case c.most > 0 && c.read > c.most:
		c.Source.Fail(0, 0, fmt.Sprintf("it unpacks to more than %s, the limit; unpack it first", humanize.IBytes(uint64(c.most))))
		c.ended = true
	case errors.Is(err, io.ErrUnexpectedEOF):
		c.Source.Fail(0, 0, "the compressed file is cut short")
	case err != nil && err != io.EOF:
		c.Source.Fail(0, 0, cause(err))
	}
	if c.ended {
		return n, io.EOF
	}
	return n, nil
}

// cause leaves out the path, which an Error has already.
func cause(err error) string {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return err.Error()
}

// StartsWith reports whether the unread bytes start with a prefix.
func (s *Source) StartsWith(prefix string) bool {
	start, _ := s.Peek(len(prefix))
	return string(start) == prefix
}

// Fault returns an error at a place in the file. A line or column of 0 is left out.
func (s *Source) Fault(line, column int, reason string) error {
	return &message.Error{File: s.Name, Line: line, Column: column, Reason: reason}
}

// Fail records a fault, for the readers that end early and do not return one.
func (s *Source) Fail(line, column int, reason string) {
	if s.Err == nil {
		s.Err = s.Fault(line, column, reason)
	}
}

// Remark adds clauses to the description of how the file was read. It leaves out empty and repeated ones.
func (s *Source) Remark(clauses ...string) {
	for _, clause := range clauses {
		if clause != "" && !slices.Contains(s.Remarks, clause) {
			s.Remarks = append(s.Remarks, clause)
		}
	}
}

// With opens a path, or stdin for "-", for the time of one call. All of its bytes go to sum. That and meter may be nil.
func With(path string, stdin io.Reader, sum *Digester, meter *Meter, read func(*Source) error) error {
	s := &Source{Name: message.DisplayName(path), meter: meter}
	raw := stdin
	if path != "-" || stdin == nil {
		file, err := os.Open(path)
		if err != nil {
			return &message.Error{File: path, Reason: cause(err)}
		}
		defer file.Close()
		raw = file
	}
	s.findFile(raw)
	meter.start(s.FileSize)
	s.Reader = bufio.NewReaderSize(&CheckedReader{Reader: meteredReader{raw, meter}, Source: s}, PeekBytes)
	unpacked, err := s.unpack()
	if err != nil {
		return s.Fault(0, 0, "cannot unpack it: "+err.Error())
	}
	if unpacked != nil {
		defer unpacked.Close()
		s.File = nil
		s.Memory.Packed = true
		s.Reader = bufio.NewReaderSize(&CheckedReader{Reader: unpacked, Source: s, most: MostUnpackedBytes}, PeekBytes)
	}
	if sum != nil {
		s.Reader = bufio.NewReaderSize(io.TeeReader(s.Reader, sum.start(s)), PeekBytes)
	}
	if err = read(s); err == nil && (s.digester != nil || unpacked != nil) {
		s.drain()
	}
	return cmp.Or(s.Err, err) // a recorded fault cut the file short, so it is the cause
}

// Claim reports whether there is room for more bytes, and records a fault if not.
func (s *Source) Claim(bytes int64) bool {
	r := &s.Memory
	r.Used += bytes
	switch limit := r.Limit(r.Used); {
	case r.Used <= limit:
		return true
	case r.Packed && r.Used > MostPackedBytes:
		s.Fail(0, 0, fmt.Sprintf("its contents take more than %s, the limit for a compressed file; unpack it, or save it as CSV or .npy",
			humanize.Bytes(MostPackedBytes)))
	default:
		s.Fail(0, 0, fmt.Sprintf("its contents take more than %s, the limit for the memory that is free; a float32 .npy matrix takes none",
			humanize.Bytes(uint64(limit))))
	}
	return false
}

// RandomAccess gives all of the bytes in any order, for formats whose index is at their end. A stream is read into memory.
func (s *Source) RandomAccess() (*io.SectionReader, error) {
	if s.File != nil {
		return io.NewSectionReader(meteredReaderAt{s.File, s.meter}, 0, s.FileSize), nil
	}
	var blocks [][]byte
	for more := true; more && s.Claim(2*PeekBytes); { // twice, since joining copies
		block := make([]byte, PeekBytes)
		n, err := io.ReadFull(s, block)
		blocks = append(blocks, block[:n])
		more = err == nil
	}
	if s.Err != nil {
		return nil, s.Err
	}
	all := slices.Concat(blocks...)
	return io.NewSectionReader(bytes.NewReader(all), 0, int64(len(all))), nil
}

// SizeIfKnown returns the number of bytes, or −1 for a stream or a compressed file.
func (s *Source) SizeIfKnown() int64 {
	if s.File == nil {
		return -1
	}
	return s.FileSize
}

// Revise is called by a rule that would read the file otherwise than the first release did.
// It reports whether the rule may do so, and notes that it has.
func (s *Source) Revise() bool {
	s.Revised = s.Revised || !s.FirstEdition
	return !s.FirstEdition
}

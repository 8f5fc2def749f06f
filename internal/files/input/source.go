package input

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
)

const peekBytes = 1 << 16

// A source is an open file, unpacked, and what its readers have to say about it.
type source struct {
	*bufio.Reader
	name string
	// file is nil unless the bytes lie in it as they are, from its start. Then there are size of them.
	file *os.File
	size int64
	room room

	err                           error // the first fault that was recorded and not returned
	remarks                       []string
	tookColumns, tookID, tookSkip bool
}

// withSource opens a path, or stdin for "-", for the time of one call. All of its bytes go to sum.
func withSource(path string, stdin io.Reader, sum *digester, read func(*source) error) error {
	s, raw := &source{name: DisplayName(path)}, stdin
	if path != "-" || stdin == nil {
		file, err := os.Open(path)
		if err != nil {
			return &Error{File: path, Reason: cause(err)}
		}
		defer file.Close()
		raw = file
	}
	s.findFile(raw)
	s.Reader = bufio.NewReaderSize(&checkedReader{Reader: raw, source: s}, peekBytes)
	unpacked, err := s.unpack()
	if err != nil {
		return s.fault(0, 0, "cannot unpack it: "+err.Error())
	}
	if unpacked != nil {
		defer unpacked.Close()
		s.file, s.room.packed = nil, true
		s.Reader = bufio.NewReaderSize(&checkedReader{Reader: unpacked, source: s, most: mostUnpackedBytes}, peekBytes)
	}
	if sum != nil {
		s.Reader = bufio.NewReaderSize(io.TeeReader(s.Reader, sum.start(s)), peekBytes)
	}
	if err = read(s); err == nil && (sum != nil || unpacked != nil) {
		s.drain()
	}
	return cmp.Or(s.err, err) // a recorded fault cut the file short, so it is the cause
}

// drain reads on for the digest and the packer's checksum, in blocks that pass the buffers by.
func (s *source) drain() {
	for block := make([]byte, peekBytes); ; {
		if _, err := s.Read(block); err != nil { // a fault is recorded
			return
		}
	}
}

func (s *source) findFile(raw io.Reader) {
	if file, ok := raw.(*os.File); ok {
		info, statErr := file.Stat()
		if at, err := file.Seek(0, io.SeekCurrent); statErr == nil && err == nil && at == 0 && info.Mode().IsRegular() && info.Size() > 0 {
			s.file, s.size = file, info.Size()
		}
	}
}

// unpack returns nil for a file that is not packed.
func (s *source) unpack() (io.ReadCloser, error) {
	start, _ := s.Peek(10)
	switch {
	case s.startsWith("\x1f\x8b"):
		return gzip.NewReader(s.Reader)
	case s.startsWith("\x28\xb5\x2f\xfd"), s.startsWith("\x50\x2a\x4d\x18"): // pzstd starts with a frame to skip
		const mostWindow = 128 << 20 // as in the zstd command
		decoder, err := zstd.NewReader(s.Reader, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(mostWindow))
		if err != nil {
			return nil, err
		}
		return decoder.IOReadCloser(), nil
	case s.startsWith("BZh") && bytes.HasSuffix(start, []byte("1AY&SY")):
		return io.NopCloser(bzip2.NewReader(s.Reader)), nil
	}
	return nil, nil
}

// A checkedReader records its faults in a source, so that none passes for the end of the file.
type checkedReader struct {
	io.Reader
	source     *source
	read, most int64 // there is no limit if most is 0
	ended      bool
}

func (c *checkedReader) Read(to []byte) (int, error) {
	if c.ended {
		return 0, io.EOF
	}
	n, err := c.Reader.Read(to)
	c.read, c.ended = c.read+int64(n), err != nil
	switch {
	case c.most > 0 && c.read > c.most:
		c.source.fail(0, 0, fmt.Sprintf("it unpacks to more than %s, the limit; unpack it first", humanize.IBytes(uint64(c.most))))
		c.ended = true
	case errors.Is(err, io.ErrUnexpectedEOF):
		c.source.fail(0, 0, "the compressed file is cut short")
	case err != nil && err != io.EOF:
		c.source.fail(0, 0, cause(err))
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

func (s *source) startsWith(prefix string) bool {
	start, _ := s.Peek(len(prefix))
	return string(start) == prefix
}

// whole gives the formats whose index is at their end a way to jump about.
func (s *source) whole() (*io.SectionReader, error) {
	if s.file != nil {
		return io.NewSectionReader(s.file, 0, s.size), nil
	}
	var blocks [][]byte
	for more := true; more && s.take(2*peekBytes); { // twice, since joining copies
		block := make([]byte, peekBytes)
		n, err := io.ReadFull(s, block)
		blocks, more = append(blocks, block[:n]), err == nil
	}
	if s.err != nil {
		return nil, s.err
	}
	all := slices.Concat(blocks...)
	return io.NewSectionReader(bytes.NewReader(all), 0, int64(len(all))), nil
}

func (s *source) fault(line, column int, reason string) error {
	return &Error{s.name, line, column, reason}
}

// fail records a fault, for the readers that end early and do not return one.
func (s *source) fail(line, column int, reason string) {
	if s.err == nil {
		s.err = s.fault(line, column, reason)
	}
}

// remark adds a clause to the description.
func (s *source) remark(text string) {
	if !slices.Contains(s.remarks, text) {
		s.remarks = append(s.remarks, text)
	}
}

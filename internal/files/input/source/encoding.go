package source

import (
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/dualfit/dualfit/internal/files/input/message"
)

// Decode returns the text as UTF-8, but for stray bytes, which the reader of lines mends.
// The name is that of --encoding, and a byte-order mark outranks it.
func Decode(s *Source, name string) (io.Reader, error) {
	if s.StartsWith("\xef\xbb\xbf") {
		_, _ = s.Discard(3) // they were just seen
		return s, nil
	}
	code := wideEncoding(s)
	if code == nil && name != "" {
		var err error
		if code, err = htmlindex.Get(name); err != nil {
			return nil, message.BadFlag("encoding", fmt.Sprintf("found %.40q, expected a name such as windows-1251, shift_jis or gbk", name))
		}
	}
	if code != nil {
		return code.NewDecoder().Reader(s), nil
	}
	if isBinary(s) {
		return nil, s.Fault(0, 0, "found binary data, expected text, xlsx, Parquet, .npy or .npz")
	}
	return s, nil
}

// wideEncoding knows UTF-16 and UTF-32 by their marks, and UTF-16 by the zero half of its digits too.
func wideEncoding(s *Source) encoding.Encoding {
	start, _ := s.Peek(512)
	var zeros [2]int
	for at, b := range start {
		if b == 0 {
			zeros[at%2]++
		}
	}
	switch {
	case s.StartsWith("\xff\xfe\x00\x00"), s.StartsWith("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.ExpectBOM)
	case s.StartsWith("\xff\xfe"), s.StartsWith("\xfe\xff"), zeros[1] > len(start)/4 && zeros[0] <= zeros[1]/8:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case zeros[0] > len(start)/4 && zeros[1] <= zeros[0]/8:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

func isBinary(s *Source) bool {
	start, _ := s.Peek(1024)
	controls := 0
	for _, b := range start {
		if b < ' ' && strings.IndexByte("\t\n\r\f\x1b", b) < 0 {
			controls++
		}
	}
	return controls > 4+len(start)/16
}

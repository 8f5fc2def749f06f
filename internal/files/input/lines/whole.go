package lines

import (
	"io"
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/source"
)

// A format that cares nothing for lines, such as JSON, takes the text whole. It must do so before any line is peeked at.

// MendedRemark goes with text that was not UTF-8.
const MendedRemark = "text that is not UTF-8 read as Windows-1252 (--encoding names another)"

// Start peeks at the first bytes of the text. It returns nil if lines are to be skipped.
func (l *Reader) Start() []byte {
	if l.skip > 0 {
		return nil
	}
	start, _ := l.text.Peek(4096)
	return start
}

// All takes the whole text, within the limit on memory.
func (l *Reader) All() []byte {
	var text []byte
	for {
		if len(text) == cap(text) {
			more := max(source.PeekBytes, int64(len(text)/2), l.SizeIfKnown()+1-int64(len(text)))
			if !l.Claim(more) {
				return nil
			}
			text = slices.Grow(text, int(more))
		}
		n, err := l.text.Read(text[len(text):cap(text)])
		text = text[:len(text)+n]
		if err != nil && err != io.EOF {
			l.Fail(0, 0, err.Error())
		}
		if err != nil {
			return text
		}
	}
}

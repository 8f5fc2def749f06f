package parse

import (
	"bytes"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"

	"github.com/dualfit/dualfit/internal/files/input/source"
)

// IsVisibleASCII reports whether a byte is an ASCII character other than a space or a control.
func IsVisibleASCII(b byte) bool { return b >= '!' && b <= '~' }

// Trim removes the white space around a cell.
func Trim(cell []byte) []byte {
	if len(cell) > 0 && IsVisibleASCII(cell[0]) && IsVisibleASCII(cell[len(cell)-1]) {
		return cell
	}
	return bytes.TrimSpace(cell)
}

// Name composes accents, which macOS stores apart from their letters, so that equal names compare equal.
func Name(cell []byte) string { return norm.NFC.String(string(cell)) }

// Names returns the name in each cell.
func Names(cells [][]byte) []string {
	all := make([]string, len(cells))
	for at, cell := range cells {
		all[at] = Name(cell)
	}
	return all
}

// Fields cuts text at white space. It stops just past the limit on columns, which no row may pass.
func Fields(text []byte) (words [][]byte) {
	for word := range bytes.FieldsSeq(text) {
		words = append(words, word)
		if len(words) > source.MostColumns+2 {
			break
		}
	}
	return words
}

// ToUTF8 reads the bytes that are not UTF-8 as Windows-1252.
func ToUTF8(text []byte) []byte {
	var mended bytes.Buffer
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(text[0])
		}
		mended.WriteRune(r)
		text = text[size:]
	}
	return mended.Bytes()
}

// IsPlainComment reports whether a line can only be a comment or a Markdown fence. One such as "#1,4,5" may be data.
func IsPlainComment(text []byte) bool {
	text = bytes.TrimLeft(text, " ")
	return bytes.HasPrefix(text, []byte("```")) || len(text) > 0 && text[0] == '#' && (len(text) == 1 || text[1] == ' ' || bytes.HasPrefix(text, []byte("## ")))
}

// Package fps reads chemical fingerprints in the FPS format: lines that start with #, and then for
// each molecule its bits in hexadecimal, a tab and a name.
package fps

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"strconv"
	"strings"

	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/lines"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/parse"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

const (
	versionLine = "#FPS1"
	bitsKey     = "#num_bits="
)

// Recognize reports whether a text holds fingerprints. The lines with # are optional. Without
// one that shows the format, the rows must be too unlike a table's to be one.
func Recognize(l *lines.Reader, spec dataset.Spec) bool {
	const linesToSee = 40
	if spec.WasReadBefore() && (spec.Guesses == nil || spec.Guesses.Format != dataset.FPS) || !spec.MayBe("points") {
		return false // a saved result has read this file as a table or as strings, or the user asks for that
	}
	first, _ := l.FirstLines(linesToSee)
	digits, hasLetters, namesAreText := 0, false, false
	for _, line := range first {
		text := parse.Trim(line.Text)
		if bytes.HasPrefix(text, []byte(versionLine)) || bytes.HasPrefix(text, []byte(bitsKey)) {
			return true
		}
		if bytes.HasPrefix(text, []byte("#")) {
			continue
		}
		bits, name, hasName := bytes.Cut(text, []byte("\t"))
		if !hasName || bytes.Contains(name, []byte("\t")) || firstForeign(bits) >= 0 || len(bits)%2 == 1 || digits != 0 && len(bits) != digits {
			return false
		}
		digits = len(bits)
		hasLetters = hasLetters || bytes.ContainsAny(bits, "abcdfABCDF")
		namesAreText = namesAreText || parse.IsText(name)
	}
	if spec.Columns != nil || spec.Metric == dataset.Gower { // these ask for a table, and Gower's may be all text
		return false
	}
	const leastDigits = 16 // no number in a table has as many
	return digits > 0 && (digits >= leastDigits || hasLetters && namesAreText) && (namesAreText || spec.Metric.CountsBits())
}

// firstForeign returns the place of the first byte that is no hexadecimal digit, or −1.
func firstForeign(text []byte) int {
	return bytes.IndexFunc(text, func(r rune) bool { return !strings.ContainsRune("0123456789abcdefABCDEF", r) })
}

// Read takes the fingerprints as points of bits. Unless the user names another, the metric is Jaccard's.
func Read(d *dataset.Dataset, l *lines.Reader) error {
	d.Spec.Input = "points"
	d.Guessed.Format = dataset.FPS
	if d.Spec.Metric == dataset.Euclidean && !d.Spec.MetricGiven {
		d.Spec.Metric = dataset.Jaccard
	}
	if err := d.Spec.Normalize(); err != nil {
		return err
	}
	r := reader{Reader: l, points: &dataset.Points{}}
	for line, ok := l.NextLine(); ok; line, ok = l.NextLine() {
		var err error
		if text := parse.Trim(line.Text); bytes.HasPrefix(text, []byte("#")) {
			l.CountAsIdle()
			err = r.readHeader(text, line.Number)
		} else {
			err = r.readFingerprint(text, line.Number)
		}
		if err != nil {
			return err
		}
	}
	if r.names == nil {
		return l.Fault(0, 0, "found no fingerprints, expected lines of hexadecimal bits, a tab and a name")
	}
	if !d.Spec.KeepsBits() && !l.Claim(8*int64(len(r.names))*int64(r.points.Dims)) {
		return l.Err
	}
	d.Clients, d.ClientNames = r.points, r.names
	d.Description = fmt.Sprintf("FPS, %s of %s, %v distance", message.Count(len(r.names), "fingerprint"), message.Count(r.points.Dims, "bit"), d.Spec.Metric)
	return nil
}

// A reader collects fingerprints. Their number of bits is 0 until a line shows it.
type reader struct {
	*lines.Reader
	points *dataset.Points
	names  []string
}

// readHeader may meet a header anywhere, as where files were joined.
func (r *reader) readHeader(text []byte, line int) error {
	value, found := bytes.CutPrefix(text, []byte(bitsKey))
	if !found {
		return nil
	}
	count, err := strconv.Atoi(string(parse.Trim(value)))
	switch {
	case err != nil || count < 1 || count > source.MostColumns:
		return r.Fault(line, 0, message.Found(string(value), "1 to "+message.Count(source.MostColumns, "bit")))
	case r.points.Dims != 0 && count != r.points.Dims:
		return r.Fault(line, 0, fmt.Sprintf("found %s, expected %d as above", message.Count(count, "bit"), r.points.Dims))
	}
	r.points.Dims = count
	return nil
}

func (r *reader) readFingerprint(text []byte, line int) error {
	digits, name := text, []byte(nil)
	if end := bytes.IndexAny(text, "\t "); end >= 0 { // an editor may have turned the tab into spaces
		digits = text[:end]
		name, _, _ = bytes.Cut(parse.Trim(text[end:]), []byte("\t")) // any further fields are left out
	}
	p := r.points
	if p.Dims == 0 {
		p.Dims = 4 * len(digits)
	}
	var err error
	p.Bits, err = hex.AppendDecode(p.Bits, digits)
	switch expected := 2 * p.RowBytes(); {
	case err != nil && firstForeign(digits) >= 0:
		at := firstForeign(digits)
		return r.Fault(line, at+1, fmt.Sprintf("found %.1q, expected hexadecimal bits, a tab and a name", digits[at:]))
	case p.Dims < 1 || p.Dims > source.MostColumns:
		return r.Fault(line, 0, fmt.Sprintf("found %s, expected 1 to %s", message.Count(p.Dims, "bit"), message.Count(source.MostColumns, "bit")))
	case len(digits) != expected:
		return r.Fault(line, 0, fmt.Sprintf("found %s, expected %d for %s", message.Count(len(digits), "hexadecimal digit"), expected, message.Count(p.Dims, "bit")))
	case p.Dims%8 != 0 && p.Bits[len(p.Bits)-1]>>(p.Dims%8) != 0:
		return r.Fault(line, 0, fmt.Sprintf("found a bit that is set past the last of %d", p.Dims))
	case len(name) == 0:
		return r.Fault(line, 0, "found no name, expected a tab and a name after the bits")
	}
	r.names = append(r.names, parse.Name(name))
	r.Claim(int64(len(digits) + len(name) + source.NameBytes))
	return r.Err
}

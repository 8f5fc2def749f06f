// Package tsfile reads time series in the .ts format of sktime, aeon and the UEA archive.
package tsfile

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/lines"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/parse"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

// Format names the format among a result's guesses. Earlier releases took some such files for tables.
const Format = "ts"

var (
	firstTag = regexp.MustCompile(`(?i)^@(problemname|timestamps|missing|univariate|dimensions?|equallength|serieslength|classlabel|targetlabel)\s`)
	// A stamped step is (time,value), and its time may hold colons.
	stampedStep = regexp.MustCompile(`\([^()]*,([^(),]*)\)`)
)

// Recognize reports whether the first line that is no comment is a tag of the header.
func Recognize(l *lines.Reader) bool {
	const mostComments, mostBytes = 5000, 1 << 20
	for at, size := 0, 0; at < mostComments && size < mostBytes; at++ {
		line, ok := l.PeekLine(at)
		text := parse.Trim(line.Text)
		if !ok || !isComment(text) {
			return ok && firstTag.Match(text)
		}
		size += len(text)
	}
	return false
}

func isComment(text []byte) bool { return len(text) == 0 || text[0] == '#' || text[0] == '%' }

// A reader holds each series to what the header declares.
type reader struct {
	*lines.Reader
	// channels is 0 until the header or the first series gives it, and steps is 0 unless the header does.
	channels, steps   int
	labelled, stamped bool
}

// Read takes each line after the header as one row, which holds one channel after another. Labels are left out.
func Read(d *dataset.Dataset, l *lines.Reader) error {
	if err := settleMetric(&d.Spec, l.Source); err != nil {
		return err
	}
	d.Guessed.Format = Format
	r := &reader{Reader: l}
	if err := r.readHeader(); err != nil {
		return err
	}
	rows, err := r.readRows(d)
	if err != nil {
		return err
	}
	if d.Spec.Metric == dataset.DTW {
		if err := r.settleChannels(&d.Spec); err != nil {
			return err
		}
	}
	byLength := func(a, b []float64) int { return len(a) - len(b) }
	shortest, longest := len(slices.MinFunc(rows, byLength)), len(slices.MaxFunc(rows, byLength))
	if !l.Claim(8 * int64(longest) * int64(len(rows))) {
		return l.Err
	}
	d.Clients = dataset.Padded(rows)
	d.Description = fmt.Sprintf(".ts, %d %s, %v distance", len(rows), dataset.DescribeSeries(shortest, longest, r.channels), d.Spec.Metric)
	if r.labelled {
		l.Remark("the labels are left out")
	}
	if r.stamped {
		l.Remark("the time stamps are left out")
	}
	return nil
}

func settleMetric(spec *dataset.Spec, s *source.Source) error {
	if spec.Input != "auto" && spec.Input != "points" {
		return s.Fault(0, 0, "found a .ts file, which holds series, and not "+spec.Input)
	}
	spec.Input = "points"
	if spec.Metric == dataset.Euclidean && !spec.MetricGiven && !spec.SecondFile {
		spec.Metric = dataset.DTW
	}
	if spec.Metric == dataset.Gower || spec.Metric == dataset.Haversine {
		return s.Fault(0, 0, fmt.Sprintf("found a .ts file, whose series --metric %v does not measure", spec.Metric))
	}
	return spec.Normalize()
}

// settleChannels records the file's channels, which must be those of the flag or of the first file.
func (r *reader) settleChannels(spec *dataset.Spec) error {
	if (spec.Channels != nil || spec.SecondFile) && spec.ChannelCount() != r.channels {
		return r.Fault(0, 0, fmt.Sprintf("found series with %s, expected %d as --channels or the first file says", message.Count(r.channels, "channel"), spec.ChannelCount()))
	}
	if channels := r.channels; channels > 1 {
		spec.Channels = &channels
	}
	return nil
}

// nextLine returns the next line that is no comment, trimmed.
func (r *reader) nextLine() (lines.Line, bool) {
	for {
		line, ok := r.NextLine()
		line.Text = bytes.TrimRight(parse.Trim(line.Text), "\x1a")
		if !ok || !isComment(line.Text) {
			return line, ok
		}
		r.CountAsIdle()
	}
}

func (r *reader) readHeader() error {
	equalLengths := false
	for line, ok := r.nextLine(); ok; line, ok = r.nextLine() {
		r.CountAsIdle()
		words := strings.Fields(strings.ToLower(string(line.Text)))
		if len(words) == 0 || words[0][0] != '@' {
			return r.Fault(line.Number, 0, message.Found(string(line.Text), "a tag such as @data"))
		}
		var err error
		switch words[0] {
		case "@timestamps":
			r.stamped, err = r.truth(line, words)
		case "@equallength":
			equalLengths, err = r.truth(line, words)
		case "@classlabel", "@targetlabel":
			var labelled bool
			labelled, err = r.truth(line, words)
			r.labelled = r.labelled || labelled
		case "@dimension", "@dimensions":
			r.channels, err = r.count(line, words)
		case "@serieslength":
			r.steps, err = r.count(line, words)
		case "@data":
			if !equalLengths {
				r.steps = 0
			}
			return nil
		}
		if err != nil {
			return err
		}
	}
	return r.Fault(r.LineNumber, 0, "found the end of the file, expected @data and the series of a .ts file")
}

// truth returns the value of a tag that is true or false.
func (r *reader) truth(line lines.Line, words []string) (bool, error) {
	if len(words) < 2 || words[1] != "true" && words[1] != "false" {
		return false, r.Fault(line.Number, 0, message.Found(string(line.Text), "true or false after the tag"))
	}
	return words[1] == "true", nil
}

// count returns the value of a tag that is a number. Some writers put −1 for one that they do not know, which gives 0.
func (r *reader) count(line lines.Line, words []string) (int, error) {
	if len(words) == 2 {
		if count, ok := parse.Whole([]byte(words[1])); ok || words[1] == "-1" {
			return count, nil
		}
	}
	return 0, r.Fault(line.Number, 0, message.Found(string(line.Text), "a whole number after the tag"))
}

// readRows returns the series, less those that --missing drop leaves out.
func (r *reader) readRows(d *dataset.Dataset) (rows [][]float64, err error) {
	for line, ok := r.nextLine(); ok; line, ok = r.nextLine() {
		row, err := r.readRow(line)
		switch {
		case err != nil:
			return nil, err
		case len(row) == 0 || slices.ContainsFunc(row, math.IsNaN):
			if !d.Spec.DropsMissing() {
				return nil, r.Fault(line.Number, 0, "found a missing value, expected none before a series ends (--missing drop leaves out such rows)")
			}
			d.Dropped.Rows = append(d.Dropped.Rows, len(rows)+len(d.Dropped.Rows))
		case d.Spec.Metric != dataset.DTW && rows != nil && len(row) != len(rows[0]):
			return nil, r.Fault(line.Number, 0, fmt.Sprintf("found %s, expected %d as above; --metric dtw takes any lengths",
				message.Count(len(row)/r.channels, "step"), len(rows[0])/r.channels))
		default:
			rows = append(rows, row)
		}
		if !r.Claim(int64(8*cap(row) + 32)) {
			return nil, r.Err
		}
	}
	if rows == nil {
		return nil, r.Fault(r.LineNumber, 0, "found no whole series after @data")
	}
	return rows, r.Err
}

// readRow returns a line's channels, one after another, without the missing values that end them all.
func (r *reader) readRow(line lines.Line) (row []float64, err error) {
	text, err := r.withoutLabel(line)
	if err != nil {
		return nil, err
	}
	channels := 1 + bytes.Count(text, []byte(":"))
	if r.channels == 0 {
		r.channels = channels
	}
	if channels != r.channels {
		return nil, r.Fault(line.Number, 0, fmt.Sprintf("found %s, expected %d", message.Count(channels, "channel"), r.channels))
	}
	if channels+bytes.Count(text, []byte(",")) > source.MostColumns {
		return nil, r.Fault(line.Number, 0, "found more than "+message.Count(source.MostColumns, "number")+", the limit")
	}
	steps := r.steps
	for channel := range bytes.SplitSeq(text, []byte(":")) {
		before := len(row)
		if row, err = r.appendSteps(row, channel, line.Number); err != nil {
			return nil, err
		}
		if steps == 0 {
			steps = len(row)
		}
		if found := len(row) - before; found != steps {
			return nil, r.Fault(line.Number, 0, fmt.Sprintf("found a channel of %s, expected %d as in the header or the first channel", message.Count(found, "step"), steps))
		}
	}
	return dataset.CloseUp(row, channels), nil
}

// withoutLabel returns a line's values alone.
func (r *reader) withoutLabel(line lines.Line) ([]byte, error) {
	text := line.Text
	if r.stamped {
		text = stampedStep.ReplaceAll(text, []byte("$1"))
	}
	if !r.labelled {
		return bytes.TrimSuffix(text, []byte(":")), nil
	}
	end := bytes.LastIndexByte(text, ':')
	if end < 0 || bytes.ContainsRune(text[end:], ',') {
		return nil, r.Fault(line.Number, 0, "found no label at the end of the line, though the header promises one: the file may be cut short")
	}
	return text[:end], nil
}

// appendSteps appends a channel's values, with NaN for a missing one.
func (r *reader) appendSteps(row []float64, channel []byte, line int) ([]float64, error) {
	for cell := range bytes.SplitSeq(channel, []byte(",")) {
		cell = parse.Trim(cell)
		value, ok := parse.Plain(cell, '.')
		switch {
		case ok && dataset.Coordinates.Holds(value):
			row = append(row, value)
		case parse.IsMissing(cell):
			row = append(row, math.NaN())
		default:
			return nil, r.Fault(line, 0, message.Found(string(cell), "a finite number, or ? for a missing one"))
		}
	}
	return row, nil
}

// Package fasta reads named sequences in the FASTA format.
package fasta

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/lines"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/parse"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

// isResidue accepts the letters of IUPAC's codes, a stop, an unknown, and the gaps of an alignment.
func isResidue(b byte) bool {
	return b >= 'A' && b <= 'Z' || b >= 'a' && b <= 'z' || strings.IndexByte("*?-.~", b) >= 0
}

// isPlain marks the residues that are taken as they are. Most lines have no others.
var isPlain = func() (table [256]bool) {
	for b := range byte('a') {
		table[b] = isResidue(b)
	}
	return table
}()

// isForeign reports whether a character has no place in a line of a sequence.
func isForeign(r rune) bool { return r > '~' || !isResidue(byte(r)) && r != ' ' && r != '\t' }

// Recognize reports whether a text starts with a line like ">name", and goes on with residues or more such lines.
func Recognize(l *lines.Reader) bool {
	const mostComments = 100
	named := false
	for at := range mostComments {
		line, ok := l.PeekLine(at)
		text := parse.Trim(line.Text)
		switch {
		case !ok:
			return false
		case len(text) == 0 || text[0] == ';' || parse.IsPlainComment(text):
		case text[0] == '>':
			named = true
		default:
			return named && !bytes.ContainsFunc(text[:min(len(text), 10)], isForeign) && !bytes.ContainsAny(text, ",;|")
		}
	}
	return false
}

// Read takes each sequence in capitals, since lower case only marks repeats. Its name is the first word after the >.
func Read(d *dataset.Dataset, l *lines.Reader) error {
	if err := settleMetric(&d.Spec, l.Source); err != nil {
		return err
	}
	r := reader{Reader: l, dataset: d}
	for next, ok := l.NextLine(); ok; next, ok = l.NextLine() {
		var err error
		switch text := parse.Trim(next.Text); {
		case len(text) == 0 || text[0] == ';' || parse.IsPlainComment(text):
			l.CountAsIdle()
		case text[0] == '>':
			err = r.startSequence(text[1:], next.Number)
		default:
			err = r.addResidues(next)
		}
		if err != nil {
			return err
		}
	}
	if err := r.endSequence(); err != nil {
		return err
	}
	if r.lowerCase {
		l.Remark("lower case counts as upper")
	}
	if d.Spec.Metric == dataset.Edit && slices.ContainsFunc(d.ClientStrings, func(s string) bool { return strings.Contains(s, "-") }) {
		l.Remark("gaps count as characters (for an alignment, say --metric hamming)")
	}
	d.Description = fmt.Sprintf("FASTA, %s, %v distance", message.Count(len(d.ClientNames), "sequence"), d.Spec.Metric)
	return nil
}

func settleMetric(spec *dataset.Spec, s *source.Source) error {
	if spec.Input != "auto" && spec.Input != "strings" {
		return s.Fault(0, 0, "found FASTA, which holds strings, and not "+spec.Input)
	}
	spec.Input = "strings"
	if spec.Metric == dataset.Euclidean && !spec.MetricGiven {
		spec.Metric = dataset.Edit
	}
	if spec.Metric != dataset.Edit && spec.Metric != dataset.Hamming {
		return s.Fault(0, 0, fmt.Sprintf("found FASTA, which needs --metric edit or hamming, and not %v", spec.Metric))
	}
	return nil
}

// A reader collects one sequence at a time.
type reader struct {
	*lines.Reader
	dataset   *dataset.Dataset
	nameLine  int // 0 before the first sequence
	residues  []byte
	lowerCase bool
}

func (r *reader) startSequence(title []byte, line int) error {
	if err := r.endSequence(); err != nil {
		return err
	}
	name := parse.Trim(title)
	if end := bytes.IndexAny(name, " \t"); end >= 0 {
		name = name[:end]
	}
	r.dataset.ClientNames = append(r.dataset.ClientNames, parse.Name(name))
	r.nameLine = line
	r.Claim(int64(len(name) + source.NameBytes))
	return r.Err
}

func (r *reader) addResidues(line lines.Line) error {
	text := bytes.TrimRight(line.Text, " \t\u00a0\x1a")
	capitals := 0
	for capitals < len(text) && isPlain[text[capitals]] {
		capitals++
	}
	r.residues = append(r.residues, text[:capitals]...)
	if at := bytes.IndexFunc(text[capitals:], isForeign); at >= 0 {
		return r.Fault(line.Number, capitals+at+1, fmt.Sprintf("found %.1q, expected the letters of a sequence", text[capitals+at:]))
	}
	for _, b := range text[capitals:] {
		if b >= 'a' && b <= 'z' {
			b -= 'a' - 'A'
			r.lowerCase = true
		}
		if isResidue(b) {
			r.residues = append(r.residues, b)
		}
	}
	if len(r.residues) > source.MostLineBytes {
		return r.Fault(line.Number, 0, fmt.Sprintf("found a sequence of more than %d MiB, the limit", source.MostLineBytes>>20))
	}
	r.Claim(int64(len(text)))
	return r.Err
}

func (r *reader) endSequence() error {
	d := r.dataset
	switch {
	case r.nameLine == 0:
		return nil
	case len(r.residues) == 0:
		return r.Fault(r.nameLine, 0, "found a name with no sequence after it: the file seems to be damaged or cut short")
	case d.Spec.Metric == dataset.Hamming && d.ClientStrings != nil && len(r.residues) != len(d.ClientStrings[0]):
		return r.Fault(r.nameLine, 0, fmt.Sprintf("found a sequence of %s, expected %d as above; --metric edit takes any lengths",
			message.Count(len(r.residues), "character"), len(d.ClientStrings[0])))
	}
	d.ClientStrings = append(d.ClientStrings, string(r.residues))
	r.residues = r.residues[:0]
	return nil
}

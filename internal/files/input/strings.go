package input

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/dualfit/dualfit"
)

// readStrings takes each line that is not empty, less the white space around it.
func (d *Dataset) readStrings(l *lines) error {
	blanks, length := 0, -1
	if first, ok := l.peek(0); ok && d.Spec.Header == "yes" {
		l.remark(fmt.Sprintf("line %d read as the header", first.number))
		l.drop(1)
	}
	for next, ok := l.next(); ok && l.take(int64(len(next.text)+nameBytes)); next, ok = l.next() {
		text := nameOf(trim(next.text))
		if d.Spec.Metric == Hamming {
			if n := utf8.RuneCountInString(text); length < 0 {
				length = n
			} else if n != length {
				return l.fault(next.number, 0, fmt.Sprintf("found %s, expected %d as above; --metric edit takes any lengths", count(n, "character"), length))
			}
		}
		d.ClientNames, blanks = append(d.ClientNames, text), blanks+next.blanks
	}
	if d.ClientNames == nil {
		return l.fault(0, 0, "found nothing, expected strings, one a line")
	}
	if blanks > 0 {
		l.remark("skipped " + count(blanks, "empty line"))
	}
	remarkOnStrings(l.source, d.ClientNames)
	d.Description = fmt.Sprintf("%s, %v distance", count(len(d.ClientNames), "string"), d.Spec.Metric)
	return nil
}

// remarkOnStrings points out lines that seem to hold more than a string.
func remarkOnStrings(s *source, lines []string) {
	first := lines[:min(len(lines), 20)]
	if strings.HasPrefix(first[0], ">") {
		s.remark("lines that start with > count as strings too: FASTA is not read as such")
	}
	for _, delimiter := range []string{"\t", ",", ";"} {
		if len(first) > 1 && !slices.ContainsFunc(first, func(line string) bool { return !strings.Contains(line, delimiter) }) {
			s.remark("each whole line is one string, not split into columns")
		}
	}
}

func measureStrings(clients, candidates []string, metric Metric) (*dualfit.Problem, error) {
	if metric == Edit {
		return dualfit.FromFuncAndCandidates(clients, candidates, dualfit.EditDistance)
	}
	letters := func(texts []string) (all [][]rune) {
		for _, text := range texts {
			all = append(all, []rune(text))
		}
		return all
	}
	return dualfit.FromPointsAndCandidates(letters(clients), letters(candidates), dualfit.Hamming)
}

package input

import (
	"regexp"
	"strconv"
	"strings"
)

var tsplibStart = regexp.MustCompile(`^\s*(NAME|TYPE|COMMENT|DIMENSION|EDGE_WEIGHT_TYPE)\s*:`)

// recognise returns the kind of a benchmark file from its start, or "auto" for the others.
func recognise(s *source) string {
	start, err := s.Peek(peekBytes)
	if tsplibStart.Match(start) {
		return "tsplib"
	}
	var lines [][]string
	for line := range strings.Lines(string(start)) {
		if fields := strings.Fields(line); len(fields) > 0 && (err != nil || strings.HasSuffix(line, "\n")) {
			lines = append(lines, fields)
		}
	}
	if len(lines) < 2 {
		return "auto"
	}
	head, body, whole := integers(lines[0]), lines[1:], err != nil
	switch {
	case len(head) == 3 && head[2] <= head[0] && head[1] >= head[0]-1 && (len(body) == head[1] || !whole && len(body) < head[1]):
		for _, line := range body {
			if edge := integers(line); len(edge) != 3 || min(edge[0], edge[1]) < 1 || max(edge[0], edge[1]) > head[0] {
				return "auto"
			}
		}
		return "orlib-pmed"
	case len(head) == 2 && head[0] > 0 && head[0] < len(body) && len(body[head[0]-1]) == 2 && len(body[head[0]]) == 1:
		return "orlib-cap" // the first customer's demand follows the sites
	}
	return "auto"
}

// integers returns nil unless every field is one.
func integers(fields []string) (all []int) {
	for _, field := range fields {
		value, err := strconv.Atoi(field)
		if err != nil {
			return nil
		}
		all = append(all, value)
	}
	return all
}

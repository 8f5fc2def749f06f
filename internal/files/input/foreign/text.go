package foreign

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/dualfit/dualfit/internal/files/input/lines"
)

const (
	saveDistances = "save the distances as a PHYLIP matrix or as CSV"
	saveSequences = "save the sequences as FASTA"
	savePairs     = "save the distances as CSV, with a client, a candidate and a distance in each row"
	saveNumbers   = "save the points or the matrix as CSV, with one number in each cell"
)

// A textFormat is known by the start of its text, which has neither empty lines nor the comments at its top.
type textFormat struct {
	name, wayOn string
	// firstBytes are those that the text may start with, or "" for any. They spare most files the test.
	firstBytes string
	matches    func(start string) bool
}

const number = `[-+]?[\d.]+(e[-+]?\d+)?`

var textFormats = []textFormat{
	{"JSON in single quotes or below other lines", "save it as plain JSON, with nothing above it", "{[", startsLike(`[\[\s]*\{\s*["'][^"'\n]*["']\s*:|\[\s*\[`)},
	{"KML or GPX (XML)", saveFromGIS, "<", startsLike(`(?s)(<\?xml.*)?<(kml|gpx)\b`)},
	{"HTML", saveAsCSV, "<", startsLike(`<(!doctype html|html|table)\b`)},
	{"XML", saveAsCSV, "<", startsLike(`(?s)<(\?xml|!--|!doctype|[a-z][\w:.-]*(\s[^<>]*)?(/>|>\s*<|>.*</))`)},
	{"a Matrix Market file", "load it with scipy.io.mmread, and save it as a dense .npy array", "%", startsLike(`%%?MatrixMarket`)},
	{"a NEXUS file", saveDistances, "#", startsLike(`#nexus\b`)},
	{"a MEGA file", saveDistances, "#", startsLike(`#mega\b`)},
	{"a VCF file", saveDistances, "#", startsLike(`##fileformat=VCF`)},
	{"a FASTQ file", saveSequences, "@", startsLike(`@.*\n[a-z.]+\n\+`)},
	{"a Clustal alignment", saveSequences, "C", startsLike(`CLUSTAL.*alignment`)},
	{"a GenBank file", saveSequences, "L", startsLike(`LOCUS +\S+ +\d+ (bp|aa)`)},
	{"a Newick tree", "save the distances between its leaves as a PHYLIP matrix or as CSV", "([", startsLike(
		`(\[&[ru]\]\s*)?\(([(\s]*[^,():\n]+:` + number + `\s*[,)]|[^;]*,[^;]*\)[^,();\n]*;\n)`)},
	{"lists in brackets", saveNumbers, "([a", startsLike(`(array\()?[(\[]+ *` + number + `([, ]+` + number + `)+ *[)\]]+,?\n`)},
	{"WKT geometry other than points", saveFromGIS, "PMLS", startsLike(`(SRID=\d+;)?(MULTIPOINT|(MULTI)?(LINESTRING|POLYGON)) ?[ZM]* ?\(+ *` + number + ` `)},
	{"a PLY or OFF mesh", saveNumbers, "pO", startsLike(`ply\nformat |OFF\n\d+ \d+ \d+\n`)},
	{"a PCD point cloud", saveNumbers, "V", startsLike(`VERSION .*\nFIELDS `)},
	{"an ESRI grid", saveNumbers, "nN", startsLike(`ncols +\d+\nnrows `)},
	{"a DIMACS graph", savePairs, "cp", startsLike(`(c( .*)?\n)*p (edge|sp|col|max|min) +\d+ +\d+\n`)},
	{"a Pajek, GML or DOT graph", savePairs, "*gds", startsLike(`\*vertices +\d|graph\s*\[|(strict )?(di)?graph( \S+)?\s*\{`)},
	{"YAML", saveAsCSV, "-%", startsLike(`%YAML|(---\n)?- [a-z_]+: |---\n[a-z_]+:`)},
	{"a LIBSVM file", "load it with sklearn.datasets.load_svmlight_file, and save it as a dense .npy array", "", isLIBSVM},
}

// RefuseText returns an error if a file's first lines are those of a format that is not read.
func RefuseText(l *lines.Reader) error {
	if l.FirstEdition {
		return nil
	}
	start := startOf(l)
	for _, f := range textFormats {
		if start != "" && (f.firstBytes == "" || strings.Contains(f.firstBytes, start[:1])) && f.matches(start) {
			return refusal(l.Source, f.name, f.wayOn)
		}
	}
	return nil
}

// startOf joins the first lines, each trimmed and ended by LF. It passes over comments, which may be many.
func startOf(l *lines.Reader) string {
	const mostComments, mostLines, mostBytes = 5000, 40, 1 << 16
	var start []byte
	for at, kept := 0, 0; at < mostComments+mostLines && kept < mostLines && len(start) < mostBytes; at++ {
		line, ok := l.PeekLine(at)
		if !ok {
			break
		}
		text := bytes.TrimSpace(line.Text[:min(len(line.Text), mostBytes)])
		if kept == 0 && isComment(text) && len(line.Text) < 1000 {
			continue
		}
		start = append(append(start, text...), '\n')
		kept++
	}
	return string(start)
}

func isComment(text []byte) bool {
	isPercent := bytes.HasPrefix(text, []byte("%")) && !bytes.Contains(bytes.ToLower(text), []byte("%matrixmarket")) && !bytes.HasPrefix(text, []byte("%YAML"))
	return isPercent || string(text) == "#" || bytes.HasPrefix(text, []byte("# "))
}

// startsLike returns a test of a text's start, in any case. Few files get as far as compiling it.
func startsLike(pattern string) func(string) bool {
	return func(start string) bool { return regexp.MustCompile(`(?i)^(?:` + pattern + `)`).MatchString(start) }
}

// isLIBSVM looks for rows of a label, and then features such as 3:0.5.
func isLIBSVM(start string) bool {
	if !strings.Contains(start, ":") {
		return false
	}
	row := regexp.MustCompile(`(?im)^([-+\d.,e]+[ \t]+)?(qid:\d+[ \t]+)?(0|[1-9]\d*):` + number + `([ \t]+\d+:` + number + `)*([ \t]+(#.*|[\d:]+))?$`)
	rows := row.FindAllString(start, -1)
	onlyTimes := regexp.MustCompile(`^(\s*([-\d.,]+|\d\d?:\d\d)\s)+$`).MatchString(strings.Join(rows, "\n") + "\n")
	return 2*len(rows) > strings.Count(start, "\n") && !onlyTimes
}

package input

import (
	"archive/zip"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

const twoFingerprints = "#FPS1\n#num_bits=10\n#type=any\n0102\tethanol\nFe01\tacetic acid\t17\n"

func TestFingerprints(t *testing.T) {
	const want = "points ethanol|acetic acid [[1 0 0 0 0 0 0 0 0 1] [0 1 1 1 1 1 1 1 1 0]]"
	checkReadings(t, []reading{
		{twoFingerprints, Spec{}, want, "FPS, 2 fingerprints of 10 bits, jaccard distance"},
		{twoFingerprints, Spec{MetricGiven: true}, want, "euclidean"},
		{"\ufeff" + strings.ReplaceAll(twoFingerprints, "\n", "\r\n\r\n"), Spec{Metric: Hamming}, want, "hamming"},
		{"#FPS1\n03  a\n#FPS1\n#num_bits=8\n80  b", Spec{}, "points a|b [[1 1 0 0 0 0 0 0] [0 0 0 0 0 0 0 1]]", ""},
		{"0a\tx\n00\ty\n", Spec{}, "points x|y [[0 1 0 1 0 0 0 0] [0 0 0 0 0 0 0 0]]", "FPS"},
		{"10\tx\n25\ty\n", Spec{}, "points x|y [[10] [25]]", ""},
		{"0123456789abcdef\t1.5\n1123456789abcdef\t2\n", Spec{}, "points 0123456789abcdef|1123456789abcdef [[1.5] [2]]", ""},
	})
	checkRefusals(t, []refusal{
		{"#FPS1\n", Spec{}, "found no fingerprints"},
		{twoFingerprints + "01\tc\n", Spec{}, "line 6: found 2 hexadecimal digits, expected 4"},
		{twoFingerprints + "010\tc\n", Spec{}, "line 6: found 3 hexadecimal digits, expected 4"},
		{twoFingerprints + "01g0\tc\n", Spec{}, `line 6, column 3: found "g"`},
		{twoFingerprints + "0104\tc\n", Spec{}, "past the last of 10"},
		{twoFingerprints + "0100\n", Spec{}, "found no name"},
		{twoFingerprints + "#num_bits=16\n", Spec{}, "expected 10 as above"},
		{"#num_bits=99999999999\n", Spec{}, "expected 1 to 1,000,000 bits"},
		{twoFingerprints, Spec{Standardize: true}, "needs the numbers as they are"},
		{twoFingerprints, Spec{Columns: columns("1")}, "--columns does not apply"},
	})
}

func TestATableWithHexadecimalNamesIsNoFingerprints(t *testing.T) {
	for text, spec := range map[string]Spec{
		"a3f9\t1.5\n00bc\tNA\n77d1\t2.5\n":   {Missing: "drop"},
		"a3f9\t1,5\n00bc\t3,25\n77d1\t2,5\n": {},
		"AB\tyes\nAA\tno\nBB\tyes\nAB\tno\n": {Metric: Gower},
	} {
		if d, err := readText(text, spec); err != nil || strings.Contains(d.Description, "FPS") {
			t.Errorf("%q was not read as a table: %v", text, err)
		}
	}
}

func TestAResultThatTookFingerprintsForATableStillDoes(t *testing.T) {
	for _, spec := range []Spec{{Input: "points", FirstEdition: true}, {Input: "points", Guesses: dataset.NewGuesses()}} {
		if d, err := readText("#FPS1\n10\t7\n25\t9\n", spec); err != nil || contents(d) != "points [[10 7] [25 9]]" {
			t.Errorf("got %v", err)
		}
	}
}

// bitsAs returns an array of 0 and 1 in each type of number.
func bitsAs(rows, columns int, fortran bool, cells []float64) []string {
	shape := fmt.Sprintf("%d, %d", rows, columns)
	halves := converted[uint16](cells)
	for at := range halves {
		halves[at] = map[uint16]uint16{1: 0x3c00, 2: 0x4000}[halves[at]]
	}
	return []string{
		npyFile("|i1", fortran, shape, converted[int8](cells)), npyFile(">i2", fortran, shape, converted[int16](cells)), npyFile("<f2", fortran, shape, halves),
		npyFile("<f4", fortran, shape, converted[float32](cells)), npyFile(">f4", fortran, shape, converted[float32](cells)),
		npyFile("<i8", fortran, shape, converted[int64](cells)), npyFile("<f8", fortran, shape, cells),
	}
}

func converted[T int8 | int16 | uint16 | int64 | float32](cells []float64) (all []T) {
	for _, x := range cells {
		all = append(all, T(x))
	}
	return all
}

func TestBitsArePackedAsTheyAreRead(t *testing.T) {
	for _, shape := range [][2]int{{3, 11}, {4, 16}, {source.PeekBytes/4/19 + 5, 19}} {
		for _, last := range []float64{1, 2} {
			count, dims := shape[0], shape[1]
			byRow, byColumn := make([]float64, count*dims), make([]float64, count*dims)
			var table strings.Builder
			for at := range byRow {
				byRow[at] = float64(at * at / 7 % 2)
				if at == len(byRow)-1 {
					byRow[at] = last
				}
				byColumn[at%dims*count+at/dims] = byRow[at]
				fmt.Fprint(&table, byRow[at], map[bool]string{false: ",", true: "\n"}[at%dims == dims-1])
			}
			for at, file := range slices.Concat(bitsAs(count, dims, false, byRow), bitsAs(count, dims, true, byColumn), []string{table.String()}) {
				d, err := readText(file, Spec{Metric: Hamming})
				if err != nil {
					t.Fatal(err)
				}
				if !slices.Equal(slices.Concat(d.Clients.Rows()...), byRow) || (d.Clients.Bits != nil) != (last == 1) {
					t.Errorf("file %d of the shape %v, which ends in %v, is misread or is not packed as it should be", at, shape, last)
				}
			}
		}
	}
}

func TestPackedTablesKeepTheirOtherColumns(t *testing.T) {
	const table = "name,w,a,b,c,d,e,f,g,h,i\np,1,1,0,0,0,0,0,0,0,1\nq,3,0,,0,0,0,0,0,0,1\nr,2.5,0,1,1,0,0,0,0,1,0\n"
	checkReadings(t, []reading{
		{table, Spec{Metric: Jaccard, Weights: "w", Missing: "drop"}, "points p|r [[1 0 0 0 0 0 0 0 1] [0 1 1 0 0 0 0 1 0]] weights [1 2.5]", ""},
		{table, Spec{Metric: Jaccard, Columns: columns("i,a,c,d,e,f,g,h"), Weights: "w"}, "points p|q|r [[1 1 0 0 0 0 0 0] [1 0 0 0 0 0 0 0] [0 0 1 0 0 0 0 1]] weights [1 3 2.5]", ""},
	})
	checkRefusals(t, []refusal{{table, Spec{Metric: Jaccard}, "line 3, column 4: found an empty cell"}})
}

// sparseFile holds the rows (0 2 0 1), (0 0 0 0) and (3 0 0 4), unless some of its arrays are replaced.
func sparseFile(method uint16, format string, replaced ...string) string {
	indices := func(all ...int32) string { return npyFile("<i4", false, fmt.Sprint(len(all), ","), all) }
	arrays := map[string][]string{
		"csr": {"indices.npy", indices(3, 1, 0, 3), "indptr.npy", indices(0, 2, 2, 4), "data.npy", indices(1, 2, 3, 4)},
		"csc": {"indices.npy", indices(2, 0, 0, 2), "indptr.npy", indices(0, 1, 2, 2, 4), "data.npy", npyFile("<f4", false, "4,", []float32{3, 2, 1, 4})},
		"coo": {"row.npy", indices(2, 0, 2, 0, 2), "col.npy", indices(3, 1, 0, 3, 3), "data.npy", npyFile("<f8", false, "5,", []float64{1, 2, 3, 1, 3})},
		"dia": {"data.npy", indices(1)},
	}[format]
	return zipped(method, slices.Concat(replaced, arrays, []string{"format.npy", npyHeader("|S3", false, "") + format, "shape.npy", npyFile("<i8", false, "2,", []int64{3, 4})})...)
}

func TestSparseArchives(t *testing.T) {
	const want = "points [[0 2 0 1] [0 0 0 0] [3 0 0 4]]"
	csr := sparseFile(zip.Deflate, "csr")
	with := func(name string, numbers ...float64) string {
		return sparseFile(zip.Store, "csr", name+".npy", npyFile("<f8", false, fmt.Sprint(len(numbers), ","), numbers))
	}
	checkReadings(t, []reading{
		{csr, Spec{}, want, "sparse, 3 points, 4 columns, 4 cells"},
		{sparseFile(zip.Store, "csc"), Spec{Metric: Jaccard}, want, ""},
		{sparseFile(zip.Store, "coo"), Spec{Metric: Hamming}, want, ""},
		{csr, Spec{Input: "points", Form: Form{Array: "data"}}, "points [[1] [2] [3] [4]]", "array data"},
	})
	checkRefusals(t, []refusal{
		{sparseFile(zip.Store, "dia"), Spec{}, "save it after .tocsr()"},
		{with("indices", 3, 1, 0, 4), Spec{}, `found 4 at place 3 of the array "indices", expected an index from 0 to 3`},
		{with("indices", 3, -1, 0, 3), Spec{}, "found -1 at place 1"},
		{with("indices", 3, 1), Spec{}, "expected one for each of 4 cells"},
		{with("indptr", 0, 3, 2, 4), Spec{}, "rise from 0 to 4"},
		{with("indptr", 0, 2, 4), Spec{}, "expected 4 whole numbers"},
		{with("shape", 1e12, 4), Spec{}, "expected 1 to 50,000,000 rows"},
		{with("shape", 3, 1<<31), Spec{}, "2,147,483,647 columns"},
		{with("data", 1, math.NaN(), 3, 4), Spec{}, "found NaN"},
		{csr, Spec{Metric: Cosine}, "found only zeros"},
		{csr, asMatrix, "is read as points"},
		{csr, Spec{Standardize: true}, "whose zeros it would fill in"},
		{csr, Spec{Metric: DTW}, "found dtw with sparse points"},
	})
}

func TestCandidatesMayBePackedOtherwise(t *testing.T) {
	sparse, fingerprints, table := sparseFile(zip.Store, "csr"), "#FPS1\n#num_bits=4\n0a\ta\n", "0,2,0,1\n"
	for _, c := range []struct {
		clients, candidates string
		want                float64
	}{{sparse, table, 0}, {table, sparse, 0}, {fingerprints, table, 1}, {sparse, fingerprints, 1}, {"1,1,0,1\n", fingerprints, 1}} {
		d, err := readText(c.clients, Spec{Metric: Hamming, Candidates: writeFile(t, "candidates", c.candidates)})
		if err != nil || d.Problem.Distance(0, 0) != c.want {
			t.Errorf("%.20q to %.20q: want %v: %v", c.clients, c.candidates, c.want, err)
		}
	}
}

func FuzzFingerprints(f *testing.F) {
	fuzzKinds(f, []Spec{{}, {Metric: Hamming}, {Metric: Cosine}}, twoFingerprints, "0a\tx\n00\ty\n")
}

func FuzzPackedBits(f *testing.F) {
	fuzzKinds(f, []Spec{{Metric: Jaccard}, {Metric: Hamming, Missing: "drop", Weights: "2"}},
		"1,0,0,1,1,0,1,0,1,1\n0,2,0,1,,0,1,0,1,0\n", npyFile("|i1", true, "3, 3", []int8{0, 1, 1, 0, 0, 1, 1, 1, 0}))
}

// FuzzSparseArchive changes the arrays and not the archive, whose checksums would hide any change.
func FuzzSparseArchive(f *testing.F) {
	f.Add(npyFile("<i4", false, "4,", []int32{3, 1, 0, 3}), uint8(0), uint8(0), uint8(0))
	f.Add(npyFile("|i1", false, "2,", []int8{3, 9}), uint8(3), uint8(2), uint8(1))
	f.Fuzz(func(t *testing.T, array string, name, format, metric uint8) {
		names, metrics := []string{"indices", "indptr", "data", "shape", "row", "col", "coords", "format"}, []Metric{Euclidean, Cosine, Jaccard, Hamming}
		judge(t, sparseFile(zip.Store, []string{"csr", "csc", "coo"}[format%3], names[name%8]+".npy", array), Spec{Metric: metrics[metric%4]})
	})
}

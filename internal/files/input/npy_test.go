package input

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input/npy"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

func npyHeader(descr string, fortran bool, shape string) string {
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }", descr, map[bool]string{true: "True", false: "False"}[fortran], shape)
	return source.NPYMagic + "\x01\x00\x76\x00" + fmt.Sprintf("%-117s\n", header)
}

func npyFile[T float32 | float64 | int8 | int16 | int32 | int64 | uint16 | uint32 | uint64 | bool](descr string, fortran bool, shape string, cells []T) string {
	var order binary.ByteOrder = binary.LittleEndian
	if descr[0] == '>' {
		order = binary.BigEndian
	}
	bytes, _ := binary.Append([]byte(npyHeader(descr, fortran, shape)), order, cells)
	return string(bytes)
}

// zipped takes names and contents in turn.
func zipped(method uint16, members ...string) string {
	var all bytes.Buffer
	archive := zip.NewWriter(&all)
	for at := 0; at < len(members); at += 2 {
		member, _ := archive.CreateHeader(&zip.FileHeader{Name: members[at], Method: method})
		_, _ = member.Write([]byte(members[at+1]))
	}
	_ = archive.Close()
	return all.String()
}

func TestArrays(t *testing.T) {
	const want = "matrix [[0 1 2] [3 0 5]]"
	plain := npyFile("<f4", false, "2, 3", []float32{0, 1, 2, 3, 0, 5})
	cells := "\x00\x01\x02\x03\x00\x05"
	two := zipped(zip.Deflate, "other.npy", npyFile("<f8", false, "1,", []float64{1}), "D.npy", plain)
	unaligned := source.NPYMagic + "\x01\x00\x77\x00" + plain[10:127] + " \n" + plain[128:]
	checkReadings(t, []reading{
		{plain, Spec{}, want, "a matrix of 2 clients by 3 candidates; if these are coordinates"},
		{unaligned, Spec{}, want, ""},
		{gzipped(plain), Spec{}, want, ""},
		{zipped(zip.Store, "D.npy", plain), Spec{}, want, "array D"},
		{two, Spec{Form: Form{Array: "D"}}, want, ""},
		{npyFile("<i4", true, "2, 3", []int32{0, 3, 1, 0, 2, 5}), Spec{}, want, ""},
		{npyFile(">i2", true, "2L, 3L", []int16{0, 3, 1, 0, 2, 5}), Spec{}, want, ""},
		{npyFile(">f4", false, "2, 3,", []float32{0, 1, 2, 3, 0, 5}), Spec{}, want, ""},
		{npyFile(">i8", false, "2, 3", []int64{0, 1, 2, 3, 0, 5}), Spec{}, want, ""},
		{npyFile("<f2", false, "2, 3", []uint16{0, 0x3c00, 0x4000, 0x4200, 0, 0x4500}), Spec{}, want, ""},
		{source.NPYMagic + "\x03\x00\x3c\x00\x00\x00" + fmt.Sprintf("%-60s", `{"shape":(2,3),"fortran_order":False,"descr":"u1"}`) + cells, Spec{}, want, ""},
		{npyFile("<f2", false, "1, 2", []uint16{1, 0x7c00}), Spec{}, "matrix [[5.960464477539063e-08 +Inf]]", ""},
		{npyFile("<u4", false, "1, 1", []uint32{math.MaxUint32}), Spec{}, "matrix [[4.294967295e+09]]", ""},
		{npyFile("|b1", false, "2, 2", []bool{false, true, true, true}), Spec{Metric: Jaccard}, "points [[0 1] [1 1]]", ""},
		{npyFile("<f8", false, "6,", []float64{1, 2, 3, 4, 5, 6.5}), Spec{}, bareFour, "condensed"},
		{npyFile("<f8", false, "2,", []float64{1, 2}), Spec{}, "points [[1] [2]]", ""},
		{npyFile("<f8", true, "3, 2", []float64{1, 3, -5, 2, 4.5, 6}), Spec{}, barePoints, "--input matrix"},
		{npyFile("<f8", false, "1, 4", []float64{1, 2, 3, 4}), Spec{}, "matrix [[1 2 3 4]]", "--input points"},
		{npyFile("<f8", false, "1, 4", []float64{1, 2, 3, 4}), Spec{LeanToPoints: true}, "points [[1 2 3 4]]", ""},
		{npyFile("|i1", false, "2, 2", []int8{0, -1, 1, 0}), Spec{Input: "points"}, "points [[0 -1] [1 0]]", ""},
		{npyFile("<i4", false, "2, 2", []int32{0, 7, 0, 0}), Spec{Symmetric: true}, "matrix [[0 7] [7 0]]", ""},
	})
	checkRefusals(t, []refusal{
		{source.NPYMagic + "\x01", Spec{}, "damaged header"},
		{plain[:len(plain)-1], Spec{}, "holds fewer"},
		{plain + "x", Spec{}, "holds more"},
		{npyHeader("<f4", false, "12000, 12000") + cells, Spec{}, "holds fewer"},
		{npyHeader("<f4", false, "999999999999, 999999999999"), Spec{}, "more than this machine can address"},
		{zipped(zip.Deflate, "D.npy", npyHeader("<f4", false, "9000, 9000")), Spec{}, "the file holds 0"},
		{npyHeader("<f4", false, "0, 3"), Spec{}, "empty array"},
		{npyHeader("<f4", false, "2, 2, 2"), Spec{}, "one or two dimensions"},
		{npyHeader("|O", false, "2, 2"), Spec{}, "floats or integers"},
		{npyFile("<f8", false, "2,", []float64{1, 2}), asMatrix, "n(n−1)/2"},
		{npyFile("<f8", false, "2,", []float64{1, math.NaN()}), Spec{}, "row 1, column 0"},
		{plain, Spec{Input: "pairs"}, "found an array"},
		{two, Spec{}, "other and D; say which with --array"},
		{two, Spec{Form: Form{Array: "E"}}, `no array "E"`},
		{two[:len(two)-9], Spec{}, "damaged .npz"},
		{strings.Replace(zipped(zip.Store, "D.npy", plain), "\xa0\x40", "\xa1\x40", 1), Spec{}, "checksum"},
		{zipped(zip.Store, "a.csv", "1,2"), Spec{}, "found a zip archive"},
	})
}

// sparseMatrixFile has zeros, which take no room on disk.
func sparseMatrixFile(t testing.TB, descr string, fortran bool, rows, columns int) string {
	path := writeFile(t, "large.npy", npyHeader(descr, fortran, fmt.Sprint(rows, ", ", columns)))
	if err := os.Truncate(path, 128+4*int64(rows)*int64(columns)); err != nil {
		t.Fatal(err)
	}
	return path
}

func allocatedBy(work func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func needMapping(t *testing.T) {
	if runtime.GOARCH == "wasm" || npy.BigEndianMachine {
		t.Skip("this system cannot map a little-endian file")
	}
}

func TestMatrixFileIsNotCopied(t *testing.T) {
	needMapping(t)
	for descr, fortran := range map[string]bool{"<f4": false, "<i4": true} {
		path := sparseMatrixFile(t, descr, fortran, 3000, 2000)
		allocated := allocatedBy(func() {
			d, err := Read(path, nil, Spec{TakeDigest: true})
			if err != nil || d.Problem.Distance(2999, 1999) != 0 || d.Close() != nil {
				t.Fatal(err)
			}
		})
		if allocated > 1<<20 {
			t.Errorf("%s: reading 24 MB allocated %d bytes", descr, allocated)
		}
	}
}

func TestMappedFileThatShrinksIsAnError(t *testing.T) {
	needMapping(t)
	path := sparseMatrixFile(t, "<f4", false, 500, 500)
	d, err := Read(path, nil, Spec{})
	if err != nil {
		t.Fatal(err)
	}
	defer d.Close()
	readAt := func(j int) error {
		return d.Guard(func() error {
			if d.Problem.Distance(j, j) != 0 {
				t.Error("found a cell that was never written")
			}
			return nil
		})
	}
	if err := readAt(499); err != nil {
		t.Fatal(err)
	}
	if err := os.Truncate(path, 200); err != nil {
		t.Skip("this system protects a mapped file:", err)
	}
	for _, j := range []int{499, 0} { // a page that is gone, and one that is left
		if err := readAt(j); err == nil || !strings.Contains(err.Error(), "changed while it was in use") {
			t.Errorf("row %d: got %v", j, err)
		}
	}
}

func TestMappedFileThatShrinksDuringASolveIsAnError(t *testing.T) {
	needMapping(t)
	path := sparseMatrixFile(t, "<f4", false, 1500, 1500)
	d := must(Read(path, nil, Spec{}))
	defer d.Close()
	options := dualfit.Options{K: 2, Threads: 4}
	result := must(dualfit.Solve(t.Context(), d.Problem, options))
	var protected error
	options.Progress = func(dualfit.Progress) { protected = os.Truncate(path, 200) }
	if _, err := dualfit.Solve(t.Context(), d.Problem, options); protected != nil {
		t.Skip("this system protects a mapped file:", protected)
	} else if err == nil {
		t.Error("Solve gave no error")
	}
	if dualfit.Verify(t.Context(), d.Problem, options, result) == nil {
		t.Error("Verify gave no error")
	}
}

package npy

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

// A sparseArchive is a .npz file as SciPy's save_npz writes it.
type sparseArchive struct {
	*source.Source
	members       []*zip.File
	rows, columns int
	values        []float64
}

func findMember(members []*zip.File, name string) *zip.File {
	if at := slices.IndexFunc(members, func(member *zip.File) bool { return arrayName(member) == name }); at >= 0 {
		return members[at]
	}
	return nil
}

func isSparse(members []*zip.File) bool {
	return findMember(members, "format") != nil && findMember(members, "shape") != nil && findMember(members, "data") != nil
}

// readSparse makes the rows of a sparse matrix the clients.
func readSparse(d *dataset.Dataset, s *source.Source, members []*zip.File) error {
	switch {
	case !d.Spec.MayBe("points") || d.Spec.Similarity != nil:
		return s.Fault(0, 0, "found a sparse matrix, which is read as points; as distances, its absent cells could mean 0 or unreachable")
	case d.Spec.DropsMissing():
		return s.Fault(0, 0, "--missing does not apply to a sparse matrix, whose absent cells are 0")
	}
	archive := &sparseArchive{Source: s, members: members}
	points, err := archive.read()
	if err != nil {
		return err
	}
	d.Spec.Input = "points"
	d.Guessed.Format = dataset.SparseNPZ
	d.Clients = &dataset.Points{Sparse: points, Dims: points.Dims}
	d.Description = fmt.Sprintf("sparse, %s, %s, %s", message.Count(archive.rows, "point"), message.Count(archive.columns, "column"), message.Count(len(points.Values), "cell"))
	return nil
}

func (a *sparseArchive) read() (*dualfit.SparsePoints, error) {
	format, err := a.format()
	if err != nil {
		return nil, err
	}
	if err := a.readShape(); err != nil {
		return nil, err
	}
	if a.values, err = a.vector("data"); err != nil {
		return nil, err
	}
	var rows, columns []int32
	switch format {
	case "csr":
		rows, columns, err = a.compressedCells(a.rows, a.columns)
	case "csc":
		columns, rows, err = a.compressedCells(a.columns, a.rows)
	default:
		rows, columns, err = a.listedCells()
	}
	if err != nil {
		return nil, err
	}
	return a.byRow(rows, columns), nil
}

// format reads an array that holds one word, in bytes or in UTF-32.
func (a *sparseArchive) format() (string, error) {
	contents, err := findMember(a.members, "format").Open()
	if err != nil {
		return "", err
	}
	defer contents.Close()
	text, err := io.ReadAll(io.LimitReader(contents, 1024))
	if err != nil {
		return "", err
	}
	word := string(bytes.ReplaceAll(text[1+bytes.LastIndexByte(text, '\n'):], []byte{0}, nil))
	if !slices.Contains([]string{"csr", "csc", "coo"}, word) {
		return "", a.Fault(0, 0, fmt.Sprintf("found a sparse matrix of the format %.20q, expected csr, csc or coo; save it after .tocsr()", word))
	}
	return word, nil
}

func (a *sparseArchive) readShape() error {
	shape, err := a.vector("shape")
	if err != nil {
		return err
	}
	if len(shape) != 2 || !isIndex(shape[0]-1, source.MostSparseRows) || !isIndex(shape[1]-1, math.MaxInt32) {
		return a.Fault(0, 0, fmt.Sprintf("found the shape %.0f, expected 1 to %s and 1 to %s", shape[:min(len(shape), 4)],
			message.Count(source.MostSparseRows, "row"), message.Count(math.MaxInt32, "column")))
	}
	a.rows, a.columns = int(shape[0]), int(shape[1])
	a.Claim(16 * int64(a.rows))
	return a.Err
}

func isIndex(x float64, count int) bool { return x >= 0 && x < float64(count) && x == float64(int(x)) }

// vector reads an array of any type of number, in the file's order.
func (a *sparseArchive) vector(name string) (numbers []float64, err error) {
	member := findMember(a.members, name)
	if member == nil {
		return nil, a.Fault(0, 0, fmt.Sprintf("found a sparse matrix without the array %q", name))
	}
	err = withMember(a.Source, member, func(inner *source.Source, size int64) error {
		header, err := readHeader(inner, size)
		if err == nil {
			numbers, err = readCells[float64](inner, header, packedCells{}, header.code == "f8" && header.bigEndian == BigEndianMachine)
		}
		return err
	})
	return numbers, err
}

// indices reads an array with an index below some count for each cell.
func (a *sparseArchive) indices(name string, count int) ([]int32, error) {
	numbers, err := a.vector(name)
	if err != nil {
		return nil, err
	}
	return a.asIndices(name, numbers, count)
}

func (a *sparseArchive) asIndices(name string, numbers []float64, count int) ([]int32, error) {
	if len(numbers) != len(a.values) {
		return nil, a.Fault(0, 0, fmt.Sprintf("found %s in the array %q, expected one for each of %s", message.Count(len(numbers), "number"), name, message.Count(len(a.values), "cell")))
	}
	indices := make([]int32, len(numbers))
	for at, x := range numbers {
		if !isIndex(x, count) {
			return nil, a.Fault(0, 0, fmt.Sprintf("found %.16g at place %d of the array %q, expected an index from 0 to %d", x, at, name, count-1))
		}
		indices[at] = int32(x)
	}
	return indices, nil
}

// compressedCells returns each cell's line and its place in that line. Lines are rows for csr, and columns for csc.
func (a *sparseArchive) compressedCells(lineCount, length int) (lines, places []int32, err error) {
	starts, err := a.vector("indptr")
	if err != nil {
		return nil, nil, err
	}
	isStart := func(x float64) bool { return isIndex(x, len(a.values)+1) }
	if len(starts) != lineCount+1 || starts[0] != 0 || starts[lineCount] != float64(len(a.values)) || !slices.IsSorted(starts) ||
		slices.ContainsFunc(starts, func(x float64) bool { return !isStart(x) }) {
		return nil, nil, a.Fault(0, 0, fmt.Sprintf(`found a damaged array "indptr", expected %d whole numbers that rise from 0 to %d`, lineCount+1, len(a.values)))
	}
	lines = make([]int32, len(a.values))
	for line := range lineCount {
		for cell := int(starts[line]); cell < int(starts[line+1]); cell++ {
			lines[cell] = int32(line)
		}
	}
	places, err = a.indices("indices", length)
	return lines, places, err
}

// listedCells returns each cell's row and column, for coo.
func (a *sparseArchive) listedCells() (rows, columns []int32, err error) {
	if findMember(a.members, "coords") == nil {
		if rows, err = a.indices("row", a.rows); err == nil {
			columns, err = a.indices("col", a.columns)
		}
		return rows, columns, err
	}
	both, err := a.vector("coords")
	if err == nil {
		rows, err = a.asIndices("coords", both[:len(both)/2], a.rows)
	}
	if err == nil {
		columns, err = a.asIndices("coords", both[len(both)/2:], a.columns)
	}
	return rows, columns, err
}

// byRow puts the cells in the order of their rows.
func (a *sparseArchive) byRow(rows, columns []int32) *dualfit.SparsePoints {
	points := &dualfit.SparsePoints{Dims: a.columns, Starts: make([]int, a.rows+1), Columns: columns, Values: a.values}
	for _, row := range rows {
		points.Starts[row+1]++
	}
	for row := range a.rows {
		points.Starts[row+1] += points.Starts[row]
	}
	if slices.IsSorted(rows) {
		return points
	}
	points.Columns, points.Values = make([]int32, len(rows)), make([]float64, len(rows))
	ends := slices.Clone(points.Starts)
	for cell, row := range rows {
		points.Columns[ends[row]] = columns[cell]
		points.Values[ends[row]] = a.values[cell]
		ends[row]++
	}
	return points
}

package input

import (
	"fmt"
	"io"
	"unsafe"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/layout"
)

// A cellType is one that the solver can read in place.
type cellType interface {
	float32 | float64 | int32 | int64
}

func (s *source) sizeIfKnown() int64 {
	if s.file == nil {
		return -1
	}
	return s.size
}

func (d *Dataset) readNPY(s *source) error { return d.readArray(s, s.sizeIfKnown()) }

// readArray keeps the numbers in 32 bits where that is exact, since the solver reads those with no copy.
func (d *Dataset) readArray(s *source, size int64) error {
	a, err := readNPYHeader(s, size)
	if err != nil {
		return err
	}
	switch a.code {
	case "f2", "f4":
		return readArrayOf[float32](d, s, a, "f4")
	case "b1", "i1", "i2", "i4", "u1", "u2":
		return readArrayOf[int32](d, s, a, "i4")
	case "i8":
		return readArrayOf[int64](d, s, a, "i8")
	}
	return readArrayOf[float64](d, s, a, "f8")
}

// readArrayOf takes the code of T.
func readArrayOf[T cellType](d *Dataset, s *source, a array, code string) (err error) {
	asStored := a.code == code && a.bigEndian == bigEndianMachine
	var cells []T
	if asStored && a.offset%int64(a.cellBytes()) == 0 {
		if d.mapping = mapFile(s); d.mapping != nil {
			cells = unsafe.Slice((*T)(unsafe.Pointer(&d.mapping.bytes[a.offset])), a.count())
		}
	}
	if cells == nil {
		if cells, err = readCells[T](s, a, asStored); err != nil {
			return err
		}
	}
	return d.Guard(func() error { return takeArray(d, s, a, cells) })
}

// readCells grows with what a stream holds, so that a false header allocates little.
func readCells[T cellType](s *source, a array, asStored bool) ([]T, error) {
	size := int(unsafe.Sizeof(T(0)))
	if !s.take(int64(a.count()) * int64(size)) {
		return nil, s.err
	}
	var cells []T
	for len(cells) < a.count() {
		next := a.count()
		for s.file == nil && next > max(16*len(cells), peekBytes) {
			next = (next + 7) / 8
		}
		grown := alignedCells[T](next)
		if err := fill(s, a, grown[copy(grown, cells):], asStored); err != nil {
			return nil, s.fault(0, 0, fmt.Sprintf("the header promises %d bytes of numbers, but the file holds fewer", a.bytes()))
		}
		cells = grown
	}
	if _, err := s.Peek(1); err == nil {
		return nil, s.fault(0, 0, fmt.Sprintf("the header promises %d bytes of numbers, but the file holds more", a.bytes()))
	}
	return cells, nil
}

func alignedCells[T cellType](count int) []T {
	words := layout.Aligned[uint32](count * int(unsafe.Sizeof(T(0))) / 4)
	return unsafe.Slice((*T)(unsafe.Pointer(&words[0])), count)
}

func fill[T cellType](s *source, a array, cells []T, asStored bool) error {
	size := a.cellBytes()
	if asStored {
		_, err := io.ReadFull(s, unsafe.Slice((*byte)(unsafe.Pointer(&cells[0])), len(cells)*size))
		return err
	}
	for len(cells) > 0 {
		n := min(len(cells), peekBytes/size)
		block, err := s.Peek(n * size)
		if err != nil {
			return err
		}
		for at := range n {
			cells[at] = T(a.decode(block[at*size:][:size]))
		}
		_, _ = s.Discard(n * size) // they were just seen
		cells = cells[n:]
	}
	return nil
}

func takeArray[T cellType](d *Dataset, s *source, a array, cells []T) (err error) {
	at := func(j, i int) float64 { return float64(cells[a.index(j, i)]) }
	if d.Spec.Input == "auto" {
		d.Spec.Input = a.kind(s, d.Spec, at)
	}
	switch {
	case d.Spec.Input == "points":
		return d.takeArrayOfPoints(s, a, at)
	case d.Spec.Input != "matrix":
		return s.fault(0, 0, "found an array, which holds points or a matrix, and not "+d.Spec.Input)
	case a.vector && condensedSide(a.rows) == 0:
		return s.fault(0, 0, "found "+count(a.rows, "number")+", expected n(n−1)/2 for a condensed matrix; for points on a line, say --input points")
	case a.vector:
		d.Description = describeCondensed(condensedSide(a.rows))
		d.Problem, err = dualfit.FromCondensed(cells)
	case d.Spec.Symmetric && a.rows == a.columns:
		d.Description = describeMatrix(a.rows, a.columns) + "; zeros filled from across the diagonal"
		d.Problem, err = dualfit.FromDense(mirrored{a.rows, at})
	case d.Spec.Symmetric:
		return s.fault(0, 0, "--symmetric needs a square matrix")
	default:
		if d.Description = describeMatrix(a.rows, a.columns); a.rows == a.columns {
			remarkOnSquare(s, a.rows, at)
		}
		d.Problem, err = dualfit.FromMatrix(cells, a.rows, a.columns, a.order)
	}
	if err != nil {
		return s.fault(0, 0, err.Error())
	}
	return nil
}

// kind reads only a corner of the array, which may be larger than memory.
func (a array) kind(s *source, spec Spec, at func(j, i int) float64) string {
	if !spec.mayBe("matrix") {
		return "points"
	}
	negative, zeroDiagonal := false, true
	for j := range min(a.rows, 32) {
		for i := range min(a.columns, 32) {
			negative, zeroDiagonal = negative || at(j, i) < 0, zeroDiagonal && (i != j || at(j, i) == 0)
		}
	}
	switch {
	case a.vector && condensedSide(a.rows) == 0:
		return "points"
	case !a.vector && a.rows != a.columns && spec.LeanToPoints:
		return "points"
	case !a.vector && a.rows != a.columns && !(zeroDiagonal && a.columns > 1) && (negative || a.columns <= 3 && a.rows > a.columns):
		s.remark("if these are distances, say --input matrix")
		return "points"
	}
	s.remark(orPoints)
	return "matrix"
}

func (d *Dataset) takeArrayOfPoints(s *source, a array, at func(j, i int) float64) error {
	if !s.take(8 * int64(a.count())) {
		return s.err
	}
	d.Clients = &Points{make([]float64, 0, a.count()), a.columns}
	for j := range a.rows {
		for i := range a.columns {
			if !coordinates.holds(at(j, i)) {
				return s.fault(0, 0, fmt.Sprintf("row %d, column %d, counting from 0: found %v, expected a finite number", j, i, at(j, i)))
			}
			d.Clients.Flat = append(d.Clients.Flat, at(j, i))
		}
	}
	d.Description = count(a.rows, "point") + ", " + count(a.columns, "column")
	return d.Close() // the points are a copy
}

// readVector reads a file of weights or opening costs.
func readVector(s *source) ([]float64, error) {
	a, err := readNPYHeader(s, s.sizeIfKnown())
	if err != nil {
		return nil, err
	}
	if min(a.rows, a.columns) > 1 {
		return nil, s.fault(0, 0, "found "+count(a.columns, "column")+" of numbers, expected one")
	}
	return readCells[float64](s, a, false)
}

// mirrored reads a square matrix with each 0 filled from across the diagonal.
type mirrored struct {
	n  int
	at func(j, i int) float64
}

func (m mirrored) Dims() (rows, columns int) { return m.n, m.n }

func (m mirrored) At(j, i int) float64 {
	if value := m.at(j, i); value != 0 {
		return value
	}
	return m.at(i, j)
}

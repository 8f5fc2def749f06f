// Package npy reads NumPy's .npy and .npz files, as points, a matrix or a vector of amounts.
package npy

import (
	"cmp"
	"fmt"
	"io"
	"unsafe"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/guess"
	"github.com/dualfit/dualfit/internal/files/input/matrix"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/source"
	"github.com/dualfit/dualfit/layout"
)

// A cellType is one that the solver can read in place.
type cellType interface {
	float32 | float64 | int32 | int64
}

// readArray keeps the numbers in 32 bits where that is exact, since the solver reads those with no copy.
func readArray(d *dataset.Dataset, s *source.Source, size int64) error {
	a, err := readHeader(s, size)
	if err != nil {
		return err
	}
	var packed packedCells
	if d.Spec.KeepsBits() {
		if packed = readPacked(s, a); packed.count == a.count() {
			d.Spec.Input = "points"
			d.Clients, d.Description = packed.points(a), a.describe()
			return checkEnd(s, a)
		}
	}
	switch a.code {
	case "f2", "f4":
		return readArrayOf[float32](d, s, a, packed, "f4")
	case "b1", "i1", "i2", "i4", "u1", "u2":
		return readArrayOf[int32](d, s, a, packed, "i4")
	case "i8":
		return readArrayOf[int64](d, s, a, packed, "i8")
	}
	return readArrayOf[float64](d, s, a, packed, "f8")
}

// readArrayOf reads the numbers as T, whose name in a .npy header is code. Some may have been read as bits.
func readArrayOf[T cellType](d *dataset.Dataset, s *source.Source, a array, packed packedCells, code string) (err error) {
	asStored := a.code == code && a.bigEndian == BigEndianMachine
	var cells []T
	if asStored && a.offset%int64(a.cellBytes()) == 0 {
		d.Mapping = source.Map(s)
		if d.Mapping != nil {
			cells = unsafe.Slice((*T)(unsafe.Pointer(&d.Mapping.Bytes[a.offset])), a.count())
		}
	}
	if cells == nil {
		if cells, err = readCells[T](s, a, packed, asStored); err != nil {
			return err
		}
	}
	inPlace := true
	err = d.Guard(func() (err error) {
		guessKind(d, s, a, cells)
		if d.Spec.Input == "points" {
			inPlace, err = takePoints(d, s, a, cells)
		} else {
			err = takeMatrix(d, s, a, cells)
		}
		if err == nil && d.Mapping != nil {
			s.DigestMapped(d.Mapping, d.Spec.DeferDigest && d.Problem != nil)
		}
		return err
	})
	if err != nil || !inPlace {
		return cmp.Or(err, d.Close())
	}
	return nil
}

// readCells grows with what a stream holds, so that a false header allocates little.
func readCells[T cellType](s *source.Source, a array, packed packedCells, asStored bool) ([]T, error) {
	size := int(unsafe.Sizeof(T(0)))
	if !s.Claim(int64(a.count()) * int64(size)) {
		return nil, s.Err
	}
	cells := make([]T, packed.count)
	for cell := range cells {
		cells[cell] = T(packed.at(cell))
	}
	for len(cells) < a.count() {
		next := a.count()
		for s.File == nil && next > max(16*len(cells), source.PeekBytes) {
			next = (next + 7) / 8
		}
		grown := alignedCells[T](next)
		if err := fill(s, a, grown[copy(grown, cells):], asStored); err != nil {
			return nil, s.Fault(0, 0, fmt.Sprintf("the header promises %d bytes of numbers, but the file holds fewer", a.bytes()))
		}
		cells = grown
	}
	return cells, checkEnd(s, a)
}

// checkEnd is for a source whose array has been read.
func checkEnd(s *source.Source, a array) error {
	if _, err := s.Peek(1); err == nil {
		return s.Fault(0, 0, fmt.Sprintf("the header promises %d bytes of numbers, but the file holds more", a.bytes()))
	}
	return nil
}

func alignedCells[T cellType](count int) []T {
	words := layout.Aligned[uint32](count * int(unsafe.Sizeof(T(0))) / 4)
	return unsafe.Slice((*T)(unsafe.Pointer(&words[0])), count)
}

func fill[T cellType](s *source.Source, a array, cells []T, asStored bool) error {
	size := a.cellBytes()
	if asStored {
		_, err := io.ReadFull(s, unsafe.Slice((*byte)(unsafe.Pointer(&cells[0])), len(cells)*size))
		return err
	}
	for len(cells) > 0 {
		n := min(len(cells), source.PeekBytes/size)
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

// cellReader returns a function that gives the cell in a row and a column.
func cellReader[T cellType](a array, cells []T) func(j, i int) float64 {
	return func(j, i int) float64 { return float64(cells[a.index(j, i)]) }
}

// guessKind chooses between points and a matrix, unless the user has.
func guessKind[T cellType](d *dataset.Dataset, s *source.Source, a array, cells []T) {
	if d.Spec.Input == "auto" {
		kind, hint := guess.ArrayKind(a.rows, a.columns, a.vector, cellReader(a, cells), d.Spec)
		d.Spec.Input = kind
		s.Remark(hint)
	}
}

func takeMatrix[T cellType](d *dataset.Dataset, s *source.Source, a array, cells []T) (err error) {
	at := cellReader(a, cells)
	switch {
	case d.Spec.Input != "matrix":
		return s.Fault(0, 0, "found an array, which holds points or a matrix, and not "+d.Spec.Input)
	case a.vector && dataset.CondensedSide(a.rows) == 0:
		return s.Fault(0, 0, "found "+message.Count(a.rows, "number")+", expected n(n−1)/2 for a condensed matrix; for points on a line, say --input points")
	case d.Spec.Similarity != nil:
		return takeSimilarities(d, s, a, cells)
	case a.vector:
		d.Description = matrix.DescribeCondensed(dataset.CondensedSide(a.rows))
		d.Problem, err = dualfit.FromCondensed(cells)
	case d.Spec.Symmetric && a.rows == a.columns:
		d.Description = matrix.Describe(a.rows, a.columns) + "; zeros filled from across the diagonal"
		d.Problem, err = dualfit.FromDense(mirrored{a.rows, at})
	case d.Spec.Symmetric:
		return s.Fault(0, 0, "--symmetric needs a square matrix")
	default:
		d.Description = matrix.Describe(a.rows, a.columns)
		if a.rows == a.columns {
			s.Remark(guess.SquareHint(a.rows, at))
		}
		d.Problem, err = dualfit.FromMatrix(cells, a.rows, a.columns, a.order)
	}
	if err != nil {
		return s.Fault(0, 0, err.Error())
	}
	if a.vector {
		return nil
	}
	if d.Spec.Symmetric {
		at = mirrored{a.rows, at}.At
	}
	return matrix.NoteNoise(d, s, at)
}

// ReadVector reads a .npy file of weights or opening costs.
func ReadVector(s *source.Source) ([]float64, error) {
	a, err := readHeader(s, s.SizeIfKnown())
	if err != nil {
		return nil, err
	}
	if min(a.rows, a.columns) > 1 {
		return nil, s.Fault(0, 0, "found "+message.Count(a.columns, "column")+" of numbers, expected one")
	}
	return readCells[float64](s, a, packedCells{}, false)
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

// Recognize reports whether a file starts as a .npy file does.
func Recognize(s *source.Source) bool { return s.StartsWith(source.NPYMagic) }

// Read reads a .npy file. A matrix and float32 points stay mapped, where they can be read in place.
func Read(d *dataset.Dataset, s *source.Source) error { return readArray(d, s, s.SizeIfKnown()) }

// takeSimilarities reads a matrix under --similarity. A full one stays where it is.
func takeSimilarities[T cellType](d *dataset.Dataset, s *source.Source, a array, cells []T) (err error) {
	if !a.vector && !d.Spec.Symmetric {
		d.Description = matrix.Describe(a.rows, a.columns)
		d.Problem, err = dualfit.FromSimilarities(cells, a.rows, a.columns, a.order, *d.Spec.Similarity)
		return err
	}
	copied, err := copyRows[float64](s, a, cells)
	if err != nil {
		return err
	}
	if a.vector {
		d.Description = matrix.DescribeCondensed(dataset.CondensedSide(a.rows))
		d.Problem, err = dualfit.FromCondensed(d.Spec.ToDistances(copied))
		return err
	}
	d.Description = matrix.Describe(a.rows, a.columns)
	return matrix.TakeFull(d, s, copied, a.rows)
}

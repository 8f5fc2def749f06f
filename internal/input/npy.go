package input

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"unsafe"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/layout"
)

const npyMagic = "\x93NUMPY"

var (
	npyType  = regexp.MustCompile(`'descr'\s*:\s*'([<>|])(f[248]|[iu][1248])'`)
	npyOrder = regexp.MustCompile(`'fortran_order'\s*:\s*(True|False)`)
	npyShape = regexp.MustCompile(`'shape'\s*:\s*\(\s*(\d{1,12})L?\s*,\s*(?:(\d{1,9})L?\s*,?\s*)?\)`)
)

// An array is what a .npy header says. A vector has 0 columns.
type array struct {
	code          string // such as "f4"
	bigEndian     bool
	order         dualfit.Order
	rows, columns int
}

func readNPYHeader(s *source) (a array, err error) {
	start, _ := s.Peek(peekBytes)
	if len(start) < 12 || start[6] < 1 || start[6] > 3 {
		return a, s.fault(0, 0, "found a damaged header, expected .npy version 1, 2 or 3")
	}
	from, length := 10, int64(binary.LittleEndian.Uint16(start[8:]))
	if start[6] > 1 {
		from, length = 12, int64(binary.LittleEndian.Uint32(start[8:]))
	}
	if length > int64(len(start)-from) {
		return a, s.fault(0, 0, "the .npy header is cut short or over 64 KiB")
	}
	header := string(start[from:][:length])
	kind, order, shape := npyType.FindStringSubmatch(header), npyOrder.FindStringSubmatch(header), npyShape.FindStringSubmatch(header)
	if kind == nil || order == nil || shape == nil {
		return a, s.fault(0, 0, fmt.Sprintf("found %.100q, expected an array of floats or integers in one or two dimensions", header))
	}
	if a = (array{code: kind[2], bigEndian: kind[1] == ">"}); order[1] == "True" {
		a.order = dualfit.ColumnMajor
	}
	a.rows, _ = strconv.Atoi(shape[1])
	a.columns, _ = strconv.Atoi(shape[2])
	bytes := float64(a.rows) * float64(max(a.columns, 1)) * float64(a.size())
	switch {
	case a.rows == 0 || a.columns == 0 && shape[2] != "":
		return a, s.fault(0, 0, "found an empty array, expected numbers")
	case bytes > math.MaxInt/16 || s.size >= 0 && bytes != float64(s.size-int64(from)-length):
		return a, s.fault(0, 0, fmt.Sprintf("the header promises %.0f bytes of numbers, which is not what the file holds", bytes))
	}
	_, err = s.Discard(from + int(length))
	return a, err
}

func (a array) size() int { return int(a.code[1] - '0') }

func (d *Dataset) readNPY(s *source) error {
	a, err := readNPYHeader(s)
	if err != nil {
		return err
	}
	count := a.rows * max(a.columns, 1)
	if native := a.bigEndian == (binary.NativeEndian.Uint16([]byte{0, 1}) == 1); native && s.size >= 0 {
		switch a.code {
		case "f4":
			return takeWhole[float32](d, s, a, count)
		case "i4":
			return takeWhole[int32](d, s, a, count)
		case "f8":
			return takeWhole[float64](d, s, a, count)
		}
	}
	var cells []float64 // grows with what is there, since a stream's length is unknown
	for cell := make([]byte, a.size()); len(cells) < count; cells = append(cells, a.decode(cell)) {
		if _, err := io.ReadFull(s, cell); err != nil {
			return s.fault(0, 0, fmt.Sprintf("found %d numbers, expected %d", len(cells), count))
		}
	}
	return take(d, a, cells)
}

// takeWhole reads numbers straight into the memory that the solver will read.
func takeWhole[T float32 | float64 | int32](d *Dataset, s *source, a array, count int) error {
	cells := layout.Aligned[T](count)
	if _, err := io.ReadFull(s, unsafe.Slice((*byte)(unsafe.Pointer(&cells[0])), count*a.size())); err != nil {
		return s.fault(0, 0, err.Error())
	}
	return take(d, a, cells)
}

func take[T float32 | float64 | int32](d *Dataset, a array, cells []T) (err error) {
	switch {
	case d.Spec.Input == "points":
		dims := max(a.columns, 1)
		for j := range a.rows {
			point := make([]float64, dims)
			for c := range point {
				if point[c] = float64(cells[j*dims+c]); a.order == dualfit.ColumnMajor {
					point[c] = float64(cells[c*a.rows+j])
				}
			}
			d.Clients = append(d.Clients, point)
		}
		d.Description = fmt.Sprintf("%d points of %d coordinates", a.rows, dims)
		return nil
	case a.columns == 0:
		d.Description = fmt.Sprintf("a condensed matrix of %d distances", a.rows)
		d.Problem, err = dualfit.FromCondensed(cells)
	default:
		d.Description = describeMatrix(a.rows, a.columns)
		d.Problem, err = dualfit.FromMatrix(cells, a.rows, a.columns, a.order)
	}
	d.Spec.Input = "matrix"
	return err
}

// decode spoils cell.
func (a array) decode(cell []byte) float64 {
	if !a.bigEndian {
		slices.Reverse(cell)
	}
	var bits uint64
	for _, b := range cell {
		bits = bits<<8 | uint64(b)
	}
	switch unused := 64 - 8*len(cell); {
	case a.code[0] == 'u':
		return float64(bits)
	case a.code[0] == 'i':
		return float64(int64(bits<<unused) >> unused)
	case a.code == "f8":
		return math.Float64frombits(bits)
	case a.code == "f4":
		return float64(math.Float32frombits(uint32(bits)))
	}
	// A float16's bits, moved into a float32's places, are 2¹¹² too small.
	moved := uint32(bits&0x8000<<16 | bits&0x7fff<<13)
	if bits&0x7c00 == 0x7c00 {
		moved |= 0x7f800000 // infinity or NaN
	}
	return float64(math.Float32frombits(moved)) * 0x1p112
}

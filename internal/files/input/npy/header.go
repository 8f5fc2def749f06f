package npy

import (
	"encoding/binary"
	"fmt"
	"math"
	"regexp"
	"strconv"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/files/input/parse"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

// The header is a Python dictionary with these three keys, in any order.
var (
	npyType  = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([<>|=]?)(f[248]|[iu][1248]|b1)['"]`)
	npyOrder = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	npyShape = regexp.MustCompile(`['"]shape['"]\s*:\s*\(\s*(\d{1,18})L?\s*,\s*(?:(\d{1,18})L?\s*,?\s*)?\)`)
)

var BigEndianMachine = binary.NativeEndian.Uint16([]byte{0, 1}) == 1

// An array is what a .npy header says.
type array struct {
	code          string // such as "f4"
	bigEndian     bool
	order         dualfit.Order
	rows, columns int
	vector        bool  // of one dimension, and so one column
	offset        int64 // of the numbers in the file
}

func (a array) cellBytes() int { return int(a.code[1] - '0') }

func (a array) count() int { return a.rows * a.columns }

func (a array) bytes() int64 { return int64(a.count()) * int64(a.cellBytes()) }

// index returns a cell's place among the numbers.
func (a array) index(row, column int) int {
	if a.order == dualfit.ColumnMajor {
		return column*a.rows + row
	}
	return row*a.columns + column
}

// decode reads one cell of any type.
func (a array) decode(cell []byte) float64 {
	var bits uint64
	for at := range cell {
		if !a.bigEndian {
			at = len(cell) - 1 - at
		}
		bits = bits<<8 | uint64(cell[at])
	}
	switch unused := 64 - 8*len(cell); {
	case a.code[0] == 'u' || a.code[0] == 'b':
		return float64(bits)
	case a.code[0] == 'i':
		return float64(int64(bits<<unused) >> unused)
	case a.code == "f8":
		return math.Float64frombits(bits)
	case a.code == "f4":
		return float64(math.Float32frombits(uint32(bits)))
	}
	return parse.Float16(uint16(bits))
}

// readHeader checks the header against the size of its file, unless that is −1.
func readHeader(s *source.Source, size int64) (a array, err error) {
	start, _ := s.Peek(source.PeekBytes)
	if len(start) < 12 || string(start[:6]) != source.NPYMagic || start[6] < 1 || start[6] > 3 || start[7] != 0 {
		return a, s.Fault(0, 0, "found a damaged header, expected .npy version 1.0, 2.0 or 3.0")
	}
	from := int64(10)
	length := int64(binary.LittleEndian.Uint16(start[8:]))
	if start[6] > 1 {
		from = 12
		length = int64(binary.LittleEndian.Uint32(start[8:]))
	}
	a.offset = from + length
	if a.offset > int64(len(start)) {
		return a, s.Fault(0, 0, "the .npy header is cut short or over 64 KiB")
	}
	header := string(parse.Trim(start[from:a.offset]))
	kind := npyType.FindStringSubmatch(header)
	order := npyOrder.FindStringSubmatch(header)
	shape := npyShape.FindStringSubmatch(header)
	if kind == nil || order == nil || shape == nil {
		return a, s.Fault(0, 0, fmt.Sprintf("found %.100q, expected an array of floats or integers in one or two dimensions", header))
	}
	a.code = kind[2]
	a.bigEndian = kind[1] == ">" || kind[1] != "<" && BigEndianMachine
	a.vector = shape[2] == ""
	if order[1] == "True" {
		a.order = dualfit.ColumnMajor
	}
	if a.vector {
		shape[2] = "1"
	}
	rows, _ := strconv.ParseFloat(shape[1], 64)
	columns, _ := strconv.ParseFloat(shape[2], 64)
	switch bytes := rows * columns * float64(a.cellBytes()); {
	case bytes == 0:
		return a, s.Fault(0, 0, "found an empty array, expected numbers")
	case size >= 0 && bytes != float64(size-a.offset):
		return a, s.Fault(0, 0, fmt.Sprintf("the header promises %.0f bytes of numbers, but the file holds %d", bytes, size-a.offset))
	case bytes > min(math.MaxInt/8, 1<<50):
		return a, s.Fault(0, 0, fmt.Sprintf("the header promises %.0f bytes of numbers, more than this machine can address", bytes))
	}
	a.rows = int(rows)
	a.columns = int(columns)
	_, err = s.Discard(int(a.offset))
	return a, err
}

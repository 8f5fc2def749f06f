package harness

import (
	"errors"
	"fmt"
	"os"
	"unsafe"
)

// NpyHeaderBytes is the length of an NpyHeader.
const NpyHeaderBytes = 128

// NpyHeader starts a .npy file of float32 numbers.
func NpyHeader(rows, columns int, columnMajor bool) string {
	order := "False"
	if columnMajor {
		order = "True"
	}
	fields := fmt.Sprintf("{'descr': '<f4', 'fortran_order': %s, 'shape': (%d, %d)}", order, rows, columns)
	return fmt.Sprintf("\x93NUMPY\x01\x00\x76\x00%-117s\n", fields)
}

// Bytes returns the memory of some numbers.
func Bytes(numbers []float32) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(&numbers[0])), 4*len(numbers))
}

// Save writes a header and numbers to a new file in a folder, or in the temporary one for "". It returns the path.
func Save(dir, header string, numbers []float32) (string, error) {
	file, err := os.CreateTemp(dir, "dualfit-*.npy")
	if err != nil {
		return "", err
	}
	_, err = file.WriteString(header)
	if err == nil {
		_, err = file.Write(Bytes(numbers))
	}
	if err = errors.Join(err, file.Sync(), file.Close()); err != nil { // no write-back while timing
		err = errors.Join(err, os.Remove(file.Name()))
	}
	return file.Name(), err
}

// Libdualfit is dualfit as a C shared library, on which the Python package stands. dualfit.h describes it.
//
// This is the only package with cgo, and it only converts types: the work is in package calls.
// Without a C compiler, ./... passes over it.
package main

// #cgo linux LDFLAGS: -lm
// #include "dualfit.h"
import "C"

import (
	"unsafe"

	"github.com/dualfit/dualfit/cmd/libdualfit/internal/calls"
)

func main() {}

//export dualfitGoStart
func dualfitGoStart(operation, request *C.char, arrays *C.dualfit_array, count C.int) C.dualfit_call {
	named := calls.Arrays{}
	if arrays != nil && count > 0 {
		for _, array := range unsafe.Slice(arrays, count) {
			named[C.GoString(array.name)] = calls.Array{
				Cells: array.cells, Type: calls.Type(array._type),
				Rows: int(array.rows), Columns: int(array.columns), ColumnMajor: array.column_major != 0,
			}
		}
	}
	return C.dualfit_call(calls.Start(C.GoString(operation), C.GoString(request), named))
}

//export dualfitGoWait
func dualfitGoWait(call C.dualfit_call, seconds C.double) C.int {
	return C.int(calls.Wait(calls.ID(call), float64(seconds)))
}

//export dualfitGoCancel
func dualfitGoCancel(call C.dualfit_call) { calls.Cancel(calls.ID(call)) }

//export dualfitGoRead
func dualfitGoRead(call C.dualfit_call, output *C.char, buffer unsafe.Pointer, capacity C.int64_t) C.int64_t {
	content, ok := calls.Read(calls.ID(call), C.GoString(output))
	if !ok {
		return C.DUALFIT_UNKNOWN
	}
	if buffer != nil && int64(capacity) >= int64(len(content)) {
		copy(unsafe.Slice((*byte)(buffer), len(content)), content)
	}
	return C.int64_t(len(content))
}

//export dualfitGoFree
func dualfitGoFree(call C.dualfit_call) { calls.Free(calls.ID(call)) }

// Package foreign knows formats that dualfit does not read. It refuses each by its name, with a way on,
// so that none is taken for delimited text. A format that gains a reader loses its entry here.
package foreign

import (
	"archive/zip"
	"path"
	"slices"
	"strings"

	"github.com/dualfit/dualfit/internal/files/input/source"
)

// The ways on that several formats share.
const (
	saveAsCSV    = "save the table as CSV"
	saveAsArray  = "save the array as .npy, or the table as CSV"
	saveFromR    = "in R, load it and save the table with write.csv"
	saveFromGIS  = "save the points as CSV, for example with ogr2ogr -f CSV -lco GEOMETRY=AS_XY"
	saveFromCalc = "save it as .xlsx without a password, or as CSV"
	unpackFirst  = "unpack it first"
)

func refusal(s *source.Source, name, wayOn string) error {
	return s.Fault(0, 0, "found "+name+", which dualfit does not read; "+wayOn)
}

// A binaryFormat is known by any of some bytes at an offset.
type binaryFormat struct {
	name, wayOn string
	offset      int
	magic       []string
}

var binaryFormats = []binaryFormat{
	{"an old (xls) or encrypted Excel file", saveFromCalc, 0, []string{"\xd0\xcf\x11\xe0", "\x09\x08\x10\x00", "\x09\x04\x06\x00"}},
	{"an HDF5 file", saveAsArray, 0, []string{"\x89HDF"}},
	{"a MATLAB file", saveAsArray, 0, []string{"MATLAB 5.0 MAT", "MATLAB 7.3 MAT"}},
	{"an HDF5 file", saveAsArray, 512, []string{"\x89HDF\r\n"}},
	{"a NetCDF file", saveAsArray, 0, []string{"CDF\x01", "CDF\x02", "CDF\x05"}},
	{"a safetensors file", saveAsArray, 5, []string{"\x00\x00\x00{\""}},
	{"a Feather file (Arrow)", "save it as Parquet", 0, []string{"ARROW1", "FEA1"}},
	{"an Avro file", "save it as Parquet", 0, []string{"Obj\x01"}},
	{"an ORC file", "save it as Parquet", 0, []string{"ORC\x0a", "ORC\x11"}},
	{"an R data file (RDS)", saveFromR, 0, []string{"X\n\x00\x00", "B\n\x02\x00", "B\n\x03\x00", "A\n2\n13", "A\n2\n19", "A\n3\n19", "A\n3\n26"}},
	{"an R data file (RData)", saveFromR, 0, []string{"RDX2\n", "RDX3\n", "RDA2\n", "RDA3\n"}},
	{"a Python pickle", "in Python, load it and " + saveAsArray, 0, []string{
		"\x80\x02", "\x80\x03", "\x80\x04", "\x80\x05", "(lp0\n", "(dp0\n", "]q\x00", "}q\x00", "cnumpy.core.", "cnumpy._core.", "ccopy_reg\n"}},
	{"a Shapefile", saveFromGIS, 0, []string{"\x00\x00\x27\x0a"}},
	{"a FlatGeobuf file", saveFromGIS, 0, []string{"fgb\x03"}},
	{"a GeoPackage", saveFromGIS, 68, []string{"GPKG\x00"}},
	{"a database (SQLite)", saveAsCSV, 0, []string{"SQLite format"}},
	{"an SPSS file", saveAsCSV, 0, []string{"$FL2", "$FL3"}},
	{"a Stata file", saveAsCSV, 0, []string{"<stata_dta>"}},
	{"a SAS file", saveAsCSV, 12, []string{"\xc2\xea\x81\x60"}},
	{"a PDF file", saveAsCSV, 0, []string{"%PDF-"}},
	{"an image", saveAsArray, 0, []string{"\x89PNG", "\xff\xd8\xff", "II*\x00", "MM\x00*", "GIF89a"}},
	{"an xz file", unpackFirst, 0, []string{"\xfd7zXZ"}},
	{"an LZ4 file", unpackFirst, 0, []string{"\x04\x22\x4d\x18"}},
	{"a 7z or RAR archive", unpackFirst, 0, []string{"7z\xbc\xaf", "Rar!\x1a"}},
	{"a tar archive", unpackFirst, 257, []string{"ustar\x00", "ustar  \x00"}},
}

// RefuseBinary returns an error if a file's first bytes are those of a format that is not read.
func RefuseBinary(s *source.Source) error {
	if s.FirstEdition {
		return nil
	}
	peeked, _ := s.Peek(1024)
	start := string(peeked)
	for _, f := range binaryFormats {
		rest := start[min(f.offset, len(start)):]
		if slices.ContainsFunc(f.magic, func(magic string) bool { return strings.HasPrefix(rest, magic) }) {
			return refusal(s, f.name, f.wayOn)
		}
	}
	if isDBase(start) {
		return refusal(s, "a dBASE table, as a Shapefile has", saveAsCSV)
	}
	return nil
}

// isDBase knows the format by its version, and by the month and day that follow.
func isDBase(start string) bool {
	return len(start) > 32 && start[0] == 3 && start[2] >= 1 && start[2] <= 12 && start[3] >= 1 && start[3] <= 31
}

// RefuseArchive returns the error for a zip archive that is no workbook and no .npz file.
func RefuseArchive(s *source.Source, archive *zip.Reader) error {
	for _, part := range archive.File {
		switch name := strings.ToLower(part.Name); {
		case path.Ext(name) == ".shp":
			return refusal(s, "a zip archive of a Shapefile", saveFromGIS)
		case path.Ext(name) == ".kml":
			return refusal(s, "a KMZ file", saveFromGIS)
		case path.Ext(name) == ".pkl":
			return refusal(s, "a zip archive of a Python pickle, as PyTorch saves", saveAsArray)
		case name == "content.xml":
			return refusal(s, "an OpenDocument file (ods)", saveFromCalc)
		case name == "xl/workbook.bin":
			return refusal(s, "a binary Excel file (xlsb)", saveFromCalc)
		}
	}
	return s.Fault(0, 0, "found a zip archive, expected an .xlsx workbook or a .npz file; unpack it, or save it as one of these")
}

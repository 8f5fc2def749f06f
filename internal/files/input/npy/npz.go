package npy

import (
	"archive/zip"
	"bufio"
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/klauspost/compress/flate"

	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

func arrayName(member *zip.File) string { return strings.TrimSuffix(member.Name, ".npy") }

func chooseArray(s *source.Source, members []*zip.File, asked string) (*zip.File, error) {
	var names []string
	for _, member := range members {
		names = append(names, arrayName(member))
	}
	switch at := slices.Index(names, asked); {
	case asked != "" && at >= 0:
		return members[at], nil
	case asked != "":
		return nil, s.Fault(0, 0, fmt.Sprintf("found no array %.40q among %s", asked, message.List(names)))
	case len(members) != 1:
		return nil, s.Fault(0, 0, fmt.Sprintf("found the arrays %s; say which with --array", message.List(names)))
	}
	return members[0], nil
}

// RecognizeArchive tells a .npz file from a workbook by the name of its first member.
func RecognizeArchive(s *source.Source) bool {
	const lengthAt, nameAt = 26, 30
	start, _ := s.Peek(source.PeekBytes)
	if !s.StartsWith(source.ZipMagic) || len(start) < nameAt {
		return false
	}
	end := nameAt + int(binary.LittleEndian.Uint16(start[lengthAt:]))
	return end <= len(start) && strings.HasSuffix(string(start[nameAt:end]), ".npy")
}

// ReadArchive reads one array of a .npz file, or the sparse matrix that its arrays make up.
func ReadArchive(d *dataset.Dataset, s *source.Source) error {
	whole, err := s.RandomAccess()
	if err != nil {
		return err
	}
	return s.Contain(".npz", func() error {
		archive, err := zip.NewReader(whole, whole.Size())
		if err != nil {
			return err
		}
		archive.RegisterDecompressor(zip.Deflate, flate.NewReader) // it is faster than the standard library's
		if d.Spec.Array == "" && isSparse(archive.File) {
			return readSparse(d, s, archive.File)
		}
		member, err := chooseArray(s, archive.File, d.Spec.Array)
		if err != nil {
			return err
		}
		err = withMember(s, member, func(inner *source.Source, size int64) error { return readArray(d, inner, size) })
		d.Description = fmt.Sprintf("array %.40s, %s", arrayName(member), d.Description)
		return err
	})
}

// withMember opens an array of an archive for the time of one call. What it takes counts against the archive's memory.
func withMember(s *source.Source, member *zip.File, read func(inner *source.Source, size int64) error) error {
	contents, err := member.Open()
	if err != nil {
		return err
	}
	defer contents.Close()
	inner := &source.Source{Name: s.Name + ", array " + arrayName(member), Memory: s.Memory}
	inner.Memory.Packed = s.Memory.Packed || member.Method != zip.Store
	inner.Reader = bufio.NewReaderSize(&source.CheckedReader{Reader: contents, Source: inner}, source.PeekBytes)
	err = read(inner, int64(min(member.UncompressedSize64, math.MaxInt64)))
	s.Memory = inner.Memory
	s.Remark(inner.Remarks...)
	return cmp.Or(inner.Err, err)
}

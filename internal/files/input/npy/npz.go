package npy

import (
	"archive/zip"
	"bufio"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"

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

// ReadArchive reads one array of a .npz file.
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
		member, err := chooseArray(s, archive.File, d.Spec.Array)
		if err != nil {
			return err
		}
		contents, err := member.Open()
		if err != nil {
			return err
		}
		defer contents.Close()
		inner := &source.Source{Name: s.Name + ", array " + arrayName(member), Memory: s.Memory}
		inner.Memory.Packed = s.Memory.Packed || member.Method != zip.Store
		inner.Reader = bufio.NewReaderSize(&source.CheckedReader{Reader: contents, Source: inner}, source.PeekBytes)
		err = readArray(d, inner, int64(min(member.UncompressedSize64, math.MaxInt64)))
		d.Description = fmt.Sprintf("array %.40s, %s", arrayName(member), d.Description)
		s.Remarks = inner.Remarks
		if inner.Err != nil {
			return inner.Err
		}
		return err
	})
}

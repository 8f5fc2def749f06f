package input

import (
	"archive/zip"
	"bufio"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"
)

const zipMagic = "PK\x03\x04"

// isArchiveOfArrays tells a .npz file from a workbook by the name of its first member.
func isArchiveOfArrays(s *source) bool {
	const lengthAt, nameAt = 26, 30
	start, _ := s.Peek(peekBytes)
	if len(start) < nameAt {
		return false
	}
	end := nameAt + int(binary.LittleEndian.Uint16(start[lengthAt:]))
	return end <= len(start) && strings.HasSuffix(string(start[nameAt:end]), ".npy")
}

func (d *Dataset) readNPZ(s *source) error {
	whole, err := s.whole()
	if err != nil {
		return err
	}
	return s.contain(".npz", func() error {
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
		inner := &source{name: s.name + ", array " + arrayName(member), room: s.room}
		inner.room.packed = s.room.packed || member.Method != zip.Store
		inner.Reader = bufio.NewReaderSize(&checkedReader{Reader: contents, source: inner}, peekBytes)
		err = d.readArray(inner, int64(min(member.UncompressedSize64, math.MaxInt64)))
		d.Description = fmt.Sprintf("array %.40s, %s", arrayName(member), d.Description)
		if s.remarks = inner.remarks; inner.err != nil {
			return inner.err
		}
		return err
	})
}

func arrayName(member *zip.File) string { return strings.TrimSuffix(member.Name, ".npy") }

func chooseArray(s *source, members []*zip.File, asked string) (*zip.File, error) {
	var names []string
	for _, member := range members {
		names = append(names, arrayName(member))
	}
	switch at := slices.Index(names, asked); {
	case asked != "" && at >= 0:
		return members[at], nil
	case asked != "":
		return nil, s.fault(0, 0, fmt.Sprintf("found no array %.40q among %s", asked, list(names)))
	case len(members) != 1:
		return nil, s.fault(0, 0, fmt.Sprintf("found the arrays %s; say which with --array", list(names)))
	}
	return members[0], nil
}

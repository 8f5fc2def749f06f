package exact

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"math"

	"github.com/dualfit/dualfit/solver/model"
)

// The kinds of record in a proof file. docs/exact.md describes them.
const (
	recordCopy     = 'C'
	recordReach    = 'R'
	recordTarget   = 'T'
	recordLevels   = 'L'
	recordBranch   = 'B'
	recordLeaf     = 'E'
	recordPostpone = 'P'
	recordResume   = 'N'
	recordFinish   = 'Z'
)

// A recorder encodes one piece of the tree.
type recorder struct {
	bytes []byte
	// level and target are what the checker holds after reading bytes.
	level  []int64
	target int64
}

func (r *recorder) add(kind byte, numbers ...int64) {
	r.bytes = append(r.bytes, kind)
	for _, number := range numbers {
		r.bytes = binary.AppendVarint(r.bytes, number)
	}
}

// resume starts a piece at a postponed node.
func (r *recorder) resume(number int64) {
	r.add(recordResume, number)
	clear(r.level)
	r.target = -1
}

// addLevels records levels that differ from the last ones by multiples of 2^shift, and the
// target for the fixings that follow from them.
func (r *recorder) addLevels(level []int64, shift int, target int64) {
	if target != r.target {
		r.add(recordTarget, target)
		r.target = target
	}
	r.add(recordLevels, int64(shift))
	bytes := r.bytes
	for j := 0; j < len(level); {
		steps := (level[j] - r.level[j]) >> shift
		bytes = binary.AppendVarint(bytes, steps)
		j++
		if steps != 0 {
			continue
		}
		from := j
		for j < len(level) && level[j] == r.level[j] {
			j++
		}
		bytes = binary.AppendVarint(bytes, int64(j-from))
	}
	r.bytes = bytes
	copy(r.level, level)
}

// A proofFile streams records to a writer, which may be nil. It keeps the first error.
type proofFile struct {
	writer   io.Writer
	checksum uint32
	err      error
}

func newProofFile(writer io.Writer, t *model.Task, exponent int) *proofFile {
	header := []byte("dualfit tree 1\n")
	for _, number := range []int{t.Input.Clients, t.Input.Candidates, t.K, exponent} {
		header = binary.AppendVarint(header, int64(number))
	}
	file := &proofFile{writer: writer}
	file.write(header)
	return file
}

func (f *proofFile) write(bytes []byte) {
	if f.writer == nil || f.err != nil {
		return
	}
	f.checksum = crc32.Update(f.checksum, crc32.IEEETable, bytes)
	if _, err := f.writer.Write(bytes); err != nil {
		f.err = fmt.Errorf("cannot write the proof: %w", err)
	}
}

// finish ends the file with the cost of the answer that it belongs to.
func (f *proofFile) finish(cost float64) error {
	f.write(binary.LittleEndian.AppendUint64([]byte{recordFinish}, math.Float64bits(cost)))
	f.write(binary.LittleEndian.AppendUint32(nil, f.checksum))
	return f.err
}

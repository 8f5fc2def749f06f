package input

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/zeebo/xxh3"
)

func randomFloat32s(count int) []float32 {
	random := rand.New(rand.NewPCG(3, uint64(count)))
	numbers := make([]float32, count)
	for at := range numbers {
		numbers[at] = random.Float32()
	}
	return numbers
}

func float32File(t testing.TB, numbers []float32, columns int, fortran bool) string {
	header := npyHeader("<f4", fortran, fmt.Sprint(len(numbers)/columns, ", ", columns))
	return writeFile(t, "floats.npy", string(must(binary.Append([]byte(header), binary.LittleEndian, numbers))))
}

func TestFloat32PointsStayFloat32(t *testing.T) {
	const rows, dims = 70, 5
	numbers := randomFloat32s(rows * dims)
	byColumn := make([]float32, len(numbers))
	for at, x := range numbers {
		byColumn[at%dims*rows+at/dims] = x
	}
	candidates := float32File(t, numbers[dims:4*dims], dims, false)
	for _, path := range []string{float32File(t, numbers, dims, false), float32File(t, byColumn, dims, true)} {
		d := must(Read(path, nil, Spec{Input: "points", Candidates: candidates}))
		defer d.Close()
		if d.Clients.Flat != nil || !slices.Equal(d.Clients.Narrow, numbers) || !slices.Equal(d.Candidates.Narrow, numbers[dims:4*dims]) {
			t.Fatal("the points are not the file's float32 numbers")
		}
		want := d.Problem.Distance(9, 0)
		centers := d.Candidates.Pick([]int{0})
		if err := d.SetCandidates(PointsOf(centers), nil); err != nil || d.Problem.Distance(9, 0) != want || d.Problem.Distance(1, 0) != 0 {
			t.Errorf("a saved centre gives other distances than its candidate; error %v", err)
		}
		centers[0][0] += 1e-12
		if err := d.SetCandidates(PointsOf(centers), nil); err != nil || d.Problem.Distance(1, 0) == 0 {
			t.Errorf("a centre that is no float32 was rounded; error %v", err)
		}
	}
}

func TestFloat32PointThatIsNotFiniteIsNamed(t *testing.T) {
	for at := range 21 {
		for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
			numbers := randomFloat32s(21)
			numbers[at] = float32(bad)
			_, err := Read(float32File(t, numbers, 3, false), nil, Spec{Input: "points"})
			want := fmt.Sprintf("row %d, column %d, counting from 0: found %v", at/3, at%3, bad)
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %s", err, want)
			}
		}
	}
}

func TestDigestOfAMappedFileCoversEveryByteOnce(t *testing.T) {
	for _, side := range []int{3, 300} { // within the first block that is read, and beyond it
		path := float32File(t, randomFloat32s(side*side), side, false)
		text := must(os.ReadFile(path))
		for _, spec := range []Spec{
			{Input: "matrix"}, {Input: "matrix", DeferDigest: true}, {Input: "points", DeferDigest: true},
			{Input: "points", Standardize: true}, {Input: "points", Candidates: path},
		} {
			spec.TakeDigest = true
			sum := xxh3.Hash128(text).Bytes()
			if spec.Candidates != "" {
				sum = xxh3.Hash128(bytes.Repeat(text, 2)).Bytes()
			}
			d := must(Read(path, nil, spec))
			defer d.Close()
			for range 2 {
				d.FinishDigest()
				if d.Digest.XXH3 != hex.EncodeToString(sum[:]) {
					t.Errorf("side %d, %+v: got the digest %q, want %x", side, spec, d.Digest.XXH3, sum)
				}
			}
		}
	}
}

// BenchmarkFloat32Points reports the best time of Read, with the guess, the digest and the
// Problem, over that of os.ReadFile. Each starts with memory that is new to it, as a command does.
func BenchmarkFloat32Points(b *testing.B) {
	numbers := randomFloat32s(10_000 * 768)
	numbers[0] = -1 // so that the guess is points
	path := float32File(b, numbers, 768, false)
	read := func() { must(0, must(Read(path, nil, Spec{TakeDigest: true})).Close()) }
	ours, plain := time.Hour, time.Hour
	for b.Loop() {
		debug.FreeOSMemory()
		ours = min(ours, timeOf(read))
		debug.FreeOSMemory()
		plain = min(plain, timeOf(func() { must(os.ReadFile(path)) }))
	}
	b.ReportMetric(float64(ours), "ns/op")
	b.ReportMetric(float64(ours)/float64(plain), "time/plain")
	b.ReportMetric(float64(allocatedBy(read))/float64(4*len(numbers)), "memory/file")
}

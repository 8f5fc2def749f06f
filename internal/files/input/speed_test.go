package input

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"
)

// numericCSV spells each number with that many decimals, or for −1 with all its digits.
func numericCSV(rows, columns, decimals int) string {
	random := rand.New(rand.NewPCG(1, 2))
	var text []byte
	for at := range rows * columns {
		text = strconv.AppendFloat(text, 1000*random.NormFloat64(), 'f', decimals, 64)
		text = append(text, map[bool]byte{false: ',', true: '\n'}[at%columns == columns-1])
	}
	return string(text)
}

// readWithStandardLibrary is the peer at its best: it reuses its record, and is told how many numbers there are.
func readWithStandardLibrary(path string, count int) []float64 {
	numbers := make([]float64, 0, count)
	file := must(os.Open(path))
	defer file.Close()
	reader := csv.NewReader(file)
	reader.ReuseRecord = true
	for {
		record, err := reader.Read()
		if err == io.EOF {
			return numbers
		}
		for _, cell := range must(record, err) {
			numbers = append(numbers, must(strconv.ParseFloat(cell, 64)))
		}
	}
}

func timeOf(work func()) time.Duration {
	began := time.Now()
	work()
	return time.Since(began)
}

// BenchmarkCSV reports the best time of Read over that of encoding/csv with strconv.ParseFloat, run in turn,
// and all the memory that Read allocates, the Problem's too, over the 8 bytes of each number.
func BenchmarkCSV(b *testing.B) {
	for _, c := range []struct{ rows, columns, decimals int }{{500_000, 2, 0}, {500_000, 2, -1}, {333_333, 3, 0}, {62_500, 16, 3}, {1000, 1001, -1}} {
		b.Run(fmt.Sprintf("%dx%d,decimals=%d", c.rows, c.columns, c.decimals), func(b *testing.B) {
			path := writeFile(b, "clean.csv", numericCSV(c.rows, c.columns, c.decimals))
			numbers := c.rows * c.columns
			read := func() { must(Read(path, nil, Spec{})) }
			ours, theirs := time.Hour, time.Hour
			for b.Loop() {
				ours = min(ours, timeOf(read))
				theirs = min(theirs, timeOf(func() { readWithStandardLibrary(path, numbers) }))
			}
			b.ReportMetric(float64(ours), "ns/op")
			b.ReportMetric(float64(ours)/float64(theirs), "time/peer")
			b.ReportMetric(float64(allocatedBy(read))/float64(8*numbers), "memory/numbers")
		})
	}
}

// BenchmarkFloat32Matrix reports the memory that reading 400 MB allocates.
func BenchmarkFloat32Matrix(b *testing.B) {
	path := sparseMatrixFile(b, "<f4", false, 10_000, 10_000)
	for _, digest := range []bool{false, true} {
		b.Run(fmt.Sprint("digest=", digest), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				must(0, must(Read(path, nil, Spec{TakeDigest: digest})).Close())
			}
		})
	}
}

// BenchmarkTenTimesTheInput reports how time and memory grow.
func BenchmarkTenTimesTheInput(b *testing.B) {
	lines := func(n int, line func(int) string) string {
		var text strings.Builder
		for at := range n {
			text.WriteString(line(at))
		}
		return text.String()
	}
	side := func(cells int) int { return int(math.Sqrt(float64(4 * cells))) }
	for name, file := range map[string]func(n int) string{
		"named points": func(n int) string {
			return lines(n, func(j int) string { return fmt.Sprintf("p%d;%d,5;%d\r", j, j%997, j%89) })
		},
		"bare quotes":  func(n int) string { return lines(n, func(j int) string { return fmt.Sprintf("\"p%d\t%d.5\n", j, j) }) },
		"one long row": func(n int) string { return strings.Repeat("1.5,", n) },
		"pairs": func(n int) string {
			return lines(n, func(j int) string { return fmt.Sprintf("c%d,s%d,%d\n", j/100, j%100, j) })
		},
		"triangle": func(n int) string {
			return lines(side(n), func(j int) string { return strings.Repeat("1.5,", j) + "\n" })
		},
		"PHYLIP": func(n int) string {
			return fmt.Sprintln(side(n)) + lines(side(n), func(j int) string { return fmt.Sprintf("t%d%s\n", j, strings.Repeat(" 1.5\n", j)) })
		},
	} {
		b.Run(name, func(b *testing.B) {
			var times, memory [2]float64
			for at, text := range []string{file(30_000), file(300_000)} {
				read := func() { must(readText(text, Spec{})) }
				times[at] = float64(min(timeOf(read), timeOf(read), timeOf(read)))
				memory[at] = float64(allocatedBy(read))
			}
			b.ReportMetric(times[1], "ns/op")
			b.ReportMetric(times[1]/times[0], "time-growth")
			b.ReportMetric(memory[1]/memory[0], "memory-growth")
		})
	}
}

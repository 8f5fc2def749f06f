package edit_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/precise"
	"github.com/dualfit/dualfit/layout"
	"github.com/dualfit/dualfit/layout/edit"
)

// draw returns strings whose lengths are among those given, from an alphabet that starts at a character.
func draw(random *rand.Rand, count int, lengths []int, first rune, letters int32) []string {
	texts := make([]string, count)
	for at := range texts {
		text := make([]rune, lengths[random.IntN(len(lengths))])
		for place := range text {
			text[place] = first + random.Int32N(letters)
		}
		texts[at] = string(text)
	}
	return texts
}

func TestBlocksEqualTheTable(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	edges := []int{0, 0, 1, 2, 30, 31, 62, 63, 64, 65, 127, 128, 129, 257}
	long := draw(random, 1, []int{4000}, 0x4e00, 9000)[0]
	// Long relatives, whose best paths stray from the diagonal by just the first band, and by more.
	ancestor := draw(random, 1, []int{800}, 'a', 4)[0]
	relatives := []string{ancestor, ancestor[:790], draw(random, 1, []int{800}, 'a', 4)[0]}
	for _, shift := range []int{32, 33, 64, 65, 96, 97, 200} {
		relatives = append(relatives, ancestor[shift:]+strings.Repeat("x", shift))
	}
	for name, c := range map[string]struct{ clients, candidates []string }{
		"empty strings alone":    {[]string{"", ""}, nil},
		"one letter":             {draw(random, 20, edges, 'a', 1), nil},
		"several panels":         {draw(random, 300, edges, 'a', 2), draw(random, 5, edges, 'a', 3)},
		"few clients":            {draw(random, 3, edges, 'a', 4), draw(random, 40, edges, 'a', 4)},
		"beyond ASCII":           {draw(random, 20, edges, 'x', 300), nil},
		"beyond 16 bits":         {draw(random, 20, edges[:8], 0x1f600, 3), nil},
		"bytes that are no text": {[]string{"a\xff", "a\xfe", "a\ufffd", "\x00", "e\u0301", "é"}, nil},
		"long relatives":         {relatives, []string{ancestor, relatives[9], ancestor[300:], ""}},
		"one long client":        {relatives[:1], relatives[8:9]},
		"one long candidate":     {relatives[8:9], relatives[:1]},
		"too many characters":    {[]string{long, "", long[900:2700], "x"}, []string{long[3000:4500] + long[:300], "x"}},
	} {
		in := edit.Input(c.clients, c.candidates)
		candidates := c.candidates
		if candidates == nil {
			candidates = c.clients
		}
		var want []float64
		for i, candidate := range candidates {
			for j, client := range c.clients {
				want = append(want, precise.Edit(client, candidate))
				if got := in.Value(j, i); got != want[len(want)-1] {
					t.Fatalf("%s: Value gives %v from %.20q to %.20q, want %v", name, got, client, candidate, want[len(want)-1])
				}
			}
		}
		for _, set := range dualfit.KernelSets() {
			got := make([]float64, len(want))
			in.Block(set, layout.Sequence(in.Clients), layout.Sequence(in.Candidates), got)
			for at := range want {
				if got[at] != want[at] {
					t.Fatalf("%s, %s: got %v from %.20q to %.20q, want %v", name, set.Name, got[at], c.clients[at%in.Clients], candidates[at/in.Clients], want[at])
				}
			}
		}
	}
}

func BenchmarkBlock(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct {
		count   int
		lengths []int
		letters int32
	}{{256, []int{5, 8, 12, 15, 18, 22, 25}, 26}, {64, []int{150}, 4}, {16, []int{2000}, 4}} {
		in := edit.Input(draw(random, c.count, c.lengths, 'a', c.letters), nil)
		all, values := layout.Sequence(c.count), make([]float64, c.count*c.count)
		for _, set := range dualfit.KernelSets() {
			b.Run(fmt.Sprint(c.lengths[len(c.lengths)-1], "/", set.Name), func(b *testing.B) {
				for b.Loop() {
					in.Block(set, all, all, values)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(values)), "ns/pair")
			})
		}
	}
}

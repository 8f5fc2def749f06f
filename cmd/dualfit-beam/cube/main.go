// Command cube writes points drawn evenly from the unit cube as CSV shards, for the figures in
// docs/beam.md. The points and their order do not depend on the number of shards.
package main

import (
	"bufio"
	"context"
	"flag"
	"fmt"
	"io"
	"log"
	"math/rand/v2"

	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/store"
)

func main() {
	points := flag.Int("points", 1e6, "the number of points")
	shards := flag.Int("shards", 16, "the number of files")
	out := flag.String("out", "cube", "their directory")
	flag.Parse()
	random := rand.New(rand.NewPCG(1, 2))
	for shard := range *shards {
		err := store.Write(context.Background(), fmt.Sprintf("%s/part-%05d.csv", *out, shard), func(file io.Writer) error {
			rows := bufio.NewWriter(file)
			fmt.Fprintln(rows, "x,y,z")
			for range (shard+1)**points / *shards - shard**points / *shards {
				fmt.Fprintf(rows, "%v,%v,%v\n", random.Float64(), random.Float64(), random.Float64())
			}
			return rows.Flush()
		})
		if err != nil {
			log.Fatal(err)
		}
	}
}

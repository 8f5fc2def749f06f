package measure

import (
	"math/rand/v2"
	"testing"

	"github.com/dualfit/dualfit/internal/check"
)

// drawCells returns points in both forms. Each has its own share of cells, up to a most, and the second is nearly the first.
func drawCells(count, dims int, most float64) (*Points, *Sparse) {
	random := rand.New(rand.NewPCG(1, 2))
	dense, sparse := &Points{Dims: dims, Doubles: make([]float64, count*dims)}, &Sparse{Starts: []int{0}}
	for point := range count {
		share, row := most*random.Float64(), dense.double(point)
		for d := range row {
			if point == 1 {
				row[d] = dense.Doubles[d] * (1 + 1e-9*random.Float64())
			} else if d == point%dims || point == 5 || random.Float64() < share {
				row[d] = float64(1+random.IntN(5)) / 3
			}
			if row[d] != 0 {
				sparse.Columns, sparse.Values = append(sparse.Columns, int32(d)), append(sparse.Values, row[d])
			}
		}
		sparse.Starts = append(sparse.Starts, len(sparse.Values))
	}
	return dense, sparse
}

// checkAgainst holds some distances, and their floors, against others.
func checkAgainst(t *testing.T, name string, d check.Distances, want func(client, candidate int) float64) {
	clients, candidates := []int{5, 0, 1, 9}, make([]int, d.Candidates)
	for at := range candidates {
		candidates[at] = len(candidates) - 1 - at
	}
	floors := make([]float64, len(clients)*len(candidates))
	if d.Floors != nil {
		d.Floors(clients, candidates, floors)
	}
	for at, floor := range floors {
		client, candidate := clients[at/len(candidates)], candidates[at%len(candidates)]
		got, want := d.Value(client, candidate), want(client, candidate)
		if got < want*(1-relativeError) || got > want*(1+relativeError) || floor > got {
			t.Fatalf("%s, %d and %d: got %v with the floor %v, want %v", name, client, candidate, got, floor, want)
		}
	}
}

func TestBitsAndSparsePointsAgainstPlainOnes(t *testing.T) {
	for _, most := range []float64{0.1, 1} {
		dense, sparse := drawCells(byteLanes+3, 300, most)
		space, sparseSpace := Space{Clients: dense, Candidates: dense}, SparseSpace{Clients: sparse, Candidates: sparse}
		hamming := space.byPair(differingCoordinates).Value
		checkAgainst(t, "hamming", Hamming(space), hamming)
		checkAgainst(t, "sparse hamming", HammingOfSparse(sparseSpace), hamming)
		checkAgainst(t, "jaccard", Jaccard(space), JaccardOfSparse(sparseSpace).Value)
		checkAgainst(t, "sparse jaccard", JaccardOfSparse(sparseSpace), Jaccard(space).Value)
		checkAgainst(t, "euclidean", EuclideanOfSparse(sparseSpace), Euclidean(space).Value)
		checkAgainst(t, "cosine", CosineOfSparse(sparseSpace), Cosine(space).Value)
		for at, x := range dense.Doubles {
			dense.Doubles[at] = min(1, 3*x)
		}
		checkAgainst(t, "hamming of bits", Hamming(space), hamming)
	}
}

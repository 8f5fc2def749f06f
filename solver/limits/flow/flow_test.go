package flow

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dualfit/dualfit/internal/machine/team"
)

// Any prices give a bound on the flow's cost. Where its own prices give its own cost, it is optimal.
func TestPricesProveTheFlowOptimal(t *testing.T) {
	workers := team.New(context.Background(), 1)
	defer workers.Close()
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 0))
		clients, centers := 200, 2+random.IntN(mostLinks-1)
		p := Problem{}
		var costs [][]float64
		total := 0.0
		for range clients {
			demand := float64(1 + random.IntN(1+int(seed%2)*9))
			p.Demand = append(p.Demand, demand)
			total += demand
			row := make([]float64, centers)
			for c := range row {
				row[c] = random.Float64() * float64(1+c)
			}
			costs = append(costs, row)
		}
		fair, spare := total/float64(centers), float64(random.IntN(10))
		p.Least = slices.Repeat([]float64{math.Floor(fair) - spare}, centers)
		p.Most = slices.Repeat([]float64{math.Ceil(fair) + spare}, centers)
		p.Cost = func(client, center int) float64 { return costs[client][center] }
		f := New(workers, p)
		for turn := range 3 { // later turns start from the last prices, with other costs
			if err := f.Assign(turn == 0); err != nil || f.Excess != 0 {
				t.Fatalf("seed %d: got %v and the excess %v", seed, err, f.Excess)
			}
			if bound := boundAtPrices(f); math.Abs(bound-f.Total) > 1e-9*f.Total {
				t.Errorf("seed %d, turn %d: the flow costs %v, and its prices prove %v", seed, turn, f.Total, bound)
			}
			for c, members := range f.Members()[:centers] {
				if size := float64(len(members)); total == float64(clients) && (size < p.Least[c] || size > p.Most[c]) {
					t.Errorf("seed %d: centre %d has %v clients, want %v to %v", seed, c, size, p.Least[c], p.Most[c])
				}
			}
			for _, row := range costs {
				row[turn%centers] += random.Float64()
			}
		}
	}
}

func boundAtPrices(f *Flow) (bound float64) {
	for j, demand := range f.Demand {
		lowest := math.Inf(1)
		for c, price := range f.Price {
			lowest = min(lowest, f.Cost(j, c)+price*demand)
		}
		bound += lowest
	}
	for c, price := range f.Price {
		bound -= max(price*f.Most[c], price*f.Least[c])
	}
	return bound
}

func TestClientsLookBeyondTheirLinks(t *testing.T) {
	workers := team.New(context.Background(), 1)
	defer workers.Close()
	const centers = 3 * mostLinks // all clients stand at the first of a row of centres
	two := slices.Repeat([]float64{2}, centers)
	f := New(workers, Problem{
		Demand: slices.Repeat([]float64{1}, 2*centers), Least: two, Most: two,
		Cost: func(_, center int) float64 { return float64(center) },
	})
	if err := f.Assign(true); err != nil || f.Excess != 0 || f.Total != centers*(centers-1) {
		t.Errorf("got %v, the excess %v and the cost %v", err, f.Excess, f.Total)
	}
}

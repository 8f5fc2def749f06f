// Package measure is the checker's own code for distances between points.
//
// It starts from the coordinates as the caller gave them, and shares nothing with the solver,
// so that a fault in either side's formula shows. It puts accuracy first: a distance is off by
// at most 2⁻⁴⁶ of itself, however near or far the points are. The points must have been validated.
package measure

import (
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/check"
)

// relativeError is 128 roundings of float64. The cosine distance comes nearest to it.
const relativeError = 0x1p-46

// Points lie one after another, in one of the two slices.
type Points struct {
	Dims    int
	Doubles []float64
	Singles []float32
}

// A Space holds the points to measure between.
type Space struct {
	// These are the same pointer where the clients are the candidates.
	Clients, Candidates *Points
	// ForRounding says that the distances will be rounded to whole numbers. The last bit can
	// then decide, so they follow the definition in docs/proof.md to the bit, and count as exact.
	ForRounding bool
}

type float interface{ float32 | float64 }

func (p *Points) count() int { return (len(p.Doubles) + len(p.Singles)) / p.Dims }

func (p *Points) double(point int) []float64 { return p.Doubles[point*p.Dims:][:p.Dims] }
func (p *Points) single(point int) []float32 { return p.Singles[point*p.Dims:][:p.Dims] }

// read copies a point into coordinates.
func (p *Points) read(point int, coordinates []float64) {
	if p.Singles == nil {
		copy(coordinates, p.double(point))
		return
	}
	for d, x := range p.single(point) {
		coordinates[d] = float64(x)
	}
}

// widened returns the points as Doubles.
func (p *Points) widened() *Points {
	if p.Singles == nil {
		return p
	}
	wide := &Points{Dims: p.Dims, Doubles: make([]float64, len(p.Singles))}
	for point := range p.count() {
		p.read(point, wide.double(point))
	}
	return wide
}

func (p *Points) isWhole() bool {
	return !slices.ContainsFunc(p.Doubles, hasFraction[float64]) && !slices.ContainsFunc(p.Singles, hasFraction[float32])
}

func hasFraction[T float](x T) bool { return float64(x) != math.Floor(float64(x)) }

func (s Space) isWhole() bool { return s.Clients.isWhole() && s.Candidates.isWhole() }

// both derives something from the clients and from the candidates, once if they are the same.
func both[T any](s Space, derive func(*Points) T) (clients, candidates T) {
	clients = derive(s.Clients)
	if s.Candidates == s.Clients {
		return clients, clients
	}
	return clients, derive(s.Candidates)
}

// inSingles reports whether all points are float32.
func (s Space) inSingles() bool { return s.Clients.Singles != nil && s.Candidates.Singles != nil }

func (s Space) widened() Space {
	s.Clients, s.Candidates = both(s, (*Points).widened)
	return s
}

// distances describes the values that a function gives.
func (s Space) distances(value func(client, candidate int) float64) check.Distances {
	return describe(s.Clients.count(), s.Candidates.count(), s.Clients == s.Candidates, s.ForRounding, value)
}

func describe(clients, candidates int, symmetric, forRounding bool, value func(client, candidate int) float64) check.Distances {
	d := check.Distances{Clients: clients, Candidates: candidates, Value: value, Symmetric: symmetric}
	if !forRounding {
		d.RelativeError = relativeError
	}
	return d
}

// byPair describes the values of a function of two points in float64.
func (s Space) byPair(pair func(a, b []float64) float64) check.Distances {
	s = s.widened()
	return s.distances(func(client, candidate int) float64 {
		return pair(s.Clients.double(client), s.Candidates.double(candidate))
	})
}

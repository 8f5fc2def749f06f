package measure

import (
	"math"

	"github.com/dualfit/dualfit/internal/check"
)

const (
	earthRadius = 6371.0088 // the IUGG's mean radius, in kilometres
	radians     = math.Pi / 180
)

// A place is a point of the globe.
type place struct {
	latitude, longitude float64 // in degrees
	ring                float64 // the cosine of the latitude
	x, y, z             float64 // in space, for floors alone
}

// Haversine gives kilometres over the globe, from latitude and longitude in degrees.
func Haversine(s Space) check.Distances {
	clients, candidates := both(s.widened(), placesOf)
	d := s.distances(func(client, candidate int) float64 { return arc(&clients[client], &candidates[candidate]) })
	d.Slack = arcSlack
	d.Floors = func(someClients, someCandidates []int, floors []float64) {
		for row, client := range someClients {
			for column, candidate := range someCandidates {
				a, b := &clients[client], &candidates[candidate]
				floors[row*len(someCandidates)+column] = belowArc(a.x-b.x, a.y-b.y, a.z-b.z)
			}
		}
	}
	d.Geometry = &check.Geometry{Dims: 3, Client: inSpace(clients), Candidate: inSpace(candidates)}
	d.Geometry.Floor = func(gaps []float64) float64 { return belowArc(gaps[0], gaps[1], gaps[2]) }
	return d
}

func inSpace(places []place) func(point int, coordinates []float64) {
	return func(point int, coordinates []float64) {
		p := &places[point]
		coordinates[0], coordinates[1], coordinates[2] = p.x, p.y, p.z
	}
}

func placesOf(p *Points) []place {
	places := make([]place, p.count())
	for at := range places {
		latitude, longitude := p.Doubles[2*at], p.Doubles[2*at+1]
		ring := math.Sin((90 - math.Abs(latitude)) * radians) // a cosine would lose its digits near a pole
		east, front := math.Sincos(longitude * radians)
		places[at] = place{latitude, longitude, ring, ring * front, ring * east, math.Sin(latitude * radians)}
	}
	return places
}

// arc applies the haversine formula twice, to b and to its antipode. That gives the sine and the
// cosine of half the angle as sums of positive terms, so nothing cancels at any distance.
func arc(a, b *place) float64 {
	eastward := math.Abs(a.longitude - b.longitude)
	if eastward > 180 { // the short way crosses the date line
		eastward = (180 - math.Abs(a.longitude)) + (180 - math.Abs(b.longitude))
	}
	sine, cosine := math.Sincos(eastward * (radians / 2))
	rings := math.Sqrt(a.ring * b.ring)
	toB := math.Hypot(math.Sin((a.latitude-b.latitude)*(radians/2)), rings*sine)
	toAntipode := math.Hypot(math.Sin((a.latitude+b.latitude)*(radians/2)), rings*cosine)
	return 2 * earthRadius * math.Atan2(toB, toAntipode)
}

// belowArc returns the first two terms of the arc's series in the chord, less a margin for rounding.
func belowArc(x, y, z float64) float64 {
	squared := x*x + y*y + z*z
	return max(0, earthRadius*(math.Sqrt(squared)*(1+squared/24)-1e-12))
}

// arcSlack is how far a distance is off if it comes from points in space. Results of the first
// release took it from the chord alone, which loses half of the digits near the antipodes.
func arcSlack(kilometres float64) float64 {
	if kilometres > 20000 {
		return 5e-4
	}
	return 1e-10
}

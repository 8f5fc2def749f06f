// Generate writes the made-up data sets in this folder: go generate ./examples
package main

//go:generate go run .

import (
	"bytes"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
)

func main() {
	for name, content := range files() {
		if err := os.WriteFile(name, content, 0o666); err != nil {
			log.Fatal(err)
		}
	}
}

// A town lies in a country of about 400 by 300 km.
type town struct {
	name       string
	x, y       float64
	population int
}

func files() map[string][]byte {
	towns := settle(2020)
	return map[string][]byte{
		"towns.csv":     places(towns[:2000]),
		"new-towns.csv": places(towns[2000:2005]),
		"demand.csv":    demand(towns[:300]),
		"days.csv":      dailyLoads(),
		"minutes.csv":   travelTimes(towns[:60], towns[2005:]),
	}
}

// settle scatters towns with distinct names over eight regions.
func settle(count int) []town {
	regions := []struct{ x, y, spread float64 }{
		{55, 60, 17}, {70, 215, 20}, {160, 135, 14}, {185, 255, 12}, {215, 45, 16}, {275, 175, 21}, {350, 70, 15}, {360, 255, 13},
	}
	random := rand.New(rand.NewPCG(20, 26))
	taken := map[string]bool{}
	var towns []town
	for len(towns) < count {
		name := inventName(random)
		if taken[name] {
			continue
		}
		taken[name] = true
		region := regions[random.IntN(len(regions))]
		x, y := region.x+region.spread*random.NormFloat64(), region.y+region.spread*random.NormFloat64()
		towns = append(towns, town{name, x, y, int(math.Exp(7.5 + random.NormFloat64()))})
	}
	return towns
}

func inventName(random *rand.Rand) string {
	name := ""
	for _, parts := range [][]string{
		{"Al", "Bar", "Cal", "Dun", "El", "Fen", "Gar", "Hol", "Kel", "Lin", "Mar", "Nor", "Os", "Pen", "Ros", "Sel", "Tor", "Wyn"},
		{"", "a", "der", "en", "i", "ing", "la", "mer", "o", "ver", "wen"},
		{"bridge", "by", "combe", "dale", "field", "ford", "ham", "mouth", "ness", "stead", "ton", "wick", "worth"},
	} {
		name += parts[random.IntN(len(parts))]
	}
	return name
}

func places(towns []town) []byte {
	table := bytes.NewBufferString("name,x,y\n")
	for _, t := range towns {
		fmt.Fprintf(table, "%s,%.1f,%.1f\n", t.name, t.x, t.y)
	}
	return table.Bytes()
}

func demand(towns []town) []byte {
	table := bytes.NewBufferString("name,x,y,population\n")
	for _, t := range towns {
		fmt.Fprintf(table, "%s,%.1f,%.1f,%d\n", t.name, t.x, t.y, t.population)
	}
	return table.Bytes()
}

// travelTimes is a labelled matrix of minutes by road, with a row per town and a column per site.
func travelTimes(towns, sites []town) []byte {
	random := rand.New(rand.NewPCG(20, 27))
	table := new(bytes.Buffer)
	for _, site := range sites {
		fmt.Fprintf(table, ",%s", site.name)
	}
	for _, t := range towns {
		fmt.Fprintf(table, "\n%s", t.name)
		for _, site := range sites {
			fmt.Fprintf(table, ",%.0f", 5+math.Hypot(t.x-site.x, t.y-site.y)*(0.8+0.2*random.Float64()))
		}
	}
	table.WriteByte('\n')
	return table.Bytes()
}

package main

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"time"
)

// dailyLoads is a year of a town's demand for power, in MW, with a row per day and a column per hour.
// The meter fails for a few hours on three days.
func dailyLoads() []byte {
	random := rand.New(rand.NewPCG(20, 28))
	table := bytes.NewBufferString("day")
	for hour := range 24 {
		fmt.Fprintf(table, ",h%d", hour)
	}
	for day := time.Date(2025, 1, 1, 0, 0, 0, 0, time.UTC); day.Year() == 2025; day = day.AddDate(0, 0, 1) {
		fmt.Fprintf(table, "\n%s", day.Format("Mon 2 Jan"))
		cold := math.Cos(2*math.Pi*float64(day.YearDay()-15)/365) + 0.2*random.NormFloat64()
		delay := 0.5 * random.NormFloat64()
		for hour := range 24 {
			load := loadAt(float64(hour)-delay, cold, day.Weekday()) + 0.7*random.NormFloat64()
			if day.YearDay()%120 == 9 && day.Month() < time.December && hour >= 10 && hour < 14 {
				table.WriteString(",")
			} else {
				fmt.Fprintf(table, ",%.0f", load)
			}
		}
	}
	table.WriteByte('\n')
	return table.Bytes()
}

// loadAt has an evening peak that grows with the cold, cooling on hot afternoons, and work on weekdays.
func loadAt(hour, cold float64, weekday time.Weekday) float64 {
	peak := func(at, width float64) float64 { return math.Exp(-math.Pow((hour-at)/width, 2)) }
	load := 30 + 5*cold + (16+9*cold)*peak(19, 2.5) + 14*max(0, -cold)*peak(15, 3)
	if weekday == time.Saturday || weekday == time.Sunday {
		return load + 9*peak(11, 3)
	}
	return load + 14*peak(8, 1.5) + 18*peak(13, 4.5)
}

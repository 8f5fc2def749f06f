package question

import (
	"fmt"
	"slices"
	"strings"
)

// Objective and Rounding have the values of package dualfit's types of the same names.
type (
	Objective int
	Rounding  int
)

// The objectives.
const (
	Means Objective = iota
	Median
)

// The roundings.
const (
	RoundNone Rounding = iota
	RoundDown
	RoundNearest
	RoundUp
)

// Words holds the names of an enumeration's values, as the command line and the result file spell them.
type Words struct {
	Field string
	Names []string
}

// The words of a question.
var (
	Objectives = Words{"objective", []string{"means", "median"}}
	Roundings  = Words{"round", []string{"none", "down", "nearest", "up"}}
)

// Check returns a [*Fault] for a value that has no name.
func (w Words) Check(value int) error {
	if value < 0 || value >= len(w.Names) {
		return w.unknown(fmt.Sprint(value))
	}
	return nil
}

// Name returns a value's name, or its number if it has none.
func (w Words) Name(value int) string {
	if w.Check(value) != nil {
		return fmt.Sprintf("%s(%d)", w.Field, value)
	}
	return w.Names[value]
}

// Parse sets a value from its name, or returns a [*Fault].
func (w Words) Parse(value *int, name []byte) error {
	at := slices.Index(w.Names, string(name))
	if at < 0 {
		return w.unknown(fmt.Sprintf("%q", name))
	}
	*value = at
	return nil
}

func (w Words) unknown(found string) error {
	return fault(w.Field, fmt.Sprintf("found %s, expected one of %s", found, strings.Join(w.Names, ", ")))
}

func (o Objective) String() string                   { return Objectives.Name(int(o)) }
func (o Objective) MarshalText() ([]byte, error)     { return []byte(o.String()), Objectives.Check(int(o)) }
func (o *Objective) UnmarshalText(name []byte) error { return Objectives.Parse((*int)(o), name) }

func (r Rounding) String() string                   { return Roundings.Name(int(r)) }
func (r Rounding) MarshalText() ([]byte, error)     { return []byte(r.String()), Roundings.Check(int(r)) }
func (r *Rounding) UnmarshalText(name []byte) error { return Roundings.Parse((*int)(r), name) }

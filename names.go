package dualfit

import "github.com/dualfit/dualfit/internal/question"

// words gives an enumeration its names, and refuses other values with an [*InputError].
type words[T ~int] struct{ question.Words }

func newWords[T ~int](field string, names ...string) words[T] {
	return words[T]{question.Words{Field: field, Names: names}}
}

var (
	objectiveWords = words[Objective]{question.Objectives}
	roundingWords  = words[Rounding]{question.Roundings}
	algorithmWords = newWords[Algorithm]("algorithm", "auto", "greedy", "local-search", "bicriteria", "stable", "paper")
	effortWords    = newWords[Effort]("effort", "standard", "fast", "thorough", "exact", "draft")
	kernelsWords   = newWords[Kernels]("kernels", "auto", "portable", "avx2", "avx512", "neon")
	stopWords      = newWords[Stop]("stop", "effort", "optimal", "gap", "stalled", "time-limit", "cancelled", "infeasible")
	metricWords    = newWords[Metric]("metric", "euclidean", "manhattan", "chebyshev", "cosine", "haversine", "hamming", "jaccard", "correlation", "dtw", "gower")
)

func (w words[T]) check(v T) error { return fromFault(w.Check(int(v))) }

func (w words[T]) name(v T) string { return w.Name(int(v)) }

func (w words[T]) marshal(v T) ([]byte, error) { return []byte(w.name(v)), w.check(v) }

func (w words[T]) parse(v *T, text []byte) error {
	value := int(*v)
	err := w.Parse(&value, text)
	*v = T(value)
	return fromFault(err)
}

// String returns the value's name in lower case.
func (o Objective) String() string { return objectiveWords.name(o) }

// MarshalText returns the value's name.
func (o Objective) MarshalText() ([]byte, error) { return objectiveWords.marshal(o) }

// UnmarshalText sets the value from its name.
func (o *Objective) UnmarshalText(text []byte) error { return objectiveWords.parse(o, text) }

// String returns the value's name in lower case.
func (r Rounding) String() string { return roundingWords.name(r) }

// MarshalText returns the value's name.
func (r Rounding) MarshalText() ([]byte, error) { return roundingWords.marshal(r) }

// UnmarshalText sets the value from its name.
func (r *Rounding) UnmarshalText(text []byte) error { return roundingWords.parse(r, text) }

// String returns the value's name in lower case.
func (a Algorithm) String() string { return algorithmWords.name(a) }

// MarshalText returns the value's name.
func (a Algorithm) MarshalText() ([]byte, error) { return algorithmWords.marshal(a) }

// UnmarshalText sets the value from its name.
func (a *Algorithm) UnmarshalText(text []byte) error { return algorithmWords.parse(a, text) }

// String returns the value's name in lower case.
func (e Effort) String() string { return effortWords.name(e) }

// MarshalText returns the value's name.
func (e Effort) MarshalText() ([]byte, error) { return effortWords.marshal(e) }

// UnmarshalText sets the value from its name.
func (e *Effort) UnmarshalText(text []byte) error { return effortWords.parse(e, text) }

// String returns the value's name in lower case.
func (k Kernels) String() string { return kernelsWords.name(k) }

// MarshalText returns the value's name.
func (k Kernels) MarshalText() ([]byte, error) { return kernelsWords.marshal(k) }

// UnmarshalText sets the value from its name.
func (k *Kernels) UnmarshalText(text []byte) error { return kernelsWords.parse(k, text) }

// String returns the value's name in lower case.
func (s Stop) String() string { return stopWords.name(s) }

// MarshalText returns the value's name.
func (s Stop) MarshalText() ([]byte, error) { return stopWords.marshal(s) }

// UnmarshalText sets the value from its name.
func (s *Stop) UnmarshalText(text []byte) error { return stopWords.parse(s, text) }

// String returns the value's name in lower case.
func (m Metric) String() string { return metricWords.name(m) }

// MarshalText returns the value's name.
func (m Metric) MarshalText() ([]byte, error) { return metricWords.marshal(m) }

// UnmarshalText sets the value from its name.
func (m *Metric) UnmarshalText(text []byte) error { return metricWords.parse(m, text) }

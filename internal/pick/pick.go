// Package pick selects from slices by position.
package pick

// At returns the values at some places, or nil if values is nil.
func At[T any, I int | int32](values []T, places []I) []T {
	if values == nil {
		return nil
	}
	return Into(make([]T, len(places)), values, places)
}

// Into is At in the caller's slice, which is as long as places.
func Into[T any, I int | int32](picked, values []T, places []I) []T {
	for at, place := range places {
		picked[at] = values[place]
	}
	return picked
}

// Rows is At for rows of one width that lie one after another.
func Rows[T any](values []T, width int, rows []int32) []T {
	if values == nil {
		return nil
	}
	picked := make([]T, 0, len(rows)*width)
	for _, row := range rows {
		picked = append(picked, values[int(row)*width:][:width]...)
	}
	return picked
}

package myers

import (
	"math/bits"

	"github.com/dualfit/dualfit/kernels"
)

// stripWords is the number of uint64 in a Strip.
const stripWords = 3 * Lanes

// A Piece is one string's rows within one strip.
type Piece struct {
	rows uint64
	// word is the place of its rises, among the uint64 of all strips.
	word int
	// goesOn has all bits set, unless this is the string's first piece.
	goesOn int
	// at is the place of the string's value.
	at int
}

// AppendPieces appends the pieces of the string that has a lane's rows from first, which is after its
// guard, up to end. An empty string has a piece too. Its value is to go to a place.
func AppendPieces(pieces []Piece, lane, first, end, at int) []Piece {
	before := func(row int) uint64 { return 1<<max(0, row) - 1 } // a row need not lie in the strip
	goesOn := 0
	for top := (first - 1) / Rows * Rows; top < end; top += Rows {
		pieces = append(pieces, Piece{before(end-top) &^ before(first-top), top/Rows*stripWords + lane, goesOn, at})
		goesOn = -1
	}
	return pieces
}

// Sums does what [PortableSums] does. It needs at least one piece, and checks no index.
type Sums func(strips []Strip, pieces []Piece, length int, values []float64)

// SumsFor returns the Sums that go with a set.
func SumsFor(set *kernels.Set) Sums {
	if sums, found := sumsAssembly[set.Name]; found {
		return sums
	}
	return PortableSums
}

// PortableSums writes the last cell of each string's column, whose first cell is the text's length. It
// has no branch on where a string ends: a later piece overwrites what an earlier one wrote.
func PortableSums(strips []Strip, pieces []Piece, length int, values []float64) {
	change := 0
	for _, piece := range pieces {
		strip, lane := &strips[uint(piece.word)/stripWords], uint(piece.word)%Lanes
		change = change&piece.goesOn + bits.OnesCount64(strip.Rises[lane]&piece.rows) - bits.OnesCount64(strip.Falls[lane]&piece.rows)
		values[piece.at] = float64(length + change)
	}
}

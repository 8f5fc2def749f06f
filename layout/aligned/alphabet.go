package aligned

import (
	"encoding/binary"
	"math/bits"
	"unicode/utf8"
)

// An alphabet numbers the characters that occur, from 0.
type alphabet struct {
	size   uint32
	ascii  [256]uint8
	others map[rune]uint32
}

func newAlphabet(texts []string) *alphabet {
	a := &alphabet{others: map[rune]uint32{}}
	var occurs [utf8.RuneSelf]bool
	for _, text := range texts {
		for _, character := range text {
			if character < utf8.RuneSelf {
				occurs[character] = true
			} else if _, known := a.others[character]; !known {
				a.others[character] = uint32(len(a.others))
			}
		}
	}
	for character, does := range occurs {
		if does {
			a.ascii[character] = uint8(a.size)
			a.size++
		}
	}
	for character := range a.others {
		a.others[character] += a.size
	}
	a.size += uint32(len(a.others))
	return a
}

// depth returns the number of bits in a character's number.
func (a *alphabet) depth() int { return bits.Len32(max(2, a.size) - 1) }

// stretches returns how many words hold a plane of a string. An empty one has a word too.
func stretches(length int) int { return max(1, (length+63)/64) }

// spell returns the texts' planes.
func (a *alphabet) spell(texts []string, length int) rows {
	depth, padded := a.depth(), 64*stretches(length)
	words := depth * stretches(length)
	flat, all := make([]uint64, words*len(texts)), make(rows, len(texts))
	// digits holds the lowest byte of each character's number, then the next, and so on.
	digits := make([]byte, padded*((depth+7)/8))
	for at, text := range texts {
		a.writeDigits(text, digits, padded)
		all[at] = flat[at*words:][:words]
		for word := range words {
			stretch, plane := word/depth, word%depth
			all[at][word] = gatherBits(digits[plane/8*padded+64*stretch:], plane%8)
		}
	}
	return all
}

func (a *alphabet) writeDigits(text string, digits []byte, padded int) {
	if len(a.others) == 0 {
		for place := range len(text) {
			digits[place] = a.ascii[text[place]]
		}
		return
	}
	place := 0
	for _, character := range text {
		number := a.others[character]
		if character < utf8.RuneSelf {
			number = uint32(a.ascii[character])
		}
		for at := place; at < len(digits); at += padded {
			digits[at] = byte(number)
			number >>= 8
		}
		place++
	}
}

// gatherBits returns one bit of each of 64 bytes. A product moves those of eight bytes into its top byte.
func gatherBits(digits []byte, bit int) (word uint64) {
	for at := 0; at < 64; at += 8 {
		eight := binary.LittleEndian.Uint64(digits[at:]) >> bit & 0x0101010101010101
		word |= eight * 0x0102040810204080 >> 56 << at
	}
	return word
}

package tally

import "math/bits"

// JaccardOf returns the share of two sets' union that they do not share. Two empty sets are equal.
func JaccardOf(shared, sizeA, sizeB int32) float64 {
	union := sizeA + sizeB - shared
	return float64(union-shared) / float64(max(union, 1))
}

// DifferenceOf returns the number of items that are in only one of two sets, times a scale.
func DifferenceOf(shared, sizeA, sizeB int32, scale float64) float64 {
	return float64(sizeA+sizeB-2*shared) * scale
}

func jaccard(counts, sizes []int32, size int32, values []float64) {
	for at := range values {
		values[at] = JaccardOf(counts[at], sizes[at], size)
	}
}

func difference(counts, sizes []int32, size int32, scale float64, values []float64) {
	for at := range values {
		values[at] = DifferenceOf(counts[at], sizes[at], size, scale)
	}
}

// list returns how many items it wrote. The assembly may write more, which mean nothing.
func list(words []uint64, first int32, items []int32) (count int) {
	for _, word := range words {
		for ; word != 0; word &= word - 1 {
			items[count] = first + int32(bits.TrailingZeros64(word))
			count++
		}
		first += 64
	}
	return count
}

// count takes at most mostItems items. It works on one word of each slice at a time.
func count(slices []Slice, items []int32, counts *[Lanes]int32) {
	for word := range len(Slice{}) {
		var digits [8]uint64 // digit d has bit d of 64 lanes' counts
		var ones, twos, fours uint64
		for rest := items; len(rest) >= Step; rest = rest[Step:] {
			var twosA, twosB, foursA, foursB, eights uint64
			ones, twosA = addThree(ones, slices[rest[0]][word], slices[rest[1]][word])
			ones, twosB = addThree(ones, slices[rest[2]][word], slices[rest[3]][word])
			twos, foursA = addThree(twos, twosA, twosB)
			ones, twosA = addThree(ones, slices[rest[4]][word], slices[rest[5]][word])
			ones, twosB = addThree(ones, slices[rest[6]][word], slices[rest[7]][word])
			twos, foursB = addThree(twos, twosA, twosB)
			fours, eights = addThree(fours, foursA, foursB)
			carry := eights
			digits[3], carry = digits[3]^carry, digits[3]&carry
			digits[4], carry = digits[4]^carry, digits[4]&carry
			digits[5], carry = digits[5]^carry, digits[5]&carry
			digits[6], carry = digits[6]^carry, digits[6]&carry
			digits[7] ^= carry
		}
		digits[0], digits[1], digits[2] = ones, twos, fours
		transpose(&digits)
		for row, octets := range digits {
			lanes := (*[8]int32)(counts[64*row+8*word:])
			for at := range lanes {
				lanes[at] += int32(octets & 0xff)
				octets >>= 8
			}
		}
	}
}

// addThree adds three bits in each of 64 lanes.
func addThree(a, b, c uint64) (sum, carry uint64) {
	either := b ^ c
	return a ^ either, b&c | a&either
}

// transpose moves bit r of each byte of word d to bit d of the same byte of word r.
func transpose(words *[8]uint64) {
	exchange := func(low, high int, shift uint, mask uint64) {
		moved := (words[low]>>shift ^ words[high]) & mask
		words[high] ^= moved
		words[low] ^= moved << shift
	}
	for _, low := range [...]int{0, 2, 4, 6} {
		exchange(low, low+1, 1, 0x5555555555555555)
	}
	for _, low := range [...]int{0, 1, 4, 5} {
		exchange(low, low+2, 2, 0x3333333333333333)
	}
	for low := range 4 {
		exchange(low, low+4, 4, 0x0f0f0f0f0f0f0f0f)
	}
}

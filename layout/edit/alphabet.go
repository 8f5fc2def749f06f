package edit

import "unicode/utf8"

// An alphabet numbers the characters from 1, in the order in which they turn up.
type alphabet struct {
	size   uint32
	ascii  [utf8.RuneSelf]uint32
	others map[rune]uint32
}

// spell returns the texts' spellings, in one block of memory.
func (a *alphabet) spell(texts []string) []spelling {
	total := 0
	for _, text := range texts {
		total += utf8.RuneCountInString(text)
	}
	flat := make([]uint32, 0, total)
	all := make([]spelling, len(texts))
	for at, text := range texts {
		from := len(flat)
		for _, character := range text {
			flat = append(flat, a.number(character))
		}
		all[at] = flat[from:]
	}
	return all
}

func (a *alphabet) number(character rune) uint32 {
	if character < utf8.RuneSelf {
		if a.ascii[character] == 0 {
			a.size++
			a.ascii[character] = a.size
		}
		return a.ascii[character]
	}
	if a.others[character] == 0 {
		a.size++
		a.others[character] = a.size
	}
	return a.others[character]
}

package main

import (
	"slices"
	"testing"
)

// FuzzFlagValues checks that whatever a flag's parser accepts is in range.
func FuzzFlagValues(f *testing.F) {
	for _, text := range []string{"2..9,4", " 3 ", "1%", "0", "-0", "NaN", "30s", "2GiB", "1e99GB", "name:1", "b", "9..2"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if ks, err := parseKs(text, 2, 50); err == nil && (!slices.IsSorted(ks) || ks[0] < 2 || ks[len(ks)-1] > 50) {
			t.Errorf("-k gives %v", ks)
		}
		if gap, err := parseGap(text); err == nil && !(gap > 0) {
			t.Errorf("--gap gives %v", gap)
		}
		if limit, err := parseTimeLimit(text); err == nil && limit < 0 {
			t.Errorf("--time-limit gives %v", limit)
		}
		if size, err := parseMemory(text); err == nil && size < 1 {
			t.Errorf("--memory gives %v", size)
		}
		if found, err := findCandidates("fixed", []string{text}, []string{"a", "1", "a", "b"}, 4); err == nil && (found[0] < 0 || found[0] > 3) {
			t.Errorf("--fixed gives %v", found)
		}
	})
}

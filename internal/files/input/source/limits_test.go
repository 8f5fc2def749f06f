package source

import (
	"bytes"
	"strings"
	"testing"
)

func TestFreeMemoryLimitsEveryFile(t *testing.T) {
	for _, packed := range []bool{false, true} {
		s := &Source{Name: "file", Memory: Allowance{Most: 100e6, Packed: packed}}
		if !s.Claim(100e6) || s.Claim(1) || !strings.Contains(s.Err.Error(), "100 MB, the limit for the memory that is free") {
			t.Errorf("packed %v: got %v", packed, s.Err)
		}
	}
}

func TestUnpackingStopsAtItsLimit(t *testing.T) {
	s := &Source{Name: "file"}
	var unpacked bytes.Buffer
	if _, err := unpacked.ReadFrom(&CheckedReader{Reader: bytes.NewReader(make([]byte, 1<<20)), Source: s, most: 1024}); err != nil {
		t.Fatal(err)
	}
	if s.Err == nil || !strings.Contains(s.Err.Error(), "more than 1.0 KiB") || unpacked.Len() > 1<<16 {
		t.Errorf("read %d bytes: %v", unpacked.Len(), s.Err)
	}
}

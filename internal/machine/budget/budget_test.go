//go:build linux || darwin || windows

package budget

import "testing"

func TestTheSystemSaysWhatIsFree(t *testing.T) {
	if free := available(); free < 1<<20 || free > 1<<50 {
		t.Errorf("got %d bytes", free)
	}
}

package resultfile

import (
	"reflect"
	"testing"
)

func TestOwnMembersAgreeWithTheDecoder(t *testing.T) {
	for _, text := range []string{`{}`, `{"a":1}`, `{"a":[[1,2],[]],"b":"\\\",]}\\\\","c":{"d":["[",null],"e":"\":"},"f":-1e-9}`} {
		want, err := members([]byte(text))
		if got := ownMembers([]byte(text)); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %q, want %q (%v)", text, got, want, err)
		}
	}
}

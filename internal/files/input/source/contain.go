package source

import (
	"errors"
	"fmt"

	"github.com/dualfit/dualfit/internal/files/input/message"
)

// Contain makes a fault of a panic in another project's parser, which a damaged file can cause.
func (s *Source) Contain(format string, parse func() error) (err error) {
	defer func() {
		if reason := recover(); reason != nil {
			err = fmt.Errorf("%v", reason)
		}
		if _, ours := errors.AsType[*message.Error](err); err != nil && !ours {
			err = s.Fault(0, 0, fmt.Sprintf("found a damaged %s file: %.200s", format, err.Error()))
		}
	}()
	return parse()
}

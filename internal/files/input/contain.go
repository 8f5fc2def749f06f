package input

import (
	"errors"
	"fmt"
)

// contain makes a fault of a panic in another project's parser, which a damaged file can cause.
func (s *source) contain(format string, parse func() error) (err error) {
	defer func() {
		if reason := recover(); reason != nil {
			err = fmt.Errorf("%v", reason)
		}
		if _, ours := errors.AsType[*Error](err); err != nil && !ours {
			err = s.fault(0, 0, fmt.Sprintf("found a damaged %s file: %.200s", format, err.Error()))
		}
	}()
	return parse()
}

// contained makes a reader of rows record its faults and panics.
func (s *source) contained(format string, read func(*row) (bool, error)) func(*row) bool {
	return func(to *row) (more bool) {
		err := s.contain(format, func() (err error) {
			more, err = read(to)
			return err
		})
		if s.err == nil {
			s.err = err
		}
		return more && err == nil
	}
}

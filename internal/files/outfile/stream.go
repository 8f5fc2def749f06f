package outfile

import (
	"errors"
	"os"
)

// A Stream is [Replace] for content that is too long to hold in memory. It writes to a draft,
// and the path changes only at Commit.
type Stream struct {
	file *os.File
	// path is the user's, and target is where the draft goes. A pipe or a device has no draft and no target.
	path, target string
}

// NewStream starts to replace the file at path. The caller must end it with Commit or Discard.
func NewStream(path string) (*Stream, error) {
	target := followLinks(path)
	old, _ := os.Stat(target)
	if old != nil && !old.Mode().IsRegular() {
		file, err := os.OpenFile(target, os.O_WRONLY, 0)
		return &Stream{file: file, path: path}, cannotWrite(path, err)
	}
	draft, err := createBeside(target)
	if err == nil && old != nil {
		_ = draft.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	return &Stream{file: draft, path: path, target: target}, cannotWrite(path, err)
}

func (s *Stream) Write(content []byte) (int, error) {
	count, err := s.file.Write(content)
	return count, cannotWrite(s.path, err)
}

// Commit puts what was written at the path. If it fails, what was there stays.
func (s *Stream) Commit() error {
	if s.target == "" {
		return cannotWrite(s.path, s.file.Close())
	}
	err := errors.Join(s.file.Sync(), s.file.Close())
	if err == nil {
		err = os.Rename(s.file.Name(), s.target)
	}
	if err != nil {
		s.Discard()
	}
	return cannotWrite(s.path, err)
}

// Discard removes the draft. After Commit it does nothing.
func (s *Stream) Discard() {
	s.file.Close()
	if s.target != "" {
		os.Remove(s.file.Name())
	}
}

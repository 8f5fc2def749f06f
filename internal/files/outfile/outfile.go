// Package outfile replaces a file whole or not at all.
package outfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// Check reports whether Replace could write to path now. It leaves nothing behind.
func Check(path string) error {
	return cannotWrite(path, check(followLinks(path)))
}

// Replace puts content at path. If it fails, what was there stays. A symbolic
// link is followed, and an old file's permissions are kept.
func Replace(path string, content []byte) error {
	stream, err := NewStream(path)
	if err != nil {
		return err
	}
	if _, err := stream.Write(content); err != nil {
		stream.Discard()
		return err
	}
	return stream.Commit()
}

func check(path string) error {
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return err
	case old.IsDir():
		return errors.New("it is a directory")
	case !old.Mode().IsRegular():
		return nil
	default:
		// Replacing by a rename would ignore a file's write protection, so test that here.
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		file.Close()
	}
	draft, err := createBeside(path)
	if err != nil {
		return err
	}
	return errors.Join(draft.Close(), os.Remove(draft.Name()))
}

// createBeside creates a draft in the directory of path. It does not use os.CreateTemp, whose files ignore the umask.
func createBeside(path string) (*os.File, error) {
	name := filepath.Join(filepath.Dir(path), ".dualfit-"+rand.Text())
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

func followLinks(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

// cannotWrite names the user's path in place of the draft's.
func cannotWrite(path string, err error) error {
	if err == nil {
		return nil
	}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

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
		file, err := os.OpenFile(target, os.O_WRONLY, 0) // a pipe or a device must stay one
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

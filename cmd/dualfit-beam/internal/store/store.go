// Package store reads and writes files that driver and workers share, through Beam's file
// systems. A path is local, or has a scheme such as gs://.
package store

import (
	"context"
	"crypto/rand"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem/local" // paths with no scheme
)

func isLocal(path string) bool { return !strings.Contains(path, "://") }

// Absolute returns a path that does not depend on a worker's own directory.
func Absolute(path string) (string, error) {
	if isLocal(path) {
		return filepath.Abs(path)
	}
	return strings.TrimSuffix(path, "/"), nil
}

func with(ctx context.Context, path string, use func(filesystem.Interface) error) error {
	system, err := filesystem.New(ctx, path)
	if err != nil {
		return err
	}
	return errors.Join(use(system), system.Close())
}

// List returns the paths that match a pattern.
func List(ctx context.Context, pattern string) (paths []string, err error) {
	err = with(ctx, pattern, func(system filesystem.Interface) error {
		paths, err = system.List(ctx, pattern)
		return err
	})
	return paths, err
}

// Names returns the names in a directory, which need not exist.
func Names(ctx context.Context, dir string) (names []string, err error) {
	if !isLocal(dir) {
		names, err = List(ctx, dir+"/*")
		for at, path := range names {
			names[at] = strings.TrimPrefix(path, dir+"/")
		}
		return names, err
	}
	entries, err := os.ReadDir(dir)
	if errors.Is(err, os.ErrNotExist) {
		return nil, nil
	}
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names, err
}

// Read opens a file for the length of a call.
func Read(ctx context.Context, path string, read func(io.Reader) error) error {
	return with(ctx, path, func(system filesystem.Interface) error {
		file, err := system.OpenRead(ctx, path)
		if err != nil {
			return err
		}
		defer file.Close()
		return read(file)
	})
}

// Write creates a file, and its directory, for the length of a call.
func Write(ctx context.Context, path string, write func(io.Writer) error) error {
	return with(ctx, path, func(system filesystem.Interface) error {
		file, err := system.OpenWrite(ctx, path)
		if err != nil {
			return err
		}
		return errors.Join(write(file), file.Close())
	})
}

// Save writes a value for Load. The file appears whole or not at all, and one attempt
// cannot spoil another's.
func Save[T any](ctx context.Context, path string, value *T) error {
	draft := Unique(path)
	if err := Write(ctx, draft, func(w io.Writer) error { return gob.NewEncoder(w).Encode(value) }); err != nil {
		return err
	}
	return Rename(ctx, draft, path)
}

// Load reads what Save wrote.
func Load[T any](ctx context.Context, path string) (*T, error) {
	value := new(T)
	return value, Read(ctx, path, func(r io.Reader) error { return gob.NewDecoder(r).Decode(value) })
}

// Size returns a file's length for a log, or −1.
func Size(ctx context.Context, path string) (size int64) {
	if with(ctx, path, func(system filesystem.Interface) (err error) {
		size, err = system.Size(ctx, path)
		return err
	}) != nil {
		return -1
	}
	return size
}

// Unique adds a random ending to a path.
func Unique(path string) string { return path + "-" + rand.Text() }

// Rename moves a file within one file system.
func Rename(ctx context.Context, from, to string) error {
	return with(ctx, from, func(system filesystem.Interface) error { return filesystem.Rename(ctx, system, from, to) })
}

// Remove deletes a file.
func Remove(ctx context.Context, path string) error {
	return with(ctx, path, func(system filesystem.Interface) error {
		remover, ok := system.(filesystem.Remover)
		if !ok {
			return fmt.Errorf("%s: its file system cannot remove files", path)
		}
		return remover.Remove(ctx, path)
	})
}

// RemoveDir deletes a directory of files.
func RemoveDir(ctx context.Context, dir string) error {
	if isLocal(dir) {
		return os.RemoveAll(dir)
	}
	names, err := Names(ctx, dir)
	for _, name := range names {
		err = errors.Join(err, Remove(ctx, dir+"/"+name))
	}
	return err
}

// IsDir reports whether a path is a local directory.
func IsDir(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

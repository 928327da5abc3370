// Package safefile writes files so that a failure or a crash leaves either the
// old text or the new.
//
// It may use no other package of esokit.
package safefile

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

var (
	errReadOnly = errors.New("the file is read-only")
	errLinks    = errors.New("too many levels of symbolic links")
)

// Write replaces the file at path with data, or creates it. The file keeps its
// mode and, where the system allows, its owner. A symbolic link stays a link
// and its target is written. A read-only file is refused, even to the
// superuser. A device or a pipe, such as /dev/stdout, is written directly.
//
// An error is an [*fs.PathError] that names path, never the temporary file.
func Write(path string, data []byte) error {
	err := write(path, data)
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return &fs.PathError{Op: "write", Path: path, Err: err}
}

func write(path string, data []byte) error {
	path, err := follow(path)
	if err != nil {
		return err
	}
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return replace(path, data, nil)
	case err != nil:
		return err
	case !old.Mode().IsRegular() || isDescriptor(path):
		return appendTo(path, data)
	case old.Mode()&0o222 == 0:
		return errReadOnly
	}
	// A rename needs only the permission to write the folder. Appending nothing
	// checks that the user may write the file too.
	if err := appendTo(path, nil); err != nil {
		return err
	}
	return replace(path, data, old)
}

// follow resolves links up to a file that need not exist.
func follow(path string) (string, error) {
	const maxLinks = 40 // as in Linux
	for range maxLinks {
		target, err := os.Readlink(path)
		if err != nil || isDescriptor(path) {
			return path, nil
		}
		if !filepath.IsAbs(target) {
			// Joining would clean away a "..", which is wrong after a linked folder.
			dir, _ := filepath.Split(path)
			target = dir + target
		}
		path = target
	}
	return "", errLinks
}

// isDescriptor reports whether path stands for an open file. To replace the
// file behind it would cut off whoever opened it.
func isDescriptor(path string) bool {
	return path == "/dev/stdout" || path == "/dev/stderr" || strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/self/fd/")
}

func appendTo(path string, data []byte) error {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	if len(data) > 0 {
		_, err = f.Write(data)
	}
	closeErr := f.Close()
	return cmp.Or(err, closeErr)
}

// folder returns the folder that holds path, with its links resolved.
func folder(path string) (string, error) {
	dir, _ := filepath.Split(path)
	return filepath.EvalSymlinks(dir + ".")
}

// createMode is the mode of a temporary file: private until it is given the
// old file's, and for a new file whatever the umask allows.
func createMode(old fs.FileInfo) fs.FileMode {
	if old != nil {
		return 0o600
	}
	return 0o666
}

// fill writes a temporary file, and makes it like the old one, if any.
func fill(temp *os.File, data []byte, old fs.FileInfo) error {
	if _, err := temp.Write(data); err != nil {
		return err
	}
	if old == nil {
		return nil
	}
	keepOwner(temp, old)
	return temp.Chmod(old.Mode())
}

// replacePortably writes a temporary file and renames it to path. It serves
// where renameio cannot: on Windows, and for a very long name.
func replacePortably(path string, data []byte, old fs.FileInfo) (err error) {
	dir, err := folder(path)
	if err != nil {
		return err
	}
	name := fmt.Sprintf(".%016x", rand.Uint64())
	temp, err := os.OpenFile(filepath.Join(dir, name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, createMode(old))
	if err != nil {
		return err
	}
	defer func() {
		if err != nil {
			temp.Close()
			os.Remove(temp.Name())
		}
	}()
	if err := fill(temp, data, old); err != nil {
		return err
	}
	if err := temp.Sync(); err != nil {
		return err
	}
	if err := temp.Close(); err != nil {
		return err
	}
	return os.Rename(temp.Name(), path)
}

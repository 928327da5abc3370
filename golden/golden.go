// Package golden keeps golden files for a folder of programs: for each, its
// formatted text, its translations and its output.
//
//	cat.b                 a program, in the folder or any folder below it
//	cat.in                its input, if it has one (cat.b.in comes first)
//	cat.flags             its flags, such as --cell 16 (cat.b.flags comes first)
//	cat.b.golden/
//	    formatted.txt     what esofmt makes of it
//	    output.txt        what it prints
//	    to-pipe.txt       a translation or its refusal; one for each other language
//	    notes.txt         the translations' notes, if there are any
//	    error.txt         why it failed or was stopped, if it was
//
// The files hold nothing that git or a white-space hook would change: \xNN
// stands for a byte that is not plain text or is white space at the end of a
// line, and a last line that starts with a backslash marks an odd ending.
package golden

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"esokit/internal/diff"
	"esokit/internal/printable"
	"esokit/internal/safefile"
)

// A Kind says what is wrong with a golden file.
type Kind uint8

const (
	// Changed says that the file holds something else than its program gives.
	Changed Kind = iota + 1
	// Missing says that the file should exist, and does not.
	Missing
	// Stale says that no program gives the file any more.
	Stale
)

// String returns the kind as one word in lower case.
func (k Kind) String() string {
	if k < Changed || k > Stale {
		return fmt.Sprintf("Kind(%d)", uint8(k))
	}
	return [...]string{Changed: "changed", Missing: "missing", Stale: "stale"}[k]
}

// A Mismatch is a golden file that is not as it should be.
type Mismatch struct {
	Kind Kind
	Path string
	// Diff is a unified diff from a changed file to what it should hold.
	Diff []byte
}

// String returns the kind and the path on one line, and then any diff. It has
// no final newline, and is safe on a terminal.
func (m Mismatch) String() string {
	line := m.Kind.String() + ": " + printable.Line(m.Path)
	if len(m.Diff) == 0 {
		return line
	}
	return line + "\n" + printable.Lines(string(bytes.TrimSuffix(m.Diff, []byte("\n"))))
}

// Check compares the golden files under dir with what the programs give now,
// and changes nothing.
//
// It goes on after a program that cannot be read, and returns the errors joined,
// along with the mismatches of the others. A folder without programs is an error.
func Check(ctx context.Context, dir string) ([]Mismatch, error) {
	return (&suite{}).visit(ctx, dir)
}

// Update is like [Check], but mends the mismatches that it returns: it writes
// changed and missing files, and removes stale ones.
func Update(ctx context.Context, dir string) ([]Mismatch, error) {
	return (&suite{update: true}).visit(ctx, dir)
}

// T is the part of [testing.TB] that [Test] needs.
type T interface {
	Helper()
	Context() context.Context
	Errorf(format string, args ...any)
	Logf(format string, args ...any)
}

// Test runs [Check] and fails t for each mismatch, or with update runs [Update].
func Test(t T, dir string, update bool) {
	t.Helper()
	mismatches, err := (&suite{update: update}).visit(t.Context(), dir)
	for _, m := range mismatches {
		if update {
			t.Logf("updated %s", m.Path)
		} else {
			t.Errorf("%v", m)
		}
	}
	if err != nil {
		t.Errorf("%v", err)
	}
}

type suite struct {
	update     bool
	mismatches []Mismatch
	errs       []error
}

func (s *suite) visit(ctx context.Context, dir string) ([]Mismatch, error) {
	programs, orphans, err := find(dir)
	if err != nil {
		return nil, err
	}
	if len(programs)+len(orphans) == 0 {
		return nil, fmt.Errorf("%s: no programs in this folder", dir)
	}
	for _, path := range programs {
		files, err := render(ctx, path)
		if ctx.Err() != nil {
			return s.mismatches, ctx.Err()
		}
		if err == nil {
			err = s.compare(path+suffix, files)
		}
		s.errs = append(s.errs, err)
	}
	for _, folder := range orphans {
		s.errs = append(s.errs, s.compare(folder, nil))
	}
	return s.mismatches, errors.Join(s.errs...)
}

// compare holds a program's golden folder against the files that belong in it.
func (s *suite) compare(folder string, files map[string][]byte) error {
	present, err := list(folder)
	if err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if err := s.compareFile(filepath.Join(folder, name), files[name]); err != nil {
			return err
		}
	}
	for _, name := range present {
		if _, wanted := files[name]; wanted {
			continue
		}
		path := filepath.Join(folder, name)
		if s.update {
			if err := os.Remove(path); err != nil {
				return err
			}
		}
		s.mismatches = append(s.mismatches, Mismatch{Kind: Stale, Path: path})
	}
	if s.update && files == nil {
		_ = os.Remove(folder) // it stays if it still holds hidden files, which are not ours
	}
	return nil
}

func (s *suite) compareFile(path string, want []byte) error {
	m := Mismatch{Kind: Changed, Path: path}
	have, err := os.ReadFile(path)
	// A golden file spells CR as \x0d, so a real one is git's doing.
	have = bytes.ReplaceAll(have, []byte("\r\n"), []byte("\n"))
	switch {
	case errors.Is(err, fs.ErrNotExist):
		m.Kind = Missing
	case err != nil:
		return err
	case bytes.Equal(have, want):
		return nil
	default:
		m.Diff = diff.Unified(path, path, have, want)
	}
	if s.update {
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		if err := safefile.Write(path, want); err != nil {
			return err
		}
	}
	s.mismatches = append(s.mismatches, m)
	return nil
}

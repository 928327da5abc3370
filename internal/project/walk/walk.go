// Package walk searches folders for programs, and leaves out what git ignores.
//
// It may use grammar.
package walk

import (
	"context"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"esokit/grammar"
)

// A File is a program that a search found.
type File struct {
	Path string // starts with the folder, as it was given
	ID   ID
	Lang grammar.Language // by its extension
	Info fs.FileInfo
}

// An ID is the same for every path to one file, through links or not.
type ID string

// Identify returns the ID of the file at path.
func Identify(path string) ID {
	if !filepath.IsAbs(path) {
		// On Windows, "C:a" and `\a` are not absolute, but do not start here either.
		startsHere := path != "" && filepath.VolumeName(path) == "" && !os.IsPathSeparator(path[0])
		if dir, err := os.Getwd(); err == nil && startsHere {
			path = dir + string(filepath.Separator) + path // not cleaned: see join
		} else if whole, err := filepath.Abs(path); err == nil {
			path = whole
		}
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return ID(resolved)
	}
	return ID(path)
}

// Programs yields the programs in dir and below it, in order of their names,
// and an error for each file or folder that cannot be read.
//
// It passes over links, special files, hidden files, version-control folders,
// what git ignores, and each program or folder for which skip, if it is not
// nil, returns true. It searches dir itself even if git ignores that.
func Programs(ctx context.Context, dir string, skip func(path string) bool) iter.Seq2[File, error] {
	return func(yield func(File, error) bool) {
		search{skip, yield}.folder(ctx, dir, Identify(dir), nil)
	}
}

type search struct {
	skip  func(path string) bool
	yield func(File, error) bool
}

// folder yields the programs in and below dir, and reports whether the search
// goes on. The set of what git ignores is nil until git has been asked.
func (s search) folder(ctx context.Context, dir string, id ID, ignored map[ID]bool) bool {
	entries, err := os.ReadDir(dir)
	if err != nil {
		if more := s.yield(File{Path: dir}, err); !more {
			return false
		}
	}
	// A repository inside another has its own rules.
	if ignored == nil || slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() == ".git" }) {
		ignored = gitIgnored(ctx, id)
	}
	for _, entry := range entries {
		name := entry.Name()
		f := File{Path: join(dir, name), ID: id.child(name)}
		f.Lang, _ = grammar.ForFile(name)
		isProgram := entry.Type().IsRegular() && name[0] != '.' && f.Lang != 0
		isFolder := entry.IsDir() && !isVersionControl(name)
		more := true
		switch {
		case ctx.Err() != nil:
			return false
		case !isProgram && !isFolder, ignored[f.ID], s.skip != nil && s.skip(f.Path):
			// It is passed over.
		case isFolder:
			more = s.folder(ctx, f.Path, f.ID, ignored)
		default:
			f.Info, err = entry.Info()
			more = s.yield(f, err)
		}
		if !more {
			return false
		}
	}
	return true
}

func (id ID) child(path string) ID { return ID(filepath.Join(string(id), path)) }

func isVersionControl(name string) bool {
	switch name {
	case ".git", ".hg", ".svn", ".bzr", ".jj", ".pijul", "_darcs", "CVS":
		return true
	}
	return false
}

// join is [filepath.Join], but keeps a "..". After a link to a folder, cleaning
// that away would name another file.
func join(dir, name string) string {
	if strings.Contains(dir, "..") {
		return strings.TrimSuffix(dir, string(filepath.Separator)) + string(filepath.Separator) + name
	}
	return filepath.Join(dir, name)
}

package esotr

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"esokit/internal/project/walk"
)

// sameFile reports whether two paths lead to one regular file that exists.
func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && infoA.Mode().IsRegular() && os.SameFile(infoA, infoB)
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return path != "-" && err == nil && info.IsDir()
}

func isMissing(path string) bool {
	_, err := os.Stat(path)
	return path != "-" && errors.Is(err, os.ErrNotExist)
}

func endsInSeparator(path string) bool { return path != "" && os.IsPathSeparator(path[len(path)-1]) }

// commonFolder returns the deepest folder that holds all of the paths that exist.
// A folder holds itself.
func commonFolder(paths []string) (common string) {
	for _, path := range paths {
		info, err := os.Stat(path)
		if err != nil {
			continue
		}
		dir := absolute(path)
		if !info.IsDir() {
			dir = filepath.Dir(dir)
		}
		common = cmp.Or(common, dir)
		for common != filepath.Dir(common) && !isWithin(dir, common) {
			common = filepath.Dir(common)
		}
	}
	return common
}

// isWithin reports whether path is dir or lies below it.
func isWithin(path, dir string) bool {
	rel, err := filepath.Rel(dir, path)
	return err == nil && filepath.IsLocal(rel)
}

// resolve makes a path absolute, and follows the links in as much of it as exists.
func resolve(path string) string {
	dir, name := filepath.Split(strings.TrimRight(filepath.FromSlash(path), string(filepath.Separator)))
	if _, err := os.Stat(path); err == nil || name == "" {
		return string(walk.Identify(path))
	}
	return filepath.Join(resolve(cmp.Or(dir, ".")), name)
}

// sameDestinationFile reports whether writes to two paths would make the same file.
func sameDestinationFile(a, b string) bool {
	dirA, nameA := followLinks(a)
	dirB, nameB := followLinks(b)
	infoA, errA := os.Stat(dirA + ".")
	infoB, errB := os.Stat(dirB + ".")
	return nameA == nameB && errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// followLinks resolves links up to a file that need not exist, and splits its path.
func followLinks(path string) (dir, name string) {
	const maxLinks = 40
	for range maxLinks {
		dir, name = filepath.Split(path)
		link, err := os.Readlink(path)
		if err != nil {
			break
		}
		path = link
		if !filepath.IsAbs(link) {
			path = dir + link // joining would clean away a ".." after a linked folder
		}
	}
	return dir, name
}

// absolute returns the absolute form of a path, or the path itself if it has none.
func absolute(path string) string {
	if abs, err := filepath.Abs(path); err == nil {
		return abs
	}
	return path
}

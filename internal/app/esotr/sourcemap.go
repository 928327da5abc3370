package esotr

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"esokit/grammar"
	"esokit/translate"
)

// checkSourceMap refuses a --source-map that has no meaning, or that would
// overwrite another file of the translation. Path is the source's.
func (t *translation) checkSourceMap(path string) error {
	overwrites := func(what string) error {
		return fmt.Errorf("%s: the source map would overwrite %s; give --source-map another name", t.sourceMap, what)
	}
	switch {
	case t.sourceMap == "":
		return usageError("--source-map needs the name of a file")
	case t.from.text:
		return usageError("--source-map leads back to a program's commands, and a text has none")
	case sameFile(path, t.output):
		return fmt.Errorf("%s: the translation would overwrite the source that the map leads to; give -o another name", t.output)
	case t.sourceMap == "-" && t.output == "-":
		return usageError("the translation and its source map cannot share standard output; name a file with -o")
	case t.sourceMap == "-":
		return nil
	case t.mapReplaces(path, t.stdin):
		return overwrites("the source")
	case t.mapReplaces(t.output, t.stdout):
		return overwrites("the translation")
	case len(t.inputs) > 0 && t.mapReplaces(t.inputs[0], t.stdin):
		return overwrites("the input")
	case targetForFile(t.sourceMap) != target{}:
		return usagef("--source-map names the map to write, and %s is the name of a program; try %[1]s.map", t.sourceMap)
	}
	return nil
}

// mapReplaces reports whether the map is the file at path, which need not exist
// yet. For "-" that is the file behind a standard stream.
func (t *translation) mapReplaces(path string, stream any) bool {
	if path != "-" {
		return sameFile(path, t.sourceMap) || samePlace(path, t.sourceMap)
	}
	file, ok := stream.(interface{ Stat() (fs.FileInfo, error) })
	if !ok {
		return false
	}
	a, errA := file.Stat()
	b, errB := os.Stat(t.sourceMap)
	return errA == nil && errB == nil && a.Mode().IsRegular() && os.SameFile(a, b)
}

// samePlace reports whether writes to two paths would make the same file.
func samePlace(a, b string) bool {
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

func absolute(path string) string {
	if abs, err := filepath.Abs(path); err == nil {
		return abs
	}
	return path
}

// writeSourceMap saves the map of a source that was read from path.
func (t *translation) writeSourceMap(path string, source *grammar.Source, result *translate.Result) error {
	relative := func(path, standard string) string {
		if path == "-" {
			return standard
		}
		if path == inlineName {
			return path
		}
		path = absolute(path)
		if rel, err := filepath.Rel(absolute(filepath.Dir(t.sourceMap)), path); err == nil {
			return filepath.ToSlash(rel)
		}
		// No relative path leads to another drive on Windows. A URL spells that /D:/a.b.
		path = filepath.ToSlash(path)
		if !strings.HasPrefix(path, "/") {
			path = "/" + path
		}
		return path
	}
	return t.save(t.sourceMap, result.SourceMap(source, relative(t.output, ""), relative(path, stdinName)))
}

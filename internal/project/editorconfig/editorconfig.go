// Package editorconfig finds what .editorconfig files say about a path, by the
// EditorConfig specification.
//
// It may use internal/limit.
package editorconfig

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"

	"esokit/internal/limit"
)

const (
	fileName    = ".editorconfig"
	maxFileSize = 4 << 20
)

// Properties maps keys, in lower case, to their values as written. It has every
// key that applies, known or not, except those whose value is "unset".
type Properties map[string]string

// Word returns a value that is a keyword or a number, in lower case, or "" if
// there is none. A comment may follow it, as in "indent_size = 4 # spaces":
// many files have one, though the specification no longer allows it.
func (p Properties) Word(key string) string { return strings.ToLower(cutComment(p[key])) }

// Number returns a value if it is a whole number from low to high.
func (p Properties) Number(key string, low, high int) (n int, ok bool) {
	n, err := strconv.Atoi(p.Word(key))
	return n, err == nil && low <= n && n <= high
}

// LineEnd returns the characters that end_of_line names, or "".
func (p Properties) LineEnd() string {
	return map[string]string{"lf": "\n", "crlf": "\r\n", "cr": "\r"}[p.Word("end_of_line")]
}

// deriveIndent fills in indent_size and tab_width from each other.
func (p Properties) deriveIndent() {
	if p["indent_size"] == "" && p.Word("indent_style") == "tab" {
		p["indent_size"] = "tab"
	}
	switch size, width := p.Word("indent_size"), p.Word("tab_width"); {
	case size == "tab" && width != "":
		p["indent_size"] = width
	case size != "tab" && size != "" && width == "":
		p["tab_width"] = size
	}
}

// A Finder reads each .editorconfig file once, so it does not see later edits.
// The zero value is ready, and is for one goroutine.
type Finder struct {
	files map[string]*file // by folder
}

// Find returns the properties of a path, which need not exist. It fails only if
// an .editorconfig file that applies cannot be read.
func (f *Finder) Find(path string) (Properties, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	var matching []section // the one that wins comes first
	for dir := path; dir != filepath.Dir(dir); {
		dir = filepath.Dir(dir)
		config, err := f.load(dir)
		if err != nil {
			return nil, err
		}
		relative := strings.TrimPrefix(filepath.ToSlash(path[len(dir):]), "/")
		for _, s := range slices.Backward(config.sections) {
			if s.glob.matches(relative) {
				matching = append(matching, s)
			}
		}
		if config.root {
			break
		}
	}
	p := Properties{}
	for _, s := range slices.Backward(matching) {
		maps.Copy(p, s.properties)
	}
	p.deriveIndent()
	maps.DeleteFunc(p, func(key, _ string) bool { return p.Word(key) == "unset" })
	return p, nil
}

// load returns the .editorconfig file of a folder. A missing one is empty.
func (f *Finder) load(dir string) (*file, error) {
	if config, ok := f.files[dir]; ok {
		return config, nil
	}
	data, err := read(filepath.Join(dir, fileName))
	if err != nil {
		return nil, err
	}
	if f.files == nil {
		f.files = map[string]*file{}
	}
	f.files[dir] = parse(data)
	return f.files[dir], nil
}

// read returns the contents of a file, or nil if there is no regular file at path.
func read(path string) ([]byte, error) {
	switch info, err := os.Stat(path); {
	case errors.Is(err, fs.ErrNotExist), errors.Is(err, syscall.ENOTDIR):
		return nil, nil
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, nil
	case info.Size() > maxFileSize:
		return nil, fmt.Errorf("%s is larger than the limit of %s", path, limit.Bytes(maxFileSize))
	}
	return os.ReadFile(path)
}

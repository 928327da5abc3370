package esofmt

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"esokit/grammar"
)

// A job is one file to format, or the reason why a path gave none.
type job struct {
	name  string
	stdin bool
	info  fs.FileInfo // nil for standard input
	lang  grammar.Language
	config
	err error
}

// A walker turns the command line's paths into jobs, in order.
type walker struct {
	*settings
	configs configs
	submit  func(job)
}

func (w walker) path(path string) {
	if path == stdinPath {
		w.named(job{name: cmp.Or(w.filename, "<stdin>"), stdin: true})
		return
	}
	switch info, err := os.Stat(path); {
	case errors.Is(err, fs.ErrNotExist):
		w.submit(job{err: fmt.Errorf("%s: No such file or folder", path)})
	case err != nil:
		w.submit(job{err: err})
	case info.IsDir():
		w.folder(path)
	case w.write && !info.Mode().IsRegular():
		w.submit(job{err: fmt.Errorf("%s: -w rewrites only regular files", path)})
	default:
		w.named(job{name: path, info: info})
	}
}

// named submits what the user named, which is formatted even if it is ignored,
// unless --apply-ignore says otherwise.
func (w walker) named(j job) {
	j.config = noConfig
	if !j.stdin || w.filename != "" {
		j.config, j.err = w.configs.find(j.name)
	}
	if j.ignore = j.ignore && w.applyIgnore; j.ignore && !j.stdin {
		return
	}
	byExtension, _ := grammar.ForFile(j.name)
	if j.lang = cmp.Or(w.lang, byExtension); j.lang == 0 && j.err == nil && !j.ignore {
		j.err = unknownLanguage(j.name)
	}
	w.submit(j)
}

func unknownLanguage(name string) error {
	var choices []string
	for _, l := range grammar.Languages() {
		choices = append(choices, fmt.Sprintf("%v (%s)", l, strings.Join(l.Extensions(), ", ")))
	}
	return &grammar.Diagnostic{
		Pos:     grammar.Position{Name: name},
		Message: "cannot tell the language; name it with --lang",
		Hint:    "the languages are " + strings.Join(choices, ", "),
	}
}

func isVersionControl(name string) bool {
	switch name {
	case ".git", ".hg", ".svn", ".bzr", ".jj", ".pijul", "_darcs", "CVS":
		return true
	}
	return false
}

// folder submits the programs in a folder and below it; with --lang, only those
// of that language. It passes over links, special files and hidden files.
func (w walker) folder(dir string) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		w.submit(job{err: err})
	}
	for _, entry := range entries {
		name := entry.Name()
		lang, _ := grammar.ForFile(name)
		isProgram := entry.Type().IsRegular() && name[0] != '.' && lang != 0 && lang == cmp.Or(w.lang, lang)
		if !isProgram && (!entry.IsDir() || isVersionControl(name)) {
			continue
		}
		j := job{name: join(dir, name), lang: lang}
		switch j.config, j.err = w.configs.find(j.name); {
		case j.ignore:
		case j.err != nil:
			w.submit(j)
		case entry.IsDir():
			w.folder(j.name)
		default:
			j.info, j.err = entry.Info()
			w.submit(j)
		}
	}
}

// join keeps a "..": cleaning it away would name another file after a link.
func join(dir, name string) string {
	if strings.Contains(dir, "..") {
		return strings.TrimSuffix(dir, string(filepath.Separator)) + string(filepath.Separator) + name
	}
	return filepath.Join(dir, name)
}

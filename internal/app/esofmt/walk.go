package esofmt

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/internal/project/style"
	"esokit/internal/project/walk"
)

// A job is one file to format, or the reason why a path gave none.
type job struct {
	name  string
	stdin bool
	info  fs.FileInfo // nil for standard input
	lang  grammar.Language
	style.Config
	skipForeign bool // pass over the file if it is plainly in another language
	err         error
}

// A walker turns the command line's paths into jobs, in order.
type walker struct {
	*settings
	configs *style.Finder
	submit  func(job)
	isNamed map[walk.ID]bool // on the command line
	taken   map[walk.ID]bool
}

// submitJobs submits each file that the paths lead to, once.
func submitJobs(ctx context.Context, s *settings, submit func(job)) {
	w := walker{s, new(style.Finder), submit, map[walk.ID]bool{}, map[walk.ID]bool{}}
	for _, path := range s.paths {
		w.isNamed[walk.Identify(path)] = true
	}
	for _, path := range s.paths {
		w.path(ctx, path)
	}
}

func (w walker) path(ctx context.Context, path string) {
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
		w.folder(ctx, path)
	case w.write && !info.Mode().IsRegular():
		w.submit(job{err: fmt.Errorf("%s: -w rewrites only regular files", path)})
	default:
		w.named(job{name: path, info: info})
	}
}

// named submits what the user named, which is formatted even if it is ignored,
// unless --apply-ignore says otherwise.
func (w walker) named(j job) {
	if !j.stdin || w.filename != "" {
		j.Config, j.err = w.configs.Find(j.name)
	}
	j.Ignore = j.Ignore && w.applyIgnore
	if j.Ignore && !j.stdin {
		return
	}
	byExtension, _ := grammar.ForFile(j.name)
	j.lang = cmp.Or(w.lang, byExtension)
	if j.lang == 0 && j.err == nil && !j.Ignore {
		j.err = unknownLanguage(j.name)
	}
	j.skipForeign = w.applyIgnore && w.lang == 0
	if j.stdin || j.err != nil || w.take(walk.Identify(j.name)) {
		w.submit(j)
	}
}

func unknownLanguage(name string) error {
	var choices []string
	for _, l := range grammar.Languages() {
		choices = append(choices, fmt.Sprintf("%v (%s)", l, strings.Join(l.Extensions(), ", ")))
	}
	return (&grammar.Source{Name: name}).DiagnoseAs(diag.UnknownLanguage, -1,
		"cannot tell the language; name it with --lang",
		"the languages are "+strings.Join(choices, ", "))
}

// folder submits the programs in a folder and below it; with --lang, only those
// of that language.
func (w walker) folder(ctx context.Context, dir string) {
	skip := func(path string) bool {
		c, _ := w.configs.Find(path) // an error is reported with each program that it affects
		return c.Ignore
	}
	for f, err := range walk.Programs(ctx, dir, skip) {
		if err != nil {
			w.submit(job{err: err})
		} else if f.Lang == cmp.Or(w.lang, f.Lang) && w.take(f.ID) {
			j := job{name: f.Path, info: f.Info, lang: f.Lang}
			j.skipForeign = w.lang == 0 && (w.applyIgnore || !w.isNamed[f.ID])
			j.Config, j.err = w.configs.Find(j.name)
			w.submit(j)
		}
	}
}

// take reports whether this is the first time that a file is met.
func (w walker) take(id walk.ID) bool {
	first := !w.taken[id]
	w.taken[id] = true
	return first
}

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

// An input is one file to format. For a path that cannot be found or searched, it
// holds only err.
type input struct {
	name  string
	stdin bool
	info  fs.FileInfo // nil for standard input
	lang  grammar.Language
	style.Config
	skipForeign bool // pass over the file if it is plainly in another language
	err         error
}

// A walker turns the command line's paths into inputs, in order.
type walker struct {
	*settings
	configs *style.Finder
	submit  func(input)
	isNamed map[walk.ID]bool // on the command line
	taken   map[walk.ID]bool // submitted already
}

// submitInputs submits each file that the paths lead to, once.
func submitInputs(ctx context.Context, s *settings, submit func(input)) {
	w := walker{
		settings: s,
		configs:  new(style.Finder),
		submit:   submit,
		isNamed:  map[walk.ID]bool{},
		taken:    map[walk.ID]bool{},
	}
	for _, path := range s.paths {
		w.isNamed[walk.Identify(path)] = true
	}
	for _, path := range s.paths {
		w.path(ctx, path)
	}
}

// path submits what one operand leads to.
func (w walker) path(ctx context.Context, path string) {
	if path == stdinPath {
		w.named(input{name: cmp.Or(w.filename, "<stdin>"), stdin: true})
		return
	}
	switch info, err := os.Stat(path); {
	case errors.Is(err, fs.ErrNotExist):
		w.submit(input{err: fmt.Errorf("%s: No such file or folder", path)})
	case err != nil:
		w.submit(input{err: err})
	case info.IsDir():
		w.folder(ctx, path)
	case w.write && !info.Mode().IsRegular():
		w.submit(input{err: fmt.Errorf("%s: -w rewrites only regular files", path)})
	default:
		w.named(input{name: path, info: info})
	}
}

// named submits what the user named, which is formatted even if it is ignored,
// unless --apply-ignore says otherwise.
func (w walker) named(in input) {
	if !in.stdin || w.filename != "" {
		in.Config, in.err = w.configs.Find(in.name)
	}
	in.Ignore = in.Ignore && w.applyIgnore
	if in.Ignore && !in.stdin {
		return
	}
	byExtension, _ := grammar.ForFile(in.name)
	in.lang = cmp.Or(w.lang, byExtension)
	if in.lang == 0 && in.err == nil && !in.Ignore {
		in.err = unknownLanguage(in.name)
	}
	in.skipForeign = w.applyIgnore && w.lang == 0
	if in.stdin || in.err != nil {
		w.submit(in)
	} else {
		w.submitOnce(walk.Identify(in.name), in)
	}
}

func unknownLanguage(name string) error {
	var choices []string
	for _, l := range grammar.Languages() {
		choices = append(choices, fmt.Sprintf("%v (%s)", l, strings.Join(l.Extensions(), ", ")))
	}
	return aboutFile(name, diag.UnknownLanguage,
		"cannot tell the language; name it with --lang",
		"the languages are "+strings.Join(choices, ", "))
}

// folder submits the programs in a folder and below it; with --lang, only those
// of that language.
func (w walker) folder(ctx context.Context, dir string) {
	for f, err := range walk.Programs(ctx, dir, w.configs.Ignores) {
		if err != nil {
			w.submit(input{err: err})
		} else if f.Lang == cmp.Or(w.lang, f.Lang) {
			in := input{name: f.Path, info: f.Info, lang: f.Lang}
			in.skipForeign = w.lang == 0 && (w.applyIgnore || !w.isNamed[f.ID])
			in.Config, in.err = w.configs.Find(in.name)
			w.submitOnce(f.ID, in)
		}
	}
}

// submitOnce submits a file, unless another path has led to it already.
func (w walker) submitOnce(id walk.ID, in input) {
	if !w.taken[id] {
		w.taken[id] = true
		w.submit(in)
	}
}

package esotr

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"esokit/grammar"
	"esokit/internal/project/foreign"
	"esokit/internal/project/style"
	"esokit/internal/project/walk"
)

// A plannedFile is one file of a folder's translation. For a path that cannot be
// found or searched, it holds only err.
type plannedFile struct {
	source, output string
	info           fs.FileInfo  // of the source
	config         style.Config // of the output
	foreign        foreign.Kind // what the source looks like, if it is to be skipped
	err            error
}

func (p plannedFile) writes() bool { return p.err == nil && p.foreign == foreign.None }

// plan lists the files that the paths lead to, in order and each once. It writes nothing.
func (t *translation) plan(ctx context.Context, paths []string) []plannedFile {
	var planned []plannedFile
	var configs style.Finder
	root := commonFolder(paths)
	taken := map[walk.ID]bool{}
	named := map[walk.ID]bool{} // on the command line
	for _, path := range paths {
		named[walk.Identify(path)] = true
	}
	add := func(f walk.File) {
		if taken[f.ID] {
			return
		}
		taken[f.ID] = true
		p := plannedFile{source: f.Path, info: f.Info}
		if !named[f.ID] && t.from.lang == 0 {
			p.foreign = foreignKind(f, t.maxSize)
		}
		p.output, p.err = t.outputFor(root, f.Path)
		if p.err == nil {
			p.config, p.err = configs.Find(p.output)
		}
		planned = append(planned, p)
	}
	outputInfo, _ := os.Stat(t.output)
	outputIsNamed := named[walk.Identify(t.output)]
	skip := func(path string) bool {
		info, _ := os.Stat(path)
		// The output folder is searched only if it is named as a source too.
		isOutput := os.SameFile(info, outputInfo)
		return configs.Ignores(path) || isOutput && !outputIsNamed
	}
	for _, path := range paths {
		switch info, err := os.Stat(path); {
		case errors.Is(err, fs.ErrNotExist):
			planned = append(planned, plannedFile{err: fmt.Errorf("%s: No such file or folder", path)})
		case err != nil:
			planned = append(planned, plannedFile{err: err})
		case !info.IsDir():
			add(walk.File{Path: path, ID: walk.Identify(path), Info: info})
		default:
			for f, err := range walk.Programs(ctx, path, skip) {
				if err != nil {
					planned = append(planned, plannedFile{err: err})
				} else if f.Lang == cmp.Or(t.from.lang, f.Lang) {
					add(f)
				}
			}
		}
	}
	return planned
}

// foreignKind tells whether a file only shares its extension with a language.
// A file that cannot be opened is left for its translation to report.
func foreignKind(f walk.File, maxSize int64) foreign.Kind {
	file, err := os.Open(f.Path)
	if err != nil {
		return foreign.None
	}
	defer file.Close()
	if src, err := grammar.Read(f.Path, file, maxSize); err == nil {
		return foreign.Text(f.Lang, src.Text)
	}
	start, _ := io.ReadAll(io.NewSectionReader(file, 0, foreign.HeadSize))
	if len(start) == 0 {
		return foreign.None
	}
	return foreign.Unreadable(f.Lang, start)
}

// outputFor returns the path of a source's translation. It is the same path
// below the output folder as the source has below root.
func (t *translation) outputFor(root, source string) (string, error) {
	rel, err := filepath.Rel(root, absolute(source))
	if err != nil {
		return "", fmt.Errorf("%s: it shares no folder with the other sources; translate it separately", source)
	}
	dir := t.output // not cleaned, which would be wrong for a ".." after a link
	if !endsInSeparator(dir) {
		dir += string(filepath.Separator)
	}
	return dir + strings.TrimSuffix(rel, filepath.Ext(rel)) + t.to.extension(), nil
}

// conflicts returns an error for each output that would replace a source or
// another output, or that stands where another needs a folder.
func conflicts(planned []plannedFile) (errs []error) {
	// Two paths can lead to one file only if they have the same size and age, so an
	// output is compared only with the sources that have its stamp.
	type stamp struct{ size, time int64 }
	stampOf := func(info fs.FileInfo) stamp { return stamp{info.Size(), info.ModTime().UnixNano()} }
	sources := map[stamp][]plannedFile{}
	for _, p := range planned {
		if p.info != nil {
			sources[stampOf(p.info)] = append(sources[stampOf(p.info)], p)
		}
	}
	planned = slices.DeleteFunc(slices.Clone(planned), func(p plannedFile) bool { return !p.writes() })
	// A key is an output's path as a file system may see it: with links followed,
	// and without regard to letter case or to the composition of accents.
	keys := make([]string, len(planned))
	first := map[string]plannedFile{} // by key
	for i, p := range planned {
		if info, err := os.Stat(resolve(p.output)); err == nil {
			alike := sources[stampOf(info)]
			if k := slices.IndexFunc(alike, func(s plannedFile) bool { return os.SameFile(s.info, info) }); k >= 0 {
				errs = append(errs, fmt.Errorf("%s: its translation would overwrite the source %s; give -o another folder", p.source, alike[k].source))
				continue
			}
		}
		dir, name := followLinks(p.output)
		keys[i] = strings.ToLower(norm.NFC.String(resolve(dir + name)))
		switch other, taken := first[keys[i]]; {
		case !taken:
			first[keys[i]] = p
		case other.output == p.output:
			errs = append(errs, fmt.Errorf("%s and %s would both become %s; rename one", other.source, p.source, p.output))
		default:
			errs = append(errs, fmt.Errorf("%s and %s would become %s and %s, which can be one file on disk; rename one",
				other.source, p.source, other.output, p.output))
		}
	}
	for i, p := range planned {
		for dir := filepath.Dir(keys[i]); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
			if other, taken := first[dir]; taken {
				errs = append(errs, fmt.Errorf("%s would become %s, where %s needs a folder; rename one", other.source, other.output, p.source))
			}
		}
	}
	return errs
}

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

// A job is one file of a folder's translation, or the reason why a path gave none.
type job struct {
	source, output string
	info           fs.FileInfo  // of the source
	config         style.Config // of the output
	foreign        foreign.Kind // what the source looks like, if it is to be skipped
	err            error
}

func (j job) writes() bool { return j.err == nil && j.foreign == foreign.None }

// plan returns a job for each file that the paths lead to, in order. It writes nothing.
func (t *translation) plan(ctx context.Context, paths []string) []job {
	var (
		jobs         []job
		configs      style.Finder
		root         = commonFolder(paths)
		out          = walk.Identify(t.output)
		outInfo, _   = os.Stat(t.output)
		named, taken = map[walk.ID]bool{}, map[walk.ID]bool{}
	)
	for _, path := range paths {
		named[walk.Identify(path)] = true
	}
	add := func(f walk.File) {
		if taken[f.ID] {
			return
		}
		taken[f.ID] = true
		j := job{source: f.Path, info: f.Info}
		if !named[f.ID] && t.from.lang == 0 {
			j.foreign = foreignKind(f, t.maxSize)
		}
		j.output, j.err = t.outputFor(root, f.Path)
		if j.err == nil {
			j.config, j.err = configs.Find(j.output)
		}
		jobs = append(jobs, j)
	}
	skip := func(path string) bool {
		c, _ := configs.Find(path) // an unreadable .editorconfig ignores nothing
		info, _ := os.Stat(path)
		return c.Ignore || os.SameFile(info, outInfo) && !named[out]
	}
	for _, path := range paths {
		switch info, err := os.Stat(path); {
		case errors.Is(err, fs.ErrNotExist):
			jobs = append(jobs, job{err: fmt.Errorf("%s: No such file or folder", path)})
		case err != nil:
			jobs = append(jobs, job{err: err})
		case !info.IsDir():
			add(walk.File{Path: path, ID: walk.Identify(path), Info: info})
		default:
			for f, err := range walk.Programs(ctx, path, skip) {
				if err != nil {
					jobs = append(jobs, job{err: err})
				} else if f.Lang == cmp.Or(t.from.lang, f.Lang) {
					add(f)
				}
			}
		}
	}
	return jobs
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
		for common = cmp.Or(common, dir); common != filepath.Dir(common); common = filepath.Dir(common) {
			if rel, err := filepath.Rel(common, dir); err == nil && filepath.IsLocal(rel) {
				break
			}
		}
	}
	return common
}

// outputFor gives a source the place in the output folder that it has in root.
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
func conflicts(jobs []job) (errs []error) {
	// Only files of one size and age can be the same file.
	type stamp struct{ size, time int64 }
	stampOf := func(info fs.FileInfo) stamp { return stamp{info.Size(), info.ModTime().UnixNano()} }
	sources := map[stamp][]job{}
	for _, j := range jobs {
		if j.info != nil {
			sources[stampOf(j.info)] = append(sources[stampOf(j.info)], j)
		}
	}
	jobs = slices.DeleteFunc(slices.Clone(jobs), func(j job) bool { return !j.writes() })
	places, first := make([]string, len(jobs)), map[string]job{}
	for i, j := range jobs {
		if info, err := os.Stat(resolve(j.output)); err == nil {
			alike := sources[stampOf(info)]
			if k := slices.IndexFunc(alike, func(s job) bool { return os.SameFile(s.info, info) }); k >= 0 {
				errs = append(errs, fmt.Errorf("%s: its translation would overwrite the source %s; give -o another folder", j.source, alike[k].source))
				continue
			}
		}
		dir, name := followLinks(j.output)
		places[i] = strings.ToLower(norm.NFC.String(resolve(dir + name)))
		switch other, taken := first[places[i]]; {
		case !taken:
			first[places[i]] = j
		case other.output == j.output:
			errs = append(errs, fmt.Errorf("%s and %s would both become %s; rename one", other.source, j.source, j.output))
		default:
			errs = append(errs, fmt.Errorf("%s and %s would become %s and %s, which can be one file on disk; rename one",
				other.source, j.source, other.output, j.output))
		}
	}
	for i, j := range jobs {
		for dir := filepath.Dir(places[i]); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
			if other, taken := first[dir]; taken {
				errs = append(errs, fmt.Errorf("%s would become %s, where %s needs a folder; rename one", other.source, other.output, j.source))
			}
		}
	}
	return errs
}

// resolve makes a path absolute, and follows the links in as much of it as exists.
func resolve(path string) string {
	dir, name := filepath.Split(strings.TrimRightFunc(filepath.FromSlash(path), func(c rune) bool { return c == filepath.Separator }))
	if _, err := os.Stat(path); err == nil || name == "" {
		return string(walk.Identify(path))
	}
	return filepath.Join(resolve(cmp.Or(dir, ".")), name)
}

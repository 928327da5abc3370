package golden

import (
	"bytes"
	"context"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/internal/safefile"
	"esokit/internal/text/diff"
)

// A suite is one check or update of a folder of programs.
type suite struct {
	update bool
	Report
}

func (s *suite) visit(ctx context.Context, dir string) (Report, error) {
	programs, orphans, err := findSuite(dir)
	if err != nil {
		return Report{}, err
	}
	var errs []error
	newest := newestEdition(programs)
	for _, path := range programs {
		if !s.update && unknownTo(newest, path) {
			s.Outdated = append(s.Outdated, path+suffix)
			continue
		}
		wanted, err := selectionFor(path)
		if err == nil {
			err = s.visitProgram(ctx, path, wanted)
		}
		// Many programs can share one faulty selection file.
		if err != nil && !slices.ContainsFunc(errs, func(e error) bool { return e.Error() == err.Error() }) {
			errs = append(errs, err)
		}
		if ctx.Err() != nil {
			return s.Report, ctx.Err()
		}
	}
	for _, folder := range orphans {
		errs = append(errs, s.visitOrphan(folder))
	}
	return s.Report, errors.Join(errs...)
}

// newestEdition returns the newest edition that wrote the golden folder of any
// of the programs, or 0 if none has one. It passes over a folder that cannot be
// read, which is reported when its program is visited.
func newestEdition(programs []string) (newest int) {
	for _, path := range programs {
		if recorded, err := readFolder(path + suffix); err == nil && len(recorded) > 0 {
			n, _ := recordedEdition(path+suffix, recorded)
			newest = max(newest, n)
		}
	}
	return newest
}

// unknownTo reports whether a program has no golden folder because the edition
// that wrote the suite did not know its language.
func unknownTo(edition int, path string) bool {
	if lang, _ := grammar.ForFile(path); edition == 0 || introduced(lang) <= edition {
		return false
	}
	names, err := list(path + suffix)
	return err == nil && len(names) == 0
}

func (s *suite) visitProgram(ctx context.Context, path string, wanted selection) error {
	p, err := load(ctx, path)
	if err != nil {
		return err
	}
	now, err := p.render(ctx, wanted)
	if err != nil || ctx.Err() != nil {
		return err
	}
	folder := path + suffix
	recorded, err := readFolder(folder)
	if err != nil {
		return err
	}
	mismatches := differences(folder, recorded, now)
	if !s.update && len(recorded) > 0 {
		edition, err := recordedEdition(folder, recorded)
		if err != nil {
			return err
		}
		if edition < currentEdition {
			var outdated []string
			mismatches, outdated = upgrade{p, edition, recorded, now}.classify(ctx, mismatches)
			if ctx.Err() != nil {
				return ctx.Err()
			}
			s.Outdated = append(s.Outdated, outdated...)
		}
	}
	p.addHint(mismatches)
	if p.file.OnlyComments() && len(p.file.Warnings) > 0 {
		if !s.update {
			s.Warnings = append(s.Warnings, p.file.Warnings[0])
		} else if len(mismatches) > 0 {
			mismatches[0].Note = p.file.Warnings[0]
		}
	}
	return s.add(mismatches, now)
}

// addHint gives advice about a run that a limit has stopped, with the first
// mismatch in that run's files.
func (p *program) addHint(mismatches []Mismatch) {
	i := slices.IndexFunc(mismatches, func(m Mismatch) bool {
		name := filepath.Base(m.Path)
		return name == errorFile || name == outputFile
	})
	if i < 0 || !p.outcome.stopped() || p.outcome.eofHint == "" {
		return
	}
	mismatches[i].Note = p.file.DiagnoseAs(diag.WaitsForEOF, -1, "the run "+failure(p.outcome.err, p.opts), p.outcome.eofHint+" in its .flags file")
}

// visitOrphan visits a golden folder whose program is gone.
func (s *suite) visitOrphan(folder string) error {
	recorded, err := readFolder(folder)
	if err != nil {
		return err
	}
	err = s.add(differences(folder, recorded, nil), nil)
	if s.update {
		_ = os.Remove(folder) // it stays if it still holds hidden files, which are not ours
	}
	return err
}

// add reports mismatches. In an update, it first repairs each from the files that
// belong in the folder.
func (s *suite) add(mismatches []Mismatch, now files) error {
	for _, m := range mismatches {
		if s.update {
			if err := repair(m, now[filepath.Base(m.Path)]); err != nil {
				return err
			}
		}
		s.Mismatches = append(s.Mismatches, m)
	}
	return nil
}

func repair(m Mismatch, want []byte) error {
	if m.Kind == Stale {
		return os.Remove(m.Path)
	}
	if err := os.MkdirAll(filepath.Dir(m.Path), 0o777); err != nil {
		return err
	}
	return safefile.Write(m.Path, want)
}

// readFolder returns the files in a golden folder, which need not exist.
func readFolder(folder string) (files, error) {
	names, err := list(folder)
	if err != nil {
		return nil, err
	}
	recorded := files{}
	for _, name := range names {
		text, err := os.ReadFile(filepath.Join(folder, name))
		if err != nil {
			return nil, err
		}
		// A golden file spells CR as \x0d, so a real one is git's doing.
		recorded[name] = bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))
	}
	return recorded, nil
}

// differences compares the files in a golden folder with those that belong in it.
func differences(folder string, recorded, now files) (mismatches []Mismatch) {
	for _, name := range slices.Sorted(maps.Keys(now)) {
		path := filepath.Join(folder, name)
		switch have, present := recorded[name]; {
		case !present:
			mismatches = append(mismatches, Mismatch{Kind: Missing, Path: path})
		case !bytes.Equal(have, now[name]):
			mismatches = append(mismatches, Mismatch{Kind: Changed, Path: path, Diff: diff.Unified(path, path, have, now[name])})
		}
	}
	for _, name := range slices.Sorted(maps.Keys(recorded)) {
		if _, wanted := now[name]; !wanted {
			mismatches = append(mismatches, Mismatch{Kind: Stale, Path: filepath.Join(folder, name)})
		}
	}
	return mismatches
}

package golden

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"

	"esokit/internal/diag"
)

// A suite is one check or update of a folder of programs.
type suite struct {
	update bool
	Report
}

// visit checks or updates every program under dir, and every golden folder whose
// program is gone.
func (s *suite) visit(ctx context.Context, dir string) (Report, error) {
	programs, orphans, err := findSuite(dir)
	if err != nil {
		return Report{}, err
	}
	var errs []error
	var newest int
	if !s.update {
		newest = newestEdition(programs)
	}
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
		isRepeat := func(earlier error) bool { return earlier.Error() == err.Error() }
		if err != nil && !slices.ContainsFunc(errs, isRepeat) {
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

// visitProgram compares one program's golden folder with what belongs in it.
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
			u := upgrade{program: p, edition: edition, recorded: recorded, now: now}
			mismatches, outdated = u.classify(ctx, mismatches)
			if ctx.Err() != nil {
				return ctx.Err()
			}
			s.Outdated = append(s.Outdated, outdated...)
		}
	}
	p.addHint(mismatches)
	if p.file.OnlyComments() && len(p.file.Warnings) > 0 {
		// Update returns only mismatches, so there the warning goes with one of them.
		if !s.update {
			s.Warnings = append(s.Warnings, p.file.Warnings[0])
		} else if len(mismatches) > 0 {
			mismatches[0].Note = p.file.Warnings[0]
		}
	}
	return s.add(mismatches, now)
}

// addHint handles a run that kept reading past the end of input until a limit
// stopped it. It adds advice on --eof to the first mismatch in the run's output or error.
func (p *program) addHint(mismatches []Mismatch) {
	i := slices.IndexFunc(mismatches, func(m Mismatch) bool {
		name := filepath.Base(m.Path)
		return name == errorFile || name == outputFile
	})
	if i < 0 || !p.outcome.stopped() || p.outcome.eofHint == "" {
		return
	}
	mismatches[i].Note = p.file.DiagnoseAs(diag.WaitsForEOF, -1, "the run "+failureText(p.outcome.err, p.opts), p.outcome.eofHint+" in its .flags file")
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

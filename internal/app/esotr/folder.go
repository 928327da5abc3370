package esotr

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/semaphore"

	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/internal/project/foreign"
)

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return path != "-" && err == nil && info.IsDir()
}

func isMissing(path string) bool {
	_, err := os.Stat(path)
	return path != "-" && errors.Is(err, os.ErrNotExist)
}

func endsInSeparator(path string) bool { return path != "" && os.IsPathSeparator(path[len(path)-1]) }

func (t *translation) outputIsFolder() bool { return endsInSeparator(t.output) || isFolder(t.output) }

// wantsFolder reports whether the command line cannot mean one file into one file.
func (t *translation) wantsFolder(paths []string) bool {
	return t.outputIsFolder() || len(paths) > 1 || len(paths) == 1 && isFolder(paths[0])
}

// checkFolder refuses what has no meaning for many files.
func (t *translation) checkFolder(paths []string) error {
	if len(paths) > 1 || len(paths) == 1 && t.to == (target{}) {
		if err := strayCommand(paths[0]); err != nil {
			return err
		}
	}
	info, err := os.Stat(strings.TrimRight(t.output, "/"))
	isFile := t.output != "-" && err == nil && !info.IsDir()
	switch {
	case t.inline != nil:
		return usageError("-e gives one program without a name; give -o a file")
	case isFile:
		return usagef("%s is a file, and many translations need a folder, as in -o out/", t.output)
	case t.output == "-" && len(paths) == 2 && isMissing(paths[1]):
		return usagef("to write %s, put -o before it", paths[1])
	case t.output == "-", t.output == "", !t.outputIsFolder() && targetForFile(t.output) != target{}:
		return usageError("esotr translates one file, unless -o names a folder for the results, as in -o out/")
	case t.to == target{}:
		return errNoTarget()
	case len(paths) == 0:
		return usagef("name the files or folders to translate into %s", t.output)
	case slices.Contains(paths, "-"):
		return usagef("standard input has no name to take in %s; give -o a file", t.output)
	case t.from.text:
		return usageError("--from text takes one file, and cannot write a folder")
	case t.opts.SourceMap:
		return usageError("--source-map names the map of one translation, and cannot serve a folder")
	case len(t.inputs) > 0:
		return usageError("--input is the input of one program, and cannot serve a folder")
	}
	return t.checkVerify()
}

// runOnFolder translates every program that the paths lead to, into the output folder.
func (t *translation) runOnFolder(ctx context.Context, paths []string) error {
	if err := t.checkFolder(paths); err != nil {
		return err
	}
	stop := t.report.Progress("looking for programs")
	jobs := t.plan(ctx, paths)
	errs := conflicts(jobs)
	stop()
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case len(jobs) == 0:
		return fmt.Errorf("found no programs in %s", strings.Join(paths, ", "))
	case len(errs) > 0:
		for _, err := range errs {
			t.report.Error(err)
		}
		return errors.New("nothing was written")
	}

	var total, written int
	seen := map[status]bool{}
	outcomes, wait := t.start(ctx, jobs)
	defer wait() // so that Ctrl-C leaves no temporary file
	for i, pending := range outcomes {
		o, err := slowly(t.app, fmt.Sprintf("%d of %d: %s", i+1, len(jobs), jobs[i].source), func() (outcome, error) {
			select {
			case o := <-pending:
				return o, ctx.Err()
			case <-ctx.Done():
				return outcome{}, ctx.Err()
			}
		})
		if err != nil {
			return err
		}
		fmt.Fprint(t.stderr, o.messages)
		seen[o.status] = true
		if jobs[i].foreign == foreign.None {
			total++
		}
		if o.written {
			written++
		}
	}
	if written < total {
		t.report.Error(fmt.Errorf("translated %d of %d into %s", written, total, t.output))
	}
	for _, s := range []status{trouble, difference, cannot} {
		if seen[s] {
			return s
		}
	}
	return nil
}

// An outcome is what a job has to show.
type outcome struct {
	messages string
	status   status
	written  bool
}

// sourceBudget is the size of all the sources that may be under way at once. A
// larger one is translated alone.
const sourceBudget = 4 << 20

// start runs the jobs in parallel, and returns a channel for the outcome of each.
func (t *translation) start(ctx context.Context, jobs []job) (outcomes []chan outcome, wait func()) {
	outcomes = make([]chan outcome, len(jobs))
	for i := range outcomes {
		outcomes[i] = make(chan outcome, 1)
	}
	memory := semaphore.NewWeighted(sourceBudget)
	coreShare := int64(sourceBudget / runtime.GOMAXPROCS(0)) // so that jobs never outnumber the cores
	var running sync.WaitGroup
	running.Go(func() {
		for i, j := range jobs {
			share := coreShare
			if j.writes() {
				share = min(max(share, j.info.Size()), sourceBudget)
			}
			if memory.Acquire(ctx, share) != nil {
				return
			}
			running.Go(func() {
				defer memory.Release(share)
				outcomes[i] <- t.runJob(ctx, j)
			})
		}
	})
	return outcomes, running.Wait
}

// runJob translates one file as a command of its own would, but keeps the messages.
func (t *translation) runJob(ctx context.Context, j job) outcome {
	var messages bytes.Buffer
	one := *t
	one.app = &app{stderr: &messages, report: t.report.To(&messages), maxSize: t.maxSize}
	one.output, one.config, one.partOfFolder = j.output, j.config, true
	err := j.err
	if j.foreign != foreign.None {
		one.report.Warning((&grammar.Source{Name: j.source}).DiagnoseAs(diag.ForeignFile, -1,
			fmt.Sprintf("skipped, because it looks like %s; name the file to translate it anyway", j.foreign), ""))
	} else if err == nil {
		err = guarded(func() error { return one.runOnFile(ctx, j.source) })
	}
	if ctx.Err() != nil {
		return outcome{status: interrupted}
	}
	if _, located := errors.AsType[*grammar.Diagnostic](err); err != nil && !located && !strings.Contains(err.Error(), j.source) {
		err = fmt.Errorf("%s: %w", j.source, err)
	}
	s := one.explain(err)
	return outcome{messages.String(), s, one.written}
}

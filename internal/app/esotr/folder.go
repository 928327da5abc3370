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

func (t *translation) outputIsFolder() bool { return endsInSeparator(t.output) || isFolder(t.output) }

// wantsFolder reports whether the command line cannot mean one file into one file.
func (t *translation) wantsFolder(paths []string) bool {
	return t.outputIsFolder() || len(paths) > 1 || len(paths) == 1 && isFolder(paths[0])
}

// checkFolder refuses a command line that has no meaning for many files.
func (t *translation) checkFolder(paths []string) error {
	// In "esotr rnu a.b", the first of the paths is a misspelt command.
	mayStartWithCommand := len(paths) > 1 || len(paths) == 1 && !t.to.isSet()
	if mayStartWithCommand {
		if err := strayCommand(paths[0]); err != nil {
			return err
		}
	}
	info, err := os.Stat(strings.TrimRight(t.output, "/"))
	isFile := t.output != "-" && err == nil && !info.IsDir()
	namedLikeProgram := !t.outputIsFolder() && targetForFile(t.output).isSet()
	switch {
	case t.inline != nil:
		return usageError("-e gives one program without a name; give -o a file")
	case isFile:
		return usagef("%s is a file, and many translations need a folder, as in -o out/", t.output)
	case t.output == "-" && len(paths) == 2 && isMissing(paths[1]):
		return usagef("to write %s, put -o before it", paths[1])
	case t.output == "-", t.output == "", namedLikeProgram:
		return usageError("esotr translates one file, unless -o names a folder for the results, as in -o out/")
	case !t.to.isSet():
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
	planned := t.plan(ctx, paths)
	errs := conflicts(planned)
	stop()
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case len(planned) == 0:
		return fmt.Errorf("found no programs in %s", strings.Join(paths, ", "))
	case len(errs) > 0:
		for _, err := range errs {
			t.report.Error(err)
		}
		return errors.New("nothing was written")
	}
	return t.runPlan(ctx, planned)
}

// runPlan translates the planned files, prints their messages in the order of
// the plan, and returns the gravest of their statuses.
func (t *translation) runPlan(ctx context.Context, planned []plannedFile) error {
	var total, written int
	seen := map[status]bool{}
	outcomes, wait := t.start(ctx, planned)
	defer wait() // so that Ctrl-C leaves no temporary file
	for i, pending := range outcomes {
		progress := fmt.Sprintf("%d of %d: %s", i+1, len(planned), planned[i].source)
		o, err := withProgress(t.app, progress, func() (outcome, error) {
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
		if planned[i].foreign == foreign.None {
			total++
		}
		if o.written {
			written++
		}
	}
	if written < total {
		t.report.Error(fmt.Errorf("translated %d of %d into %s", written, total, t.output))
	}
	for _, s := range []status{exitFailed, exitDifferent, exitRefused} {
		if seen[s] {
			return s
		}
	}
	return nil
}

// An outcome is the result of translating one planned file.
type outcome struct {
	messages string
	status   status
	written  bool
}

// sourceBudget bounds the total size of the sources that are being translated at
// once. A larger source is translated alone.
const sourceBudget = 4 << 20

// start translates the files in parallel. It returns a channel for the outcome
// of each, and a function that waits for all work to end.
func (t *translation) start(ctx context.Context, planned []plannedFile) (outcomes []chan outcome, wait func()) {
	outcomes = make([]chan outcome, len(planned))
	for i := range outcomes {
		outcomes[i] = make(chan outcome, 1)
	}
	memory := semaphore.NewWeighted(sourceBudget)
	// Each file takes at least this much of the budget, so that no more files are
	// under way than there are cores.
	coreShare := int64(sourceBudget / runtime.GOMAXPROCS(0))
	var running sync.WaitGroup
	running.Go(func() {
		for i, p := range planned {
			share := coreShare
			if p.writes() {
				share = min(max(share, p.info.Size()), sourceBudget)
			}
			if err := memory.Acquire(ctx, share); err != nil {
				return
			}
			running.Go(func() {
				defer memory.Release(share)
				outcomes[i] <- t.runPlanned(ctx, p)
			})
		}
	})
	return outcomes, running.Wait
}

// runPlanned translates one file as a command of its own would, but collects the
// messages instead of printing them.
func (t *translation) runPlanned(ctx context.Context, p plannedFile) outcome {
	var messages bytes.Buffer
	one := *t
	one.app = &app{stderr: &messages, report: t.report.To(&messages), maxSize: t.maxSize}
	one.output = p.output
	one.config = p.config
	one.partOfFolder = true
	err := p.err
	if p.foreign != foreign.None {
		message := fmt.Sprintf("skipped, because it looks like %s; name the file to translate it anyway", p.foreign)
		one.warnAbout(p.source, diag.ForeignFile, message, "")
	} else if err == nil {
		err = catchPanic(func() error { return one.runOnFile(ctx, p.source) })
	}
	if ctx.Err() != nil {
		return outcome{status: exitInterrupted}
	}
	s := one.explain(withSourceName(err, p.source))
	return outcome{messages.String(), s, one.written}
}

// withSourceName puts the source's path before an error that does not show it yet,
// so that a reader can tell which of many files failed. Only the wording depends
// on the search of the error's text, never the exit status.
func withSourceName(err error, source string) error {
	_, hasPosition := errors.AsType[*grammar.Diagnostic](err)
	if err == nil || source == "" || hasPosition || strings.Contains(err.Error(), source) {
		return err
	}
	return fmt.Errorf("%s: %w", source, err)
}

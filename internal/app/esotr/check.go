package esotr

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"esokit/grammar"
	"esokit/internal/app/check"
	"esokit/internal/cli/optionflags"
	"esokit/internal/cli/report"
	"esokit/internal/diag"
	"esokit/internal/project/foreign"
	"esokit/internal/project/style"
	"esokit/internal/project/walk"
	"esokit/interp"
)

func checkCommand() command {
	return command{
		name:     "check",
		synopsis: "[flags] [PATH...]",
		summary:  "report likely mistakes",
		about: "Reports likely mistakes, and exits 1 if there are any. A folder is searched for\n" +
			"programs. With no path, this folder is checked, or with --from standard input.\n" +
			"A comment such as \"nocheck endless\" silences a finding on its line. The names:\n" + strings.Join(check.Codes(), ", ") + ".",
		examples: []string{"esotr check", "esotr check --json hello.b", "esotr check --from bf -e '+++[>+<]'"},
		operands: fileOperands,
		define:   defineCheck,
	}
}

// A checkRun is one invocation of the check command.
type checkRun struct {
	*app
	from        *grammar.Language
	dialect     interp.Dialect
	cellGiven   bool     // --cell is given, and overrides cell_size in .editorconfig
	ignore      []string // the names given to --nocheck
	asJSON      bool
	applyIgnore bool

	configs  style.Finder
	named    map[walk.ID]bool // on the command line
	taken    map[walk.ID]bool // checked already
	results  *report.Reporter // prints the findings, on standard output
	findings []jsonFinding
	status   status
}

func defineCheck(a *app, set *pflag.FlagSet) action {
	c := &checkRun{
		app:      a,
		named:    map[walk.ID]bool{},
		taken:    map[walk.ID]bool{},
		results:  report.New(a.stdout, "esotr"),
		findings: []jsonFinding{},
	}
	c.from = a.sourceFlags(set)
	a.inlineFlag(set)
	set.BoolVar(&c.asJSON, "json", false, "print the findings as JSON, for scripts")
	set.StringSliceVar(&c.ignore, "nocheck", nil, "leave out the findings with these `NAMES`")
	set.BoolVar(&c.applyIgnore, "apply-ignore", false, "skip named files too, if ignored or in another language")
	optionflags.Dialect(set, &c.dialect)
	return func(ctx context.Context, paths []string) error {
		c.cellGiven = set.Changed("cell")
		return c.run(ctx, paths)
	}
}

func (c *checkRun) run(ctx context.Context, paths []string) error {
	for _, name := range c.ignore {
		if !slices.Contains(check.Codes(), name) {
			return usagef("--nocheck %s: choose from %s", name, strings.Join(check.Codes(), ", "))
		}
	}
	paths, err := c.operandsWithInline(paths)
	switch {
	case err != nil:
		return err
	case len(paths) == 0 && *c.from != 0:
		paths = []string{"-"}
	case len(paths) == 0:
		paths = []string{"."}
	}
	for _, path := range paths {
		c.named[walk.Identify(path)] = true
	}
	for _, path := range paths {
		switch {
		case isFolder(path):
			c.folder(ctx, path)
		case c.applyIgnore && c.isFile(path) && c.configs.Ignores(path):
			// It is skipped.
		default:
			c.fail(ctx, c.file(ctx, path, c.applyIgnore))
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
	}
	if c.asJSON {
		if err := c.printJSON(c.findings); err != nil {
			return err
		}
	}
	return c.status
}

// fail reports an error, if there is one and the run was not interrupted.
func (c *checkRun) fail(ctx context.Context, err error) {
	if err != nil && ctx.Err() == nil {
		c.report.Error(rewordMissing(err))
		c.status = exitFailed
	}
}

// folder checks the programs in a folder and below it; with --from, only those of
// that language.
func (c *checkRun) folder(ctx context.Context, dir string) {
	for f, err := range walk.Programs(ctx, dir, c.configs.Ignores) {
		if ctx.Err() != nil {
			return
		}
		if err == nil && f.Lang == cmp.Or(*c.from, f.Lang) {
			skipForeign := c.applyIgnore || !c.named[f.ID]
			err = c.file(ctx, f.Path, skipForeign)
		}
		c.fail(ctx, err)
	}
}

// file checks one program, unless it has been checked already. With skipForeign,
// it passes over a file that is plainly in another language.
func (c *checkRun) file(ctx context.Context, path string, skipForeign bool) (err error) {
	var opts check.Options
	if c.isFile(path) {
		id := walk.Identify(path)
		if c.taken[id] {
			return nil
		}
		c.taken[id] = true
		opts, err = check.OptionsFor(path)
		if err != nil {
			return err
		}
	}
	if lang, known := grammar.ForFile(path); known && skipForeign && *c.from == 0 {
		if kind := foreignKind(walk.File{Path: path, Lang: lang}, c.maxSize); kind != foreign.None {
			message := fmt.Sprintf("skipped, because it looks like %s; --from %v checks it anyway", kind, lang)
			c.warnAbout(path, diag.ForeignFile, message, "")
			return nil
		}
	}
	f, err := c.parse(ctx, path, *c.from)
	if err != nil {
		return err
	}
	fileCell := opts.Dialect.Cell
	opts.Dialect = c.dialect
	if !c.cellGiven {
		opts.Dialect.Cell = fileCell
	}
	opts.Ignore = append(opts.Ignore, c.ignore...)
	for _, finding := range check.File(ctx, f, opts) {
		c.status = max(c.status, exitDifferent)
		if c.asJSON {
			c.findings = append(c.findings, newJSONFinding(f.Source, finding))
		} else {
			c.results.Warning(f.DiagnoseAs(finding.Code, finding.Start, finding.Message+" ["+finding.Code+"]", finding.Hint))
		}
	}
	return nil
}

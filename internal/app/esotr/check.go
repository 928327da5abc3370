package esotr

import (
	"cmp"
	"context"
	"encoding/json"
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
			"A comment such as \"nocheck endless\" silences a finding on its line. The names:\n" + strings.Join(check.Names(), ", ") + ".",
		examples: []string{"esotr check", "esotr check --json hello.b", "esotr check --from bf -e '+++[>+<]'"},
		operands: files,
		define:   defineCheck,
	}
}

// A checkRun is one invocation of the check command.
type checkRun struct {
	*app
	from                *grammar.Language
	dialect             interp.Dialect
	cellGiven           bool
	ignore              []string
	asJSON, applyIgnore bool

	configs      style.Finder
	named, taken map[walk.ID]bool
	results      *report.Reporter
	findings     []jsonFinding
	status       status
}

func defineCheck(a *app, set *pflag.FlagSet) action {
	c := &checkRun{
		app: a, from: a.sourceFlags(set), named: map[walk.ID]bool{}, taken: map[walk.ID]bool{},
		results: report.New(a.stdout, "esotr"), findings: []jsonFinding{},
	}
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
		if !slices.Contains(check.Names(), name) {
			return usagef("--nocheck %s: choose from %s", name, strings.Join(check.Names(), ", "))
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
		if isFolder(path) {
			c.folder(ctx, path)
		} else if !c.isFile(path) || !c.applyIgnore || !c.isIgnored(path) {
			c.fail(ctx, c.file(ctx, path, c.applyIgnore))
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
	}
	if c.asJSON {
		encoder := json.NewEncoder(c.stdout)
		encoder.SetEscapeHTML(false)
		encoder.SetIndent("", "  ")
		if err := encoder.Encode(c.findings); err != nil {
			return err
		}
	}
	return c.status
}

func (c *checkRun) isIgnored(path string) bool {
	config, _ := c.configs.Find(path) // an error is reported with each program that it affects
	return config.Ignore
}

func (c *checkRun) fail(ctx context.Context, err error) {
	if err != nil && ctx.Err() == nil {
		c.report.Error(plain(err))
		c.status = trouble
	}
}

// folder checks the programs in a folder and below it; with --from, only those of
// that language.
func (c *checkRun) folder(ctx context.Context, dir string) {
	for f, err := range walk.Programs(ctx, dir, c.isIgnored) {
		if ctx.Err() != nil {
			return
		}
		if err == nil && f.Lang == cmp.Or(*c.from, f.Lang) {
			err = c.file(ctx, f.Path, c.applyIgnore || !c.named[f.ID])
		}
		c.fail(ctx, err)
	}
}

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
			c.report.Warning((&grammar.Source{Name: path}).DiagnoseAs(diag.ForeignFile, -1,
				fmt.Sprintf("skipped, because it looks like %s; --from %v checks it anyway", kind, lang), ""))
			return nil
		}
	}
	f, err := c.parse(ctx, path, *c.from)
	if err != nil {
		return err
	}
	cell := opts.Dialect.Cell
	opts.Dialect, opts.Ignore = c.dialect, append(opts.Ignore, c.ignore...)
	if !c.cellGiven {
		opts.Dialect.Cell = cell
	}
	for _, x := range check.File(ctx, f, opts) {
		c.status = max(c.status, difference)
		if c.asJSON {
			c.findings = append(c.findings, newJSONFinding(f.Source, x))
		} else {
			c.results.Warning(f.DiagnoseAs(diag.Finding, x.Start, x.Message+" ["+x.Name+"]", x.Hint))
		}
	}
	return nil
}

// A jsonFinding is an element of the array that check --json prints.
type jsonFinding struct {
	jsonStretch
	Name    string   `json:"name"`
	Message string   `json:"message"`
	Hint    string   `json:"hint"`
	Fix     *jsonFix `json:"fix"`
}

type jsonFix struct {
	Title string       `json:"title"`
	Start jsonPosition `json:"start"`
	End   jsonPosition `json:"end"`
	Text  string       `json:"text"`
}

func newJSONFinding(src *grammar.Source, x check.Finding) jsonFinding {
	at := func(offset int) jsonPosition {
		p := src.Position(offset)
		return jsonPosition{p.Line, p.Column}
	}
	j := jsonFinding{jsonStretch{src.Name, at(x.Start), at(x.End)}, x.Name, x.Message, x.Hint, nil}
	if x.Fix != nil {
		j.Fix = &jsonFix{x.Fix.Title, at(x.Fix.Start), at(x.Fix.End), x.Fix.Text}
	}
	return j
}

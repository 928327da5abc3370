package esotr

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/spf13/pflag"

	"esokit/grammar"
	"esokit/internal/cli/optionflags"
	"esokit/internal/diag"
	"esokit/internal/project/style"
	"esokit/internal/safefile"
	"esokit/internal/text/printable"
	"esokit/translate"
	"esokit/verify"
)

func translateCommand() command {
	return command{
		synopsis: "[--from L] --to L [-o FILE | -o DIR/] [FLAGS] [PATH...]",
		about: `Translate a file or standard input, or whole folders into DIR.
L is ` + languageList() + `.
  --from L, --to L    the languages, if no extension says; --to c compiles to C
  --from text         write a short program that prints the file's bytes
  -e TEXT             the source itself, instead of a file
  -o, --output FILE   write there, not to standard output
  -s, --simplify, --minify   drop needless code; write only the commands
  --width N, --indent N   columns in a line (80), and spaces for each level (2)
  --source-map FILE   write a source map, from the translation to its source
  --verify            compare with the source, and write nothing if they differ
  --strict            refuse a translation that needs a note
  --eval              run the program, and write one that prints the result
  --input FILE        the program's input, where it has to be run
  --unicode           build in a UTF-8 codec, for text beyond ASCII
Dialects: --cell 8|16|32, --eof zero|keep|minus1, --line-io
Limits:   --max-steps N, --max-cells N, --max-size SIZE`,
		examples: []string{
			"esotr --verify -o sum.aspl sum.dhstix",
			"esotr --to pipeslash -o out/ src/",
		},
		operands: files,
		define:   defineTranslate,
	}
}

// A target is a language, or C.
type target struct {
	lang grammar.Language
	c    bool
}

func (t *target) Type() string { return strings.Join(languageNames(), "|") + "|c" }

func (t *target) String() string {
	switch {
	case t.c:
		return "c"
	case t.lang == 0:
		return ""
	}
	return t.lang.String()
}

func (t *target) Set(name string) (err error) {
	*t = (target{c: strings.EqualFold(name, "c")})
	if t.c {
		return nil
	}
	t.lang, err = grammar.Lookup(name)
	if err != nil {
		return fmt.Errorf("%w, or c", err)
	}
	return nil
}

// extension is that of a file in the target.
func (t *target) extension() string {
	if t.c {
		return ".c"
	}
	return t.lang.Extensions()[0]
}

func targetForFile(path string) target {
	lang, _ := grammar.ForFile(path)
	return target{lang: lang, c: strings.EqualFold(filepath.Ext(path), ".c")}
}

// A translation is what the command line asks for.
type translation struct {
	*app
	from      source
	to        target
	output    string
	sourceMap string
	inputs    []string
	verify    bool
	opts      translate.Options
	style     *style.Flags
	config    style.Config // of the output

	partOfFolder bool // the output's folder may be missing, and a verdict names its source
	written      bool
}

func defineTranslate(a *app, set *pflag.FlagSet) action {
	t := &translation{app: a}
	set.Var(&t.from, "from", "the language to read, or text")
	a.inlineFlag(set)
	a.sizeFlag(set)
	set.Var(&t.to, "to", "the language to write")
	set.StringVarP(&t.output, "output", "o", "-", "write to `FILE`, or into a folder")
	set.StringVar(&t.sourceMap, "source-map", "", "write a source map to `FILE`")
	set.BoolVar(&t.verify, "verify", false, "compare with the source first")
	set.StringArrayVar(&t.inputs, "input", nil, "the `FILE` that the program reads")
	t.style = style.Define(set)
	optionflags.Translation(set, &t.opts)
	return func(ctx context.Context, operands []string) error {
		t.opts.SourceMap = set.Changed("source-map")
		return t.run(ctx, operands)
	}
}

// check completes the command line, and returns the source's path.
func (t *translation) check(operands []string) (string, error) {
	if t.to == (target{}) {
		t.to = targetForFile(t.output)
	}
	path := "-"
	if len(operands) > 0 {
		path = operands[0]
	}
	if t.to == (target{}) && t.inline == nil {
		if err := strayCommand(path); err != nil {
			return "", err
		}
	}
	switch {
	case t.to == (target{}):
		return "", errNoTarget()
	case t.output == "":
		return "", usageError("-o needs the name of a file")
	case len(t.inputs) > 1:
		return "", usageError("a translation takes one --input; 'esotr verify' takes many")
	case t.from.text && len(t.inputs) > 0:
		return "", usageError("a text reads no --input; name the text itself as FILE")
	}
	if err := t.checkVerify(); err != nil || !t.opts.SourceMap {
		return path, err
	}
	return path, t.checkSourceMap(path)
}

func errNoTarget() error {
	return usagef("name the language to write with --to: %s, or c", languageList())
}

func (t *translation) checkVerify() error {
	if t.verify && t.to.c {
		return usageError("--verify cannot run C")
	}
	return nil
}

// strayCommand explains a word that was meant for a command.
func strayCommand(word string) error {
	if _, ok := lookup(word); ok {
		return usagef("the command %q comes before its flags", word)
	}
	if _, err := os.Stat(word); err == nil || strings.ContainsAny(word, `-./\`) {
		return nil
	}
	if word == "fmt" || word == "format" {
		return usagef("unknown command %q; esofmt is the formatter", word)
	}
	names := commandNames()
	if name, ok := nearest(word, names); ok {
		return usagef("unknown command %q; did you mean %q?", word, name)
	}
	return usagef("unknown command %q; the commands are %s", word, strings.Join(names, ", "))
}

func (t *translation) run(ctx context.Context, operands []string) error {
	operands, err := t.operandsWithInline(operands)
	if err != nil {
		return err
	}
	if t.wantsFolder(operands) {
		return t.runOnFolder(ctx, operands)
	}
	path, err := t.check(operands)
	if err != nil {
		return err
	}
	if named := targetForFile(t.output); named != (target{}) && named != t.to {
		t.report.Warning((&grammar.Source{Name: t.output}).DiagnoseAs(diag.WrongExtension, -1,
			fmt.Sprintf("the extension stands for %v, but the translation is in %v", &named, &t.to),
			"give it the extension "+t.to.extension()+", or it will be read wrongly"))
	}
	if t.output != "-" {
		t.config, err = new(style.Finder).Find(t.output)
		if err != nil {
			return err
		}
	}
	return t.runOnFile(ctx, path)
}

func (t *translation) runOnFile(ctx context.Context, path string) error {
	t.opts.Format = t.style.Apply(t.opts.Format, t.config)
	if t.from.text {
		return t.runOnText(ctx, path)
	}
	f, err := t.load(ctx, path, t.from.lang)
	if _, ok := errors.AsType[usageError](err); ok && strings.EqualFold(filepath.Ext(path), ".txt") {
		return usagef("%v; or text, for a program that prints it", err)
	}
	if err != nil {
		return err
	}
	if f.Language() != t.to.lang && sameFile(path, t.output) {
		return t.wouldOverwrite()
	}
	if f.OnlyComments() && sameFile(path, t.output) {
		return f.DiagnoseAs(diag.NotRewritten, -1, "not replaced, because it has no commands", "give -o another name")
	}
	inputs, err := t.readInputs(ctx, t.inputs)
	if err != nil {
		return err
	}
	if len(inputs) > 0 {
		t.opts.Input = inputs[0]
	}
	result, err := t.translate(ctx, f, t.to, t.opts)
	if err != nil {
		return err
	}

	var verdict error
	if t.verify {
		verdict = t.compare(ctx, f, result, inputs)
		if verdict != nil && !errors.Is(verdict, cannot) {
			return verdict
		}
	}
	// The map goes first, so that an error leaves an existing translation as it was.
	if t.opts.SourceMap {
		if err := t.writeSourceMap(path, f.Source, result); err != nil {
			return err
		}
	}
	if err := t.deliver(result); err != nil {
		return err
	}
	return verdict
}

func (t *translation) wouldOverwrite() error {
	return fmt.Errorf("%s: the translation would overwrite its source; give -o another name", t.output)
}

// write saves the translation. Its line ends can be changed freely: each counts
// as one character, in AsPL's jumps too, and moves no column of a source map.
func (t *translation) write(program []byte) error {
	if end := t.config.LineEnd; end != "" {
		program = bytes.ReplaceAll(program, []byte("\n"), []byte(end))
	}
	if t.partOfFolder {
		dir, _ := filepath.Split(t.output)
		if err := os.MkdirAll(dir, 0o777); err != nil {
			return err
		}
	}
	err := t.save(t.output, program)
	t.written = err == nil
	return err
}

// save writes a file, or standard output for "-".
func (a *app) save(path string, data []byte) error {
	if path != "-" {
		return safefile.Write(path, data)
	}
	_, err := a.stdout.Write(data)
	return err
}

func (t *translation) compare(ctx context.Context, f *grammar.File, result *translate.Result, inputs [][]byte) error {
	translated, err := reparse(f.Name, t.to.lang, result.Text)
	if err != nil {
		return err
	}
	r, err := t.verifyPrograms(ctx, verify.Program{File: f, Dialect: t.opts.Dialect}, verify.Program{File: translated}, verify.Options{
		Inputs: inputs, Only: result.Evaluated && len(inputs) > 0, Translated: true,
		Unicode: t.opts.Unicode, MaxSteps: t.opts.MaxSteps, MaxCells: t.opts.MaxCells,
	})
	if err != nil {
		return err
	}
	if t.partOfFolder {
		fmt.Fprintf(t.stderr, "%s: ", printable.Line(f.Name))
	}
	fmt.Fprintln(t.stderr, r)
	if r.Verdict == verify.Different && !t.partOfFolder {
		fmt.Fprintln(t.stderr, "nothing was written")
		switch {
		case result.Explain(ctx, r.Input) != nil:
			fmt.Fprintln(t.stderr, "  hint: a note above may explain this; if you accept its condition, leave out --verify")
		case ctx.Err() == nil && (!t.opts.Unicode || utf8.Valid(r.OutputA)): // --unicode takes valid UTF-8 for granted
			fmt.Fprintln(t.stderr, "  hint: this input breaks no condition, so the fault is esotr's; please report it")
		}
	}
	return statusOf(r.Verdict)
}

// translate translates f, and prints the notes.
func (a *app) translate(ctx context.Context, f *grammar.File, to target, opts translate.Options) (*translate.Result, error) {
	result, err := slowly(a, "translating to "+to.String(), func() (*translate.Result, error) {
		if to.c {
			return translate.C(ctx, f, opts)
		}
		return translate.File(ctx, f, to.lang, opts)
	})
	if err != nil {
		return nil, err
	}
	for _, note := range result.Notes {
		a.report.Note(note)
	}
	return result, ctx.Err()
}

// deliver writes a translation, and prints its caveats.
func (t *translation) deliver(result *translate.Result) error {
	for _, caveat := range result.Caveats {
		t.report.Caveat(caveat)
	}
	return t.write(result.Text)
}

// reparse reads a translation back from its text, as a user's next command would.
func reparse(source string, lang grammar.Language, text []byte) (*grammar.File, error) {
	return grammar.ParseString(lang, fmt.Sprintf("%s (as %v)", source, lang), string(text))
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && infoA.Mode().IsRegular() && os.SameFile(infoA, infoB)
}

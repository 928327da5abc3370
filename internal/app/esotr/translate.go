package esotr

import (
	"context"
	"fmt"

	"github.com/spf13/pflag"

	"esokit/internal/cli/optionflags"
	"esokit/internal/diag"
	"esokit/internal/project/style"
	"esokit/translate"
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
  --dump-passes       for developers: show the program after each pass
Dialects: --cell 8|16|32, --eof zero|keep|minus1, --line-io
Limits:   --max-steps N, --max-cells N, --max-size SIZE`,
		examples: []string{
			"esotr --verify -o sum.aspl sum.dhstix",
			"esotr --to pipeslash -o out/ src/",
		},
		operands: fileOperands,
		define:   defineTranslate,
	}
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
	dump      bool
	opts      translate.Options
	style     *style.Flags
	config    style.Config // of the output

	// partOfFolder says that this is one of many translations. The folder of its
	// output may then be missing, and a verdict names its source.
	partOfFolder bool
	written      bool // the output has been saved
}

func defineTranslate(a *app, set *pflag.FlagSet) action {
	t := &translation{app: a}
	set.Var(t.from.flag(), "from", "the language to read, or text")
	a.inlineFlag(set)
	a.sizeFlag(set)
	set.Var(t.to.flag(), "to", "the language to write")
	set.StringVarP(&t.output, "output", "o", "-", "write to `FILE`, or into a folder")
	set.StringVar(&t.sourceMap, "source-map", "", "write a source map to `FILE`")
	set.BoolVar(&t.verify, "verify", false, "compare with the source first")
	set.StringArrayVar(&t.inputs, "input", nil, "the `FILE` that the program reads")
	set.BoolVar(&t.dump, "dump-passes", false, "show the program after each pass, on standard error")
	t.style = style.Define(set)
	optionflags.Translation(set, &t.opts)
	return func(ctx context.Context, operands []string) error {
		t.opts.SourceMap = set.Changed("source-map")
		return t.run(ctx, operands)
	}
}

// run translates a folder, or else one file.
func (t *translation) run(ctx context.Context, operands []string) error {
	operands, err := t.operandsWithInline(operands)
	if err != nil {
		return err
	}
	if t.wantsFolder(operands) {
		return t.runOnFolder(ctx, operands)
	}
	path := "-"
	if len(operands) > 0 {
		path = operands[0]
	}
	byExtension := targetForFile(t.output)
	if !t.to.isSet() {
		t.to = byExtension
	}
	if err := t.checkFile(path); err != nil {
		return err
	}
	if byExtension.isSet() && byExtension != t.to {
		t.warnAbout(t.output, diag.WrongExtension,
			fmt.Sprintf("the extension stands for %v, but the translation is in %v", byExtension, t.to),
			"give it the extension "+t.to.extension()+", or it will be read wrongly")
	}
	if t.output != "-" {
		t.config, err = new(style.Finder).Find(t.output)
		if err != nil {
			return err
		}
	}
	return t.runOnFile(ctx, path)
}

// checkFile refuses a command line that has no meaning for the one source at path.
func (t *translation) checkFile(path string) error {
	if !t.to.isSet() && t.inline == nil {
		if err := strayCommand(path); err != nil {
			return err
		}
	}
	switch {
	case !t.to.isSet():
		return errNoTarget()
	case t.output == "":
		return usageError("-o needs the name of a file")
	case len(t.inputs) > 1:
		return usageError("a translation takes one --input; 'esotr verify' takes many")
	case t.from.text && len(t.inputs) > 0:
		return usageError("a text reads no --input; name the text itself as FILE")
	case t.from.text && t.dump:
		return usageError("--dump-passes shows the passes over a program, and a text goes through none")
	}
	if err := t.checkVerify(); err != nil {
		return err
	}
	if t.opts.SourceMap {
		return t.checkSourceMap(path)
	}
	return nil
}

func (t *translation) checkVerify() error {
	if t.verify && t.to.c {
		return usageError("--verify cannot run C")
	}
	return nil
}

func errNoTarget() error {
	return usagef("name the language to write with --to: %s, or c", languageList())
}

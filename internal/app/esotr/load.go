package esotr

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/pflag"

	"esokit/grammar"
	"esokit/internal/cli/flagvalue"
	"esokit/internal/cli/heap"
	"esokit/internal/limit"
	"esokit/internal/text/printable"
)

// These stand for standard input, and for the program of -e, in messages.
const (
	stdinName  = "<stdin>"
	inlineName = "<program>"
)

// inlineFlag defines -e. See [app.operandsWithInline].
func (a *app) inlineFlag(set *pflag.FlagSet) {
	set.FuncP("program", "e", "the program's `TEXT`, instead of a file", func(text string) error {
		if a.inline != nil {
			return errors.New("-e is given twice; join the two texts")
		}
		a.inline = &text
		return nil
	})
}

// operandsWithInline returns the operands. With -e there must be none, and it
// returns [inlineName] instead, which [app.open] accepts as a path.
func (a *app) operandsWithInline(operands []string) ([]string, error) {
	switch {
	case a.inline == nil:
		return operands, nil
	case len(operands) > 0:
		if _, ok := lookupCommand(operands[0]); ok {
			return nil, strayCommand(operands[0])
		}
		return nil, usagef("unexpected argument %q: -e already gives the program", operands[0])
	}
	return []string{inlineName}, nil
}

// isFile reports whether an operand names a file, not standard input or the program of -e.
func (a *app) isFile(path string) bool { return path != "-" && a.inline == nil }

// sourceFlags defines --from and --max-size, which [app.load] needs. It returns
// the variable of --from.
func (a *app) sourceFlags(set *pflag.FlagSet) *grammar.Language {
	from := new(grammar.Language)
	set.Var(flagvalue.Language(from), "from", "the language `L`, if the extension does not say")
	a.sizeFlag(set)
	return from
}

func (a *app) sizeFlag(set *pflag.FlagSet) {
	a.maxSize = limit.Source
	set.Var(flagvalue.Size(&a.maxSize), "max-size", "bound a file to `SIZE` bytes (64MiB)")
}

// open opens a file, the program of -e, or standard input for "-".
func (a *app) open(path string) (name string, r io.Reader, release func(), err error) {
	if path == inlineName && a.inline != nil {
		return path, strings.NewReader(*a.inline), func() {}, nil
	}
	if path == "-" {
		if a.stdinUsed {
			return "", nil, nil, usageError("standard input is named twice, and can be read only once")
		}
		a.stdinUsed = true
		return stdinName, a.stdin, func() {}, nil
	}
	f, err := os.Open(path)
	if err != nil {
		return "", nil, nil, err
	}
	if info, err := f.Stat(); err == nil && info.IsDir() {
		f.Close()
		return "", nil, nil, fmt.Errorf("%s: this is a folder, not a file", path)
	}
	return path, f, func() { f.Close() }, nil
}

// parse reads and parses a program. Without a language, it goes by the extension.
func (a *app) parse(ctx context.Context, path string, lang grammar.Language) (*grammar.File, error) {
	return interruptibly(ctx, func() (*grammar.File, error) {
		name, r, release, err := a.open(path)
		if err != nil {
			return nil, err
		}
		defer release()
		parse := grammar.ParseNamed
		if lang == 0 {
			parse = grammar.Parse // also warns if the text looks like another language
			var known bool
			lang, known = grammar.ForFile(path)
			if !known {
				return nil, usagef("cannot tell the language of %s; name it with --from: %s", name, languageList())
			}
		}
		heap.Expect(r)
		src, err := grammar.Read(name, r, a.maxSize)
		if err != nil {
			return nil, err
		}
		f, err := parse(lang, src)
		if err != nil {
			return nil, err
		}
		return f, f.LoadImports(a.maxSize)
	})
}

// load is [app.parse], and prints the program's warnings.
func (a *app) load(ctx context.Context, path string, lang grammar.Language) (*grammar.File, error) {
	f, err := a.parse(ctx, path, lang)
	if err != nil {
		return nil, err
	}
	for _, w := range f.Warnings {
		a.report.Warning(w)
	}
	return f, nil
}

// readInputs reads the files named by --input. None of the results is nil.
func (a *app) readInputs(ctx context.Context, paths []string) ([][]byte, error) {
	var inputs [][]byte
	for _, path := range paths {
		data, err := interruptibly(ctx, func() ([]byte, error) { return a.readInput(path) })
		if err != nil {
			return nil, err
		}
		inputs = append(inputs, data)
	}
	return inputs, nil
}

func (a *app) readInput(path string) ([]byte, error) {
	name, r, release, err := a.open(path)
	if err != nil {
		return nil, err
	}
	defer release()
	const maxInput = 1 << 30 // whatever --max-size says
	bound := min(a.maxSize, maxInput)
	data, err := io.ReadAll(io.LimitReader(r, bound+1))
	if int64(len(data)) > bound {
		return nil, fmt.Errorf("%s: the input is larger than the size limit of %s; raise it with --max-size", name, limit.Bytes(bound))
	}
	return data, err
}

// interruptibly calls work, but returns as soon as ctx ends, even if work is
// blocked in a read.
func interruptibly[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var value T
	finished := make(chan error, 1)
	go func() {
		finished <- catchPanic(func() (err error) {
			value, err = work()
			return err
		})
	}()
	select {
	case err := <-finished:
		return value, err
	case <-ctx.Done():
		var zero T
		return zero, ctx.Err()
	}
}

// rewordMissing words the error for a missing file as dhstix's own interpreter does.
func rewordMissing(err error) error {
	if e, ok := err.(*fs.PathError); ok && e.Op == "open" && errors.Is(e.Err, fs.ErrNotExist) { //nolint:errorlint // a wrapped error has its own words already
		return fmt.Errorf("%s: No such file", printable.Line(e.Path))
	}
	return err
}

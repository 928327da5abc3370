package golden

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"esokit/format"
	"esokit/grammar"
	"esokit/internal/escape"
	"esokit/internal/limit"
	"esokit/interp"
	"esokit/translate"
)

// maxOutput bounds the output that is kept.
const maxOutput = 1 << 20

var errOutputLimit = errors.New("stopped at the output limit of " + limit.Bytes(maxOutput))

// render returns what belongs in a program's golden folder, by file name.
func render(ctx context.Context, path string) (map[string][]byte, error) {
	opts, err := settings(path)
	if err != nil {
		return nil, err
	}
	f, err := parse(path)
	if err != nil {
		return nil, err
	}
	opts.MaxSteps = cmp.Or(opts.MaxSteps, defaultSteps(f.Language()))
	files := map[string][]byte{}

	formatted, err := format.Tree(f.Tree, format.Options{})
	if err != nil {
		return nil, err
	}
	files["formatted.txt"] = programText(formatted)

	output, failure := run(ctx, f, opts)
	files["output.txt"] = escape.Text(output)
	if failure != "" {
		files["error.txt"] = escape.Text([]byte(failure + "\n"))
	}

	var notes []byte
	for _, to := range grammar.Languages() {
		if to == f.Language() {
			continue
		}
		name := "to-" + to.String() + ".txt"
		result, err := translate.File(ctx, f, to, opts)
		if refusal, ok := errors.AsType[*translate.Refusal](err); ok {
			files[name] = escape.Text(fmt.Appendf(nil, "refused: %s\n", portable(refusal.Diagnostic)))
			continue
		}
		if err != nil {
			if ctx.Err() != nil {
				return nil, err
			}
			files[name] = escape.Text(fmt.Appendf(nil, "failed: %s\n", portable(err)))
			continue
		}
		files[name] = programText(result.Text)
		for _, note := range result.Notes {
			notes = fmt.Appendf(notes, "to %v: %s\n", to, portable(note))
		}
	}
	if notes != nil {
		files["notes.txt"] = escape.Text(notes)
	}
	return files, nil
}

func parse(path string) (*grammar.File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	src, err := grammar.Read(path, file, 0)
	if err != nil {
		return nil, err
	}
	lang, _ := grammar.ForFile(path)
	f, err := grammar.Parse(lang, src)
	if err != nil {
		return nil, err
	}
	return f, f.LoadImports(0)
}

// programText needs no mark for a missing final newline, which means nothing
// in any of the languages.
func programText(text []byte) []byte {
	if len(text) > 0 && !bytes.HasSuffix(text, []byte("\n")) {
		text = append(text[:len(text):len(text)], '\n')
	}
	return escape.Text(text)
}

// run returns a program's output, and why it did not end well if it did not.
func run(ctx context.Context, f *grammar.File, opts translate.Options) (output []byte, failure string) {
	var out cappedBuffer
	err := interp.Run(ctx, f, interp.Options{
		Dialect: opts.Dialect, Stdin: bytes.NewReader(opts.Input), Stdout: &out,
		MaxSteps: opts.MaxSteps, MaxCells: opts.MaxCells,
	})
	// Where a limit strikes depends on the engine, so its position is not kept.
	switch {
	case err == nil:
	case out.full:
		failure = errOutputLimit.Error()
	case errors.Is(err, interp.ErrStepLimit):
		failure = fmt.Sprintf("stopped at the limit of %d steps (--max-steps)", opts.MaxSteps)
	case errors.Is(err, interp.ErrCellLimit):
		failure = "stopped at the limit on cells (--max-cells)"
	default:
		failure = portable(err)
	}
	return out.data, failure
}

type cappedBuffer struct {
	data []byte
	full bool
}

func (b *cappedBuffer) Write(p []byte) (int, error) {
	n := min(len(p), maxOutput-len(b.data))
	b.data = append(b.data, p[:n]...)
	if n < len(p) {
		b.full = true
		return n, errOutputLimit
	}
	return n, nil
}

// portable spells a message without the folders in its position, which depend
// on where the suite is checked from.
func portable(err error) string {
	d, ok := errors.AsType[*grammar.Diagnostic](err)
	if !ok {
		return err.Error()
	}
	short := *d
	short.Pos.Name = filepath.Base(d.Pos.Name)
	return short.Error()
}

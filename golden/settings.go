package golden

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"

	"esokit/grammar"
	"esokit/internal/flagvalue"
	"esokit/internal/limit"
	"esokit/internal/optionflags"
	"esokit/translate"
)

// defaultSteps bounds each run, so that an endless program costs seconds.
// A step of the Brainfuck engine takes the least time.
func defaultSteps(lang grammar.Language) int64 {
	if lang.Info().Base == grammar.BF {
		return limit.EvalSteps
	}
	return limit.EvalSteps / 10
}

// settings reads a program's flags and input from the files beside it.
func settings(program string) (translate.Options, error) {
	var opts translate.Options
	path, text, err := companion(program, ".flags")
	if err != nil {
		return opts, err
	}
	if err := parseFlags(string(text), &opts); err != nil {
		return opts, fmt.Errorf("%s: %w", path, err)
	}
	_, opts.Input, err = companion(program, ".in")
	return opts, err
}

// companion reads cat.b.in, or else cat.in. The data is nil if neither exists.
func companion(program, extension string) (path string, data []byte, err error) {
	for _, stem := range []string{program, strings.TrimSuffix(program, filepath.Ext(program))} {
		path = stem + extension
		info, err := os.Stat(path)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			continue
		case err != nil:
			return path, nil, err
		case !info.Mode().IsRegular():
			return path, nil, fmt.Errorf("%s: not a plain file", path)
		case info.Size() > limit.Source:
			return path, nil, fmt.Errorf("%s: larger than the size limit of %s", path, limit.Bytes(limit.Source))
		}
		data, err = os.ReadFile(path)
		return path, data, err
	}
	return "", nil, nil
}

func parseFlags(text string, opts *translate.Options) error {
	var words []string
	for line := range strings.Lines(strings.TrimPrefix(text, "\ufeff")) {
		line, _, _ = strings.Cut(line, "#")
		words = append(words, strings.Fields(line)...)
	}
	set := pflag.NewFlagSet("", pflag.ContinueOnError)
	set.SetOutput(io.Discard)
	optionflags.Translation(set, opts)
	if err := flagvalue.ParseArgs(set, words); err != nil {
		return err
	}
	if set.NArg() > 0 {
		return fmt.Errorf("%q is not a flag", set.Arg(0))
	}
	return nil
}

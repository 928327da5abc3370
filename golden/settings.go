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
	"esokit/internal/cli/flagvalue"
	"esokit/internal/cli/optionflags"
	"esokit/internal/limit"
	"esokit/translate"
)

// defaultSteps bounds each run, so that an endless program costs seconds.
// Brainfuck gets more steps, because its engine runs them fastest.
func defaultSteps(lang grammar.Language) int64 {
	if lang.Info().Base == grammar.BF {
		return limit.EvalSteps
	}
	return limit.EvalSteps / 10
}

// readOptions reads a program's flags and input from the files beside it.
func readOptions(program string) (translate.Options, error) {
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

// companion reads the file with an extension that belongs to a program: for cat.b
// and ".in", that is cat.b.in, or else cat.in. The data is nil if neither exists.
func companion(program, extension string) (path string, data []byte, err error) {
	for _, stem := range []string{program, strings.TrimSuffix(program, filepath.Ext(program))} {
		path = stem + extension
		data, err = readSetting(path)
		if data != nil || err != nil {
			return path, data, err
		}
	}
	return "", nil, nil
}

// readSetting reads an optional file of a suite. The data is nil if the file does not exist.
func readSetting(path string) ([]byte, error) {
	switch info, err := os.Stat(path); {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("%s: not a plain file", path)
	case info.Size() > limit.Source:
		return nil, fmt.Errorf("%s: larger than the size limit of %s", path, limit.Bytes(limit.Source))
	}
	return os.ReadFile(path)
}

// uncommentedWords returns the words of a text in which # starts a comment.
func uncommentedWords(text string) (words []string) {
	for line := range strings.Lines(strings.TrimPrefix(text, "\ufeff")) {
		line, _, _ = strings.Cut(line, "#")
		words = append(words, strings.Fields(line)...)
	}
	return words
}

func parseFlags(text string, opts *translate.Options) error {
	set := pflag.NewFlagSet("", pflag.ContinueOnError)
	set.SetOutput(io.Discard)
	optionflags.Translation(set, opts)
	if err := flagvalue.ParseArgs(set, uncommentedWords(text)); err != nil {
		return err
	}
	if set.NArg() > 0 {
		return fmt.Errorf("%q is not a flag", set.Arg(0))
	}
	return nil
}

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
		data, err = readSetting(path)
		if data != nil || err != nil {
			return path, data, err
		}
	}
	return "", nil, nil
}

// readSetting reads a file that a suite may have. The data is nil if it has not.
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

// uncommentedWords splits a text in which # starts a comment.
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

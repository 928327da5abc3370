package esotr

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"

	"esokit/grammar"
	"esokit/interp"
	"esokit/translate"
)

// A source is a language, or plain text.
type source struct {
	lang grammar.Language
	text bool
}

func (s *source) Type() string { return strings.Join(languageNames(), "|") + "|text" }

func (s *source) String() string {
	switch {
	case s.text:
		return "text"
	case s.lang == 0:
		return ""
	}
	return s.lang.String()
}

func (s *source) Set(name string) (err error) {
	*s = (source{text: strings.EqualFold(name, "text")})
	if s.text {
		return nil
	}
	s.lang, err = grammar.Lookup(name)
	if err != nil {
		return fmt.Errorf("%w, or text", err)
	}
	return nil
}

// runOnText writes a program that prints a file's bytes.
func (t *translation) runOnText(ctx context.Context, path string) error {
	if sameFile(path, t.output) {
		return t.wouldOverwrite()
	}
	texts, err := t.readInputs(ctx, []string{path})
	if err != nil {
		return err
	}
	name, text := path, texts[0]
	if path == "-" {
		name = stdinName
	}
	if t.to.c {
		program, err := translate.TextToC(text)
		if err != nil {
			return err
		}
		return t.write(program)
	}
	result, err := slowly(t.app, "searching for a short program", func() (*translate.Result, error) {
		return translate.Text(ctx, name, text, t.to.lang, t.opts)
	})
	if err != nil {
		return err
	}
	for _, note := range result.Notes {
		t.report.Note(note)
	}
	var verdict error
	if t.verify {
		verdict = t.comparePrinted(ctx, name, text, result.Text)
		if verdict != nil && !errors.Is(verdict, cannot) {
			return verdict
		}
	}
	if err := t.deliver(result); err != nil {
		return err
	}
	return verdict
}

// comparePrinted runs a program that reads nothing, so one run settles whether
// it prints text.
func (t *translation) comparePrinted(ctx context.Context, name string, text, program []byte) error {
	f, err := reparse(name, t.to.lang, program)
	if err != nil {
		return err
	}
	printed, err := slowly(t.app, "verifying", func() ([]byte, error) {
		var out bytes.Buffer
		err := interp.Run(ctx, f, interp.Options{Stdout: &out, MaxSteps: t.opts.MaxSteps, MaxCells: t.opts.MaxCells})
		return out.Bytes(), err
	})
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err != nil && bytes.HasPrefix(text, printed):
		fmt.Fprintf(t.stderr, "inconclusive: the program was stopped: %v\n", err)
		return cannot
	case !bytes.Equal(printed, text):
		fmt.Fprintln(t.stderr, "different: the program does not print the text\nnothing was written")
		return difference
	}
	fmt.Fprintln(t.stderr, "equivalent: the program prints exactly the text")
	return nil
}

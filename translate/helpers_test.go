package translate_test

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"esokit/format"
	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/interp"
	"esokit/translate"
)

// complete lists the languages that take every program.
var complete = []grammar.Language{grammar.BF, grammar.Pipeslash, grammar.Pipe, grammar.AsPL}

var minified = format.Options{Minify: true}

func parse(t testing.TB, lang grammar.Language, text string) *grammar.File {
	t.Helper()
	f, err := grammar.ParseString(lang, "test", text)
	if err != nil {
		t.Fatalf("%v in:\n%.2000s", err, text)
	}
	return f
}

// convert translates a program that must be taken, and parses the result.
func convert(t testing.TB, f *grammar.File, to grammar.Language, opts translate.Options) (*grammar.File, *translate.Result) {
	t.Helper()
	result, err := translate.File(t.Context(), f, to, opts)
	if err != nil {
		t.Fatalf("to %v: %v in:\n%.2000s", to, err, f.Text)
	}
	return parse(t, to, string(result.Text)), result
}

func run(t testing.TB, f *grammar.File, dialect interp.Dialect, input string, steps int64) (string, error) {
	var out bytes.Buffer
	err := interp.Run(t.Context(), f, interp.Options{Dialect: dialect, Stdin: strings.NewReader(input), Stdout: &out, MaxSteps: steps})
	return out.String(), err
}

// wantOutput runs a translation.
func wantOutput(t testing.TB, f *grammar.File, input, want string) {
	t.Helper()
	if got, err := run(t, f, interp.Dialect{}, input, 5e9); got != want || err != nil {
		t.Errorf("%v on %.100q printed %.200q, %v; want %.200q", f.Language(), input, got, err, want)
	}
}

func dialectOf(c testkit.Case) interp.Dialect {
	cell, eof, lineIO := c.Dialect()
	return interp.Dialect{Cell: cell, EOF: interp.EOF(eof), LineIO: lineIO}
}

func commands(t testing.TB, f *grammar.File) string {
	t.Helper()
	text, err := format.Tree(f.Tree, minified)
	if err != nil {
		t.Fatal(err)
	}
	return strings.TrimRight(string(text), "\n")
}

func notes(r *translate.Result) string {
	var b strings.Builder
	for _, n := range r.Notes {
		b.WriteString(n.Error() + "\n")
	}
	return b.String()
}

func isRefusal(err error) bool {
	_, ok := errors.AsType[*translate.Refusal](err)
	return ok
}

func isASCII(s string) bool { return !strings.ContainsFunc(s, func(r rune) bool { return r > 127 }) }

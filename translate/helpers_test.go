package translate_test

import (
	"bytes"
	"errors"
	"hash/crc32"
	"slices"
	"strings"
	"testing"

	"esokit/format"
	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/internal/testkit"
	"esokit/interp"
	"esokit/translate"
)

// complete lists the languages that take every program.
var complete = []grammar.Language{grammar.BF, grammar.Pipeslash, grammar.Pipe, grammar.AsPL}

// spellings lists Brainfuck and its respellings.
var spellings = slices.DeleteFunc(grammar.Languages(), func(l grammar.Language) bool { return l.Info().Base != grammar.BF })

// oneForEachWriter lists the base languages. The respellings share Brainfuck's
// writer, so they take turns with it as the number grows.
func oneForEachWriter(number int) []grammar.Language {
	return []grammar.Language{spellings[number%len(spellings)], grammar.Pipe, grammar.AsPL, grammar.Dhstix, grammar.PF}
}

// targetsFor returns every language, or without the tag full one for each writer.
func targetsFor(name string) []grammar.Language {
	if testkit.Full {
		return grammar.Languages()
	}
	return oneForEachWriter(hash(name))
}

// hash returns a number that is not negative, and depends only on a text.
func hash(text string) int { return int(crc32.ChecksumIEEE([]byte(text)) >> 1) }

// byteValues returns all 256. Without the tag full it returns those at the ends and
// in the middle, and every eleventh.
func byteValues() (values []int) {
	for v := range 256 {
		if testkit.Full || v%11 == 0 || (v+3)%128 < 6 {
			values = append(values, v)
		}
	}
	return values
}

var minified = format.Options{Minify: true}

var parse = testkit.Parse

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

// A noteList holds the notes of a translation.
type noteList []*grammar.Diagnostic

func notes(r *translate.Result) noteList { return r.Notes }

// has reports whether a note has any of the codes.
func (l noteList) has(codes ...string) bool {
	return slices.ContainsFunc(l, func(note *grammar.Diagnostic) bool { return slices.Contains(codes, note.Code) })
}

func (l noteList) needsASCII() bool { return l.has(diag.TextIsASCII, diag.TextIsNotASCII) }

func (l noteList) dropsNUL() bool { return l.has(diag.NoNULWritten, diag.NULWritten) }

func (l noteList) String() string {
	var b strings.Builder
	for _, note := range l {
		b.WriteString(note.Error() + "\n")
	}
	return b.String()
}

// hasCode reports whether an error holds a diagnostic with a code.
func hasCode(err error, code string) bool {
	d, ok := errors.AsType[*grammar.Diagnostic](err)
	return ok && d.Code == code
}

func isRefusal(err error) bool {
	_, ok := errors.AsType[*translate.Refusal](err)
	return ok
}

func isASCII(s string) bool { return !strings.ContainsFunc(s, func(r rune) bool { return r > 127 }) }

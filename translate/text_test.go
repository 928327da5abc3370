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

// textProgram returns the minified program for a text, having checked what it prints.
func textProgram(t testing.TB, text []byte, to grammar.Language) []byte {
	t.Helper()
	result, err := translate.Text(t.Context(), "text", text, to, translate.Options{Format: format.Options{Minify: true}})
	if err != nil {
		t.Fatalf("%.40q into %v: %v", text, to, err)
	}
	f, err := grammar.ParseString(to, "program", string(result.Text))
	if err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	if err := interp.Run(t.Context(), f, interp.Options{Stdout: &out}); err != nil || !bytes.Equal(out.Bytes(), text) {
		t.Fatalf("%.40q into %v prints %.40q, %v", text, to, out.Bytes(), err)
	}
	return bytes.TrimSuffix(result.Text, []byte("\n"))
}

func TestTextIsPrinted(t *testing.T) {
	for _, text := range []string{"", "\n", "a", "[,]\r\n", "é 日本😀", "\ufeffx\n", "a\na\na\na\n"} {
		for _, to := range targetsFor(text) {
			textProgram(t, []byte(text), to)
		}
	}
	textProgram(t, []byte("\x00\xff\x80\x00"), grammar.BF)
}

func TestTextIsShorterThanTxtbfs(t *testing.T) {
	testkit.SkipUnlessFull(t, "each text takes a thorough search")
	for _, text := range testkit.Texts(t) {
		if text.Name != "prose-short" && text.Name != "table-csv" {
			continue
		}
		if got, bar := len(textProgram(t, text.Bytes, grammar.BF)), txtbfSizes[text.Name]*95/100; got > bar {
			t.Errorf("%s takes %d commands, want at most %d", text.Name, got, bar)
		}
	}
}

func TestTextIsRefused(t *testing.T) {
	for _, tt := range []struct {
		text string
		to   grammar.Language
		want string
	}{
		{"a\nb\x00", grammar.Pipe, "text:2:2: pipe cannot print this text, because it prints nothing for NUL"},
		{"é\xff\x00", grammar.Pipe, "text:1:2: pipe cannot print this text, because it prints whole characters"},
		{"\xff", grammar.AsPL, "text:1:1: aspl cannot"},
		{"a\xc3", grammar.Dhstix, "text:1:2: dhstix cannot"},
		{"a\x00", grammar.PF, "cuts off a final NUL"},
	} {
		_, err := translate.Text(t.Context(), "text", []byte(tt.text), tt.to, translate.Options{})
		if _, ok := errors.AsType[*translate.Refusal](err); !ok || !strings.Contains(err.Error(), tt.want) {
			t.Errorf("%q into %v: got %v, want %s", tt.text, tt.to, err, tt.want)
		}
	}
}

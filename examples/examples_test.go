package examples_test

import (
	"bytes"
	"io/fs"
	"path"
	"strings"
	"testing"

	"esokit/examples"
	"esokit/format"
	"esokit/grammar"
	"esokit/interp"
)

var outputs = map[string]string{
	"hello":      "Hello, World!\n",
	"triangle":   "*\n**\n***\n****\n*****\n",
	"reverse":    "desserts\n",
	"palindrome": "Y\n",
	"fibonacci":  "1\n1\n2\n3\n5\n8\n13\n21\n34\n55\n89\n144\n",
	"weeks":      "364\n8736\n",
	"chessboard": "A chessboard:\n" + strings.Repeat(".#.#.#.#\n#.#.#.#.\n", 4),
}

func TestExamples(t *testing.T) {
	for _, lang := range grammar.Languages() {
		names, err := fs.Glob(examples.Files, "*"+lang.Extensions()[0])
		isRespelling := lang.Info().Base != lang
		complete := len(names) == 2 || isRespelling && len(names) == 0
		if err != nil || !complete {
			t.Errorf("%v has the examples %v, %v; want two", lang, names, err)
		}
		for _, name := range names {
			t.Run(name, func(t *testing.T) { check(t, lang, name) })
		}
	}
}

func check(t *testing.T, lang grammar.Language, name string) {
	stem := strings.TrimSuffix(name, path.Ext(name))
	text, _ := examples.Files.ReadFile(name)
	input, _ := examples.Files.ReadFile(stem + ".in")
	f, err := grammar.ParseString(lang, name, string(text))
	if err != nil {
		t.Fatal(err)
	}
	for _, warning := range f.Warnings {
		t.Error(warning)
	}
	if formatted, err := format.File(f, format.Options{}); err != nil || !bytes.Equal(formatted, text) {
		t.Errorf("not formatted (%v): run esofmt -w examples", err)
	}
	var out bytes.Buffer
	err = interp.Run(t.Context(), f, interp.Options{Stdin: bytes.NewReader(input), Stdout: &out, MaxSteps: 1e6})
	if err != nil || out.String() != outputs[stem] {
		t.Errorf("got %q, %v; want %q", &out, err, outputs[stem])
	}
}

package repl

import (
	"context"
	"errors"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/interp"
)

// converse pipes lines through the REPL.
func converse(t *testing.T, lang grammar.Language, lines ...string) (stdout, stderr string) {
	t.Helper()
	var out, errs strings.Builder
	if err := Run(t.Context(), lang, interp.Options{}, strings.NewReader(strings.Join(lines, "\n")), &out, &errs); err != nil {
		t.Fatal(err)
	}
	return out.String(), errs.String()
}

// pointed lists the value under the pointer in each picture of a tape.
func pointed(stdout string) string {
	var values []string
	for line := range strings.Lines(stdout) {
		if strings.HasPrefix(line, "value") {
			values = append(values, line[strings.Index(line, "[")+1:strings.Index(line, "]")])
		}
	}
	return strings.Join(values, " ")
}

func TestEntries(t *testing.T) {
	dhstix := testkit.Dhstix
	for _, test := range []struct {
		name         string
		lang         grammar.Language
		lines        []string
		want, stderr string
	}{
		{"memory persists", grammar.BF, []string{"++", "", "+>", "<"}, "2 0 3", ""},
		{"CRLF", grammar.Dhstix, []string{dhstix("+") + "\r", ":reset\r"}, "1 0", ""},
		{"open loop", grammar.BF, []string{"+++[>++", "[>+<-]", "<-]>>"}, "6", ""},
		{"open pipeslash", grammar.Pipeslash, []string{"/|||//|||||||/", "/||||//||||||||/", "/|", "||/"}, "0 1", ""},
		{"open Ook!", grammar.Ook, []string{"Ook. Ook. Ook! Ook?", "Ook! Ook! Ook? Ook!", "Ook.", "Ook."}, "0 1", ""},
		{"open short Ook!", grammar.ShortOok, []string{".. !?", "!! ?!", ":load", ".."}, "0 1", "as in :load hello.short-ook\n"},
		{"open Pikalang", grammar.Pikalang, []string{"pi pi pika pipi pi pi", "pichu ka chu pipi"}, "4", ""},
		{"broken Blub", grammar.Blub, []string{"Blub! Blub?", "Blub? Blub! Blub? Blub!", "Blub. Blub."}, "1", "entry 1:2:13:"},
		{"Blub's idle command", grammar.Blub, []string{"Blub? Blub? Blub. Blub."}, "1", "entry 1:1:1:"},
		{"open block", grammar.AsPL, []string{"[k,++", ",3]", "[o,]]", "[o,[]"}, "6 93 91", ""},
		{"a block's middle line counts", grammar.AsPL, []string{"[f,", "1", "][k,+", ",3]"}, "3", ""},
		{"open mark", grammar.Dhstix, []string{dhstix("++|>+++"), dhstix("<-|>")}, "6", ""},
		{"open count", grammar.PF, []string{"~(", ">", "^$;", "):4", "_~("}, "3 3", ""},
		{"a read takes the next line", grammar.AsPL, []string{"i", "41", "+"}, "41 42", ""},
		{"the rest of it waits", grammar.BF, []string{",", "AB", "+", ","}, "65 66 66", ""},
		{"syntax error", grammar.BF, []string{"+", "+][", "+"}, "1 2", "entry 2:1:2:"},
		{"broken command", grammar.Pipeslash, []string{"/|||||||/|", "/|||/"}, "1", "entry 1:1:"},
		{"broken group", grammar.Dhstix, []string{dhstix("|") + "|||", dhstix("+")}, "1", "Incomplete script!"},
		{"never closed", grammar.BF, []string{"+", "+[", "-"}, "1", "entry 2:1:2:"},
		{"run-time error", grammar.AsPL, []string{"--c+", "-"}, "-2 -3", "cannot print -2"},
		{"warning", grammar.AsPL, []string{"+Z"}, "1", "is no command"},
		{"reset", grammar.PF, []string{"^9", ":reset", "^"}, "9 0 1", ""},
		{"quit", grammar.BF, []string{"+", " :Q ", "+"}, "1", ""},
		{"unknown command", grammar.BF, []string{":frob+", "+"}, "1", ":help lists"},
		{"unknown language", grammar.BF, []string{":show cobol"}, "", "pipeslash"},
		{"load", grammar.BF, []string{":load ../../../examples/hello.b", "+"}, "10 11", ""},
		{"load nothing", grammar.BF, []string{":load missing.b", "+"}, "1", "missing.b"},
		{"load another language", grammar.BF, []string{":load ../../../examples/hello.pipe"}, "", "esotr --to bf"},
	} {
		stdout, stderr := converse(t, test.lang, test.lines...)
		if got := pointed(stdout); got != test.want || !strings.Contains(stderr, test.stderr) || test.stderr == "" && stderr != "" {
			t.Errorf("%s: the pointer saw %q, want %q; stderr is %q, want %q", test.name, got, test.want, stderr, test.stderr)
		}
	}
}

func TestPictures(t *testing.T) {
	stdout, _ := converse(t, grammar.AsPL, "[b,1]->[o,H]c>[o,i]c<")
	pipe, _ := converse(t, grammar.Pipe, "+", "#+(", "~#):", strings.Repeat("#", 12)+"(;)")
	want := `Hi
cell   0   1   2    3  4  5  6  7  8
value  0  -1 [72] 105  0  0  0  0  0
text           H    i
register  1
stack     (empty)
register  2
stack     1 2
register  2
stack     (2 more) 2 2 2 2 2 2 2 2 2 2 2 2
scope 1   (empty)
`
	if diff := cmp.Diff(want, stdout+pipe); diff != "" {
		t.Errorf("(-want +got)\n%s", diff)
	}
}

// What :show prints is a program that prints what the entries did.
func TestShow(t *testing.T) {
	for _, test := range []struct {
		from, to grammar.Language
		lines    []string
		want     string
	}{
		{grammar.BF, grammar.Pipeslash, []string{"-.", ":reset", "++++++++[>++++++++", "<-]", "]", ">+."}, "A"},
		{grammar.AsPL, grammar.AsPL, []string{"+[j,99]p", "+p-[j,0]", "++", "p-[j,-1]"}, "2\n1\n2\n1\n"},
		{grammar.AsPL, grammar.Pipe, []string{"++", "p-[j,-1]"}, "2\n1\n"},
		{grammar.PF, grammar.BF, []string{"_a", "_b"}, "a\nb\n"},
	} {
		before, _ := converse(t, test.from, test.lines...)
		after, stderr := converse(t, test.from, append(test.lines, ":show "+test.to.String())...)
		shown := strings.TrimPrefix(after, before)
		f, err := grammar.ParseString(test.to, "shown", shown)
		var out strings.Builder
		if err == nil {
			err = interp.Run(t.Context(), f, interp.Options{Stdout: &out, MaxSteps: 1e8})
		}
		if err != nil || out.String() != test.want {
			t.Errorf("%q as %v prints %q, %v; want %q\n%s%s", test.lines, test.to, &out, err, test.want, shown, stderr)
		}
	}
}

// A spy is a writer that shows each write to a function first.
type spy struct {
	strings.Builder
	see func(text string)
}

func (s *spy) Write(text []byte) (int, error) {
	s.see(string(text))
	return s.Builder.Write(text)
}

func TestInterruptKeepsTheMemory(t *testing.T) {
	for _, stuck := range []string{"+++.[]\n", "+++.,\n"} {
		signals := make(chan os.Signal, 1)
		stdin, feed := io.Pipe()
		go func() { _, _ = io.WriteString(feed, stuck) }()
		stdout := spy{see: func(text string) {
			if text == "\x03" {
				signals <- os.Interrupt
			}
		}}
		stderr := spy{see: func(string) {
			go func() {
				_, _ = io.WriteString(feed, "+\n")
				feed.Close()
			}()
		}}
		err := run(t.Context(), signals, grammar.BF, interp.Options{}, stdin, &stdout, &stderr)
		if got := pointed(stdout.String()); err != nil || got != "3 4" || !strings.Contains(stderr.String(), "Interrupted") {
			t.Errorf("%q: got %v, the pointer saw %q, stderr is %q", stuck, err, got, stderr.String())
		}
	}
}

func TestInterruptEndsAnIdlePipe(t *testing.T) {
	signals := make(chan os.Signal, 1)
	signals <- os.Interrupt
	stdin, feed := io.Pipe()
	defer feed.Close()
	if err := run(t.Context(), signals, grammar.BF, interp.Options{}, stdin, io.Discard, io.Discard); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestClosedOutputEndsTheRun(t *testing.T) {
	reader, stdout := io.Pipe()
	reader.Close()
	err := Run(t.Context(), grammar.BF, interp.Options{}, strings.NewReader("+[.]\n+[]\n"), stdout, io.Discard)
	if !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}

func TestWordsWithoutAColon(t *testing.T) {
	for _, lang := range grammar.Languages() {
		for _, leave := range []string{"exit", " Quit ", ":exit"} {
			if stdout, stderr := converse(t, lang, "help", leave, "help"); stdout != help || stderr != "" {
				t.Errorf("%v, %q: printed %q and %q", lang, leave, stdout, stderr)
			}
		}
	}
}

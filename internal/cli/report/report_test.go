package report

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"esokit/grammar"
)

func TestMessages(t *testing.T) {
	d := (&grammar.Source{Name: "a.b", Text: "語\x1b]"}).Diagnose(4, "wrong", "mend it")
	const detail = "  語␛]\n     ^\n  hint: mend it\n"
	for want, say := range map[string]func(*Reporter){
		"a.b:1:3: wrong\n" + detail: func(r *Reporter) { r.Error(d) },
		"cmd: reading: a.b: permission denied\n": func(r *Reporter) {
			r.Error(fmt.Errorf("reading: %w", &fs.PathError{Op: "open", Path: "a.b", Err: fs.ErrPermission}))
		},
		"a.b:1:3: warning: wrong\n" + detail: func(r *Reporter) { r.Warning(d) },
		"a.b:1:3: note: wrong; mend it\n":    func(r *Reporter) { r.Note(d) },
		"cmd: note: so␊\n":                   func(r *Reporter) { r.Note(&grammar.Diagnostic{Message: "so\n"}) },
		"cmd: ␛[2J\nmore\n":                  func(r *Reporter) { r.Error(errors.New("\x1b[2J\nmore")) },
		"cmd: a␊b: permission denied\n":      func(r *Reporter) { r.Error(&fs.PathError{Op: "open", Path: "a\nb", Err: fs.ErrPermission}) },
		"":                                   func(r *Reporter) { r.Progress("working")() },
	} {
		var got strings.Builder
		say(New(&got, "cmd"))
		if got.String() != want {
			t.Errorf("got %q, want %q", got.String(), want)
		}
	}
}

func TestCaretStandsUnderItsCharacter(t *testing.T) {
	for before, column := range map[string]int{
		"語":        2,
		"e\u0301":  1, // a combining mark takes no column
		"a\u200db": 3, // nor does a format character, but an excerpt shows a stand-in for it
		"\t":       1, // as it does for a tab
	} {
		var got strings.Builder
		New(&got, "cmd").Error((&grammar.Source{Text: before + "]"}).Diagnose(len(before), "wrong", ""))
		if want := "]\n  " + strings.Repeat(" ", column) + "^\n"; !strings.HasSuffix(got.String(), want) {
			t.Errorf("after %q: got %q, want the caret in column %d", before, got.String(), column)
		}
	}
}

func TestDiffOnATerminal(t *testing.T) {
	var got strings.Builder
	r := Reporter{out: &got, colour: true}
	if err := r.diff([]byte(" a\r\n-\x1b\n")); err != nil || got.String() != " a\n\x1b[31m-␛\x1b[0m\n" {
		t.Errorf("got %q, %v", got.String(), err)
	}
}

func TestProgressOnATerminal(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var got strings.Builder
		r := Reporter{command: "cmd", out: &got, terminal: true}
		for _, took := range []time.Duration{900 * time.Millisecond, 1500 * time.Millisecond} {
			stop := r.Progress("working")
			time.Sleep(took)
			stop()
			stop()
		}
		if want := eraseLine + "cmd: working... 1s" + eraseLine; got.String() != want {
			t.Errorf("got %q, want %q", got.String(), want)
		}
	})
}

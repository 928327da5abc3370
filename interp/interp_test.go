package interp_test

import (
	"bytes"
	"strings"
	"testing"

	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/interp"
)

var parse = testkit.Parse

func run(t testing.TB, f *grammar.File, stdin string, opts interp.Options) (string, error) {
	var out bytes.Buffer
	opts.Stdin, opts.Stdout = strings.NewReader(stdin), &out
	err := interp.Run(t.Context(), f, opts)
	return out.String(), err
}

// modes are the ways in which a program can be run.
var modes = map[string]interp.Options{"fast": {}, "portable": {Portable: true}, "stepwise": {Stepwise: true}}

func TestCases(t *testing.T) {
	cases := testkit.Cases(t)
	if len(cases) != 461 {
		t.Errorf("%d cases, want 461", len(cases))
	}
	for _, c := range cases {
		for mode, opts := range modes {
			cell, eof, lineIO := c.Dialect()
			opts.Dialect = interp.Dialect{Cell: cell, EOF: interp.EOF(eof), LineIO: lineIO}
			var out string
			f, err := c.Parse(t)
			if err == nil {
				out, err = run(t, f, c.Stdin, opts)
			}
			if out != c.Stdout || (err != nil) != (c.Exit != 0) || err != nil && !strings.Contains(err.Error(), c.Stderr) {
				t.Errorf("%s, %s: got %q, %v; want %q, exit %d, %q", c.Name, mode, out, err, c.Stdout, c.Exit, c.Stderr)
			}
		}
	}
}

func TestCorpus(t *testing.T) {
	for _, s := range testkit.Corpus(t) {
		if s.Slow && !testkit.Full {
			continue
		}
		f := s.Parse(t)
		for mode, opts := range modes {
			if s.Slow && mode != "fast" {
				continue
			}
			opts.Cell = s.Cell
			if out, err := run(t, f, string(s.Stdin), opts); err != nil || out != string(s.Stdout) {
				t.Errorf("%s, %s: got %.80q, %v; want %.80q", s.Name, mode, out, err, s.Stdout)
			}
		}
	}
}

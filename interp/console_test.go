package interp_test

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/interp"
)

// A hook is a writer that calls a function.
type hook func(text []byte) error

func (h hook) Write(text []byte) (int, error) { return len(text), h(text) }

// Each program prints and then blocks in a read or loops for ever. Only its
// output cancels the run, so that must show, and the run must then end.
func TestOutputShowsAndRunIsInterruptible(t *testing.T) {
	for lang, programs := range map[grammar.Language][]string{
		grammar.BF:     {"+.,", "+.[]"},
		grammar.Pipe:   {"+><", "+>[]"},
		grammar.AsPL:   {"pi", "ps", "p+[j,1]"},
		grammar.Dhstix: {testkit.Dhstix("pi"), testkit.Dhstix("p+||")},
		grammar.PF:     {"_a\n/", "_a\n~(.2;\\):999999999999"},
	} {
		for _, program := range programs {
			for mode, opts := range modes {
				ctx, cancel := context.WithCancel(t.Context())
				stdin, feed := io.Pipe()
				opts.Stdin, opts.Stdout = stdin, hook(func([]byte) error { cancel(); return nil })
				if err := interp.Run(ctx, parse(t, lang, program), opts); !errors.Is(err, context.Canceled) {
					t.Errorf("%q, %s: got %v", program, mode, err)
				}
				feed.Close()
			}
		}
	}
}

func TestFailedInputOrOutputEndsTheRun(t *testing.T) {
	broken := errors.New("broken")
	for lang, programs := range map[grammar.Language][]string{
		grammar.BF:     {"+[.]", ".", ","},
		grammar.Pipe:   {"+[>]", "<"},
		grammar.AsPL:   {"+p[j,0]", "i", "s"},
		grammar.Dhstix: {testkit.Dhstix("+|c|")},
		grammar.PF:     {"~(_a):999999999999", "^\n.", "/"},
	} {
		for _, program := range programs {
			for mode, opts := range modes {
				opts.Stdin, opts.Stdout = iotest.ErrReader(broken), hook(func([]byte) error { return broken })
				if err := interp.Run(t.Context(), parse(t, lang, program), opts); !errors.Is(err, broken) {
					t.Errorf("%q, %s: got %v", program, mode, err)
				}
			}
		}
	}
}

func TestInputMayArriveAByteAtATime(t *testing.T) {
	var out strings.Builder
	err := interp.Run(t.Context(), parse(t, grammar.AsPL, "scscipsp"), interp.Options{
		Stdin: iotest.DataErrReader(iotest.OneByteReader(strings.NewReader("😀\ufffd -12\r\n"))), Stdout: &out,
	})
	if want := "😀\ufffd-12\n0\n"; err != nil || out.String() != want {
		t.Errorf("got %q, %v; want %q", &out, err, want)
	}
}

func TestAsPLRemarksGoToStderr(t *testing.T) {
	var stderr strings.Builder
	out, err := run(t, parse(t, grammar.AsPL, "thscsp"), "x", interp.Options{Stderr: &stderr, Dialect: interp.Dialect{LineIO: true}})
	if err != nil || out != "x0\n" || !strings.HasPrefix(stderr.String(), "elapsed time: ") || strings.Contains(stderr.String(), "Enter") {
		t.Errorf("got %q, %v, and %q on stderr", out, err, &stderr)
	}
}

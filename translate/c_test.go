package translate_test

import (
	"errors"
	"flag"
	"hash/crc32"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/translate"
)

var everyCase = flag.Bool("every-case", false, "compile every recorded case to C, not one in eight")

// compile builds a program and returns a way to run it.
func compile(t *testing.T, f *grammar.File, opts translate.Options, flags ...string) func(input string) (output string, exit int) {
	t.Helper()
	if _, err := exec.LookPath("cc"); err != nil {
		t.Skip("no C compiler")
	}
	result, err := translate.C(t.Context(), f, opts)
	if err != nil {
		t.Fatal(err)
	}
	program := filepath.Join(t.TempDir(), "program")
	cc := exec.Command("cc", append(flags, "-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "-o", program, "-x", "c", "-")...)
	cc.Stdin = strings.NewReader(string(result.Text))
	if out, err := cc.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s\n%.5000s", err, out, result.Text)
	}
	return func(input string) (string, int) {
		cmd := exec.Command(program)
		cmd.Stdin = strings.NewReader(input)
		out, err := cmd.Output()
		if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited {
			t.Fatal(err)
		}
		return string(out), cmd.ProcessState.ExitCode()
	}
}

func TestCasesInC(t *testing.T) {
	eachCase(t, func(t *testing.T, c testkit.Case, f *grammar.File, opts translate.Options) {
		if !*everyCase && crc32.ChecksumIEEE([]byte(c.Name))%8 != 0 {
			return
		}
		if got, exit := compile(t, f, opts)(c.Stdin); got != c.Stdout || exit != 0 {
			t.Errorf("printed %q with exit %d, want %q", got, exit, c.Stdout)
		}
	})
}

func TestGeneratedProgramsInC(t *testing.T) {
	eachTrial(t, func(t *testing.T, tr trial) {
		if tr.seed%13 != 0 {
			return
		}
		if got, exit := compile(t, tr.file, tr.opts, "-O1")(tr.input); got != tr.want || exit != 0 {
			t.Errorf("printed %q with exit %d, want %q", got, exit, tr.want)
		}
	})
}

func TestCEvaluatesWhatIsTooLargeToRead(t *testing.T) {
	if got, _ := compile(t, parse(t, grammar.AsPL, "[k,>+,3000000]p"), translate.Options{Eval: true})(""); got != "1\n" {
		t.Errorf("printed %q", got)
	}
}

func TestMandelbrotInC(t *testing.T) {
	s := sample(t, "bf/Mandelbrot.b")
	if testing.Short() {
		t.Skip("slow")
	}
	if got, _ := compile(t, s.Parse(t), translate.Options{}, "-O1")(""); got != string(s.Stdout) {
		t.Errorf("printed %.200q", got)
	}
}

func TestCChecksWhatTheInterpretersDo(t *testing.T) {
	for _, c := range []struct {
		lang              grammar.Language
		text, input, want string
		exit              int
	}{
		{grammar.BF, "+[>+]", "", "", 2},
		{grammar.BF, "+[<<<+]", "", "", 2},
		{grammar.BF, ",[[<]+[>]<-]<[<]>.", "\xff", "\x01", 0},
		{grammar.BF, "+>>+>>+<<<+<[>[->>>>>>>>>>+<<<<<<<<<<]>]+.", "", "\x01", 0},
		{grammar.BF, ",[<,]>.", "abc", "c", 0},
		{grammar.Pipe, "[#]", "", "", 2},
		{grammar.Pipe, "[<>?]", "é\xc3(", "é", 2},
		{grammar.AsPL, "ipipi", "-9223372036854775808\n +7 \r\n1x\n", "-9223372036854775808\n7\n", 2},
		{grammar.AsPL, "ip+p", "9223372036854775807", "9223372036854775807\n", 2},
		{grammar.AsPL, "ip", "9223372036854775808", "", 2},
		{grammar.AsPL, "ic", "55296", "", 2},
		{grammar.AsPL, "[# */ int x = ??/\n\\\n /* ]+p", "", "1\n", 0},
		{grammar.PF, "* */ \\\n_\"); ??/ %d\\\n", "", "\"); ??/ %d\\\n", 0},
		{grammar.PF, "/\n.\n", "a\x00b", "a\x00b", 0},
	} {
		t.Run(c.text, func(t *testing.T) {
			t.Parallel()
			if got, exit := compile(t, parse(t, c.lang, c.text), translate.Options{MaxCells: 2000})(c.input); got != c.want || exit != c.exit {
				t.Errorf("printed %q with exit %d, want %q with %d", got, exit, c.want, c.exit)
			}
		})
	}
}

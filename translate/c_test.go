package translate_test

import (
	"context"
	"errors"
	"flag"
	"hash/crc32"
	"io"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/translate"
)

var everyCase = flag.Bool("every-case", false, "compile every recorded case to C, not one in eight")

// buildC compiles a program, and returns the executable's path.
func buildC(t *testing.T, compiler string, f *grammar.File, opts translate.Options, flags ...string) string {
	t.Helper()
	if _, err := exec.LookPath(compiler); err != nil {
		t.Skip("no " + compiler)
	}
	result, err := translate.C(t.Context(), f, opts)
	if err != nil {
		t.Fatal(err)
	}
	program := filepath.Join(t.TempDir(), "program")
	cc := exec.Command(compiler, slices.Concat([]string{"-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"}, flags, []string{"-o", program, "-x", "c", "-"})...)
	cc.Stdin = strings.NewReader(string(result.Text))
	if out, err := cc.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s\n%.5000s", err, out, result.Text)
	}
	return program
}

// compile builds a program and returns a way to run it.
func compile(t *testing.T, f *grammar.File, opts translate.Options, flags ...string) func(input string) (output string, exit int) {
	t.Helper()
	return runnerOfC(t, buildC(t, "cc", f, opts, flags...))
}

func runnerOfC(t *testing.T, program string) func(input string) (output string, exit int) {
	return func(input string) (string, int) {
		// The deadline only keeps a failure from hanging.
		ctx, stop := context.WithTimeout(t.Context(), 2*time.Minute)
		defer stop()
		cmd := exec.CommandContext(ctx, program)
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
		{grammar.Pipe, "[<#?][^>:?]", strings.Repeat("a", 3000), "", 2},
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

func eachCompiler(t *testing.T, test func(t *testing.T, compiler string)) {
	for _, compiler := range []string{"gcc", "clang"} {
		t.Run(compiler, func(t *testing.T) {
			t.Parallel()
			test(t, compiler)
		})
	}
}

// nestedBF puts a body in loops that each run once if the cell is not 0, and
// that no analysis can merge. The body starts depth cells to the right.
func nestedBF(depth int, body string) string {
	return strings.Repeat("[[->+<]>", depth) + body + strings.Repeat("<]", depth)
}

func TestEndlessProgramsInC(t *testing.T) {
	eachCompiler(t, func(t *testing.T, compiler string) {
		for _, c := range []struct {
			name              string
			lang              grammar.Language
			text, input, want string
		}{
			{"inner loop", grammar.BF, ",[.[>+<]]", "a", "a"},
			{"empty loop", grammar.BF, ",.[]+.", "a", "a"},
			{"even steps from an odd value", grammar.BF, ",[.[--]]+.", "a", "a"},
			{"scans", grammar.BF, ">,[.[[>]<[<]>]]", "a", "a"},
			{"slow printing", grammar.BF, ",[.>-[>-[>-[>++++++++[-->+<]<-]<-]<-]<]", "a", "aa"},
			{"deep loop", grammar.BF, "," + nestedBF(100, ".[>+<]"), "a", "a"},
			{"jump", grammar.AsPL, "ip>+<[j,1]", "7", "7\n"},
			{"stack", grammar.Pipe, "<[>[#^]]", "a", "a"},
		} {
			t.Run(c.name, func(t *testing.T) {
				t.Parallel()
				program := buildC(t, compiler, parse(t, c.lang, c.text), translate.Options{}, "-std=c11", "-O2")
				// The deadline only keeps a failure from hanging.
				ctx, stop := context.WithTimeout(t.Context(), time.Minute)
				defer stop()
				cmd := exec.CommandContext(ctx, program)
				cmd.Stdin = strings.NewReader(c.input)
				stdout, err := cmd.StdoutPipe()
				if err == nil {
					err = cmd.Start()
				}
				if err != nil {
					t.Fatal(err)
				}
				got := make([]byte, len(c.want))
				if _, err := io.ReadFull(stdout, got); err != nil || string(got) != c.want {
					t.Errorf("printed %q, %v; want %q", got, err, c.want)
				}
				// A program whose loop was deleted ends at once.
				time.AfterFunc(200*time.Millisecond, stop)
				rest, _ := io.ReadAll(stdout)
				if err := cmd.Wait(); ctx.Err() == nil {
					t.Errorf("ended by itself: %v", err)
				}
				if len(rest) > 1000 {
					t.Errorf("the output came only with a full buffer, of %d bytes", len(rest))
				}
			})
		}
	})
}

func TestDeepNestingInC(t *testing.T) {
	eachCompiler(t, func(t *testing.T, compiler string) {
		for depth, level := range map[int]string{300: "-O2", 9_999: "-O0"} {
			flags := []string{level}
			if compiler == "clang" {
				flags = append(flags, "-fbracket-depth=63") // half of C's 127 blocks
			}
			f := parse(t, grammar.BF, ","+nestedBF(depth, "[.,]")+"+.")
			run := runnerOfC(t, buildC(t, compiler, f, translate.Options{}, flags...))
			for _, input := range []string{"", "abc"} {
				if got, exit := run(input); got != input+"\x01" || exit != 0 {
					t.Errorf("%d levels printed %q with exit %d on %q", depth, got, exit, input)
				}
			}
		}
	})
}

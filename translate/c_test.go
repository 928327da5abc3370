package translate_test

import (
	"context"
	"flag"
	"hash/crc32"
	"io"
	"strings"
	"testing"
	"time"

	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/interp"
	"esokit/translate"
)

var everyCase = flag.Bool("every-case", false, "compile every recorded case, generated program and corpus program to C, not a sample")

// needCompiler skips a test before it spends time on programs that it cannot build.
func needCompiler(t *testing.T) { testkit.SkipUnlessFull(t, "it needs a C compiler") }

func buildC(t *testing.T, compiler string, f *grammar.File, opts translate.Options, flags ...string) testkit.Executable {
	t.Helper()
	return testkit.BuildC(t, compiler, toC(t, f, opts).Text, flags...)
}

func TestCasesInC(t *testing.T) {
	needCompiler(t)
	eachCase(t, func(t *testing.T, c testkit.Case, f *grammar.File, opts translate.Options) {
		if *everyCase || crc32.ChecksumIEEE([]byte(c.Name))%8 == 0 {
			buildC(t, "cc", f, opts).Check(t, c.Stdin, c.Stdout)
		}
	})
}

func TestGeneratedProgramsInC(t *testing.T) {
	needCompiler(t)
	eachTrial(t, func(t *testing.T, tr trial) {
		if !*everyCase && tr.seed%13 != 0 {
			return
		}
		compiler, flags := "gcc", []string{"-O1"}
		switch tr.seed % 5 {
		case 0:
			flags = testkit.Sanitize
		case 1:
			compiler = "clang"
		}
		buildC(t, compiler, tr.file, tr.opts, flags...).Check(t, tr.input, tr.want)
	})
}

func TestCEvaluatesWhatIsTooLargeToRead(t *testing.T) {
	needCompiler(t)
	buildC(t, "cc", parse(t, grammar.AsPL, "[k,>+,3000000]p"), translate.Options{Eval: true}).Check(t, "", "1\n")
}

func TestCorpusInC(t *testing.T) {
	needCompiler(t)
	for _, s := range testkit.Corpus(t) {
		t.Run(s.Name, func(t *testing.T) {
			if s.Slow && !*everyCase && s.Name != "bf/Mandelbrot.b" {
				t.Skip("slow")
			}
			t.Parallel()
			flags := []string{"-O1"}
			if *everyCase {
				flags = testkit.Sanitize
			}
			buildC(t, "cc", s.Parse(t), translate.Options{Dialect: interp.Dialect{Cell: s.Cell}}, flags...).Check(t, string(s.Stdin), string(s.Stdout))
		})
	}
}

// Each row is long enough to make the tape grow, in each direction.
func TestScansInC(t *testing.T) {
	needCompiler(t)
	var text, want strings.Builder
	for _, stride := range []int{1, 2, 3, 4, 5, 128} {
		for _, way := range []string{"><", "<>"} {
			on, back := strings.Repeat(way[:1], stride), strings.Repeat(way[1:], stride)
			// It reads a row, prints both of its ends, and clears it.
			text.WriteString(",[" + on + ",]" + back + "[" + back + "]" + on + ".[.[-]]" + on + "[" + on + "]" + back + ".[[-]" + back + "]")
		}
	}
	var input strings.Builder
	for length := range 80 {
		input.WriteString("\x01")
		for range 12 {
			input.WriteString("a" + strings.Repeat("\x80", length+length/79*20_000) + "z\x00")
			want.WriteString("aaz")
		}
	}
	f := parse(t, grammar.BF, ",[[-]"+text.String()+",]")
	for _, cell := range []int{8, 16, 32} {
		opts := translate.Options{Dialect: interp.Dialect{Cell: cell}}
		buildC(t, "cc", f, opts, testkit.Sanitize...).Check(t, input.String(), want.String())
	}
}

func TestEndOfInputInC(t *testing.T) {
	for eof, want := range map[interp.EOF]string{interp.EOFZero: "\x00\x00", interp.EOFKeep: "\x00\x01", interp.EOFMinus1: "\x00\xff"} {
		opts := translate.Options{Dialect: interp.Dialect{EOF: eof}, Strict: true}
		buildC(t, "cc", parse(t, grammar.BF, "+,.+,."), opts).Check(t, "\x00", want)
	}
}

func TestCellLimitInC(t *testing.T) {
	for text, printed := range map[string]int{
		"+[.>+]": 2000, "+[.<+]": 2000, "+[.->+]": 2000, "+[.[>]+]": 2000, "+[.[<]+[>]+]": 1000,
		"+." + strings.Repeat(">", 5000) + "+.": 1,
	} {
		got, message, exit := buildC(t, "cc", parse(t, grammar.BF, text), translate.Options{MaxCells: 2000}, testkit.Sanitize...).Run(t, "")
		if len(got) != printed || message != "error: the tape is past the cell limit\n" || exit != 2 {
			t.Errorf("%.20s printed %d bytes and %q with exit %d, want %d", text, len(got), message, exit, printed)
		}
	}
}

func TestLongProgramsInCHaveShortFunctions(t *testing.T) {
	for lang, text := range map[grammar.Language]string{
		grammar.BF:   ",[" + strings.Repeat(".+", 3000) + ",]",
		grammar.Pipe: "<" + strings.Repeat(">#^", 3000),
	} {
		f := parse(t, lang, text)
		c := toC(t, f, translate.Options{Format: minified}).Text
		for function := range strings.SplitSeq(string(c), "\n}\n") {
			if lines := strings.Count(function, "\n"); lines > 1000 {
				t.Errorf("%v has a function of %d lines", lang, lines)
			}
		}
		t.Run(lang.String(), func(t *testing.T) {
			want, err := run(t, f, interp.Dialect{}, "ab", 100_000)
			if err != nil {
				t.Fatal(err)
			}
			testkit.BuildC(t, "cc", c).Check(t, "ab", want)
		})
	}
}

func TestCChecksWhatTheInterpretersDo(t *testing.T) {
	needCompiler(t)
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
			if got, _, exit := buildC(t, "cc", parse(t, c.lang, c.text), translate.Options{MaxCells: 2000}).Run(t, c.input); got != c.want || exit != c.exit {
				t.Errorf("printed %q with exit %d, want %q with %d", got, exit, c.want, c.exit)
			}
		})
	}
}

func eachCompiler(t *testing.T, test func(t *testing.T, compiler string)) {
	needCompiler(t)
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
				cmd := program.Command(ctx, c.input)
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
				err = cmd.Wait()
				if ctx.Err() == nil {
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
			program := buildC(t, compiler, f, translate.Options{}, flags...)
			for _, input := range []string{"", "abc"} {
				program.Check(t, input, input+"\x01")
			}
		}
	})
}

package translate_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"esokit/format"
	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/internal/testkit"
	"esokit/interp"
	"esokit/translate"
)

const (
	bfHi    = "++++++++[>+++++++++<-]>.+."
	reverse = "[<#?][^>:?]"
)

// sum adds two numbers that it reads; the second is not negative.
var sum = testkit.Dhstix("i>i|-<+>|<p")

func TestPipeslashIsCommandForCommand(t *testing.T) {
	_, result := convert(t, parse(t, grammar.BF, "><+-.,[]"), grammar.Pipeslash, translate.Options{Format: minified})
	want := "/|//||//|||//||||//|||||//||||||//|||||||//||||||||/"
	if got := strings.TrimSpace(string(result.Text)); got != want || len(result.Notes) > 0 {
		t.Errorf("got %s with notes %q, want %s", got, notes(result), want)
	}
}

func TestCommentsNeverBecomeCode(t *testing.T) {
	for _, c := range []struct {
		from, to grammar.Language
		text     string
		comment  string
	}{
		{grammar.BF, grammar.Pipeslash, "+ either/or /|/ \n.", "either/or /|/"},
		{grammar.Pipeslash, grammar.BF, "/|||/ Well, [one]+1.\n/|||||/", "Well, [one]+1."},
	} {
		there, _ := convert(t, parse(t, c.from, c.text), c.to, translate.Options{})
		wantOutput(t, there, "x", "\x01")
		if back, _ := convert(t, there, c.from, translate.Options{}); !strings.Contains(back.Text, c.comment) {
			t.Errorf("%q came back as %q", c.comment, back.Text)
		}
	}
}

func TestLeadingCommentIsKept(t *testing.T) {
	sources := map[grammar.Language]string{
		grammar.BF:        "[Greets (briefly): yes, | / #1!]\n" + bfHi,
		grammar.Pipeslash: "Greets (briefly): +1, [ok]\n/|||//|||||/",
		grammar.Pipe:      "Greets briefly, | /\n+>",
		grammar.AsPL:      "[# Greets (briefly); + | / .]\n[o,a]c",
		grammar.Dhstix:    "Greets_briefly(+)\n" + testkit.Dhstix("+p"),
		grammar.PF:        "* Greets [briefly] + | / ?\n_hi\n",
	}
	if g, _ := convert(t, parse(t, grammar.PF, "* Hi!\n_A\n"), grammar.BF, translate.Options{}); strings.Contains(g.Text, "!") {
		t.Errorf("some interpreters stop at the \"!\" in %q", g.Text)
	}
	for from, text := range sources {
		f := parse(t, from, text)
		want, _ := run(t, f, interp.Dialect{}, "", 1000)
		for _, to := range grammar.Languages() {
			g, _ := convert(t, f, to, translate.Options{})
			wantOutput(t, g, "", want)
			if !strings.Contains(g.Text, "Greets") || !strings.Contains(g.Text, "briefly") {
				t.Errorf("%v to %v lost the comment:\n%s", from, to, g.Text)
			}
		}
	}
}

func TestNotes(t *testing.T) {
	for _, c := range []struct {
		from  grammar.Language
		text  string
		to    grammar.Language
		opts  translate.Options
		notes []string // a position and a word of each
	}{
		{grammar.BF, bfHi, grammar.Pipe, translate.Options{}, nil},
		{grammar.BF, bfHi, grammar.AsPL, translate.Options{}, nil},
		{grammar.BF, bfHi, grammar.Dhstix, translate.Options{}, nil},
		{grammar.BF, bfHi, grammar.PF, translate.Options{}, []string{"test: evaluated", "test: output"}},
		{grammar.BF, bfHi, grammar.Pipe, translate.Options{Eval: true}, []string{"test: evaluated"}},
		{grammar.BF, ">,[.,]", grammar.Pipe, translate.Options{}, []string{"1:2: ASCII"}},
		{grammar.BF, ",[.,]", grammar.Pipe, translate.Options{Unicode: true}, nil},
		{grammar.BF, ",.", grammar.Pipe, translate.Options{Unicode: true}, []string{"1:2: NUL"}},
		{grammar.BF, "+.-.", grammar.Pipe, translate.Options{}, []string{"1:4: prints NUL"}},
		{grammar.BF, "-.", grammar.AsPL, translate.Options{}, []string{"1:2: not exact"}},
		{grammar.BF, "+[>+]", grammar.AsPL, translate.Options{}, []string{"1:2: 1,000 cells"}},
		{grammar.BF, "+,.", grammar.BF, translate.Options{Dialect: interp.Dialect{EOF: interp.EOFKeep}}, []string{"1:2: no NUL"}},
		{grammar.Dhstix, sum, grammar.BF, translate.Options{}, []string{"1:1: 32 bits"}},
		{grammar.Dhstix, sum, grammar.Pipe, translate.Options{}, nil},
		{grammar.Dhstix, sum, grammar.AsPL, translate.Options{}, nil},
		{grammar.AsPL, "[k,+,5000000000]p", grammar.BF, translate.Options{}, nil},
		{grammar.AsPL, "[o,a]p<p", grammar.BF, translate.Options{}, nil},
		{grammar.AsPL, "[o,é]c", grammar.BF, translate.Options{}, nil},
		{grammar.Pipe, reverse, grammar.BF, translate.Options{}, []string{"1:2: ASCII"}},
		{grammar.Pipe, reverse, grammar.BF, translate.Options{Unicode: true}, nil},
		{grammar.Pipe, "+#+#[^>:?]", grammar.AsPL, translate.Options{}, nil},
		{grammar.Pipe, reverse, grammar.AsPL, translate.Options{}, []string{"1:3: 1,000 cells"}},
		{grammar.PF, "_hi\n", grammar.BF, translate.Options{}, nil},
		{grammar.PF, ">\n/\n.\n", grammar.BF, translate.Options{}, []string{"2:1: fits in memory"}},
	} {
		f := parse(t, c.from, c.text)
		_, result := convert(t, f, c.to, c.opts)
		ok := len(result.Notes) == len(c.notes)
		for i := 0; ok && i < len(c.notes); i++ {
			pos, word, _ := strings.Cut(c.notes[i], " ")
			ok = strings.Contains(result.Notes[i].Error(), pos) && strings.Contains(result.Notes[i].Message, word)
		}
		if !ok {
			t.Errorf("%q to %v: notes %q, want %q", c.text, c.to, notes(result), c.notes)
		}
		c.opts.Strict = true
		if _, err := translate.File(t.Context(), f, c.to, c.opts); isRefusal(err) != (c.notes != nil) {
			t.Errorf("%q to %v, strictly: %v", c.text, c.to, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		from grammar.Language
		text string
		to   grammar.Language
		want string
	}{
		{grammar.BF, "\n ,[.,]", grammar.Dhstix, "test:2:2: dhstix reads only numbers"},
		{grammar.BF, "+[>,.<]", grammar.PF, "test:1:4: "},
		{grammar.AsPL, "i>i-[j,2]<-[j,0]p", grammar.Dhstix, "test:1:4: dhstix cannot nest loops"},
		{grammar.AsPL, "i[j,6]pp", grammar.Dhstix, "test:1:2: dhstix cannot branch"},
		{grammar.BF, "+[]", grammar.PF, "does not end within 1000 steps"},
		{grammar.BF, "-.", grammar.Dhstix, "test:1:2: dhstix cannot print this program's output"},
		{grammar.BF, "+.-.", grammar.PF, "test:1:2: pf cannot print this program's output"},
	} {
		_, err := translate.File(t.Context(), parse(t, c.from, c.text), c.to, translate.Options{MaxSteps: 1000})
		refusal, ok := errors.AsType[*translate.Refusal](err)
		if !ok || !strings.Contains(err.Error(), c.want) || refusal.Hint == "" {
			t.Errorf("%q to %v: got %v, want a refusal with %q and a hint", c.text, c.to, err, c.want)
		}
	}
}

// An errorCase is a program whose translation fails, and words of the message.
type errorCase struct {
	from grammar.Language
	text string
	to   grammar.Language
	want string
}

func TestErrors(t *testing.T) {
	checkErrors(t, []errorCase{
		{grammar.AsPL, "[k,+>,999999999999]p", grammar.BF, "limit is 2500000 operations"},
		{grammar.AsPL, "+c[k,>,999999999]+c", grammar.Pipe, "output limit"},
		{grammar.AsPL, "-c", grammar.PF, "test:1:2: "},
		{grammar.PF, "~(_row):999999\n", grammar.BF, "limit of 1 MiB"},
		{grammar.PF, "_a\n~(>):999999999999\n", grammar.BF, "test:2:5: this loop takes the program past the limit of 10000000000 steps"},
		{grammar.PF, "/\n\\\n.\n", grammar.BF, "test:2:1: "},
		{grammar.PF, "/\n~(^$):257\n.\n", grammar.BF, "test:2:3: 256 does not fit"},
		{grammar.PF, "/\n$other\n", grammar.BF, "test:2:1: imports"},
		{grammar.BF, "+", 0, "cannot translate"},
	})
}

func TestErrorsOfHugePrograms(t *testing.T) {
	testkit.SkipUnlessFull(t, "each program grows until it meets a limit")
	checkErrors(t, []errorCase{
		{grammar.AsPL, "p[k,>,999999999999]p", grammar.BF, "limit is 2500000 operations"},
		{grammar.AsPL, "i[k,+,999999999999999999]p", grammar.Pipe, "limit"},
		{grammar.PF, "/\n~(>):999999999999\n.\n", grammar.BF, "limit is 2500000 operations"},
		{grammar.BF, strings.Repeat(",[>", 10000) + strings.Repeat("<]", 10000), grammar.Pipe, "nesting limit"},
	})
}

func checkErrors(t *testing.T, cases []errorCase) {
	t.Helper()
	for _, c := range cases {
		_, err := translate.File(t.Context(), parse(t, c.from, c.text), c.to, translate.Options{})
		if _, located := errors.AsType[*grammar.Diagnostic](err); !located || isRefusal(err) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.80q to %v: got %v, want an error with %q", c.text, c.to, err, c.want)
		}
	}
}

func TestLimitsHaveTheirOwnCodes(t *testing.T) {
	for text, code := range map[string]string{"[k,+>,999999999999]p": diag.OperationLimit, "+c[k,>,999999999]+c": diag.OutputLimit} {
		_, err := translate.File(t.Context(), parse(t, grammar.AsPL, text), grammar.Pipe, translate.Options{})
		if !hasCode(err, code) {
			t.Errorf("%s: got %v, want the code %s", text, err, code)
		}
	}
}

func TestCancelledEvaluation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := translate.File(ctx, parse(t, grammar.Pipe, "[+]"), grammar.PF, translate.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// These read at run time, so each translation is tried on several inputs.
func TestInputIsReadAtRunTime(t *testing.T) {
	wide, keep, minus1 := interp.Dialect{Cell: 16}, interp.Dialect{EOF: interp.EOFKeep}, interp.Dialect{EOF: interp.EOFMinus1}
	text := []string{"", "a", "né 日本 \U0001F600\u0080߿ࠀ"}
	for _, c := range []struct {
		from   grammar.Language
		text   string
		opts   translate.Options
		inputs []string
	}{
		{grammar.Dhstix, sum, translate.Options{}, []string{"-123\n70000\n", " +007 \r\n\t1", "-1\n1\n", "-0\n1\n", "2147483646\n1\n", "-2147483648\n9\n"}},
		{grammar.Dhstix, testkit.Dhstix("i>i>i|p<|p"), translate.Options{}, []string{"0\n2\n3\n", "4\n0\n3\n"}},
		{grammar.Dhstix, testkit.Dhstix("ic"), translate.Options{Unicode: true}, []string{"0\n", "127\n", "128\n", "26085\n"}},
		{grammar.AsPL, "i[k,+,70000]p[k,-,1000]p", translate.Options{}, []string{"-69500\n", "5\n"}},
		{grammar.AsPL, "s>s>s[f,98]+a[f,0]p[b,501]p", translate.Options{}, []string{"abb", "xyz"}},
		{grammar.AsPL, "sc>sc", translate.Options{Dialect: interp.Dialect{LineIO: true}}, []string{"one\ntwo\n", "o", ""}},
		{grammar.Pipe, reverse, translate.Options{}, []string{"", "live\n", strings.Repeat("xy", 140)}},
		{grammar.Pipe, reverse, translate.Options{Unicode: true}, text},
		{grammar.BF, ",[>,]<[<]>[.>]", translate.Options{Unicode: true}, text},
		{grammar.BF, ",[>++++<-]>[>+<----]>+.", translate.Options{Dialect: wide}, []string{"", "@", "z"}},
		{grammar.BF, "+++,.", translate.Options{Dialect: keep}, []string{"", "a"}},
		{grammar.BF, ",+[-.,+]", translate.Options{Dialect: minus1}, []string{"", "ab"}},
		{grammar.PF, "_in\n/\n^33\n>\n/\n,1\n^63\n.3\n", translate.Options{}, []string{"x", "abcd"}},
		{grammar.PF, "/\n<2\n.\n\\\n>\n/\n.\n", translate.Options{}, []string{"a", "abc"}},
		{grammar.PF, "<2\n/\n<\n.\n!\n,32767\n\\\n,32767\n^0\n<\n^0\n<\n^0\n.\n", translate.Options{}, []string{"abcdef"}},
	} {
		f := parse(t, c.from, c.text)
		for _, to := range []grammar.Language{grammar.BF, grammar.Pipe, grammar.AsPL} {
			t.Run(fmt.Sprintf("%.20q to %v", c.text, to), func(t *testing.T) {
				t.Parallel()
				g, _ := convert(t, f, to, c.opts)
				for _, input := range c.inputs {
					want, err := run(t, f, c.opts.Dialect, input, 0)
					if err != nil {
						t.Fatal(err)
					}
					if to == grammar.Pipe {
						want = strings.ReplaceAll(want, "\x00", "")
					}
					wantOutput(t, g, input, want)
				}
			})
		}
	}
}

func TestConstantsAreShort(t *testing.T) {
	for _, c := range []struct {
		text string
		to   grammar.Language
		most int
	}{
		{"[k,+,100000]p>[k,-,999]p", grammar.Dhstix, 1000},
		{"[o,z]c", grammar.BF, 50},
		{"[o,z]c", grammar.Pipe, 50},
		{"i[k,>,5000]ip", grammar.BF, 6000},
	} {
		f := parse(t, grammar.AsPL, c.text)
		g, result := convert(t, f, c.to, translate.Options{Format: minified})
		want, _ := run(t, f, interp.Dialect{}, "1\n2\n", 0)
		wantOutput(t, g, "1\n2\n", want)
		if len(g.Text) > c.most || result.Evaluated {
			t.Errorf("%s in %v has %d bytes, want at most %d", c.text, c.to, len(g.Text), c.most)
		}
	}
}

func TestWideCellsRunWithAnyCellSize(t *testing.T) {
	f := parse(t, grammar.BF, ",[>++++<-]>[>+<----]>.<-[>+<-]>.")
	g, _ := convert(t, f, grammar.Pipeslash, translate.Options{Dialect: interp.Dialect{Cell: 16}})
	for _, cell := range []int{8, 16} {
		if got, err := run(t, g, interp.Dialect{Cell: cell}, "z", 0); got != "zy" || err != nil {
			t.Errorf("with %d bits: %q, %v", cell, got, err)
		}
	}
}

func TestEndlessProgramsWriteTheSameStream(t *testing.T) {
	f := parse(t, grammar.Dhstix, testkit.Dhstix("|+p|"))
	for _, to := range append(complete, grammar.Dhstix) {
		g, _ := convert(t, f, to, translate.Options{})
		got, err := run(t, g, interp.Dialect{}, "", 500_000)
		if !errors.Is(err, interp.ErrStepLimit) || !strings.HasPrefix(got, "1\n2\n3\n4\n5\n6\n7\n8\n9\n10\n11\n") {
			t.Errorf("%v printed %.40q, %v", to, got, err)
		}
	}
}

// Generated Brainfuck may assume neither a tape to the left nor an end-of-input mode.
func TestGeneratedBrainfuckIsPortable(t *testing.T) {
	eachTrial(t, func(t *testing.T, tr trial) {
		if lang := tr.file.Language(); lang.Info().Base == grammar.BF || tr.seed%4 != 0 {
			return
		}
		g, result := convert(t, tr.file, grammar.BF, tr.opts)
		var out strings.Builder
		m, err := interp.New(g, interp.Options{Dialect: interp.Dialect{EOF: interp.EOFKeep}, Stdin: strings.NewReader(tr.input), Stdout: &out, Stepwise: true})
		if err != nil {
			t.Fatal(err)
		}
		defer m.Close()
		done := false
		for i := 0; i < 20_000 && !done && err == nil; i++ {
			done, err = m.Step(1)
			if m.Memory(0).Pointer < 0 {
				t.Fatal("moved left of the first cell")
			}
		}
		differs := done && out.String() != tr.want || !strings.HasPrefix(tr.want, out.String())
		if err != nil || differs && !tr.excused(grammar.BF, notes(result)) {
			t.Errorf("printed %q, %v; want %q", out.String(), err, tr.want)
		}
	})
}

func TestAsPLUsesOnlyWhatItsAuthorsInterpreterHas(t *testing.T) {
	g, _ := convert(t, parse(t, grammar.AsPL, "[o,,]c[o,]]c[o,[]c[l,XC]\nc[b,3]s[f,9]p"), grammar.AsPL, translate.Options{Format: format.Options{Width: 20}})
	wantOutput(t, g, "a", ",][Z97\n")
	for _, item := range g.Tree.(*grammar.AsPLTree).Items {
		var lacked bool
		switch b := item.Block; {
		case b == nil:
			lacked = strings.ContainsAny(item.Plain.Text, " \n")
		case b.Kind == 'o':
			lacked = strings.ContainsRune(",[]", rune(b.Value))
		default:
			lacked = strings.IndexByte("lbf", b.Kind) >= 0
		}
		if lacked {
			t.Fatalf("at %d in %s", item.Offset(), g.Text)
		}
	}
}

func TestPFPrintsOnlySafeLines(t *testing.T) {
	for line, safe := range map[string]bool{"plain text": true, "né": true, "42": true, "0": true, "007": false, "三十": false, "日本": true, "it's": false, `a\b`: false, "a\tb": false, "": false} {
		text := "[o,x]c[k,-,110]c" // a line "x"
		for _, r := range line + "\n" {
			text += fmt.Sprintf("r[k,+,%d]c", r)
		}
		g, _ := convert(t, parse(t, grammar.AsPL, text), grammar.PF, translate.Options{})
		wantOutput(t, g, "", "x\n"+line+"\n")
		if strings.Contains(g.Text, "_") != safe {
			t.Errorf("%q became %q", line, g.Text)
		}
	}
}

func TestIdentical(t *testing.T) {
	var none interp.Dialect
	keep := interp.Dialect{EOF: interp.EOFKeep}
	if !translate.Identical(parse(t, grammar.BF, ",."), keep, parse(t, grammar.Pipeslash, "/||||||//|||||/"), keep) {
		t.Error("the same commands in the same dialect are not identical")
	}
	hi := parse(t, grammar.BF, bfHi)
	for _, c := range []struct {
		a, b *grammar.File
		want bool
	}{
		{hi, parse(t, grammar.BF, "[x]>+-"+bfHi+">+"), true},
		{hi, parse(t, grammar.BF, bfHi+"."), false},
		{parse(t, grammar.BF, ",[>+<-]>."), parse(t, grammar.BF, ",[->+<]>."), true},
		{parse(t, grammar.BF, ",[.,]"), parse(t, grammar.Pipe, "[<>?]"), false},
		{parse(t, grammar.AsPL, "i[j,7]<+p"), parse(t, grammar.AsPL, "[k,<,500]i[j,17]<+p"), false},
		{parse(t, grammar.AsPL, "i<+p"), parse(t, grammar.AsPL, "[k,<,500]i<+p"), false},
		{parse(t, grammar.AsPL, "ip"), parse(t, grammar.AsPL, "ip[k,<,501]"), false},
		{parse(t, grammar.AsPL, "ip"), parse(t, grammar.AsPL, "i[k,<,501][k,>,501]p"), false},
		{parse(t, grammar.AsPL, "ip"), parse(t, grammar.AsPL, "i[k,<,500][k,>,500]p"), true},
		{parse(t, grammar.AsPL, "ip"), parse(t, grammar.AsPL, "ip[b,-1]"), false},
		{parse(t, grammar.AsPL, "ip"), parse(t, grammar.AsPL, "ip[k,+,9223372036854775807]"), false},
		{parse(t, grammar.Dhstix, sum), parse(t, grammar.AsPL, "i>i-<+>[j,2]<p"), true},
	} {
		if got := translate.Identical(c.a, none, c.b, none); got != c.want {
			t.Errorf("%q and %q: %v", c.a.Text, c.b.Text, got)
		}
	}
}

// Each "a" prints every cell, but its code must not grow with their number.
func TestPrintingTheWholeTapeTakesLinearCode(t *testing.T) {
	input := strings.Repeat("echo", 10)
	n := testkit.Count(30, 100)
	for _, unit := range []string{"s>a", "<sa", "[k,s>a,2]", "s[k,>,9]a"} {
		program := func(units int) *grammar.File { return parse(t, grammar.AsPL, strings.Repeat(unit, units)) }
		for _, to := range []grammar.Language{grammar.BF, grammar.Pipe, grammar.AsPL} {
			small, _ := convert(t, program(n), to, translate.Options{Format: minified})
			large, _ := convert(t, program(4*n), to, translate.Options{Format: minified})
			if len(large.Text) > 5*len(small.Text) {
				t.Errorf("%s in %v: four times the source takes %d bytes, not %d", unit, to, len(large.Text), len(small.Text))
			}
			want, err := run(t, program(n), interp.Dialect{}, input, 0)
			if err != nil {
				t.Fatal(err)
			}
			wantOutput(t, small, input, want)
		}
	}
}

// ".n" ends every nth byte with a newline, and "\" pastes those too. With a period of
// the ring's size, the one newline goes round to the first cell.
func TestPeriodsAtTheEndOfTheRing(t *testing.T) {
	for _, period := range []int{32767, 32768, 32769} {
		f := parse(t, grammar.PF, fmt.Sprintf("/\n.%d\n,0\n\\\n.\n", period))
		want, err := run(t, f, interp.Dialect{}, "hi", 0)
		if err != nil {
			t.Fatal(err)
		}
		g, _ := convert(t, f, grammar.BF, translate.Options{Format: minified})
		wantOutput(t, g, "hi", want)
	}
}

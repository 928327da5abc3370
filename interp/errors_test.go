package interp_test

import (
	"errors"
	"strings"
	"testing"
	"unicode"

	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/interp"
)

func TestFaultsAreLocated(t *testing.T) {
	const maxInt, minInt = "9223372036854775807\n", "-9223372036854775808\n"
	tests := []struct {
		lang                         grammar.Language
		program, stdin, stdout, want string
		lineIO                       bool
	}{
		{lang: grammar.Pipe, program: "<>\n <>", stdin: "a\xff", stdout: "a", want: "2:2: the input is not valid UTF-8"},
		{lang: grammar.Pipe, program: "<", stdin: "\xe6\x97", want: "1:1: the input is not valid UTF-8"},
		{lang: grammar.Pipe, program: "<>+>", stdin: "\ud7ff", stdout: "\ud7ff", want: "1:4: cannot print 55296"},
		{lang: grammar.Pipe, program: "<+>", stdin: "\U0010ffff", want: "1:3: cannot print 1114112"},
		{lang: grammar.AsPL, program: "p-c", stdout: "0\n", want: "1:3: cannot print -1"},
		{lang: grammar.AsPL, program: "[o,a]>-a", want: "1:8: cannot print -1"},
		{lang: grammar.AsPL, program: "ic", stdin: "4294967361", want: "1:2: cannot print 4294967361"},
		{lang: grammar.AsPL, program: "[b,2]<<<<>>", want: "1:8: the pointer would move left of cell 0"},
		{lang: grammar.AsPL, program: "[b,-1]", want: "1:1: the pointer would move left of cell 0"},
		{lang: grammar.AsPL, program: "i-++-", stdin: maxInt, want: "1:4: integer overflow"},
		{lang: grammar.AsPL, program: "ip-", stdin: minInt, stdout: minInt, want: "1:3: integer overflow"},
		{lang: grammar.AsPL, program: "i", stdin: "9223372036854775808", want: "1:1: integer overflow"},
		{lang: grammar.AsPL, program: "i", stdin: "99999999999999999999x", want: "1:1: Not an integer"},
		{lang: grammar.AsPL, program: "ii", stdin: "1\n", want: "1:2: Not an integer: the input has ended"},
		{lang: grammar.AsPL, program: "i", stdin: "1_000", want: "1:1: Not an integer"},
		{lang: grammar.AsPL, program: "i", stdin: "\x1b[2J\a\u009b\n", want: "1:1: Not an integer"},
		{lang: grammar.AsPL, program: "i", stdin: strings.Repeat("0", 2<<20), want: "1:1: a line of input is past the limit of 1 MiB"},
		{lang: grammar.AsPL, program: "scs", stdin: "ab\r\n\r\n", lineIO: true, stdout: "a", want: "1:3: the line of input is empty"},
		{lang: grammar.Dhstix, program: "\n" + testkit.Dhstix("i+"), stdin: maxInt, want: "2:6: integer overflow"},
		{lang: grammar.Dhstix, program: testkit.Dhstix("?-c"), want: "1:11: cannot print -1"},
		{lang: grammar.PF, program: "_a\n~(>;^$):257", stdout: "a\n", want: "2:5: 256 does not fit in a byte"},
		{lang: grammar.PF, program: "*\n\\", want: `2:1: cannot read "output": no such file`},
		{lang: grammar.PF, program: "$other\x1b", want: "1:1: cannot import"},
	}
	for _, test := range tests {
		for mode, opts := range modes {
			opts.LineIO = test.lineIO
			out, err := run(t, parse(t, test.lang, test.program), test.stdin, opts)
			d, ok := errors.AsType[*grammar.Diagnostic](err)
			if !ok || out != test.stdout || !strings.HasPrefix(d.Error(), "test:"+test.want) {
				t.Errorf("%q, %s: got %q, %v; want %q, %s", test.program, mode, out, err, test.stdout, test.want)
			} else if strings.ContainsFunc(d.Message+d.Excerpt+d.Hint, unicode.IsControl) {
				t.Errorf("%q: a control character in %+q", test.program, d.Message+d.Excerpt+d.Hint)
			}
		}
	}
}

func TestLimits(t *testing.T) {
	tests := []struct {
		lang    grammar.Language
		program string
		want    error
	}{
		{grammar.BF, "+[>+]", interp.ErrCellLimit},
		{grammar.BF, "+[<<<+]", interp.ErrCellLimit},
		{grammar.Pipe, "[#]", interp.ErrCellLimit},
		{grammar.Pipe, "([#~#^#])", interp.ErrCellLimit},
		{grammar.Pipe, "([#:~=?!])", interp.ErrCellLimit},
		{grammar.AsPL, "[k,+>,999999999999]", interp.ErrCellLimit},
		{grammar.AsPL, "[b,9223372036854775807]", interp.ErrCellLimit},
		{grammar.Dhstix, testkit.Dhstix("|>+|"), interp.ErrCellLimit},
		{grammar.BF, "+[]", interp.ErrStepLimit},
		{grammar.Pipe, "[]", interp.ErrStepLimit},
		{grammar.Pipe, "[(?[!])]", interp.ErrStepLimit},
		{grammar.AsPL, "+[j,0]", interp.ErrStepLimit},
		{grammar.AsPL, "[b,9999]+[k,a,999999999999]", interp.ErrStepLimit},
		{grammar.AsPL, "[k,><,999999999999]", interp.ErrStepLimit},
		{grammar.Dhstix, testkit.Dhstix("+||"), interp.ErrStepLimit},
		{grammar.PF, "~(!;.2;\\;/):999999999999", interp.ErrStepLimit},
		{grammar.PF, "~(* nothing):999999999999", interp.ErrStepLimit},
	}
	for _, test := range tests {
		for _, steps := range []int64{1000, 2_000_000} {
			opts := interp.Options{MaxSteps: steps, MaxCells: 10_000}
			if errors.Is(test.want, interp.ErrCellLimit) {
				opts.MaxSteps *= 1000
			}
			err := interp.Run(t.Context(), parse(t, test.lang, test.program), opts)
			if _, located := errors.AsType[*grammar.Diagnostic](err); !errors.Is(err, test.want) || !located || !strings.Contains(err.Error(), "limit of") {
				t.Errorf("%q in %d steps: got %v, want %v", test.program, opts.MaxSteps, err, test.want)
			}
		}
	}
}

// A program that needs exactly the limit runs; one less stops it.
func TestLimitsAreExact(t *testing.T) {
	tests := []struct {
		lang         grammar.Language
		program      string
		steps, cells int
	}{
		{grammar.BF, "++[>+<-]<", 14, 3},
		{grammar.Pipe, "+#(##)?+#", 9, 3},
		{grammar.AsPL, "[k,+>,3] [# no step] r", 7, 504},
		{grammar.Dhstix, testkit.Dhstix("++|>><<-|"), 14, 3},
	}
	for _, test := range tests {
		f := parse(t, test.lang, test.program)
		for _, try := range []struct {
			steps, cells int
			want         error
		}{{test.steps, test.cells, nil}, {test.steps - 1, test.cells, interp.ErrStepLimit}, {test.steps, test.cells - 1, interp.ErrCellLimit}} {
			err := interp.Run(t.Context(), f, interp.Options{MaxSteps: int64(try.steps), MaxCells: try.cells})
			if !errors.Is(err, try.want) {
				t.Errorf("%q in %d steps and %d cells: got %v, want %v", test.program, try.steps, try.cells, err, try.want)
			}
		}
	}
}

func TestHugeRepeatsOfOneCellAreFolded(t *testing.T) {
	for program, want := range map[string]string{
		"[k,+,9223372036854775807]p":   "9223372036854775807\n",
		"-[k,-,9223372036854775807]p":  "-9223372036854775808\n",
		"[k,++-,999999999999]p":        "999999999999\n",
		"+[k,r--,999999999999]p":       "-2\n",
		"+[k,x>+?<,40]>p":              "40\n",
		"[k,,999999999999]p":           "0\n",
		"+[k,+,9223372036854775807]p":  "test:1:2: integer overflow",
		"[k,--,9223372036854775807]+p": "test:1:1: integer overflow",
	} {
		got, err := run(t, parse(t, grammar.AsPL, program), "", interp.Options{MaxSteps: 1e7})
		if err != nil {
			got = err.Error()
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %q, want %q", program, got, want)
		}
	}
}

func TestBadOptions(t *testing.T) {
	f := parse(t, grammar.BF, "+")
	for _, opts := range []interp.Options{
		{Dialect: interp.Dialect{Cell: 7}}, {Dialect: interp.Dialect{EOF: 3}}, {MaxSteps: -1}, {MaxCells: -1},
	} {
		if _, err := interp.New(f, opts); err == nil {
			t.Errorf("%+v was accepted", opts)
		}
	}
}

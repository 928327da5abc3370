package probe_test

import (
	"bytes"
	"errors"
	"flag"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"esokit/grammar"
	"esokit/internal/probe"
	"esokit/internal/testkit"
	"esokit/interp"
)

var programs = flag.Int("programs", testkit.Count(100, 400), "generated programs of each language")

var parse = testkit.Parse

// agree runs a program on both interpreters. The probe gets its input a byte at a
// time, and is copied after each.
func agree(t *testing.T, f *grammar.File, d interp.Dialect, input string) (compared bool) {
	t.Helper()
	const steps = 200_000
	var want bytes.Buffer
	err := interp.Run(t.Context(), f, interp.Options{Dialect: d, Stdin: strings.NewReader(input), Stdout: &want, MaxSteps: steps})
	p := probe.Compile(f, d)
	if p == nil || errors.Is(err, interp.ErrStepLimit) || errors.Is(err, interp.ErrCellLimit) {
		return false
	}
	m := p.New()
	for i := range len(input) {
		m.Feed([]byte{input[i]}, 2*steps)
		m = new(probe.Machine).Set(m)
	}
	m.Finish(nil, 2*steps)
	if m.Status() == probe.GaveUp {
		return false
	}
	if (m.Status() == probe.Failed) != (err != nil) || !bytes.Equal(m.Output, want.Bytes()) {
		t.Fatalf("%v %+v on %q:\n%s\nprints %q with status %d, want %q and %v", f.Language(), d, input, f.Text, m.Output, m.Status(), &want, err)
	}
	return true
}

func TestAgreesWithInterp(t *testing.T) {
	r := rand.New(rand.NewPCG(17, 1))
	for _, lang := range []grammar.Language{grammar.BF, grammar.Pipeslash, grammar.Pipe, grammar.AsPL, grammar.Dhstix} {
		compared := 0
		for range *programs {
			d := interp.Dialect{Cell: 8 << r.IntN(3), EOF: interp.EOF(r.IntN(3)), LineIO: r.IntN(4) == 0}
			input := testkit.Input(r, lang) + []string{"", "é", "\x00a", "\xe6\x97", "\xffa\n"}[r.IntN(5)]
			if agree(t, parse(t, lang, testkit.Commented(r, lang)), d, input) {
				compared++
			}
		}
		if compared < *programs/2 {
			t.Errorf("%v: only %d programs were compared", lang, compared)
		}
	}
}

// Skips, "~" and brackets meet in more ways in a soup than in a sensible program.
func TestAgreesOnPipeSoup(t *testing.T) {
	r := rand.New(rand.NewPCG(17, 2))
	var soup func(depth int) string
	soup = func(depth int) string {
		var b strings.Builder
		for range r.IntN(10) {
			switch n := r.IntN(12); {
			case n < 2 && depth < 3:
				b.WriteString("(" + soup(depth+1) + ")")
			case n == 2 && depth < 3:
				b.WriteString("[" + soup(depth+1) + []string{"!", "^?", "^?~", "!~"}[r.IntN(4)] + "]")
			default:
				const commands = "++--##^^::==<>>??!~~~ ;"
				b.WriteByte(commands[r.IntN(len(commands))])
			}
		}
		return b.String()
	}
	for range 4 * *programs {
		agree(t, parse(t, grammar.Pipe, "+#+#"+soup(0)+soup(0)+"+>:+>(:+>)^+>"), interp.Dialect{}, "ab")
	}
}

func TestAgreesOnRecordedCases(t *testing.T) {
	for _, c := range testkit.Cases(t) {
		if f, err := c.Parse(t); err == nil {
			cell, eof, lineIO := c.Dialect()
			agree(t, f, interp.Dialect{Cell: cell, EOF: interp.EOF(eof), LineIO: lineIO}, c.Stdin)
		}
	}
}

func TestForgottenValues(t *testing.T) {
	for _, c := range []struct {
		lang   grammar.Language
		text   string
		needed bool
	}{
		{grammar.BF, ",>,<[-].", false},
		{grammar.BF, ",>,<+", false},
		{grammar.BF, ",>,<+.", true},
		{grammar.BF, ",>,<[->+<]", true},
		{grammar.Pipe, "<#<:>", false},
		{grammar.Pipe, "<#<^#->", false},
		{grammar.Pipe, "<#<^+>", true},
		{grammar.Pipe, "<#<=", true},
		{grammar.AsPL, "s>s<rp", false},
		{grammar.AsPL, "s>s<+", true},
		{grammar.AsPL, "s>sa", true},
		{grammar.AsPL, "s>s[f,7]", true},
	} {
		p := probe.Compile(parse(t, c.lang, c.text), interp.Dialect{})
		var states []string
		for _, first := range []string{"a", "b"} {
			m := p.New()
			m.Feed([]byte(first), 1000)
			m.Forget(nil)
			states = append(states, string(m.AppendState(nil)))
			m.Finish([]byte("c"), 1000)
			if (len(m.Needed()) > 0) != c.needed {
				t.Errorf("%s: needs %v, want %v", c.text, m.Needed(), c.needed)
			}
		}
		if states[0] != states[1] {
			t.Errorf("%s: the states differ in a forgotten value", c.text)
		}
	}
}

func TestUnreached(t *testing.T) {
	for _, c := range []struct {
		lang        grammar.Language
		text, input string
		want        []string
	}{
		{grammar.BF, "[a comment.] ,[>+ +<-] +[>.<[-]]", "", []string{">+ +<-]"}},
		{grammar.BF, ",[>+<-]", "a", nil},
		{grammar.Pipe, "<?[++>!]+>", "", []string{"++>"}},
		{grammar.AsPL, "s[j,009]+pp", "a", []string{"+p"}},
	} {
		p := probe.Compile(parse(t, c.lang, c.text), interp.Dialect{})
		m := p.New()
		m.Finish([]byte(c.input), 1000)
		var got []string
		for _, span := range p.Unreached(m.Profile) {
			got = append(got, c.text[span.Start:span.End])
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s on %q: got %q, want %q", c.text, c.input, got, c.want)
		}
	}
}

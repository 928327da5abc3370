package verify_test

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"esokit/format"
	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/interp"
	"esokit/translate"
	"esokit/verify"
)

// mutations lists, for minified text, what a command looks like and what may replace one.
var mutations = map[grammar.Language]struct {
	command      *regexp.Regexp
	replacements []string
}{
	grammar.BF:        {regexp.MustCompile(`[-+<>.,]`), []string{"-", "+", "<", ">", ".", ","}},
	grammar.Pipeslash: {regexp.MustCompile(`/\|+/`), []string{"/|/", "/||/", "/|||/", "/||||/", "/|||||/", "/||||||/"}},
	grammar.Pipe:      {regexp.MustCompile(`[-+#^:=<>?!~]`), []string{"-", "+", "#", "^", ":", "=", "<", ">", "?", "!", "~"}},
	grammar.AsPL:      {regexp.MustCompile(`[-+<>rpcis]`), []string{"-", "+", "<", ">", "r", "p", "c", "s"}},
	grammar.Dhstix:    {regexp.MustCompile(`[| ]{5}`), []string{"|  ||", "||  |", "| |||", "||| |", "  |||", " ||||", "|| ||"}},
	grammar.PF:        {regexp.MustCompile(`(?m)^.`), []string{">", "<", "^", "_", "!"}},
}

// mutate changes one command. It fails if the result is no program.
func mutate(r *rand.Rand, lang grammar.Language, text string) (*grammar.File, bool) {
	m, listed := mutations[lang]
	if !listed { // a respelling of Brainfuck, whose last two commands are the brackets
		var patterns []string
		for _, c := range lang.Info().Commands {
			patterns = append(patterns, regexp.QuoteMeta(c.Text))
			m.replacements = append(m.replacements, c.Text)
		}
		m.replacements = m.replacements[:6]
		m.command = regexp.MustCompile(strings.Join(patterns, "|"))
		m.command.Longest()
	}
	spots := m.command.FindAllStringIndex(text, -1)
	if len(spots) == 0 {
		return nil, false
	}
	spot := spots[r.IntN(len(spots))]
	mutant := text[:spot[0]] + m.replacements[r.IntN(len(m.replacements))] + text[spot[1]:]
	f, err := grammar.ParseString(lang, "mutant", mutant)
	return f, err == nil && mutant != text
}

func TestMutants(t *testing.T) {
	const steps = 2_000_000
	wanted := testkit.Count(12, 200)
	r := rand.New(rand.NewPCG(5, 5))
	cases := testkit.Cases(t)
	languages := grammar.Languages()
	verdicts := map[verify.Verdict]int{}
	for mutants := 0; mutants < wanted; {
		c := cases[r.IntN(len(cases))]
		to := languages[r.IntN(len(languages))]
		if c.Exit != 0 {
			continue
		}
		f, err := c.Parse(t)
		if err != nil {
			t.Fatal(err)
		}
		cell, eof, lineIO := c.Dialect()
		source := verify.Program{File: f, Dialect: interp.Dialect{Cell: cell, EOF: interp.EOF(eof), LineIO: lineIO}}
		input := []byte(c.Stdin)
		result, err := translate.File(t.Context(), f, to, translate.Options{
			Dialect: source.Dialect, Format: format.Options{Minify: true}, Input: input,
		})
		if err != nil {
			t.Fatalf("%s to %v: %v", c.Name, to, err)
		}
		mutant, ok := mutate(r, to, string(result.Text))
		if !ok {
			continue
		}
		mutants++

		var out bytes.Buffer
		err = interp.Run(t.Context(), mutant, interp.Options{Stdin: bytes.NewReader(input), Stdout: &out, MaxSteps: steps / 2})
		unfinished := errors.Is(err, interp.ErrStepLimit)
		differs := !bytes.HasPrefix([]byte(c.Stdout), out.Bytes()) || !unfinished && out.String() != c.Stdout

		report, err := verify.Programs(t.Context(), source, verify.Program{File: mutant}, verify.Options{
			Inputs: [][]byte{input}, MaxSteps: 2 * steps,
			Only: result.Evaluated || mutants%40 != 0, // generated inputs are slow on mutants that hang
		})
		if err != nil {
			t.Fatal(err)
		}
		verdicts[report.Verdict]++
		if differs && report.Verdict != verify.Different || report.Verdict == verify.Equivalent && report.Inputs == 0 {
			t.Errorf("%s to %v, mutated to\n%s\nprints %q, not %q, but is %v", c.Name, to, mutant.Text, &out, c.Stdout, report)
		}
		if report.Verdict == verify.Different && translate.Identical(f, source.Dialect, mutant, interp.Dialect{}) {
			t.Errorf("%s to %v, mutated to\n%s\nhas the same hub, but is %v", c.Name, to, mutant.Text, report)
		}
	}
	t.Log(verdicts)
	if verdicts[verify.Different] < wanted/4 {
		t.Errorf("too few mutants differ for the test to mean much: %v", verdicts)
	}
}

package translate_test

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"iter"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/interp"
	"esokit/translate"
	"esokit/translate/internal/hub"
)

var long = flag.Bool("long", false, "give the tests of every short program their long lengths, which take half an hour")

// A family is every program that is made of some words, up to a number of them.
type family struct {
	name  string
	lang  grammar.Language
	words []string
	// before and after stand round the words. They make the memory depend on the
	// input and print it, which few short programs would do by themselves.
	before, after string
	usual, long   int // the most words; see [family.length]
	inputs        []string
	dialect       interp.Dialect
	steps         int64 // after which a source is taken for endless, if not shortSteps
}

var (
	textInputs   = []string{"", "\x01", "\x02\x01A", "A\x03"}
	numberInputs = []string{"0\n0\n0\n0\n", "1\n2\n0\n0\n", "-1\n0\n2\n0\n", "2\n-2\n65\n0\n", "256\n1\n0\n0\n"}
)

// The first family of each language has one word for each command, and nothing
// round it. In AsPL, "j" is a jump, and stands for one to each other word and to the
// end. dhstix is spelled as [testkit.Dhstix] takes it.
var families = []family{
	{name: "bf", lang: grammar.BF, words: strings.Fields("> < + - . , [ ]"), usual: 4, long: 7, inputs: textInputs},
	{
		name: "bf on input", lang: grammar.BF, words: strings.Fields("> < + - . , [ ]"),
		before: ",>,<", after: "+.>+.", usual: 3, long: 6, inputs: textInputs,
	},
	{name: "bf loops", lang: grammar.BF, words: strings.Fields("[ ] [-] +. .> -"), before: ",", usual: 5, long: 8, inputs: textInputs},
	{
		name: "bf of 16 bits", lang: grammar.BF, words: strings.Fields("[ ] - +. >+< ,"), before: ",", after: "[[-]+.-]>.",
		usual: 3, long: 5, inputs: textInputs, dialect: interp.Dialect{Cell: 16, EOF: interp.EOFKeep}, steps: 500_000,
	},
	{name: "Pipe", lang: grammar.Pipe, words: strings.Fields("+ - # ^ : = < > ; ~ ! ? ( ) [ ]"), usual: 3, long: 5, inputs: textInputs},
	{
		name: "Pipe on input", lang: grammar.Pipe, words: strings.Fields("+ - # ^ : = ; ~ ! ? ( ) [ ]"),
		before: "<#<", after: "+>:+>^+>", usual: 3, long: 5, inputs: textInputs,
	},
	{
		name: "Pipe blocks", lang: grammar.Pipe, words: strings.Fields("( ) #!) [ ?[ ?] !] ^ :> ^?+ ?;"),
		before: "<#", after: ":+>((:+>))", usual: 4, long: 6, inputs: textInputs,
	},
	{name: "AsPL", lang: grammar.AsPL, words: strings.Fields("+ - > < r p c a i s j"), usual: 2, long: 4, inputs: numberInputs},
	{
		name: "AsPL jumps", lang: grammar.AsPL, words: strings.Fields("- + r s >+< j"),
		before: "s", after: "+c>+c", usual: 3, long: 5, inputs: textInputs,
	},
	{
		name: "AsPL blocks", lang: grammar.AsPL, words: strings.Fields("[k,->+<,3] [k,>+<,1100] [k,+,5001] [o,A] [f,1] [b,501] a > j"),
		before: "s", after: "p>p", usual: 2, long: 3, inputs: textInputs,
	},
	{
		// The cell starts as -2, -1 or 0, and analysis knows those bounds.
		name: "AsPL below zero", lang: grammar.AsPL, words: strings.Fields("+ - -- r [k,+,66]c j"),
		before: "s[j,8]>-<s[j,18]>-<>", after: "[k,+,67]c", usual: 2, long: 4, inputs: textInputs,
	},
	{
		name: "AsPL clearing", lang: grammar.AsPL, words: strings.Fields(">r< - [k,>+<,5000] j"),
		before: "s>s<", after: ">+c", usual: 3, long: 4, inputs: textInputs,
	},
	{
		name: "AsPL with no input", lang: grammar.AsPL, words: strings.Fields("- > <p [k,+,66] [f,2] [b,500] j"),
		before: "++>", after: ">p<p", usual: 3, long: 4, inputs: textInputs,
	},
	{name: "dhstix", lang: grammar.Dhstix, words: strings.Fields("+ - > < p c i |"), usual: 3, long: 5, inputs: numberInputs},
	{
		name: "dhstix loops", lang: grammar.Dhstix, words: strings.Fields("- >+< << > |>| |"), before: "i>i>+<<", after: "p>pc",
		usual: 2, long: 5, inputs: numberInputs, dialect: interp.Dialect{LineIO: true},
	},
}

// programs yields the text of each program, and of many whose brackets do not match.
func (f family) programs(length int) iter.Seq[string] {
	return func(yield func(string) bool) {
		for n := range length + 1 {
			var words []string
			for _, word := range f.words {
				if word != "j" {
					words = append(words, word)
					continue
				}
				for target := range n + 1 {
					words = append(words, fmt.Sprint("j", target))
				}
			}
			for sequence := range sequences(words, n) {
				if !yield(f.spell(sequence)) {
					return
				}
			}
		}
	}
}

func sequences(words []string, length int) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		if length == 0 {
			yield(nil)
			return
		}
		for start := range sequences(words, length-1) {
			for _, word := range words {
				if !yield(append(slices.Clip(start), word)) {
					return
				}
			}
		}
	}
}

func (f family) spell(words []string) string {
	switch f.lang {
	case grammar.Dhstix:
		return testkit.Dhstix(f.before + strings.Join(words, "") + f.after)
	case grammar.AsPL:
		return spellJumps(f.before, words) + f.after
	}
	return f.before + strings.Join(words, "") + f.after
}

// spellJumps turns each word such as "j2" into a jump to the word with that index.
// All jumps get one length, so that no offset depends on a target.
func spellJumps(before string, words []string) string {
	starts := []int{len(before)}
	for i, word := range words {
		if word[0] == 'j' {
			word = "[j,00]"
		}
		starts = append(starts, starts[i]+len(word))
	}
	var text strings.Builder
	text.WriteString(before)
	for _, word := range words {
		if word[0] == 'j' {
			word = fmt.Sprintf("[j,%02d]", starts[word[1]-'0']-1)
		}
		text.WriteString(word)
	}
	return text.String()
}

// A program of a few commands that runs longer than this is taken for endless.
const shortSteps = 20_000

// eachShortProgram runs a test on the programs of each family, with so many words fewer
// than its length. It leaves out those that fail on every input, for which nothing is
// promised. The test also gets a number, which depends only on the program.
func eachShortProgram(t *testing.T, fewer int, test func(t *testing.T, f family, references []reference, number int, runs *tally)) {
	// Each endless program would otherwise take a hundred times as long as the others.
	defer func(steps int) { hub.ObservedSteps = steps }(hub.ObservedSteps)
	hub.ObservedSteps = shortSteps

	for _, f := range families {
		t.Run(f.name, func(t *testing.T) {
			length := f.length() - fewer
			var count atomic.Int64
			runs := newTally(t)
			workers := runtime.GOMAXPROCS(0)
			t.Cleanup(func() { t.Logf("%d programs of up to %d words", count.Load(), length) })
			for worker := range workers {
				t.Run(fmt.Sprint(worker), func(t *testing.T) {
					t.Parallel()
					index := 0
					for text := range f.programs(length) {
						index++
						if index%workers != worker || t.Failed() {
							continue
						}
						source, err := grammar.ParseString(f.lang, "test", text)
						if err != nil {
							continue
						}
						count.Add(1)
						if references := f.references(t, source); len(references) > 0 {
							test(t, f, references, hash(text), runs)
						}
					}
				})
			}
		})
	}
}

// length returns the most words in a program. Each word more takes about ten times as long.
func (f family) length() int {
	switch {
	case *long:
		return f.long
	case testkit.Full:
		return f.usual
	}
	return max(f.usual-2, 1)
}

func (f family) maxSteps() int64 { return cmp.Or(f.steps, shortSteps) }

// references returns the runs of a program that do not fail.
func (f family) references(t *testing.T, source *grammar.File) (references []reference) {
	inputs := f.inputs[:1]
	for token := range source.Tokens() {
		if token.Command != nil && strings.HasPrefix(token.Command.Meaning, "read") {
			inputs = f.inputs
		}
	}
	for _, input := range inputs {
		output, err := run(t, source, f.dialect, input, f.maxSteps())
		if endless := errors.Is(err, interp.ErrStepLimit); err == nil || endless {
			references = append(references, reference{source, f.dialect, input, output, endless})
		}
	}
	return references
}

// Random programs seldom hold a given handful of commands in a row, so a fault that
// needs them hides for long. This test tries every such handful.
func TestEveryShortProgram(t *testing.T) { eachShortProgram(t, 0, checkEveryTarget) }

// Even tcc takes ten times as long as all the other targets, so these programs are shorter.
func TestEveryShortProgramInC(t *testing.T) {
	needCompiler(t)
	fewer := 1
	if *long {
		fewer = 2
	}
	eachShortProgram(t, fewer, func(t *testing.T, f family, references []reference, _ int, runs *tally) {
		source := references[0].file
		program := buildC(t, "tcc", source, translate.Options{Dialect: f.dialect})
		for _, r := range references {
			if !r.endless {
				program.Check(t, r.input, r.output)
				runs.whole.Add(1)
			}
		}
		if err := os.Remove(string(program)); err != nil || t.Failed() {
			t.Errorf("in %q: %v", source.Text, err)
		}
	})
}

// checkEveryTarget translates a program with each writer.
func checkEveryTarget(t *testing.T, f family, references []reference, number int, runs *tally) {
	source := references[0].file
	given := references[number/len(spellings)%len(references)]
	opts := translate.Options{Dialect: f.dialect, Format: minified, Input: []byte(given.input), MaxSteps: f.maxSteps()}
	for _, to := range oneForEachWriter(number) {
		result, err := translate.File(t.Context(), source, to, opts)
		if isRefusal(err) && given.mayBeRefused(to) {
			continue
		}
		var translation *grammar.File
		if err == nil {
			translation, err = grammar.ParseString(to, "translation", string(result.Text))
		}
		if err != nil {
			t.Errorf("%q to %v: %v", source.Text, to, err)
			continue
		}
		for _, r := range references {
			if result.Evaluated && r != given {
				continue
			}
			if mismatch := r.compare(t, translation, notes(result), runs); mismatch != "" {
				t.Errorf("%q to %v, on %q: %v\n%s%.300s", source.Text, to, r.input, mismatch, notes(result), result.Text)
			}
		}
	}
}

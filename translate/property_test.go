package translate_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/internal/testkit"
	"esokit/interp"
	"esokit/translate"
)

// directions is the number of seeds in which a test goes from each of six languages
// into each; see [languageFor].
const directions = 6 * 6

var (
	programs  = flag.Int("programs", directions*testkit.Count(2, 60), "how many generated programs each property test tries")
	firstSeed = flag.Uint64("seed", 0, "the seed of the first generated program")
)

// A trial is a generated program that ends without error on its input.
type trial struct {
	*rand.Rand
	seed        uint64
	file        *grammar.File
	opts        translate.Options
	input, want string
}

// eachSeed runs a test on as many seeds as the flags say, in parallel batches.
func eachSeed(t *testing.T, test func(t *testing.T, seed uint64)) {
	const batch = 100
	for start := 0; start < *programs; start += batch {
		t.Run(fmt.Sprint(start), func(t *testing.T) {
			t.Parallel()
			for i := start; i < min(start+batch, *programs) && !t.Failed(); i++ {
				test(t, *firstSeed+uint64(i))
			}
		})
	}
}

func eachTrial(t *testing.T, test func(*testing.T, trial)) {
	eachSeed(t, func(t *testing.T, seed uint64) {
		tr, ok := newTrial(t, seed)
		if !ok {
			return
		}
		defer func() {
			if t.Failed() {
				t.Logf("seed %d, %v, %+v, input %q:\n%s", seed, tr.file.Language(), tr.opts.Dialect, tr.input, tr.file.Text)
			}
		}()
		test(t, tr)
	})
}

// languageFor goes through the base languages and pipeslash as n grows. The
// variant puts the other respellings in pipeslash's place.
func languageFor(n, variant uint64) grammar.Language {
	var slots, respellings []grammar.Language
	for _, l := range grammar.Languages() {
		if l.Info().Base != l {
			respellings = append(respellings, l)
		}
		if l.Info().Base == l || l == grammar.Pipeslash {
			slots = append(slots, l)
		}
	}
	if l := slots[n%uint64(len(slots))]; l != grammar.Pipeslash {
		return l
	}
	return respellings[variant%uint64(len(respellings))]
}

func newTrial(t *testing.T, seed uint64) (tr trial, ok bool) {
	tr = trial{seed: seed, Rand: rand.New(rand.NewPCG(seed, 30))}
	lang := languageFor(seed, seed/directions)
	for range 20 {
		tr.file = parse(t, lang, testkit.Program(tr.Rand, lang))
		tr.input = testkit.Input(tr.Rand, lang)
		tr.opts = translate.Options{Format: minified, Unicode: tr.IntN(8) == 0}
		if tr.IntN(4) == 0 {
			tr.opts.Dialect = interp.Dialect{Cell: 8 << tr.IntN(3), EOF: interp.EOF(tr.IntN(3)), LineIO: true}
		}
		if tr.opts.Unicode && lang != grammar.Dhstix && lang != grammar.AsPL {
			tr.input += "é日\U0001F600"[:[...]int{0, 2, 5, 5}[tr.IntN(4)]]
		}
		var err error
		tr.want, err = run(t, tr.file, tr.opts.Dialect, tr.input, 300_000)
		if err == nil {
			return tr, true
		}
	}
	return tr, false
}

// Each program goes in one direction, and the seeds go through them all in turn.
func TestTranslationsPrintTheSame(t *testing.T) {
	runs := newTally(t)
	eachTrial(t, func(t *testing.T, tr trial) {
		to := languageFor(tr.seed/6, tr.seed/7)
		if to == grammar.Dhstix || to == grammar.PF {
			tr.opts.Input = []byte(tr.input)
		}
		result, err := translate.File(t.Context(), tr.file, to, tr.opts)
		switch {
		case isRefusal(err) && tr.reference().mayBeRefused(to):
		case err != nil:
			t.Errorf("to %v: %v", to, err)
		default:
			tr.check(t, parse(t, to, string(result.Text)), notes(result), runs)
		}
	})
}

func (tr trial) reference() reference {
	return reference{file: tr.file, dialect: tr.opts.Dialect, input: tr.input, output: tr.want}
}

// conditions adds to the notes what the options take for granted.
func (tr trial) conditions(to grammar.Language, notes noteList) noteList {
	if tr.opts.Unicode && to.Info().Base != grammar.BF {
		return append(slices.Clip(notes), &grammar.Diagnostic{Code: diag.TextIsUTF8})
	}
	return notes
}

// excused reports whether a run breaks a condition that the notes name.
func (tr trial) excused(to grammar.Language, notes noteList) bool {
	want, whole := tr.reference().promised(to, tr.conditions(to, notes))
	return !whole || want != tr.want
}

// check runs a translation.
func (tr trial) check(t *testing.T, f *grammar.File, notes noteList, runs *tally) {
	t.Helper()
	if mismatch := tr.reference().compare(t, f, tr.conditions(f.Language(), notes), runs); mismatch != "" {
		t.Error(mismatch)
	}
}

// A translation is translated again, as it is and with one command changed.
// Whichever route the reader takes, the result must do what it was given.
func TestSecondHopsPrintTheSame(t *testing.T) {
	runs := newTally(t)
	eachTrial(t, func(t *testing.T, tr trial) {
		via := complete[tr.IntN(len(complete))]
		there, _ := convert(t, tr.file, via, tr.opts)
		if tr.IntN(2) == 0 {
			there = mutate(tr.Rand, there)
		}
		var err error
		tr.want, err = run(t, there, interp.Dialect{}, tr.input, 20_000)
		if err != nil {
			return
		}
		to := complete[tr.IntN(len(complete))]
		tr.opts.Dialect = interp.Dialect{}
		back, result := convert(t, there, to, tr.opts)
		tr.check(t, back, notes(result), runs)
		if t.Failed() {
			t.Logf("via %v to %v\n%s%.2000s", via, to, notes(result), there.Text)
		}
	})
}

// mutate swaps one command that adds for one that does not, or the other way.
func mutate(r *rand.Rand, f *grammar.File) *grammar.File {
	plus, minus := "+", "-"
	if f.Language() == grammar.Pipeslash {
		plus, minus = "/|||/", "/||||/"
	}
	if r.IntN(2) == 0 {
		plus, minus = minus, plus
	}
	parts := strings.Split(f.Text, plus)
	if len(parts) == 1 {
		return f
	}
	i := 1 + r.IntN(len(parts)-1)
	mutant, err := grammar.ParseString(f.Language(), "mutant", strings.Join(parts[:i], plus)+minus+strings.Join(parts[i:], plus))
	if err != nil { // it was the sign of a jump
		return f
	}
	return mutant
}

package translate_test

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf8"

	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/interp"
	"esokit/translate"
)

var (
	programs  = flag.Int("programs", 432, "how many generated programs each property test tries")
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
	tr.seed, tr.Rand = seed, rand.New(rand.NewPCG(seed, 30))
	lang := languageFor(seed, seed/36)
	for range 20 {
		tr.file, tr.input = parse(t, lang, testkit.Program(tr.Rand, lang)), testkit.Input(tr.Rand, lang)
		tr.opts = translate.Options{Format: minified, Unicode: tr.IntN(8) == 0}
		if tr.IntN(4) == 0 {
			tr.opts.Dialect = interp.Dialect{Cell: 8 << tr.IntN(3), EOF: interp.EOF(tr.IntN(3)), LineIO: true}
		}
		if tr.opts.Unicode && lang != grammar.Dhstix && lang != grammar.AsPL {
			tr.input += "é日\U0001F600"[:[...]int{0, 2, 5, 5}[tr.IntN(4)]]
		}
		var err error
		if tr.want, err = run(t, tr.file, tr.opts.Dialect, tr.input, 300_000); err == nil {
			return tr, true
		}
	}
	return tr, false
}

// excused reports whether a run breaks a condition that the notes name.
func (tr trial) excused(to grammar.Language, notes string) bool {
	says := func(word string) bool { return strings.Contains(notes, word) }
	return says("ASCII") && !isASCII(tr.want+tr.input) ||
		(says("UTF-8") || tr.opts.Unicode && to.Info().Base != grammar.BF) && (!utf8.ValidString(tr.want) || !utf8.ValidString(tr.input)) ||
		says("NUL") && says("Pipe") && strings.Contains(tr.want, "\x00")
}

// Each program goes in one direction, and the seeds go through them all in turn.
func TestTranslationsPrintTheSame(t *testing.T) {
	eachTrial(t, func(t *testing.T, tr trial) {
		to := languageFor(tr.seed/6, tr.seed/7)
		if to == grammar.Dhstix || to == grammar.PF {
			tr.opts.Input = []byte(tr.input)
		}
		result, err := translate.File(t.Context(), tr.file, to, tr.opts)
		switch {
		case isRefusal(err) && to == grammar.Dhstix && !utf8.ValidString(tr.want):
		case isRefusal(err) && to == grammar.PF && (strings.HasSuffix(tr.want, "\x00") || len(tr.want) > 32768):
		case err != nil:
			t.Errorf("to %v: %v", to, err)
		case !tr.excused(to, notes(result)):
			tr.check(t, parse(t, to, string(result.Text)), notes(result))
		}
	})
}

// check runs a translation. Going round a ring, or counting with large code
// points, may take too long; the output is then compared as far as it has come.
func (tr trial) check(t *testing.T, f *grammar.File, notes string) {
	t.Helper()
	steps, slow := int64(5e9), tr.file.Language() == grammar.PF || !isASCII(tr.input)
	if slow {
		steps = 1e8
	}
	got, err := run(t, f, interp.Dialect{}, tr.input, steps)
	offTape := err != nil && strings.Contains(err.Error(), "left of cell 0") && strings.Contains(notes, "1,000 cells") &&
		tr.file.Language().Info().Base == grammar.BF // only their tape has no left end
	if (offTape || slow && errors.Is(err, interp.ErrStepLimit)) && strings.HasPrefix(tr.want, got) {
		t.Logf("seed %d: compared only %d of %d bytes: %v", tr.seed, len(got), len(tr.want), err)
	} else if got != tr.want || err != nil {
		t.Errorf("%v printed %.200q, %v; want %.200q", f.Language(), got, err, tr.want)
	}
}

// A translation is translated again, as it is and with one command changed.
// Whichever route the reader takes, the result must do what it was given.
func TestSecondHopsPrintTheSame(t *testing.T) {
	eachTrial(t, func(t *testing.T, tr trial) {
		via := complete[tr.IntN(len(complete))]
		there, _ := convert(t, tr.file, via, tr.opts)
		if tr.IntN(2) == 0 {
			there = mutate(tr.Rand, there)
		}
		var err error
		if tr.want, err = run(t, there, interp.Dialect{}, tr.input, 20_000); err != nil {
			return
		}
		to := complete[tr.IntN(len(complete))]
		tr.opts.Dialect = interp.Dialect{}
		back, result := convert(t, there, to, tr.opts)
		if !tr.excused(to, notes(result)) {
			if tr.check(t, back, notes(result)); t.Failed() {
				t.Logf("via %v to %v\n%s%.2000s", via, to, notes(result), there.Text)
			}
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

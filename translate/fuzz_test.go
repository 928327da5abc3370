package translate_test

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/internal/testkit"
	"esokit/interp"
	"esokit/translate"
)

// FuzzTranslate takes any text in any direction. The mode picks the languages,
// the dialect and the codec.
func FuzzTranslate(f *testing.F) {
	r := rand.New(rand.NewPCG(1, 2))
	for mode := range uint16(testkit.Count(36, 72)) {
		lang := grammar.Languages()[mode%6]
		f.Add(mode+mode/36*72*uint16(r.IntN(40)), testkit.Commented(r, lang), testkit.Input(r, lang))
	}
	f.Add(uint16(2535), "s", "0\x9d")
	f.Fuzz(func(t *testing.T, mode uint16, text, input string) {
		pick := func(n uint16) (choice uint16) {
			choice = mode % n
			mode /= n
			return choice
		}
		from, to := grammar.Languages()[pick(6)], grammar.Languages()[pick(6)]
		tr := trial{input: input}
		tr.opts = translate.Options{Unicode: pick(2) == 1, MaxSteps: 100_000, MaxCells: 1 << 16, Input: []byte(input)}
		tr.opts.Dialect = interp.Dialect{Cell: 8 << pick(3), EOF: interp.EOF(pick(3)), LineIO: pick(2) == 1}
		var err error
		tr.file, err = grammar.ParseString(from, "test", text)
		if err != nil || len(text) > 2000 {
			return
		}
		// Programs that blow up are the subject of other tests.
		tr.want, err = run(t, tr.file, tr.opts.Dialect, input, 20_000)
		if errors.Is(err, interp.ErrStepLimit) && from >= grammar.AsPL {
			return
		}
		ends := err == nil
		result, err := translate.File(t.Context(), tr.file, to, tr.opts)
		if err != nil {
			_, located := errors.AsType[*grammar.Diagnostic](err)
			if !located || ends && !isRefusal(err) && !strings.Contains(err.Error(), "limit") {
				t.Fatal(err)
			}
			return
		}
		g := parse(t, to, string(result.Text))
		said := notes(result)
		breaksNUL := strings.Contains(input, "\x00") && (said.dropsNUL() || said.has(diag.NoNULRead, diag.NoNULSkipped, diag.InputFits))
		breaks32Bits := hasLongNumber(text+input) && said.has(diag.Fits32Bits)
		if !ends || breaksNUL || breaks32Bits || tr.excused(to, said) {
			return
		}
		got, err := run(t, g, interp.Dialect{}, input, 3e6)
		if (got != tr.want || err != nil) && (!errors.Is(err, interp.ErrStepLimit) || !strings.HasPrefix(tr.want, got)) {
			t.Errorf("%v to %v, %+v: printed %q, %v; want %q", from, to, tr.opts, got, err, tr.want)
		}
	})
}

func hasLongNumber(text string) bool {
	for number := range strings.FieldsFuncSeq(text, func(r rune) bool { return r < '0' || r > '9' }) {
		if len(number) > 9 {
			return true
		}
	}
	return false
}

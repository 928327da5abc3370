package translate_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"esokit/grammar"
	"esokit/interp"
	"esokit/translate"
)

// stackProgram returns Pipe that does little but use its stacks. Its loops end
// with the input or with a stack.
func stackProgram(r *rand.Rand, pieces []string, depth int) string {
	var text strings.Builder
	for range 1 + r.IntN(7) {
		if depth == 0 || r.IntN(4) > 0 {
			text.WriteString(pieces[r.IntN(len(pieces))])
			continue
		}
		blocks := [...][2]string{{"[", "<?]"}, {"<?[", "<?]"}, {":?[^", "^:?]"}, {"?[", "!]"}, {"(", ")"}, {"?(", ")"}, {"?!(", ")"}}
		block := blocks[r.IntN(len(blocks))]
		text.WriteString(block[0] + stackProgram(r, pieces, depth-1) + block[1])
	}
	return text.String()
}

// The longer the list of pieces, the more general a form the stacks need.
func TestStackProgramsPrintTheSame(t *testing.T) {
	pieces := []string{"<#", "<#", "#", "^", "^>", "^>", ">", "-", "=", "=>", "?#", "~#", "~^>", "~=", "+", ":", ":>", "?;", "~:"}
	eachSeed(t, func(t *testing.T, seed uint64) {
		r := rand.New(rand.NewPCG(seed, 15))
		text := stackProgram(r, pieces[:[...]int{11, 14, len(pieces)}[seed%3]], 2) + "^>^>"
		f := parse(t, grammar.Pipe, text)
		input := "abbacab"[r.IntN(7):]
		want, err := run(t, f, interp.Dialect{}, input, 2000)
		if err != nil || !isASCII(want) {
			return
		}
		for _, to := range [...]grammar.Language{grammar.BF, grammar.AsPL, grammar.Pipe} {
			there, _ := convert(t, f, to, translate.Options{Format: minified})
			back, _ := convert(t, there, grammar.Pipe, translate.Options{Format: minified})
			wantOutput(t, there, input, want)
			wantOutput(t, back, input, want)
			if len(back.Text) > 12*len(text)+200 {
				t.Errorf("came back with %d bytes", len(back.Text))
			}
			if t.Failed() {
				t.Fatalf("seed %d: %s via %v, on %q", seed, text, to, input)
			}
		}
	})
}

func TestPopReplacesAKnownValueAboveAByte(t *testing.T) {
	f := parse(t, grammar.Pipe, "<#-"+strings.Repeat("+", 256)+">^>")
	g, _ := convert(t, f, grammar.AsPL, translate.Options{})
	wantOutput(t, g, "a", "Āa")
}

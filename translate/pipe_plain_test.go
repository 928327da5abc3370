package translate_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"esokit/grammar"
	"esokit/interp"
	"esokit/translate"
)

const plainByteScope = "(+###############[~#~#~#~#~#~#~#~#~#~#~#~#~#~#~#~#^?])^:+#-"

func TestFirstReleasesPipeComesHome(t *testing.T) {
	const source = ",[>+++[->+++++++<]>[-<<+>>]<<---.[->+>--<<]>>+.[-]<[-]<,]"
	const released = "((+###############[~#~#~#~#~#~#~#~#~#~#~#~#~#~#~#~#^?])^:+#-((<?[~#^+++[#([#:~=?!]~^^:)~#^+++++++#~^?]~#^[#([#:~=?!]~^^:)#~^#~^+~#^~#^?]#~^#~^#([#:~=?!]~^^^^:)>?[~~~#-[+~#^+~#^(~#+#[~^?!(~~~~:)#([#:~=?!]~^^:)~#^?]~^)#~^#~^(#~~~~=?^^)?]~~~^-!]~#^~#^+(#~~~=?^^)>-#~^-#~^<?])))"
	back, _ := convert(t, parse(t, grammar.Pipe, released), grammar.BF, translate.Options{Format: minified})
	if len(back.Text) > 2*len(source) {
		t.Errorf("came back with %d commands", len(back.Text))
	}
	want, err := run(t, parse(t, grammar.BF, source), interp.Dialect{}, "HAL", 0)
	if err != nil {
		t.Fatal(err)
	}
	wantOutput(t, back, "HAL", want)
}

// plainPhrases strings the first release's phrases together with no regard for
// the values that they were meant for.
func plainPhrases(r *rand.Rand, depth int) (code string) {
	phrases := [...]string{
		"~#^", "#~^", "-", "<", ">", "+", "+++", strings.Repeat("+", 254), "(~#+####[~^+++++++++++++~#^?]~^)",
		"#([#:~=?!]~^^:)", "#([#:~=?!]~^^^^:)", "+(#~~~=?^^)", "(~#+###[~^+(#~~~~=?^^)~#^?]~^)",
		"?!(~~~:)#([#:~=?!]~^^:)", "(~#+##[~^?!(~~~~:)#([#:~=?!]~^^:)~#^?]~^)",
	}
	blocks := [...][2]string{
		{"?[", "!]"}, {"?![", "!]"}, {"?[", "-?]"}, {"[", "<?]"},
		{"?[~~~#-[+~#^", "#~^(#~~~~=?^^)?]~~~^-!]"},
	}
	for range 1 + r.IntN(6) {
		if depth > 0 && r.IntN(4) == 0 {
			block := blocks[r.IntN(len(blocks))]
			code += block[0] + plainPhrases(r, depth-1) + block[1]
		} else {
			code += phrases[r.IntN(len(phrases))]
		}
	}
	return code
}

func TestPlainPipeIsReadAsItsCommands(t *testing.T) {
	frames := [...][2]string{{"(" + plainByteScope + "((", ")))"}, {plainByteScope + "((", "))"}, {"(((", ")))"}, {"(", ")"}}
	eachSeed(t, func(t *testing.T, seed uint64) {
		r := rand.New(rand.NewPCG(seed, 15))
		frame := frames[max(r.IntN(8)-4, 0)]
		f := parse(t, grammar.Pipe, frame[0]+plainPhrases(r, 2)+"?[-+++++++++>!]"+plainPhrases(r, 1)+">"+frame[1])
		tr := trial{input: "a\x01z"}
		var err error
		tr.want, err = run(t, f, interp.Dialect{}, tr.input, 100_000)
		if err != nil {
			return
		}
		g, result := convert(t, f, grammar.AsPL, translate.Options{Format: minified})
		if tr.excused(grammar.AsPL, notes(result)) {
			return
		}
		wantOutput(t, g, tr.input, tr.want)
		if t.Failed() {
			t.Logf("seed %d: %s", seed, f.Text)
		}
	})
}

package textgen_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/translate/internal/textgen"
)

// runTape runs Brainfuck's commands on a tape that ends on the left. With
// doWhile its cells are integers and its loops are dhstix's.
func runTape(t *testing.T, code string, doWhile bool) (printed []rune) {
	t.Helper()
	var (
		cells   [64]rune
		at      int
		partner = map[int]int{}
		open    []int
	)
	for i, c := range code {
		switch c {
		case '[':
			open = append(open, i)
			if doWhile && len(open) > 1 {
				t.Fatalf("nested loops in %s", code)
			}
		case ']':
			start := open[len(open)-1]
			open = open[:len(open)-1]
			partner[i], partner[start] = start, i
		}
	}
	for i := 0; i < len(code); i++ {
		switch c := code[i]; {
		case c == '+', c == '-':
			cells[at] += ',' - rune(c)
			if !doWhile {
				cells[at] &= 0xff
			}
		case c == '>', c == '<':
			at += int(c) - '='
			if at < 0 {
				t.Fatalf("%s moves left of its first cell", code)
			}
		case c == '.':
			printed = append(printed, cells[at])
		case c == '[' && !doWhile && cells[at] == 0, c == ']' && cells[at] != 0:
			i = partner[i]
		}
	}
	return printed
}

func TestTapeProgramsPrintTheText(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	alphabets := []string{"ab", "etaoin shrdlu,.\nTHE", "\x00\x01\x7f\x80\xfe\xff aé日😀"}
	for round := range 150 {
		if !testkit.InSample(round, 4) {
			continue
		}
		alphabet := alphabets[round%len(alphabets)]
		text := make([]byte, r.IntN(2+round*round/75))
		for i := range text {
			text[i] = alphabet[r.IntN(len(alphabet))]
		}
		var got []byte
		for _, b := range runTape(t, textgen.Brainfuck(text, textgen.Quick), false) {
			got = append(got, byte(b))
		}
		if string(got) != string(text) {
			t.Fatalf("Brainfuck prints %q for %q", got, text)
		}
		characters := []rune(string(text[:min(len(text), 50)]))
		if got := runTape(t, textgen.Dhstix(characters, textgen.Quick), true); string(got) != string(characters) {
			t.Fatalf("dhstix prints %q for %q", got, characters)
		}
	}
}

func TestGreetingsSlide(t *testing.T) {
	testkit.SkipUnlessFull(t, "a thorough search takes a second")
	// The longest is what a loop that fills each cell with a chosen value takes.
	for text, longest := range map[string]int{"Hello, World!": 104, "Happy birthday, Ann!": 139} {
		code := textgen.Brainfuck([]byte(text), textgen.Thorough)
		if got := string(runTape(t, code, false)); got != text || len(code) >= longest {
			t.Errorf("%s prints %q in %d commands, want %q in under %d", code, got, len(code), text, longest)
		}
	}
}

func TestAsPLUsesItsBlocks(t *testing.T) {
	for text, want := range map[string]string{
		"Hi\n":                     "[o,H]>[o,i]a",
		"ab\nac\n":                 "[o,a]>[o,b]a+a",
		",":                        "[o,+]+c",
		"é":                        "[k,+,233]c",
		strings.Repeat("=", 40):    "[o,=][k,c,40]",
		strings.Repeat("no\n", 20): "[o,n]>[o,o][k,a,20]",
	} {
		got := textgen.AsPL([]rune(text), textgen.Quick)
		if _, err := grammar.ParseString(grammar.AsPL, "", got); got != want || err != nil {
			t.Errorf("%q gives %s, %v; want %s", text, got, err, want)
		}
	}
}

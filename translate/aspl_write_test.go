package translate_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"esokit/grammar"
	"esokit/interp"
	"esokit/translate"
)

// readAnyByte leaves the sum of three characters in the cell, and 0 in the next.
const readAnyByte = ",>,[-<+>],[-<+>]<"

// anyByte is the input on which readAnyByte gives v.
func anyByte(v int) string {
	return string([]byte{byte(min(v, 127)), byte(min(max(v-127, 0), 127)), byte(max(v-254, 0))})
}

// showByte prints as many bytes as the cell's value, using the next cell.
const showByte = "[->[-]+.<]>[-]++.<"

// A loop that holds only another loop is written once, with the outer loop's test.
func TestDirectlyNestedLoopsKeepTheirTest(t *testing.T) {
	for program, onA := range map[string]string{
		",[[+.[-]]]": "B", ",[[.>]]": "A", ",[[[.>]]]": "A", ",>+<[[[.[-]]]]": "A", ",[>+<[-]]>[[.-]]": "\x01",
	} {
		for _, to := range complete {
			g, _ := convert(t, parse(t, grammar.BF, program), to, translate.Options{})
			wantOutput(t, g, "", "")
			wantOutput(t, g, "A", onA)
		}
	}
}

// Each piece of code runs on two cells of any value, and both are then shown.
func TestAsPLTemplatesOnEveryByte(t *testing.T) {
	for _, code := range []string{
		"+", "-", "++", "---", strings.Repeat("+", 40), strings.Repeat("-", 40), strings.Repeat("+", 128),
		"[->>+<<]", "[->>+++<<]", "[->>--<<]", "[->+>+<<]", "[>>+<<-->+<+]", "[->+<]>[-<+>]<",
		"+[>>+<<[-]]", "++[>>-<<-]", "+[->>+>.<<<]", "[>>+<<-[>>++<<-[>>+<<-]]]",
		"----------[++++++++++>>+<<[-]]", "+[-[>>+<<-]]", "-----[---[>>+<<[-]]]",
		">++++++[<------->-]<", ">++++++[<+++++++>-]<[>>+<<[-]]", "[[-]>+<]>[>+<-]<",
		"[->>>++++++++[-<+>]<<<]", ",>+++++[-<++++++++++++++++++++++++++++++++++++++++>]<",
		",>++[-<--->]<", "[->>+++++<<]>>[-<<----->>]<<", "[->>+[->+<]>[-<+>]<<<]",
	} {
		f := parse(t, grammar.BF, readAnyByte+">>"+readAnyByte+"<<"+code+showByte+">>"+showByte)
		g, _ := convert(t, f, grammar.AsPL, translate.Options{Format: minified})
		for _, v := range byteValues() {
			input := anyByte(v) + anyByte([...]int{0, 1, 255, 256 - v, 100}[v%5]%256)
			want, err := run(t, f, interp.Dialect{}, input, 0)
			if got, fault := run(t, g, interp.Dialect{}, input, 0); got != want || err != nil || fault != nil {
				t.Fatalf("%s on %q: printed %d bytes, %v; want %d, %v", code, input, len(got), fault, len(want), err)
			}
		}
	}
}

func TestAsPLGuardsAreFew(t *testing.T) {
	for _, c := range []struct {
		name, text string
		jumps      int
	}{
		{"a difference that is only tested", ",----------[++++++++++.,----------]", 3},
		{"a long addition is a loop", ",----------------------------------------.", 2},
		{"a move to an empty cell", ",[->+<]>.", 1},
	} {
		g, _ := convert(t, parse(t, grammar.BF, c.text), grammar.AsPL, translate.Options{Format: minified})
		if got := strings.Count(g.Text, "[j,"); got > c.jumps {
			t.Errorf("%s: %d jumps in %s; want at most %d", c.name, got, g.Text, c.jumps)
		}
	}
}

// wrappingCode returns balanced code for the cell at one of five places, with
// many additions that may wrap. Most of its loops end.
func wrappingCode(r *rand.Rand, at, depth int) (code string) {
	add := func() string {
		return strings.Repeat(string("+-"[r.IntN(2)]), [...]int{1, 1, 1, 2, 3, 10, 48}[r.IntN(7)])
	}
	for range 1 + r.IntN(3) {
		to := r.IntN(5)
		there := strings.Repeat(">", max(to-at, 0)) + strings.Repeat("<", max(at-to, 0))
		back := strings.Repeat("<", max(to-at, 0)) + strings.Repeat(">", max(at-to, 0))
		piece := [...]string{add(), add(), add(), add(), ",", "[-]", "," + add(), "[-]" + add()}[r.IntN(8)]
		if depth > 0 && r.IntN(3) > 0 {
			start := [...]string{"", "-", add()}[r.IntN(3)]
			end := [...]string{"-", "-", "+", "[-]", ",", ",----------"}[r.IntN(6)]
			piece = fmt.Sprintf("%s[%s%s%s]", piece[:r.IntN(2)*len(piece)], start, wrappingCode(r, to, depth-1-r.IntN(2)), end)
		}
		code += there + piece + back
	}
	return code
}

func TestWrappingProgramsInAsPL(t *testing.T) {
	eachSeed(t, func(t *testing.T, seed uint64) {
		if seed%3 != 0 { // these programs run long
			return
		}
		r := rand.New(rand.NewPCG(seed, 15))
		text := ",>,>>,<<<" + wrappingCode(r, 0, 3) + ">>>>" + strings.Repeat(showByte+"<", 4) + showByte
		f := parse(t, grammar.BF, text)
		g, _ := convert(t, f, grammar.AsPL, translate.Options{Format: minified})
		for range 3 {
			input := make([]byte, 12)
			for i := range input {
				input[i] = [...]byte{0, 1, 2, 10, 10, 48, 127, byte(r.IntN(128))}[r.IntN(8)]
			}
			want, err := run(t, f, interp.Dialect{}, string(input), 50_000)
			if err != nil {
				continue
			}
			if got, err := run(t, g, interp.Dialect{}, string(input), 1e8); got != want || err != nil {
				t.Fatalf("%s on %q: printed %d bytes, %v; want %d", text, input, len(got), err, len(want))
			}
		}
		if back := commands(t, roundTrip(t, f, grammar.AsPL)); len(back) > 2*len(text)+100 {
			t.Errorf("%s came home with %d commands", text, len(back))
		}
	})
}

func TestFirstReleasesAsPLComesHome(t *testing.T) {
	const text = "s+[j,77]->[k,-,256]+[j,34][k,-,256]+[j,50][k,-,256]+[j,66][k,-,256][k,+,256]<+-[j,7]>[j,99][k,+,256]-[j,116][k,+,256]-+[j,128]c-+-[j,125]"
	back, _ := convert(t, parse(t, grammar.AsPL, text), grammar.BF, translate.Options{Format: minified})
	if got, want := commands(t, back), ",[->+++<]>--[.-]"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

// A guard with no step after it leaves 256, which is no byte.
func TestStrayGuardIsReadAsItsCommands(t *testing.T) {
	back, _ := convert(t, parse(t, grammar.AsPL, "s[j,15][k,+,256][j,27][o,y]c"), grammar.BF, translate.Options{})
	wantOutput(t, back, "", "")
}

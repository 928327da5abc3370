package translate_test

import (
	"fmt"
	"strings"
	"testing"

	"esokit/grammar"
	"esokit/interp"
	"esokit/translate"
)

// pipeTemplates has some Brainfuck for each Pipe template, and a piece of
// the code that it must give. Each starts at the third of five cells.
var pipeTemplates = []struct{ name, code, want string }{
	{"increment", "+", "(+#~~~=?^^)"},
	{"three increments", "+++", "?^^+#~~~=?^^+#"},
	{"many increments", "+++++++", "[~^(+#~~~~=?^^)~#^?]"},
	{"decrement", "-", "~~~:#~^?^^)"},
	{"two decrements", "--", "[~:?![~#~:"},
	{"many decrements", "-----------", "[~:?![~#~:"},
	{"255", "[-]-", "~~:"},
	{"right side loop", "[->++>-<<]", "?(+#[~^"},
	{"left side loop", "[-<<+++++>-->]", "?(+#[~~^#~~^"},
	{"fixed loop", "[-]+++++[->+++++++<]", "(+####[~^"},
	{"loop on both sides", "[-<++>>-<]", "~~~#-#[^+"},
	{"nested loop on the right", "[>[->+<]+<-]", "~#-#[^"},
	{"nested loop on the left", "[<[-<+>]+>-]", "#-~#[~^"},
	{"chain", "[>+<-[>++<-[->>+<<]]]", "=?![^"},
	{"chain with a tail", "[-[-[-[>+<+++]]]]", "~~~^~~~##("},
	{"chain with a tail that clears", "[-[-[-[[-]>+<]]]]", "=?![^?[-"},
	{"transfer to 0", ">[-]<[->+<]", "~~~#-~#^~~~^"},
	{"transfer with a sum", "<<[->>>>+<<<<]>>", "?(~#~~~~^?["},
	{"copy", ">[-]>[-]<<[->+>+<<]>>[-<<+>>]<<", "~~~#~#^~~~^"},
	{"copy past its temporary cell", ">[-]<[->+>+<<]>[-<+>]<", "~~~#~#^-~#^?("},
}

// onFiveCells runs code on cells that it reads, and prints each as a line of
// that length. It makes each byte from two ASCII characters.
func onFiveCells(code string) string {
	const read = ",>,[-<++>]"
	show := ">>>>>" + strings.Repeat("+", '\n') + "<<<<<[->>>>>>" + strings.Repeat("+", 'x') + ".[-]<<<<<<]>>>>>.[-]<<<<"
	return strings.Repeat(read, 5) + "<<<" + code + "<<" + strings.Repeat(show, 5)
}

func TestPipeTemplatesOnEveryByte(t *testing.T) {
	for _, c := range pipeTemplates {
		t.Run(c.name, func(t *testing.T) {
			source := parse(t, grammar.BF, onFiveCells(c.code))
			there, _ := convert(t, source, grammar.Pipe, translate.Options{Format: minified})
			if !strings.Contains(there.Text, c.want) {
				t.Errorf("no %s in %s", c.want, there.Text)
			}
			for _, v := range byteValues() {
				var input string
				for _, cell := range [...]int{v * 7 % 254, 3 * (v % 2), v, (255 - v) % 5 * 63, v % 3 * 127} {
					half := min(cell/2, 127)
					input += fmt.Sprintf("%c%c", cell-2*half, half)
				}
				want, err := run(t, source, interp.Dialect{}, input, 0)
				if err != nil {
					t.Fatal(err)
				}
				wantOutput(t, there, input, want)
				if t.Failed() {
					return
				}
			}
		})
	}
}

func TestPipeTemplatesComeHome(t *testing.T) {
	for _, c := range pipeTemplates {
		source := parse(t, grammar.BF, onFiveCells(c.code))
		if back := roundTrip(t, source, grammar.Pipe); len(back.Text) > 2*len(source.Text) {
			t.Errorf("%s: grew from %d commands to %d", c.name, len(source.Text), len(back.Text))
		}
	}
}

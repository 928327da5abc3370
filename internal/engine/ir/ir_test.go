package ir

import (
	"slices"
	"strings"
	"testing"
)

func TestCompile(t *testing.T) {
	for _, c := range []struct{ name, code, want string }{
		{"offsets", "+>++<+>>-", "[1] = [1]+2; [0] = [0]+2; [2] = [2]+255"},
		{"multiplication", "[->+++>-<<]", "[1] = [1]+3[0]; [2] = [2]+255[0]; [0] = 0"},
		{"odd step", "[--->+<]", "[1] = [1]+171[0]; [0] = 0"},
		{"even step", "[-->+<]", "while [0] { [0] = [0]+254; [1] = [1]+1 }"},
		{"copy", ">>[-]<<[->+>+<<]>>[-<<+>>]", "[1] = [1]+[0]; [2] = 0"},
		{"swap", ">>[-]<<[->>+<<]>[-<+>]>[-<+>]", "[2] = [0]; [0] = 0; [0] = [1]; [1] = [2]; [2] = 0"},
		{"product", ">>>[-]<<<[->[->+>+<<]>>[-<<+>>]<<<]", "[3] = 0; [2] = [2]+[0][1]; [0] = 0"},
		{"known values", "[-]++[->+++<]>[-]+.[-][.]", "[0] = 0; [1] = 1; write 1; [1] = 0"},
		{"once", "[.[-]]", "if [0] { write [0]; [0] = 0 }"},
		{"redundant test", "[[->+<]]", "[1] = [1]+[0]; [0] = 0"},
		{"test in place", ">[-]<[->+<]>[[-<+>]<.>]", "[1] = 0; if [0] { write [0] }"},
		{"test in place, mirrored", ">[-]<[[->+<]>>+<<]>[-<+>]", "[1] = 0; if [0] { [2] = [2]+1 }"},
		{"spin", "[>+<]", "if [0] { spin }"},
		{"scan", ">[<<<]", "scan [1] by -3"},
		{"scan back", "[>+>]<<[<<]", "mark, while [0] { [1] = [1]+1; move 2 }; jump to mark, scan [-2] by -2"},
		{"scan back past an if", "[>>]>[.[-]]<<<[<<]", "mark, scan [0] by 2; if [1] { write [1]; [1] = 0 }; jump to mark, scan [-2] by -2"},
		{"scan back over a changed cell", "[>>]<<<<->>[<<]", "scan [0] by 2; [-4] = [-4]+255; scan [-2] by -2"},
		{"division", "[->-[>+>>]>[+[-<+>]>+>>]<<<<<]",
			"while [0] { [0] = [0]+255; [1] = [1]+255; while [1] { [2] = [2]+1; move 3 }; while [2] { [1] = [1]+[2]+1; [2] = 0; [3] = [3]+1; move 3 }; move -3; accelerate min[[0] [1]+255] unless [4]; " +
				"accelerate [0]/([2]+1) unless [1]+255 unless [4] if [2] if [2]+1 }"},
		{"nested ifs", "[->+<[->+<[->+<[.[-]]]]]", "if [0] { accelerate min[[0] 3]; if [0] { write [0]; [0] = 0 } }"},
	} {
		tokens := Tokenize(c.code)
		if got := Compile(tokens, 0, len(tokens), 8).String(); got != c.want {
			t.Errorf("%s: %s\ngot  %s\nwant %s", c.name, c.code, got, c.want)
		}
	}
}

func TestStridedLoops(t *testing.T) {
	for code, want := range map[string]bool{
		"[->>]": true, "[>+>]": true, "[<<+>>>>]": true,
		"[>+]": false, "[>>>>+<<]": false, "[.>]": false, "[>[>]>]": false,
	} {
		tokens := Tokenize(code)
		if got := Compile(tokens, 0, len(tokens), 8).Body[0].Strided; got != want {
			t.Errorf("%s: Strided is %v", code, got)
		}
	}
}

func TestTokenize(t *testing.T) {
	for n := 1; n < 20; n++ {
		code := "[" + strings.Repeat(">", n) + "..[]]" + strings.Repeat("+", n)
		want := []Token{
			NewToken(Open, 6), NewToken(Right, n), NewToken(Print, 1), NewToken(Print, 1),
			NewToken(Open, 5), NewToken(Close, 4), NewToken(Close, 0), NewToken(Inc, n),
		}
		if got := Tokenize(code); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", code, got, want)
		}
	}
}

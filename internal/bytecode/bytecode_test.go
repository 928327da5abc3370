package bytecode_test

import (
	"fmt"
	"strings"
	"testing"

	"esokit/grammar"
	"esokit/internal/bytecode"
	"esokit/internal/testkit"
)

var names = map[bytecode.Opcode]string{
	bytecode.Add: "add", bytecode.Store: "store", bytecode.Move: "move", bytecode.GoTo: "goto",
	bytecode.Jump: "jump", bytecode.JumpIfZero: "jz", bytecode.JumpIfNonzero: "jnz", bytecode.CountingLoop: "count",
	bytecode.Push: "push", bytecode.Empty: "empty", bytecode.CloseScope: "close",
	bytecode.PrintByte: "print", bytecode.PrintNumber: "number",
}

func compile(t *testing.T, lang grammar.Language, text string) *bytecode.Program {
	t.Helper()
	f, err := grammar.ParseString(lang, "test", text)
	if err != nil {
		t.Fatal(err)
	}
	return bytecode.Compile(f)
}

// listing shows each op with its target, or else its value.
func listing(p *bytecode.Program) string {
	var ops []string
	for _, op := range p.Ops {
		operand := op.Value
		if op.IsJump() {
			operand = int64(op.Target)
		}
		ops = append(ops, fmt.Sprint(names[op.Code], " ", operand))
	}
	return strings.Join(ops, "; ")
}

func TestOps(t *testing.T) {
	for _, test := range []struct {
		lang       grammar.Language
		text, want string
	}{
		{grammar.BF, "++ -[-]>><", "add 1; store 0; move 2; move -1"},
		{grammar.BF, "[.]+[>+<-]", "jump 3; print 0; jnz 1; add 1; jz 10; move 1; add 1; move -1; add -1; count 5"},
		{grammar.Pipe, "(?+~#)", "jz 2; add 1; push 0; empty 1; close 2"},
		{grammar.Pipe, "(?~#)", "jz 3; push 0; jump 4; push 1; empty 1; close 2"},
		{grammar.Pipe, "[? +!];+", "jz 1; add 1; jump 4; jump 0; jump 6; add 1"},
		{grammar.AsPL, "[k,++-,5]h[k,>p,2][b,7]", "add 5; move 1; number 0; move 1; number 0; goto 7"},
		{grammar.AsPL, "++-[j,1][j,13]p", "add 2; add -1; count 1; jnz 4; number 0"},
		{grammar.Dhstix, testkit.Dhstix("++|pp-|"), "add 2; number 0; number 0; add -1; jnz 1"},
	} {
		if got := listing(compile(t, test.lang, test.text)); got != test.want {
			t.Errorf("%s:\ngot  %s\nwant %s", test.text, got, test.want)
		}
	}
}

func TestSpans(t *testing.T) {
	for _, test := range []struct {
		lang       grammar.Language
		text, want string
	}{
		{grammar.BF, "a+ +[ - ].", "+ +|[ - ]|."},
		{grammar.Pipe, "? +[!]", "?|+||"},
		{grammar.AsPL, " ++ +[k,p,2]", "++ +|[k,p,2]|[k,p,2]"},
	} {
		var got []string
		for _, span := range compile(t, test.lang, test.text).Spans {
			got = append(got, test.text[span.Start:span.End])
		}
		if strings.Join(got, "|") != test.want {
			t.Errorf("%s: got %q, want %q", test.text, got, test.want)
		}
	}
}

func TestCompileDeclines(t *testing.T) {
	if compile(t, grammar.PF, "^65") != nil {
		t.Error("pythonf--k was compiled")
	}
	for _, text := range []string{"[k,>p,999999999]", "[k,+,9223372036854775807]"} {
		if compile(t, grammar.AsPL, text) != nil {
			t.Errorf("%s was compiled, though it is too large", text)
		}
	}
}

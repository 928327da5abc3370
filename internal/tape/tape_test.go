package tape

import (
	"slices"
	"strings"
	"testing"

	"esokit/grammar"
	"esokit/internal/bytecode"
)

func compile(t *testing.T, text string) *bytecode.Program {
	t.Helper()
	f, err := grammar.ParseString(grammar.BF, "test", text)
	if err != nil {
		t.Fatal(err)
	}
	return bytecode.Compile(f)
}

// effectOf takes Brainfuck with no loop but "[-]".
func effectOf(t *testing.T, text string) *Effect {
	t.Helper()
	var e Effect
	for _, op := range compile(t, text).Ops {
		e.Apply(op)
	}
	return &e
}

func TestEffect(t *testing.T) {
	for _, c := range []struct {
		text                   string
		shift, lowest, highest int32
		linear                 bool
		cells                  []Cell
	}{
		{"->++>[-]+<", 1, 0, 2, false, []Cell{{0, Added, false, -1}, {1, Added, false, 2}, {2, Stored, false, 1}}},
		{"<<+>+<-", -2, -2, 0, true, []Cell{{-2, Added, false, 0}, {-1, Added, false, 1}}},
		{"+,+>.", 1, 0, 1, false, []Cell{{0, Clobbered, false, 0}, {1, Unchanged, true, 0}}},
	} {
		e := effectOf(t, c.text)
		if e.Shift != c.shift || e.Lowest != c.lowest || e.Highest != c.highest || e.IsLinear() != c.linear || !slices.Equal(e.Cells(), c.cells) {
			t.Errorf("%s: got %+v", c.text, e)
		}
	}
}

func TestEffectOfALoop(t *testing.T) {
	e := effectOf(t, "+>")
	e.Loop(effectOf(t, "-<+>>>.<<"))
	want := []Cell{{0, Clobbered, false, 0}, {1, Stored, true, 0}, {3, Unchanged, true, 0}}
	if !slices.Equal(e.Cells(), want) || e.Shift != 1 || e.Highest != 3 {
		t.Errorf("got %+v", e)
	}
}

func TestEffectOnManyCells(t *testing.T) {
	const n = 3 * fewCells
	e := effectOf(t, strings.Repeat("+>", n)+strings.Repeat("<++", n))
	if len(e.Cells()) != n || e.At(n).Change != Unchanged {
		t.Fatalf("got %d cells, and %+v after them", len(e.Cells()), e.At(n))
	}
	for offset := range int32(n) {
		if got := e.At(offset); got.Amount != 3 {
			t.Fatalf("got %+v, want 3 added", got)
		}
	}
}

func TestValues(t *testing.T) {
	if v := Exactly(255).Plus(1); v == Zero || v.IsNonzero(0xFF) || !v.IsNonzero(0xFFFF) {
		t.Error("256 is 0 in some cells, and not in others")
	}
	if Unknown.Plus(1) != Unknown || Exactly(bytecode.MaxValue).Plus(1) != Unknown {
		t.Error("a sum is known")
	}
	if !Exactly(1).join(Exactly(2), -1).IsNonzero(-1) || Zero.join(Exactly(1), -1) != Unknown {
		t.Error("a join is wrong")
	}
}

func TestFlow(t *testing.T) {
	for text, want := range map[string]string{
		",[>+<-]":  "",
		">[.-]+":   ".-]",
		"+[]>.":    ">.",
		",[.,][<]": "<]",
	} {
		p := compile(t, text)
		flow := Analyze(p, 0xFF)
		got := ""
		for pc, span := range p.Spans {
			if !flow.Reached(pc) {
				got += text[span.Start:span.End]
			}
		}
		if got != want {
			t.Errorf("%s: no run reaches %q, want %q", text, got, want)
		}
	}
	flow := Analyze(compile(t, ">>,<<<"), 0xFF)
	if from, leaves := flow.LeavesTape(2); from != 2 || !leaves {
		t.Errorf("got %d, %v; want a move off the tape from cell 2", from, leaves)
	}
}

func TestRound(t *testing.T) {
	for _, c := range []struct {
		text            string
		known, branches bool
		shift           int32
	}{
		{",[>>,]", true, false, 2},
		{",[>,[->+<]<-]", true, true, 0},
		{",[>,[>]<,]", false, false, 0},
	} {
		p := compile(t, c.text)
		round, branches := Analyze(p, 0xFF).LoopAt(len(p.Ops) - 1).Round()
		if (round != nil) != c.known || branches != c.branches || c.known && round.Shift != c.shift {
			t.Errorf("%s: got %+v, %v", c.text, round, branches)
		}
	}
}

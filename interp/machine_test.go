package interp_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/interp"
)

func stepwise(t *testing.T, f *grammar.File) *interp.Machine {
	t.Helper()
	m, err := interp.New(f, interp.Options{Stepwise: true})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(m.Close)
	return m
}

func TestSpanFollowsTheCommands(t *testing.T) {
	for _, test := range []struct {
		lang          grammar.Language
		program, want string
	}{
		{grammar.BF, "a ++[b -] [.]", "+ + [ - ] - ] ["},
		{grammar.Pipeslash, "/|||/ x /|\n/", "/|||/ /|\n/"},
		{grammar.Pipe, "?(+) (~# x !);+", "? ( ~ # ! ;"},
		{grammar.AsPL, " ++ [# c]-[j,8][k,+>,1]", "+ + - [j,8] - [j,8] [k,+>,1] [k,+>,1]"},
		{grammar.Dhstix, testkit.Dhstix("+?|-|"), testkit.Dhstix("+") + " " + testkit.Dhstix("-") + " " + testkit.Dhstix("|")},
		{grammar.PF, "* c\n>2\n\n~(^$;<):2\n* end", ">2 ^$ < ^$ <"},
	} {
		f := parse(t, test.lang, test.program)
		m := stepwise(t, f)
		var spans []string
		for done := false; !done; {
			start, end := m.Span()
			spans = append(spans, f.Text[start:end])
			var err error
			done, err = m.Step(1)
			if err != nil {
				t.Fatal(err)
			}
		}
		if got := strings.Join(spans, " "); got != test.want || m.Steps() != int64(len(spans)) {
			t.Errorf("%q: went through %q in %d steps, want %q", test.program, got, m.Steps(), test.want)
		}
	}
}

func TestLoadKeepsTheMemory(t *testing.T) {
	for _, test := range []struct {
		lang     grammar.Language
		programs []string
		want     interp.Memory
	}{
		{grammar.BF, []string{"++<-[]", "<+>"}, interp.Memory{Cells: []int64{1, 255, 2}, First: -2, Pointer: -1}},
		{grammar.AsPL, []string{"->", "[o,A]"}, interp.Memory{Cells: []int64{-1, 65, 0}, First: 500, Pointer: 501}},
		{grammar.Dhstix, []string{testkit.Dhstix("->+"), testkit.Dhstix("<<-")}, interp.Memory{Cells: []int64{-2, 1}}},
		{grammar.PF, []string{"<\n^7", "<\n^8\n>"}, interp.Memory{Cells: []int64{8, 7}, First: 32766, Pointer: 32767}},
		// An entry that stops in a scope loses that scope; one that hands a stack on does not.
		{grammar.Pipe, []string{"+#(#[])", "(+#!)", "+#(;)"}, interp.Memory{
			Register: 3, Stacks: []interp.Stack{{Len: 2, Top: []int64{3}}, {Len: 1, Top: []int64{2}}},
		}},
	} {
		m := stepwise(t, parse(t, test.lang, ""))
		for _, program := range test.programs {
			if err := m.Load(parse(t, test.lang, program)); err != nil {
				t.Fatal(err)
			}
			if _, err := m.Step(100); err != nil {
				t.Fatal(err)
			}
		}
		if diff := cmp.Diff(test.want, m.Memory(1), cmpopts.EquateEmpty()); diff != "" {
			t.Errorf("%q: (-want +got)\n%s", test.programs, diff)
		}
	}
}

func TestClosedMachineIsHarmless(t *testing.T) {
	for _, lang := range grammar.Languages() {
		f := parse(t, lang, "")
		m, err := interp.New(f, interp.Options{})
		if err != nil {
			t.Fatal(err)
		}
		m.Close()
		m.Close()
		m.Span()
		m.Memory(2)
		if _, err := m.Step(1); err == nil || m.Load(f) == nil {
			t.Errorf("%v: a closed machine goes on", lang)
		}
	}
}

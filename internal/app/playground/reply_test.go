package playground

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"

	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/interp"
)

func requestOf(lang, text, input string) programRequest {
	return programRequest{program{Language: lang, Text: text}, input}
}

func TestStyles(t *testing.T) {
	for _, c := range []struct{ lang, text, want string }{
		{"bf", "+[é>😀.]", "alcmccil"},
		{"bf", "\ufeff+", "ca"},
		{"bf", "", ""},
		{"pipeslash", "/|x/+/|||/", "mmcmcaaaaa"},
		{"pipe", "+(#)?>x", "anmnlic"},
		{"aspl", "[o,]]p[#+]xb", "aaanaicccccc"},
		{"aspl", "+[j,0]>", "alllnlm"},
		{"dhstix", "[| |x||]|||||", "caaacaacccccc"},
		{"pf", "*>\n>12\n~(^A;_é):3\n >", "cccmnncllanlinllnccc"},
	} {
		reply := check(t.Context(), requestOf(c.lang, c.text, ""))
		if reply.Styles == nil {
			t.Errorf("%s %q: %v", c.lang, c.text, reply.Error)
		} else if *reply.Styles != c.want {
			t.Errorf("%s %q: got %s, want %s", c.lang, c.text, *reply.Styles, c.want)
		}
	}
}

// The interpreter and the highlighter must agree on where the commands are.
func TestFramesPointAtCommands(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, lang := range grammar.Languages() {
		for range testkit.Count(12, 50) {
			text := strings.ReplaceAll(testkit.Commented(r, lang), "\r", "")
			j := requestOf(lang.String(), text, testkit.Input(r, lang))
			checked := check(t.Context(), j)
			if checked.Error != nil {
				t.Fatalf("%v %q: %v", lang, text, checked.Error)
			}
			styles := *checked.Styles
			if want := len(utf16.Encode([]rune(text))); len(styles) != want {
				t.Fatalf("%v %q: %d styles, want %d", lang, text, len(styles), want)
			}
			if lang.Info().Base != grammar.BF {
				continue // the others take a step for some text that they ignore
			}
			for _, f := range trace(t.Context(), traceRequest{programRequest: j, Frames: 50}).Frames {
				if f.Start < f.End && (styles[f.Start] == comment || styles[f.End-1] == comment) {
					t.Fatalf("%v %q: step %d is at %v, in a comment", lang, text, f.Step, f.span)
				}
			}
		}
	}
}

func TestLocate(t *testing.T) {
	const text = "\ufeffa😀b\n\nc"
	for _, c := range []struct {
		line, column int
		want         span
	}{
		{0, 0, span{}},
		{1, 1, span{1, 2}},
		{1, 2, span{2, 4}},
		{1, 3, span{4, 5}},
		{1, 4, span{4, 5}},
		{2, 1, span{6, 6}},
		{3, 1, span{7, 8}},
		{3, 2, span{7, 8}},
	} {
		if got := locate(text, grammar.Position{Line: c.line, Column: c.column}); got != c.want {
			t.Errorf("%d:%d is %v, want %v", c.line, c.column, got, c.want)
		}
	}
}

func TestRunWithinLimits(t *testing.T) {
	for _, c := range []struct {
		programRequest programRequest
		want           string
	}{
		{requestOf("bf", "+[.]", ""), "the output is larger than the playground's limit of 256 KiB"},
		{requestOf("bf", "+[>+]", ""), "limit of 1048576 cells"},
		{requestOf("pipe", "[#]", ""), "limit of 1048576 cells"},
		{requestOf("bf", strings.Repeat("+", maxTranslation+1), ""), "the program is larger"},
		{requestOf("bf", ",", strings.Repeat("a", maxInput+1)), "the input is larger"},
		{requestOf("bf", "+\x00+\x00", ""), "NUL"},
		{requestOf("cobol", "", ""), "pipeslash"},
	} {
		reply := run(t.Context(), c.programRequest)
		if reply.Error == nil || !strings.Contains(reply.Error.Text, c.want) || len(reply.Output) > maxOutput {
			t.Errorf("%.20q: got %d bytes and %v, want %q", c.programRequest.Program.Text, len(reply.Output), reply.Error, c.want)
		}
	}
}

func TestWorkEndsAtDeadline(t *testing.T) {
	ctx, cancel := context.WithDeadline(t.Context(), time.Time{})
	defer cancel()
	endless := requestOf("bf", "+[>+<]", "")
	for name, got := range map[string]*message{
		"run":       run(ctx, endless).Error,
		"trace":     trace(ctx, traceRequest{programRequest: endless, From: math.MaxInt64}).Error,
		"translate": convert(ctx, translateRequest{programRequest: endless, To: "pf"}).Error,
		"verify":    compare(ctx, verifyRequest{translateRequest: translateRequest{programRequest: endless, To: "pipe"}, Translation: "[]"}).Error,
	} {
		if got == nil || !strings.Contains(got.Text, "longer than the playground's limit of 10s") {
			t.Errorf("%s: got %v, want the time limit", name, got)
		}
	}
}

func TestProgramsTouchNoFile(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(os.WriteFile("input", []byte("file"), 0o666), os.WriteFile("other.pf", []byte("_file"), 0o666)); err != nil {
		t.Fatal(err)
	}
	if reply := run(t.Context(), requestOf("pf", "/\n.", "box")); string(reply.Output) != "box" {
		t.Errorf("got %q and %v, want the input box's text", reply.Output, reply.Error)
	}
	if _, err := os.Stat("output"); err == nil {
		t.Error(`the program wrote the file "output"`)
	}
	for _, text := range []string{"$other", "~(>;$other):2"} {
		j := requestOf("pf", text, "")
		for _, got := range []*message{run(t.Context(), j).Error, convert(t.Context(), translateRequest{programRequest: j, To: "bf"}).Error} {
			if got == nil || got.Text != "the playground has no files to import" || text[got.Start] != '$' {
				t.Errorf("%q: got %v, want the import refused at its position", text, got)
			}
		}
	}
}

func TestTrace(t *testing.T) {
	j := requestOf("aspl", "[#😀][k,+,3]p[b,0]<", "")
	all := trace(t.Context(), traceRequest{programRequest: j, Frames: maxFrames})
	last := all.Frames[len(all.Frames)-1]
	if !all.Ended || all.Error == nil || all.Error.span != (span{18, 19}) || last.span != all.Error.span || string(all.Output) != "3\n" {
		t.Errorf("the run ended at %v with %v and printed %q", last.span, all.Error, all.Output)
	}
	// A batch that starts later, or skips frames, shows the same machine.
	some := trace(t.Context(), traceRequest{programRequest: j, From: 1, Stride: 2, Frames: 2})
	if diff := cmp.Diff([]frame{all.Frames[1], all.Frames[3]}, some.Frames, cmp.AllowUnexported(frame{})); diff != "" {
		t.Error(diff)
	}
}

func TestBreakpointFindsItsStep(t *testing.T) {
	for _, c := range []struct{ lang, before, after, want string }{
		{"bf", "é+", "[-]", "["},
		{"bf", "+ a no", "te\n.", "."},
		{"pipeslash", "/|||//|", "|||/", "/||||/"},
		{"pipe", "+", "(#)", "("},
		{"aspl", "+[o,", "A]c", "[o,A]"},
		{"dhstix", "| |||", "|| ||||| ||| ||", "||| |"},
		{"pf", "_a\n", "~(^b;>):2\n", "^b"},
		{"pf", "~(^b", ";>):2\n", ">"},
		{"pf", "~(^b;>", "):2\n_c\n", "_c"},
	} {
		text := []rune(c.before + c.after)
		reply := trace(t.Context(), traceRequest{
			programRequest: requestOf(c.lang, string(text), ""), From: maxTraceSteps, Breakpoints: []int{len([]rune(c.before))}, After: -1,
		})
		if !reply.Paused {
			t.Errorf("%q: no pause; error %v", string(text), reply.Error)
		} else if at := reply.Frames[0]; string(text[at.Start:at.End]) != c.want {
			t.Errorf("%q: paused at %q, want %q", string(text), string(text[at.Start:at.End]), c.want)
		}
	}
}

func TestTraceKeeps64Bits(t *testing.T) {
	const large = "9223372036854775807"
	m := trace(t.Context(), traceRequest{programRequest: requestOf("aspl", "i", large), From: 1}).Frames[0].Memory
	if got := m.Cells[m.Pointer-m.First]; got != large || m.Pointer != 500 {
		t.Errorf("cell %d holds %s", m.Pointer, got)
	}
}

func TestTraceBoundsFrames(t *testing.T) {
	deep := strings.Repeat("(", 100) + "[+#]" + strings.Repeat(")", 100)
	frames := trace(t.Context(), traceRequest{programRequest: requestOf("pipe", deep, ""), From: 1000, Frames: math.MaxInt}).Frames
	stacks := frames[0].Memory.Stacks
	inner := stacks[len(stacks)-1]
	if len(frames) != maxFrames || len(stacks) != shownStacks || inner.Depth != 100 || len(inner.Top) != shownValues {
		t.Errorf("got %d frames of %d stacks, the last %v", len(frames), len(stacks), inner)
	}
}

func TestCatalogStartsEachLanguageWithHello(t *testing.T) {
	languages := catalog(t.Context(), struct{}{}).Languages
	if len(languages) != len(grammar.Languages()) || slices.ContainsFunc(languages, func(l language) bool {
		return len(l.Examples) == 0 || l.Examples[0].Name != "hello"+l.Extension
	}) {
		t.Errorf("got %.30v", languages)
	}
}

func TestCatalogExamplesRun(t *testing.T) {
	for _, l := range catalog(t.Context(), struct{}{}).Languages {
		f, _, err := requestOf(l.Name, l.Examples[0].Text, "").parse(maxSource)
		var out strings.Builder
		if err == nil {
			err = interp.Run(t.Context(), f, interp.Options{Stdout: &out})
		}
		if err != nil || out.String() != "Hello, World!\n" || len(l.Examples) != 2 || l.SpacesAreCode != (l.Name == "dhstix") {
			t.Errorf("%.30v: hello prints %q, %v", l, &out, err)
		}
	}
}

func TestPlainTextBecomesAProgram(t *testing.T) {
	text := programRequest{Program: program{Language: plainText, Text: "Hi [\n"}}
	if reply := check(t.Context(), text); reply.Error != nil {
		t.Errorf("check: %+v", reply.Error)
	}
	if reply := run(t.Context(), text); string(reply.Output) != text.Program.Text {
		t.Errorf("run: %+v", reply)
	}
	c := translateRequest{programRequest: text, To: "pipe"}
	for translation, want := range map[string]string{convert(t.Context(), c).Text: "equivalent", "+>": "different"} {
		if reply := compare(t.Context(), verifyRequest{translateRequest: c, Translation: translation}); reply.Verdict != want {
			t.Errorf("%q: got %+v, want %s", translation, reply, want)
		}
	}
}

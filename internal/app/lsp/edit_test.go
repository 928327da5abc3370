package lsp

import (
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"unicode/utf16"

	"esokit/internal/testkit"
)

// loneCR is a program whose last command an editor loses if it counts its lines
// otherwise than the server.
const loneCR = "say A\r\r\n++++++++[>++++++++<-]>+  \n.\n"

// readings are the ways in which editors split a text into lines.
var readings = map[string]*regexp.Regexp{
	"the protocol":             regexp.MustCompile(`\r\n|\r|\n`),
	"Helix":                    regexp.MustCompile(`\r?\n`),
	"Helix with Unicode lines": regexp.MustCompile(`\r\n|[\r\n\v\f\x{85}\x{2028}\x{2029}]`),
	"Neovim":                   regexp.MustCompile(`\n`),
}

// offsetIn finds a position in UTF-16 units, without the server's own index.
func offsetIn(text string, lineEnd *regexp.Regexp, p position) int {
	ends := append(lineEnd.FindAllStringIndex(text, -1), []int{len(text), len(text)})
	if p.Line >= len(ends) {
		return len(text)
	}
	start := 0
	if p.Line > 0 {
		start = ends[p.Line-1][1]
	}
	units := utf16.Encode([]rune(text[start:ends[p.Line][0]]))
	return start + len(string(utf16.Decode(units[:min(p.Character, len(units))])))
}

// checkEdits applies at most one edit under every reading.
func checkEdits(t *testing.T, text string, edits []textEdit, want string) {
	t.Helper()
	for name, lineEnd := range readings {
		got := text
		for _, e := range edits {
			got = got[:offsetIn(got, lineEnd, e.Range.Start)] + e.NewText + got[offsetIn(got, lineEnd, e.Range.End):]
		}
		if got != want {
			t.Errorf("in %s, %+v makes %q of %q, want %q", name, edits, got, text, want)
		}
	}
}

func TestFormattingIsRightUnderEveryReading(t *testing.T) {
	for _, test := range []struct{ properties, text, want string }{
		{"", "+\n[\n-\n]\n.\n", "+\n[\n  -\n]\n.\n"},
		{"", "+\n", "+\n"},
		{"indent_size = 4", "\ufeff+[ 😀\r\n-\r\n]", "\ufeff+[ 😀\r\n    -\r\n]\r\n"},
		{"end_of_line = lf", "+\r\n.\r\n", "+\n.\n"},
		{"end_of_line = crlf", "+\n.\n", "+\r\n.\r\n"},
		{"max_line_length = 4", "++++>>>>", "++++\n>>>>\n"},
		{"ignore = true", "+[\n-\n]", "+[\n-\n]"},
		{"", "+[\n-\n", "+[\n-\n"},
		{"", loneCR, "say A\n\n++++++++[>++++++++<-]>+\n.\n"},
		{"", "\ufeff+\r+  \n.\n-\n", "\ufeff+\n+\n.\n-\n"},
		{"", "+\r+  \r.\r", "+\r+\r.\r"},
		{"", "a\u2028b\n+  \n.\n", "a\u2028b\n+\n.\n"},
		{"", "+[-]", "+[-]\n"},
		{"end_of_line = cr", "+\n.\n", "+\r.\r"},
		{"end_of_line = lf", "+\r.\r", "+\n.\n"},
	} {
		c := start(t)
		c.configure(test.properties)
		c.open("a.b", test.text)
		checkEdits(t, test.text, call[[]textEdit](c, "textDocument/formatting", c.at(0, 0)), test.want)
	}
}

func TestRandomEditsAreRightUnderEveryReading(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"+", "+", "😀", "\ufeff", "\n", "\n", "\n", "\r\n", "\r", "\v", "\f", "\u0085", "\u2028", "\u2029"}
	random := func() string {
		var b strings.Builder
		for range r.IntN(5) {
			b.WriteString(pieces[r.IntN(len(pieces))])
		}
		return b.String()
	}
	for range testkit.Count(2000, 5000) {
		before, old, text, after := random(), "<"+random()+">", random(), random()
		x := newEditable(before+old+after, inUTF16)
		want := before + text + after
		checkEdits(t, x.text, x.rewrite(want), want)
		checkEdits(t, x.text, []textEdit{x.replace(span{len(before), len(before + old)}, text)}, want)
	}
}

func TestPositionsAfterALoneCR(t *testing.T) {
	const sentence = "Now clear it, ready for the next [-]+."
	for _, test := range []struct {
		editor, before string
		comma          textRange
	}{
		{"", "\ufeff+.\r\r\n+.\r", within(3, 12, 13)},
		{"Neovim", "+.\r\r\n+.\r", within(1, 15, 16)},
		{"Neovim", "+.\r\r+.\r", within(3, 12, 13)},
		{"helix", "+.\r\r\n+.\r", within(1, 15, 16)},
		{"helix", "+.\r\r+.\r", within(0, 19, 20)},
	} {
		c := startAs(t, test.editor)
		text := test.before + sentence + "\r+."
		equal(t, c.open("a.b", text)[0].Range, test.comma)

		p := c.at(test.comma.Start.Line, test.comma.Start.Character)
		equal(t, call[hover](c, "textDocument/hover", p).Range, test.comma)
		colours := strings.Split(c.colours("textDocument/semanticTokens/full", p), "\n")
		equal(t, colours[p.Position.Line][p.Position.Character], 'f')
		p.Range = &test.comma
		fix := call[[]codeAction](c, "textDocument/codeAction", p)[0]
		checkEdits(t, text, fix.Edit.Changes[c.uri], strings.Replace(text, ",", "", 1))

		c.edit(test.comma, "")
		equal(t, c.diagnostics(), []diagnostic{})
	}
}

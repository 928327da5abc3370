package lsp

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func (c *client) configure(properties string) {
	must(c.t, os.WriteFile(filepath.Join(c.dir, ".editorconfig"), []byte("root = true\n[*]\n"+properties), 0o666))
}

func TestLanguageOfADocument(t *testing.T) {
	c := start(t)
	equal(t, c.open("a.txt", "[")[0].Severity, severityInformation)
	equal(t, c.openAs("brainfuck", "a.txt", "[")[0].Severity, severityError)
	equal(t, c.openAs("esokit", "a.PIPE", "(")[0].Severity, severityError)
	equal(t, c.openAs("bf", "a.pipe", "+("), []diagnostic{})
	const befunge = "\"!dlroW ,olleH\">:#,_@\n"
	equal(t, c.open("a.bf", befunge)[0].Severity, severityInformation)
	equal(t, len(call[[]textEdit](c, "textDocument/formatting", c.at(0, 0))), 0)
}

func TestHover(t *testing.T) {
	c := start(t)
	for _, test := range []struct {
		name, text string
		at         int
		want       string
	}{
		{"a.b", "[->+++>+<<]", 3, manual(t, "markdown")[0]},
		{"a.b", "a+", 0, ""},
		{"a.b", "++>-\n+", 0, "`+`: add 1 to the cell\n\nThese 4 commands: add 2 to the cell, subtract 1 from cell +1, move 1 right"},
		{"a.b", "<>a>", 1, "`>`: move to the next cell\n\nThese 2 commands: no change"},
		{"a.b", "[<+>+]", 5, "`]`: repeat the loop unless the cell is 0\n\nThis loop: subtract the cell from cell -1, set the cell to 0"},
		{"a.b", "[[<<]]", 4, "`]`: repeat the loop unless the cell is 0\n\nThis loop: move 2 left until the cell is 0"},
		{"a.b", "[[<<]]", 5, "`]`: repeat the loop unless the cell is 0"},
		{"a.b", "[--]", 3, "`]`: repeat the loop unless the cell is 0\n\nEach round of this loop: subtract 2 from the cell"},
		{"a.ook", "Ook. Ook? Ook! Ook.", 16, "`Ook! Ook.`: print the cell as a byte"},
		{"a.pipe", "?++-+++", 2, "`+`: add 1 to the register\n\nThese 5 commands: set the register to 3"},
		{"a.aspl", "+++p-[j,2]", 7, "`[j,n]`: unless the cell is 0, go on at character n+1 of the file\n\nThis jump lands at line 1, column 4"},
		{"a.dhstix", "[|| ||][||| |][|| ||]", 9, "`||| |`: subtract 1 from the cell\n\nEach round of this loop: subtract 1 from the cell"},
	} {
		c.open(test.name, test.text)
		equal(t, call[hover](c, "textDocument/hover", c.at(0, test.at)).Contents.Value, strings.TrimSpace(test.want))
	}
}

func TestPartners(t *testing.T) {
	c := start(t)
	for _, test := range []struct {
		name, text string
		own, other textRange
	}{
		{"a.b", "😀[[-]]", within(0, 2, 3), within(0, 6, 7)},
		{"a.pipe", "[(+)]", within(0, 1, 2), within(0, 3, 4)},
		{"a.ook", "Ook! Ook?\nOok? Ook!", within(0, 0, 9), within(1, 0, 9)},
		{"a.dhstix", "[|| ||]\n[|| ||]", within(0, 1, 6), within(1, 1, 6)},
		{"a.pf", "~(!;!):12", within(0, 0, 2), within(0, 5, 9)},
		{"a.aspl", "+++p-[j,2]", within(0, 5, 10), within(0, 3, 4)},
	} {
		c.open(test.name, test.text)
		for _, ends := range [][2]textRange{{test.own, test.other}, {test.other, test.own}} {
			p := c.at(ends[0].Start.Line, ends[0].Start.Character)
			equal(t, call[[]location](c, "textDocument/definition", p), []location{{c.uri, ends[1]}})
			equal(t, call[[]documentHighlight](c, "textDocument/documentHighlight", p), []documentHighlight{{ends[1]}, {ends[0]}})
		}
	}
}

func TestFolding(t *testing.T) {
	c := start(t)
	c.open("a.b", "two lines\nof prose\n+[[\n-\n]\n>] [-] [\n-\n]\n")
	equal(t, call[[]foldingRange](c, "textDocument/foldingRange", c.at(0, 0)), []foldingRange{{0, 1, "comment"}, {2, 5, ""}, {5, 6, ""}})
}

// colours draws the tokens: each unit is the first letter of its type.
func (c *client) colours(method string, p documentParams) string {
	lines := []string{""}
	column := 0
	for t := range slices.Chunk(call[semanticTokens](c, method, p).Data, 5) {
		for range t[0] {
			lines = append(lines, "")
			column = 0
		}
		column += t[1]
		line := &lines[len(lines)-1]
		*line += strings.Repeat(" ", column-len(*line)) + strings.Repeat(tokenTypes[t[3]][:1], t[2])
	}
	return strings.Join(lines, "\n")
}

func TestSemanticTokens(t *testing.T) {
	const full = "textDocument/semanticTokens/full"
	c := start(t)
	for _, test := range []struct{ name, text, want, typed, broken string }{
		{"a.b", "++ 😀\r\nhi [>.]", "oo cc\ncc ktfk", "[-", "kooo cc\ncc ktfk"},
		{"a.pipe", "(+)", "mom", ")", "mmom"},
		{"a.ook", "Ook. Ook.", "ooooooooo", " Ook! ", " fffffooooooooo"},
		{"a.aspl", "[o,x]c", "ooosof", " [b,]", "     ooosof"},
		{"a.dhstix", "[| |||]", " ooooo", "|", "  ooooo"},
	} {
		c.open(test.name, test.text)
		equal(t, c.colours(full, c.at(0, 0)), test.want)
		c.edit(within(0, 0, 0), test.typed)
		equal(t, c.diagnostics()[0].Severity, severityError)
		if got := c.colours(full, c.at(0, 0)); got != test.broken {
			t.Errorf("%s: got %q, want %q", test.name, got, test.broken)
		}
	}
	c.open("a.pf", "~(>;^A):2")
	equal(t, c.colours(full, c.at(0, 0)), "kkt oskks") // a separator has no colour
	c.open("broken.b", "\ufeff+[\n-.\n>")
	p := c.at(0, 0)
	equal(t, c.colours(full, p), " ok\nof\nt")
	p.Range = &textRange{position{1, 1}, position{2, 0}}
	equal(t, c.colours("textDocument/semanticTokens/range", p), "\n f")
}

func TestFindingsAndTheirFixes(t *testing.T) {
	const text = "\ufeff+++.\r\n😀 Now clear it, ready for the next [-]+.\r\n"
	c := start(t)
	found := c.open("a.b", text)
	if len(found) != 1 {
		t.Fatalf("got %v, want one finding", found)
	}
	comma := within(1, 15, 16)
	equal(t, found[0].Range, comma)
	equal(t, found[0].Severity, severityWarning)
	fixesAt := func(r textRange) []codeAction {
		p := c.at(0, 0)
		p.Range = &r
		return call[[]codeAction](c, "textDocument/codeAction", p)
	}
	equal(t, fixesAt(within(0, 1, 2)), nil)
	equal(t, fixesAt(within(1, 15, 15)), []codeAction{{`Remove the ","`, "quickfix", found, workspaceEdit{map[string][]textEdit{c.uri: {{comma, ""}}}}}})

	c.configure("nocheck = " + found[0].Code)
	c.notify("textDocument/didSave", c.at(0, 0))
	equal(t, c.diagnostics(), []diagnostic{})
}

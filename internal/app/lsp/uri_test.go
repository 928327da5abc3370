package lsp

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestEveryURIHasItsLanguage(t *testing.T) {
	c := start(t)
	for _, uri := range []string{
		"file://wsl%24/Ubuntu/a.b", "file://wsl$/Ubuntu/a.b", "file://wsl.localhost/Ubuntu/a.b", "file://my%20host/share/UP.B",
		"file://c%3A/a.b", "file:///c%3A/a.b", "file:///100%/a b.b", "file:///a%2Eb", "FILE:/a.b", "untitled:a.b",
		"vscode-remote://ssh-remote%2Bhost/a.b", "git:/a.b?%7B%22ref%22%7D", "file:///a.b#1",
	} {
		if found := c.openURI("", uri, "+  "); len(found) > 0 {
			t.Errorf("%s: %v", uri, found)
		}
		checkEdits(t, "+  ", call[[]textEdit](c, "textDocument/formatting", c.at(0, 0)), "+\n")
	}
}

func TestFilesThatAreNotOpen(t *testing.T) {
	c := start(t)
	c.configure("indent_size = 3")
	save := func(name, text string) {
		must(t, os.WriteFile(filepath.Join(c.dir, name), []byte(text), 0o666))
		c.uri = c.uriOf(name)
	}
	format := func() []textEdit { return call[[]textEdit](c, "textDocument/formatting", c.at(0, 0)) }
	const text, formatted = "+[ \r\n-\r\n]", "+[\r\n   -\r\n]\r\n"

	save("é #%.b", "\ufeff"+text)
	checkEdits(t, text, format(), formatted)
	c.open("é #%.b", "-  ")
	checkEdits(t, "-  ", format(), "-\n")
	c.notify("textDocument/didClose", c.at(0, 0))
	checkEdits(t, text, format(), formatted)

	save("a.b", "Now clear it, ready for the next [-]+.\n")
	p := c.at(0, 12)
	p.Range = new(within(0, 12, 13))
	equal(t, call[[]codeAction](c, "textDocument/codeAction", p)[0].Title, `Remove the ","`)
	equal(t, call[hover](c, "textDocument/hover", p).Range, *p.Range)

	save("latin1.b", "caf\xe9 +  ")
	must(t, os.Mkdir(filepath.Join(c.dir, "folder.b"), 0o777))
	elsewhere := strings.Replace(c.uriOf("a.b"), "//", "//elsewhere.invalid", 1)
	for _, uri := range []string{c.uriOf("latin1.b"), c.uriOf("folder.b"), c.uriOf("missing.b"), "untitled:a.b", elsewhere} {
		c.uri = uri
		if m := c.request("textDocument/formatting", c.at(0, 0)); m.Error == nil || m.Error.Code != codeInvalidParams {
			t.Errorf("%s: got %s and %v, want a refusal", uri, m.Result, m.Error)
		}
	}
}

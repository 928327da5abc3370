package lsp

import (
	"strings"

	"esokit/internal/text"
)

// An editor is what the client said of itself in "initialize".
type editor struct {
	name     string
	encoding encoding
}

// endsLineAtCR reports whether the editor takes a lone CR in s for a line end,
// as the protocol says it should. The positions of diagnostics, colours and
// hovers depend on the answer, but those of edits do not: see [editable].
func (e editor) endsLineAtCR(s string) bool {
	switch e.name {
	case "helix":
		return false
	case "Neovim": // it does only with fileformat=mac, and then it sends no LF
		return !strings.Contains(s, "\n")
	}
	return true
}

// apply returns a text after a change. The server asks for changes that hold the
// whole text, because only the editor knows for sure where a range lies, but it
// accepts a range too.
func (e editor) apply(c change, old string) string {
	if c.Range == nil {
		return c.Text
	}
	index := indexLines(old, e.encoding)
	if !e.endsLineAtCR(old) {
		index.starts = text.IndexLines(old)
	}
	s := index.spanOf(*c.Range)
	return old[:s.start] + c.Text + old[s.end:]
}

package lsp

import "strings"

// An editor is what the client said of itself in "initialize".
type editor struct {
	name     string
	encoding encoding
}

// endsLineAtCR reports whether the editor takes a lone CR in a text for a line
// end, as the protocol says it should. The answer places diagnostics, colours and
// hovers. No edit depends on it: see [editable].
func (e editor) endsLineAtCR(text string) bool {
	switch e.name {
	case "helix":
		return false
	case "Neovim": // it does only with fileformat=mac, and then it sends no LF
		return !strings.Contains(text, "\n")
	}
	return true
}

// apply returns a text after a change. The server asks for the whole text each
// time, because only the editor knows for sure where a range lies.
func (e editor) apply(c change, text string) string {
	if c.Range == nil {
		return c.Text
	}
	s := lineIndex{text: text, starts: lineStarts(text, e.endsLineAtCR(text)), encoding: e.encoding}.spanOf(*c.Range)
	return text[:s.start] + c.Text + text[s.end:]
}

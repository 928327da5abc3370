package lsp

import (
	"strings"

	"esokit/internal/text"
)

// disputedLineEnds end a line in some editors and not in others. The protocol
// counts a lone CR, which Neovim and Helix do not. Helix can be built to count
// all of them.
const disputedLineEnds = "\r\v\f\u0085\u2028\u2029"

// An editable makes edits of the editor's text that mean the same in every editor.
//
// Editors agree on every position before the first disputed line end, and all of
// them take a line past their last for the end of the text. So an edit uses only
// those two kinds of position.
type editable struct {
	lineIndex
	// agreed is the offset of the first disputed line end, or the text's length.
	agreed int
	// pastEnd is the start of the line after the last, with every disputed line end counted.
	pastEnd position
}

func newEditable(s string, e encoding) editable {
	x := editable{lineIndex: indexLines(s, e), agreed: len(s)}
	inLine := false // the text so far ends with an unfinished line
	for i, r := range s {
		disputed := strings.ContainsRune(disputedLineEnds, r) && !strings.HasPrefix(s[i:], "\r\n")
		if disputed {
			x.agreed = min(x.agreed, i)
		}
		inLine = !disputed && r != '\n'
		if !inLine {
			x.pastEnd.Line++
		}
	}
	if inLine {
		x.pastEnd.Line++
	}
	return x
}

// replace returns an edit that replaces a span. If the span ends past the agreed
// part, the edit reaches to the end of the text, and repeats what it need not change.
func (x editable) replace(s span, replacement string) textEdit {
	if s.end <= x.agreed && s.end < len(x.text) {
		return textEdit{x.rangeOf(s), replacement}
	}
	// The edit ends past the last line even if that line has no line end. Neovim
	// would otherwise take a final newline in the edit for one more, empty line.
	start := min(s.start, x.agreed)
	return textEdit{textRange{x.position(start), x.pastEnd}, x.text[start:s.start] + replacement + x.text[s.end:]}
}

// rewrite returns the edits that turn the text into the wanted one: none, or one
// from the first line that differs to the last.
func (x editable) rewrite(wanted string) []textEdit {
	old := x.text
	if old == wanted {
		return []textEdit{}
	}
	prefix, suffix := commonEnds(old, wanted)
	// If line ends are mixed, Neovim keeps a CR as text in each line that is not
	// replaced. So the edit then replaces every line.
	if crlf := strings.Count(old, "\r\n"); 0 < crlf && crlf < strings.Count(old, "\n") {
		prefix, suffix = 0, 0
	}
	prefix = text.LineStart(old, prefix)
	_, wholeLines, _ := strings.Cut(old[len(old)-suffix:], "\n")
	suffix = len(wholeLines)
	return []textEdit{x.replace(span{prefix, len(old) - suffix}, wanted[prefix:len(wanted)-suffix])}
}

// commonEnds returns the lengths of the common prefix and suffix of two texts.
// The suffix never overlaps the prefix.
func commonEnds(a, b string) (prefix, suffix int) {
	most := min(len(a), len(b))
	for prefix < most && a[prefix] == b[prefix] {
		prefix++
	}
	for prefix+suffix < most && a[len(a)-1-suffix] == b[len(b)-1-suffix] {
		suffix++
	}
	return prefix, suffix
}

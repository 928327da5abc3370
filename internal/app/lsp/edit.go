package lsp

import "strings"

// disputedLineEnds end a line in some editors and not in others. The protocol
// counts a lone CR, which Neovim and Helix do not. Helix can be built to count
// all of them.
const disputedLineEnds = "\r\v\f\u0085\u2028\u2029"

// An editable is the editor's text, for which it makes edits that mean the same
// in every editor.
//
// Editors agree on a position up to the first disputed line end, and all take a
// line past their last for the end of the text. An edit uses no other position.
type editable struct {
	lineIndex
	// agreed is the offset of the first disputed line end, or the text's length.
	agreed int
	// end is the start of the line after the last, with every disputed line end counted.
	end position
}

func newEditable(text string, e encoding) editable {
	x := editable{lineIndex: indexLines(text, e), agreed: len(text)}
	inLine := false
	for i, r := range text {
		disputed := strings.ContainsRune(disputedLineEnds, r) && !strings.HasPrefix(text[i:], "\r\n")
		if disputed {
			x.agreed = min(x.agreed, i)
		}
		inLine = !disputed && r != '\n'
		if !inLine {
			x.end.Line++
		}
	}
	if inLine {
		x.end.Line++
	}
	return x
}

// replace returns an edit that puts a text in place of a span. A span that lies
// past the agreed part is widened, and the edit repeats the text that this adds.
func (x editable) replace(s span, text string) textEdit {
	if s.end <= x.agreed && s.end < len(x.text) {
		return textEdit{x.rangeOf(s), text}
	}
	// The edit ends past the last line even if that line has no line end. Neovim
	// would otherwise take a final newline in the edit for one more, empty line.
	start := min(s.start, x.agreed)
	return textEdit{textRange{x.position(start), x.end}, x.text[start:s.start] + text + x.text[s.end:]}
}

// rewrite returns the edits that make the text another: none, or one from the
// first line that differs to the last.
func (x editable) rewrite(text string) []textEdit {
	old := x.text
	if old == text {
		return []textEdit{}
	}
	prefix, suffix := commonEnds(old, text)
	// Among mixed line ends, Neovim keeps a CR as text in each line that is not replaced.
	if crlf := strings.Count(old, "\r\n"); 0 < crlf && crlf < strings.Count(old, "\n") {
		prefix, suffix = 0, 0
	}
	prefix = strings.LastIndexByte(old[:prefix], '\n') + 1
	_, wholeLines, _ := strings.Cut(old[len(old)-suffix:], "\n")
	suffix = len(wholeLines)
	return []textEdit{x.replace(span{prefix, len(old) - suffix}, text[prefix:len(text)-suffix])}
}

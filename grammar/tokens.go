package grammar

import "iter"

// A Token is a command or a comment, as it is written in the source.
type Token struct {
	Start, End int
	// Command is nil for a comment. It must not be changed.
	Command *Command
	// Text is a command's argument, or what a comment says. It is a part of the
	// token, and starts at TextStart.
	Text      string
	TextStart int
}

// Tokens yields the commands and comments of a parsed file, in order. A comment
// that stands inside a command comes after it.
func (f *File) Tokens() iter.Seq[Token] {
	return func(yield func(Token) bool) {
		if tree, ok := f.Tree.(syntaxTree); ok && f.Source != nil {
			more := true
			tree.tokens(f.Source, func(t Token) bool {
				more = more && yield(t)
				return more
			})
		}
	}
}

// yieldComment yields text, which starts at offset, unless it is only white space.
func yieldComment(offset int, text string, yield func(Token) bool) bool {
	start, words := trimmed(offset, text)
	return words == "" || yield(Token{Start: start, End: start + len(words), Text: words, TextStart: start})
}

// locate returns the span of the command with an index, or the end of the text.
func locate(tree syntaxTree, src *Source, index int) (start, end int) {
	start, end = len(src.Text), len(src.Text)
	tree.tokens(src, func(t Token) bool {
		if t.Command != nil {
			index--
			if index == -1 {
				start, end = t.Start, t.End
			}
		}
		return index >= 0
	})
	return start, end
}

// characterTokens yields the tokens of a text whose commands are single characters.
func characterTokens(offset int, text string, commands []Command, yield func(Token) bool) {
	start := 0
	for i := range len(text) {
		if c := command(commands, text[i]); c != nil {
			if start < i && !yieldComment(offset+start, text[start:i], yield) || !yield(Token{Start: offset + i, End: offset + i + 1, Command: c}) {
				return
			}
			start = i + 1
		}
	}
	yieldComment(offset+start, text[start:], yield)
}

// OnlyComments reports whether a parsed file has text, but no commands.
func (f *File) OnlyComments() bool {
	for t := range f.Tokens() {
		if t.Command != nil {
			return false
		}
	}
	return f.Source != nil && trim(f.Text) != ""
}

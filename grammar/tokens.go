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

// Tokens yields the commands and comments of the file's tree, in order. A comment
// that stands inside a command comes after it.
//
// If the tree was edited or built by hand, the offsets are in the Text of the file
// that [File.Normalize] returns. A tree that is not valid has no tokens.
func (f *File) Tokens() iter.Seq[Token] {
	return func(yield func(Token) bool) {
		if tree, text, ok := f.treeAndText(); ok {
			tree.tokens(text, yield)
		}
	}
}

// OnlyComments reports whether a file has text, but no commands.
func (f *File) OnlyComments() bool {
	tree, text, ok := f.treeAndText()
	return ok && onlyComments(tree, text)
}

func onlyComments(tree syntaxTree, text string) bool {
	hasCommand := false
	tree.tokens(text, func(t Token) bool {
		hasCommand = t.Command != nil
		return !hasCommand
	})
	return !hasCommand && trim(text) != ""
}

// treeAndText returns the file's program as a text and the tree parsed from it.
// It fails if the file's tree is not valid.
func (f *File) treeAndText() (tree syntaxTree, text string, ok bool) {
	if tree, ok := f.unedited(); ok {
		return tree, f.Text, true
	}
	normal, err := f.Normalize()
	if err != nil {
		return nil, "", false
	}
	return normal.Tree.(syntaxTree), normal.Text, true
}

// Tokens yields the commands and comments of a text that need not be a program.
// In Brainfuck, its respellings and Pipe it builds no tree: brackets need not pair up,
// and the tokens go on up to a malformed command. In the other languages, a text that
// does not parse has no tokens.
func (l Language) Tokens(text string) iter.Seq[Token] {
	return func(yield func(Token) bool) {
		switch row := l.row(); {
		case row.scan != nil:
			row.respeltTokens(text, yield)
		case row.characters != nil:
			row.characters.tokens(0, text, yield)
		default:
			if f, err := ParseNamed(l, &Source{Text: text}); err == nil {
				f.Tree.(syntaxTree).tokens(text, yield)
			}
		}
	}
}

// A characterTable holds the commands that are one character, by that character.
type characterTable [256]*Command

func newCharacterTable(commands []Command) *characterTable {
	var table characterTable
	for i, c := range commands {
		if len(c.Text) == 1 {
			table[c.Text[0]] = &commands[i]
		}
	}
	return &table
}

// tokens yields the tokens of a text that starts at offset, and in which all other
// characters are comment. Like yield, it returns false to stop.
func (table *characterTable) tokens(offset int, text string, yield func(Token) bool) bool {
	start := 0 // of the text since the last command
	for i := range len(text) {
		c := table[text[i]]
		if c == nil {
			continue
		}
		if start < i && !yieldComment(offset+start, text[start:i], yield) {
			return false
		}
		if !yield(Token{Start: offset + i, End: offset + i + 1, Command: c}) {
			return false
		}
		start = i + 1
	}
	return yieldComment(offset+start, text[start:], yield)
}

// yieldComment yields text, which starts at offset, unless it is only white space.
// Like yield, it returns false to stop.
func yieldComment(offset int, text string, yield func(Token) bool) bool {
	start, words := trimAt(offset, text)
	return words == "" || yield(Token{Start: start, End: start + len(words), Text: words, TextStart: start})
}

package brackets

import (
	"strings"
	"unicode/utf8"

	"esokit/format/internal/printer"
)

// A class says what a byte of a flat text is. Those from commandClass on are code.
type class uint8

const (
	commentClass class = iota
	blankClass         // white space, line ends included
	commandClass
	prefixClass // a command that acts on the next character, whatever it is
	openClass
	closeClass
)

// An alphabet says what the bytes of a flat text are, and how they are printed.
type alphabet struct {
	classes [256]class
	widths  [256]uint8 // for each byte, the length of its spelling
	// A line should not end with a command that leads up to the next, as ">" does in
	// ">+". Nor should it start with one that completes the last, as "." does in "+.".
	leads, completes [256]bool
	// spellings is nil if every byte stands for itself.
	spellings *[256]spelling
	// inputStandIn is what a respelling writes for "!" in a comment. Like "!", it may mark
	// the start of the program's input. It is empty in Brainfuck and Pipe.
	inputStandIn string
	// separated says that a space stands between a command and what touches it.
	// The width of each command includes that space.
	separated bool
}

func newAlphabet(commands, prefixes, openers, closers string) *alphabet {
	a := new(alphabet)
	for c := range a.widths {
		a.widths[c] = 1
	}
	classify := func(members string, as class) {
		for _, c := range []byte(members) {
			a.classes[c] = as
		}
	}
	classify(printer.Blanks+"\n", blankClass)
	classify(commands, commandClass)
	classify(prefixes, prefixClass)
	classify(openers, openClass)
	classify(closers, closeClass)
	return a
}

// setPhrasing names the commands that lead up to the next, and those that complete the last.
func (a *alphabet) setPhrasing(leading, completing string) {
	for c := range a.leads {
		a.leads[c] = strings.IndexByte(leading, byte(c)) >= 0
		a.completes[c] = strings.IndexByte(completing, byte(c)) >= 0
	}
}

func (a *alphabet) isCode(c byte) bool    { return a.classes[c] >= commandClass }
func (a *alphabet) isPrefix(c byte) bool  { return a.classes[c] == prefixClass }
func (a *alphabet) isComment(c byte) bool { return a.classes[c] == commentClass }

func (a *alphabet) hasComment(text string) bool { return a.commentStart(text, 0) < len(text) }

// commentStart returns the first byte of comment from an offset on, or else the
// text's length.
func (a *alphabet) commentStart(text string, from int) int {
	for from < len(text) && !a.isComment(text[from]) {
		from++
	}
	return from
}

// codeStart returns the offset of the first command of a text, or else its length.
func (a *alphabet) codeStart(text string) int {
	start := 0
	for start < len(text) && !a.isCode(text[start]) {
		start++
	}
	return start
}

// codeEnd returns the end of the last command of a text, or else 0.
func (a *alphabet) codeEnd(text string) int {
	end := len(text)
	for end > 0 && !a.isCode(text[end-1]) {
		end--
	}
	return end
}

// netDepth returns how many more loops a text opens than it closes.
func (a *alphabet) netDepth(text string) (n int) {
	for i := range len(text) {
		switch a.classes[text[i]] {
		case openClass:
			n++
		case closeClass:
			n--
		}
	}
	return n
}

// leadingClosers counts the closing brackets that a trimmed line starts with. They
// may have prefixes.
func (a *alphabet) leadingClosers(line string) (n int) {
	for _, c := range []byte(line) {
		switch a.classes[c] {
		case closeClass:
			n++
		case prefixClass:
		default:
			return n
		}
	}
	return n
}

// appendCommands appends the commands of text, with a space for each gap between a
// prefix and the next command.
func (a *alphabet) appendCommands(code []byte, text string) []byte {
	for i := 0; i < len(text); {
		start := i
		for i < len(text) && a.isCode(text[i]) {
			i++
		}
		code = append(code, text[start:i]...)
		afterPrefix := i > start && a.isPrefix(text[i-1])
		i += a.codeStart(text[i:])
		if afterPrefix && i < len(text) {
			code = append(code, ' ')
		}
	}
	return code
}

// cutInput cuts a text after the first "!" that follows its last command. Many
// interpreters read the rest as the program's input, so it must not change. The
// shape says which bytes of the text are commands, as in a [listing].
func (a *alphabet) cutInput(text, shape string) (program, input string, found bool) {
	end := a.codeEnd(shape)
	i := strings.IndexAny(text[end:], "!"+a.inputStandIn)
	if end == 0 || i < 0 {
		return text, "", false
	}
	mark := end + i
	_, size := utf8.DecodeRuneInString(text[mark:])
	start := mark + size
	// A comment that ends the file with "Done!" still gets its newline.
	if start == len(text) && a.isComment(shape[mark-1]) {
		return text, "", false
	}
	return text[:start], text[start:], true
}

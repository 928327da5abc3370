package grammar

import (
	"errors"
	"strconv"
	"strings"
	"unicode/utf8"

	"esokit/internal/diag"
)

// An AsPLBlock is a command in brackets, or a comment.
type AsPLBlock struct {
	Offset int
	// Text is the block as written, brackets included. If the other fields of a
	// command are edited, they win, and Text may be left as it is.
	Text string `parser:"@Block"`
	// Kind is one of 'o', 'l', 'b', 'f', 'k' and 'j', or 0 for a comment.
	Kind byte
	// Value is the character, numeral, cell, value sought or count.
	Value int64
	// Argument holds the commands of a 'k', or the numeral of an 'l'.
	Argument string
	// Target is the index of the item at which a 'j' goes on; at the end of
	// the program it is the number of items.
	Target int
	// Ignored is the text in a command's block that the language passes over.
	Ignored string
}

// Pos returns the offset.
func (b *AsPLBlock) Pos() int          { return b.Offset }
func (b *AsPLBlock) end(*File) int     { return b.Offset + len(b.Text) }
func (*AsPLBlock) children(func(Node)) {}

// check says what is wrong with a block, given the number of items in its program,
// and whether it is the last of them.
func (b *AsPLBlock) check(items int, last bool) (problem string) {
	switch b.Kind {
	case 0:
		if b.Text != "" && !isCommentBlock(b.Text, last) {
			return "is no comment"
		}
	case 'o':
		isCharacter := 0 <= b.Value && b.Value <= utf8.MaxRune && utf8.ValidRune(rune(b.Value))
		// No decoded source holds a NUL or a carriage return.
		if !isCharacter || b.Value == 0 || b.Value == '\r' {
			return "stores a value that cannot be written as a character"
		}
	case 'l':
		if b.Value == 0 || roman(b.Argument) != b.Value {
			return "has a numeral that is not its value"
		}
	case 'k':
		if _, stray := splitStrays(b.Argument); stray != "" || b.Value < 0 {
			return "must repeat plain commands, 0 times or more"
		}
	case 'j':
		if b.Target < 0 || b.Target > items {
			return "jumps to no item"
		}
	case 'b', 'f':
	default:
		return "is of no known kind"
	}
	return ""
}

func isOneBlock(text string) bool {
	return strings.HasPrefix(text, "[") && asplBlockLength(text) == len(text)
}

// isCommentBlock reports whether a text is read as one block that does nothing. The last
// block of a program may lack its "]", and then does nothing whatever it holds.
func isCommentBlock(text string, last bool) bool {
	if !isOneBlock(text) {
		return false
	}
	if !strings.HasSuffix(text, "]") {
		return last
	}
	kind, _ := blockKind(text)
	return kind == 0
}

// matchesText reports whether the block's fields are those that its Text gives.
func (b *AsPLBlock) matchesText() bool {
	if !isOneBlock(b.Text) {
		return false
	}
	decoded := AsPLBlock{Offset: b.Offset, Text: b.Text, Target: b.Target}
	err := decoded.decode(silentParsing)
	return err == nil && decoded == *b
}

// spell returns the text of a valid block, or "[j,]" for a jump. A block whose Text cannot
// be used is written from its fields, and its Ignored then follows as a comment.
func (b *AsPLBlock) spell() string {
	if b.Kind == 0 || b.Kind != 'j' && b.matchesText() {
		return b.Text
	}
	var arguments string
	switch b.Kind {
	case 'o':
		arguments = string(rune(b.Value))
	case 'l':
		arguments = b.Argument
	case 'k':
		arguments = b.Argument + "," + strconv.FormatInt(b.Value, 10)
	case 'b', 'f':
		arguments = strconv.FormatInt(b.Value, 10)
	}
	text := "[" + string(b.Kind) + "," + arguments + "]"
	if b.Ignored != "" {
		text += "[# " + AsPL.Escape(b.Ignored, false) + "]"
	}
	return text
}

// tokens yields the block's token, unless it is a comment with no words. Like yield,
// it returns false to stop.
func (b *AsPLBlock) tokens(yield func(Token) bool) bool {
	t := Token{Start: b.Offset, End: b.Offset + len(b.Text), Command: findCommand(asplCommands, b.Kind)}
	inner := strings.TrimSuffix(strings.TrimPrefix(b.Text, "["), "]")
	innerStart := b.Offset + len("[")
	if b.Kind != 0 {
		name, arguments, _ := strings.Cut(inner, ",")
		t.TextStart = innerStart + len(name) + len(",")
		t.Text = arguments
		return yield(t)
	}
	words := strings.TrimPrefix(inner, "#")
	t.TextStart, t.Text = trimAt(innerStart+len(inner)-len(words), words)
	return t.Text == "" || yield(t)
}

// blockKind returns the kind of a block, or 0 for a comment, and the text after
// the first comma. The author's interpreter drops every "[".
func blockKind(text string) (kind byte, rest string) {
	text = trimOpening(strings.TrimSuffix(text, "]"))
	if text == "" || strings.IndexByte("olbfkj", text[0]) < 0 {
		return 0, ""
	}
	rest, comma := strings.CutPrefix(trimOpening(text[1:]), ",")
	if !comma && rest != "" {
		return 0, ""
	}
	return text[0], strings.ReplaceAll(rest, "[", "")
}

// trimOpening is strings.TrimLeft of "[", and faster.
func trimOpening(text string) string {
	for text != "" && text[0] == '[' {
		text = text[1:]
	}
	return text
}

// asplExample returns a block of a kind, for a hint.
func asplExample(kind byte) string {
	switch kind {
	case 'o':
		return "[o,A]"
	case 'l':
		return "[l,XIV]"
	case 'k':
		return "[k,+>,10]"
	}
	return "[" + string(kind) + ",12]"
}

// decode fills in the block's fields from its text.
func (b *AsPLBlock) decode(p *parsing) error {
	inner, closed := strings.CutSuffix(b.Text[1:], "]")
	if !closed {
		p.warnOfOpenEnd(diag.UnclosedBlock, b.Offset, `add "]"`, "this block is never closed, so the rest of the file is ignored")
		return nil
	}
	if char, ok := storedCharacter(inner); ok {
		b.Kind = 'o'
		b.Value = int64(char)
		p.warnOfCodePage(b.Offset, b.Text)
		return nil
	}
	var rest string
	b.Kind, rest = blockKind(b.Text)
	if b.Kind == 0 {
		return nil
	}
	if b.Kind == 'k' {
		var commands string
		commands, rest, _ = strings.Cut(rest, ",")
		b.Argument, b.Ignored = splitStrays(commands)
	}
	argument, extra, _ := strings.Cut(rest, ",")
	if problem := b.setValue(argument); problem != "" {
		return p.errorf(diag.BadArgument, b.Offset, "write it like "+asplExample(b.Kind)+", or start a comment with [#", "%s %s", quote(b.Text), problem)
	}
	if extra != "" {
		b.Ignored += " " + extra
	}
	b.Ignored = trim(b.Ignored)
	if b.Ignored != "" {
		p.warn(diag.IgnoredText, b.Offset, "put comments in a block of their own", "%s in this block is ignored", quote(b.Ignored))
	}
	return nil
}

// storedCharacter reads "o,x" and "o, x", where x may be any character.
func storedCharacter(inner string) (rune, bool) {
	argument, ok := strings.CutPrefix(inner, "o,")
	if !ok {
		return 0, false
	}
	return oneCharacter(argument)
}

// oneCharacter reads an argument that is one character, after an optional space.
func oneCharacter(argument string) (rune, bool) {
	if len(argument) > 1 {
		argument = strings.TrimPrefix(argument, " ")
	}
	r, size := utf8.DecodeRuneInString(argument)
	return r, size > 0 && size == len(argument)
}

// splitStrays parts text into its commands and its stray words.
func splitStrays(text string) (commands, stray string) {
	isCommand := func(r rune) bool { return r < utf8.RuneSelf && IsAsPLCommand(byte(r)) }
	if !strings.ContainsFunc(text, func(r rune) bool { return !isCommand(r) }) {
		return text, ""
	}
	var kept, rest strings.Builder
	for _, r := range text {
		if isCommand(r) {
			kept.WriteRune(r)
		} else {
			rest.WriteRune(r)
		}
	}
	return kept.String(), rest.String()
}

// setValue reads the block's last argument, or says what is wrong with it.
func (b *AsPLBlock) setValue(argument string) (problem string) {
	if b.Kind == 'o' {
		char, ok := oneCharacter(argument)
		if !ok {
			return "needs one character"
		}
		b.Value = int64(char)
		return ""
	}
	argument = trim(argument)
	if b.Kind == 'l' {
		b.Argument = argument
		b.Value = roman(argument)
		if b.Value == 0 {
			return "needs a Roman numeral, in the capitals I, V, X, L, C, D and M"
		}
		return ""
	}
	var err error
	b.Value, err = parseInt(argument)
	switch tooLarge := errors.Is(err, strconv.ErrRange); {
	case tooLarge && b.Kind != 'j': // a jump that far goes to the end of the program
		return "has a number beyond the limit of 64 bits"
	case err != nil && !tooLarge:
		return "needs a whole number"
	case b.Kind == 'j' && b.Value < -1:
		return "jumps before the start of the file"
	case b.Kind == 'k':
		b.Value = max(b.Value, 0)
	}
	return ""
}

// roman returns the value of a numeral, or 0 if it is none.
func roman(numeral string) (sum int64) {
	values := [...]int64{1, 5, 10, 50, 100, 500, 1000}
	var last int64
	for _, c := range []byte(numeral) {
		i := strings.IndexByte("IVXLCDM", c)
		if i < 0 {
			return 0
		}
		sum += values[i]
		if last < values[i] { // as in "IV": the last digit was added, and is to be subtracted
			sum -= 2 * last
		}
		last = values[i]
	}
	return sum
}

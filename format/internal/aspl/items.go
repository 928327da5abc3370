package aspl

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"esokit/format/internal/printer"
	"esokit/grammar"
)

// A block whose Kind is 0 is inert: it is no command. It is a comment if it holds
// words, and blank if it holds only white space.

func plainItem(text string) grammar.AsPLItem {
	return grammar.AsPLItem{Plain: &grammar.AsPLPlain{Text: text}}
}

func inertItem(text string) grammar.AsPLItem {
	return grammar.AsPLItem{Block: &grammar.AsPLBlock{Text: text}}
}

// blankBlock returns a block that does nothing and takes n columns, two or more.
func blankBlock(n int) string { return "[" + strings.Repeat(" ", n-len("[]")) + "]" }

// textOf returns an item as it was written. A command's block that was built by
// hand may have no text.
func textOf(item grammar.AsPLItem) string {
	if item.Block != nil {
		return item.Block.Text
	}
	return item.Plain.Text
}

// inside returns the text of a block without its brackets.
func inside(block string) string { return strings.TrimSuffix(strings.TrimPrefix(block, "["), "]") }

func isJump(item grammar.AsPLItem) bool { return item.Block != nil && item.Block.Kind == 'j' }

func isInert(item grammar.AsPLItem) bool { return item.Block != nil && item.Block.Kind == 0 }

func isComment(item grammar.AsPLItem) bool {
	return isInert(item) && printer.Trim(inside(item.Block.Text)) != ""
}

func isUnclosed(item grammar.AsPLItem) bool {
	return isInert(item) && !strings.HasSuffix(item.Block.Text, "]")
}

func holdsCommand(item grammar.AsPLItem) bool {
	if item.Block != nil {
		return item.Block.Kind != 0
	}
	return slices.ContainsFunc([]byte(item.Plain.Text), grammar.IsAsPLCommand)
}

// appendBlock appends the block of any command but a jump.
func appendBlock(out []byte, b *grammar.AsPLBlock) []byte {
	out = append(out, '[', b.Kind, ',')
	switch b.Kind {
	case 'o':
		out = utf8.AppendRune(out, rune(b.Value))
	case 'l':
		out = append(out, b.Argument...)
	case 'k':
		out = append(out, b.Argument...)
		out = append(out, ',')
		out = strconv.AppendInt(out, b.Value, 10)
	default:
		out = strconv.AppendInt(out, b.Value, 10)
	}
	return append(out, ']')
}

// blockWidth returns how many characters a command's block has, given its text.
// Only the x of [o,x] can take more than one byte.
func blockWidth(kind byte, text []byte) int {
	if kind == 'o' {
		return len("[o,x]")
	}
	return len(text)
}

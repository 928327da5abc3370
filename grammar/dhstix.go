package grammar

import (
	"iter"
	"strings"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"esokit/internal/diag"
)

// A DhstixCode has a bit for each character of a group, set for "|".
// Those without a name do nothing.
type DhstixCode uint8

// The commands of dhstix.
const (
	DhstixRight       DhstixCode = 0b10011
	DhstixLeft        DhstixCode = 0b11001
	DhstixAdd         DhstixCode = 0b10111
	DhstixSubtract    DhstixCode = 0b11101
	DhstixPrintNumber DhstixCode = 0b00111
	DhstixPrintChar   DhstixCode = 0b01111
	DhstixRead        DhstixCode = 0b11100
	DhstixLoopMark    DhstixCode = 0b11011
)

const groupSize = 5

// Append appends the group's five characters to text.
func (c DhstixCode) Append(text []byte) []byte {
	const chars = " |"
	return append(text, chars[c>>4&1], chars[c>>3&1], chars[c>>2&1], chars[c>>1&1], chars[c&1])
}

var dhstixCommands = []Command{
	DhstixRight.command(Moves, "move to the next cell"),
	DhstixLeft.command(Moves, "move to the previous cell, or stay at the first"),
	DhstixAdd.command(Changes, "add 1 to the cell"),
	DhstixSubtract.command(Changes, "subtract 1 from the cell"),
	DhstixPrintNumber.command(Console, "print the cell as a number"),
	DhstixPrintChar.command(Console, "print the cell as a character"),
	DhstixRead.command(Console, "read a number into the cell"),
	DhstixLoopMark.command(Controls, "start or end a loop, which runs once and then again while the cell is not 0"),
}

func (c DhstixCode) command(role Role, meaning string) Command {
	return Command{byte(c), string(c.Append(nil)), role, meaning}
}

// knownDhstix has a bit for each code that is a command.
var knownDhstix = func() (bits uint32) {
	for _, c := range dhstixCommands {
		bits |= 1 << c.Op
	}
	return bits
}()

func (c DhstixCode) known() bool { return knownDhstix>>c&1 != 0 }

// groups yields the whole groups of text, which starts at offset.
func groups(offset int, text string) iter.Seq[DhstixGroup] {
	return func(yield func(DhstixGroup) bool) {
		for g, ok := nextGroup(text, 0); ok; g, ok = nextGroup(text, int(g.End)) {
			if !yield(DhstixGroup{g.Start + int32(offset), g.End + int32(offset), g.Code}) {
				return
			}
		}
	}
}

// nextGroup returns the first whole group of text from an offset on.
func nextGroup(text string, at int) (g DhstixGroup, ok bool) {
	for at < len(text) && dhstixBits[text[at]] == 0 {
		at++
	}
	g.Start = int32(at)
	// Nearly always the five characters stand together. The low byte of bits then holds the
	// group's code. Its high byte has a bit for each character that is code, so it is 0b11111.
	if s := text[at:]; len(s) >= groupSize {
		bits := dhstixBits[s[0]]<<4 | dhstixBits[s[1]]<<3 | dhstixBits[s[2]]<<2 | dhstixBits[s[3]]<<1 | dhstixBits[s[4]]
		if bits/isCodeBit == 1<<groupSize-1 {
			return DhstixGroup{g.Start, g.Start + groupSize, DhstixCode(bits % isCodeBit)}, true
		}
	}
	for n := 0; at < len(text); at++ {
		if bits := dhstixBits[text[at]]; bits != 0 {
			g.Code = g.Code<<1 | DhstixCode(bits%isCodeBit)
			g.End = int32(at + 1)
			n++
			if n == groupSize {
				return g, true
			}
		}
	}
	return g, false
}

// dhstixBits is 0 for a character of a comment. For one of code it is isCodeBit, plus
// the bit that the character has in a [DhstixCode].
var dhstixBits = [256]uint16{' ': isCodeBit, '|': isCodeBit | 1}

const isCodeBit = 1 << 8

// countDhstix counts the characters of text that are code.
func countDhstix(text string) int { return strings.Count(text, "|") + strings.Count(text, " ") }

// Parse implements [participle.Parseable] for one Code token.
func (r *DhstixRun) Parse(tokens *lexer.PeekingLexer) error {
	var offset int
	var text string
	if err := leaf(tokens, codeToken, &offset, &text); err != nil {
		return err
	}
	r.fill(offset, text, make([]DhstixGroup, countDhstix(text)/groupSize))
	return nil
}

// fill reads the groups of text into storage, which is just long enough for them.
func (r *DhstixRun) fill(offset int, text string, storage []DhstixGroup) {
	r.Groups = storage[:0]
	for g := range groups(offset, text) {
		r.Groups = append(r.Groups, g)
	}
}

// Parse implements [participle.Parseable] for one Open or Close token.
func (m *DhstixMark) Parse(tokens *lexer.PeekingLexer) error {
	t := tokens.Peek()
	if t.Type != openToken && t.Type != closeToken {
		return participle.NextMatch
	}
	tokens.Next()
	*m = DhstixMark{int32(t.Pos.Offset), int32(t.Pos.Offset + len(t.Value)), DhstixLoopMark}
	return nil
}

var dhstixParser = newParser(func(tokens []token) *DhstixTree {
	var (
		tree  DhstixTree
		runs  pool[DhstixRun]
		loops pool[DhstixLoop]
		all   pool[DhstixGroup]
		open  *DhstixLoop
	)
	for _, t := range tokens {
		mark := DhstixMark{t.offset, t.bracket().End, DhstixLoopMark}
		switch {
		case t.is(openToken):
			open = loops.new(DhstixLoop{Open: mark})
			tree.Items = append(tree.Items, DhstixItem{Loop: open})
		case t.is(closeToken):
			open.Close = mark
			open = nil
		case open != nil:
			open.Body.fill(int(t.offset), t.text, all.take(countDhstix(t.text)/groupSize))
		default:
			run := runs.new(DhstixRun{})
			run.fill(int(t.offset), t.text, all.take(countDhstix(t.text)/groupSize))
			tree.Items = append(tree.Items, DhstixItem{Run: run})
		}
	}
	return &tree
})

func parseDhstix(p *parsing) (syntaxTree, error) {
	if countDhstix(p.Text)%groupSize != 0 {
		d := findDamage(p.Text)
		return nil, p.errorf(d.code, d.offset, d.hint, "Incomplete script! %s", d.cause)
	}
	if err := lexDhstix(p); err != nil {
		return nil, err
	}
	tree, err := dhstixParser.parse(p)
	if err != nil {
		return nil, err
	}
	tree.Text = p.Text
	tree.parsed = p.Text
	return tree, nil
}

func lexDhstix(p *parsing) error {
	var open DhstixGroup // the mark that waits for a partner, unless its End is 0
	start := 0           // of the text that has no token yet
	addRun := func(end int) {
		if strings.ContainsAny(p.Text[start:end], "| ") {
			p.token(codeToken, start, p.Text[start:end])
		}
	}
	addMark := func(kind lexer.TokenType, g DhstixGroup) {
		addRun(int(g.Start))
		p.token(kind, int(g.Start), p.Text[g.Start:g.End])
		start = int(g.End)
	}
	for g := range groups(0, p.Text) {
		if g.End-g.Start > groupSize || !g.Code.known() {
			warnOfGroup(p, g)
		}
		switch {
		case g.Code != DhstixLoopMark:
		case open.End == 0:
			open = g
		default:
			addMark(openToken, open)
			addMark(closeToken, g)
			open.End = 0
			// A loop makes up to four tokens: its marks, and the code before each.
			if err := p.count(int(g.Start), 4, "loops"); err != nil {
				return err
			}
		}
	}
	if open.End != 0 {
		p.warnOfOpenEnd(diag.UnpairedMark, int(open.Start), "marks pair up in order; add a second one, or remove this one", "this loop mark has no partner and does nothing")
	}
	addRun(len(p.Text))
	return nil
}

func looksLikeDhstix(text string) bool {
	known, all := 0, 0
	for g := range groups(0, text) {
		all++
		if g.Code.known() {
			known++
		}
	}
	return known >= 2 && 10*known >= 9*all
}

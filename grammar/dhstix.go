package grammar

import (
	"iter"
	"strings"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// A DhstixTree is a program in dhstix. Comments may stand anywhere, even
// inside a group, so they are no nodes: they are all of Text that is neither
// "|" nor a space.
type DhstixTree struct {
	Items []DhstixItem `parser:"@@*"`
	Text  string
}

// A DhstixItem has one of its fields set.
type DhstixItem struct {
	Run  *DhstixRun  `parser:"  @@"`
	Loop *DhstixLoop `parser:"| @@"`
}

// A DhstixLoop runs its body once, and again while the cell is not 0.
type DhstixLoop struct {
	Open  DhstixMark `parser:"@@"`
	Body  DhstixRun  `parser:"@@?"`
	Close DhstixMark `parser:"@@"`
}

// A DhstixRun is a row of groups. A loop mark among them is the last, unpaired
// one, and does nothing.
type DhstixRun struct {
	Groups []DhstixGroup
}

// A DhstixMark is one end of a loop.
type DhstixMark DhstixGroup

// A DhstixGroup is five characters of code, which lie from Start to End.
type DhstixGroup struct {
	Start, End int32
	Code       DhstixCode
}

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
	for bit := groupSize - 1; bit >= 0; bit-- {
		text = append(text, " |"[c>>bit&1])
	}
	return text
}

func (c DhstixCode) known() bool {
	switch c {
	case DhstixRight, DhstixLeft, DhstixAdd, DhstixSubtract, DhstixPrintNumber, DhstixPrintChar, DhstixRead, DhstixLoopMark:
		return true
	}
	return false
}

// groups yields the whole groups of text, which starts at offset.
func groups(offset int, text string) iter.Seq[DhstixGroup] {
	return func(yield func(DhstixGroup) bool) {
		var g DhstixGroup
		n := 0
		for i := range len(text) {
			c := text[i]
			if c != '|' && c != ' ' {
				continue
			}
			if n == 0 {
				g = DhstixGroup{Start: int32(offset + i)}
			}
			if g.Code <<= 1; c == '|' {
				g.Code |= 1
			}
			if n++; n == groupSize {
				g.End, n = int32(offset+i+1), 0
				if !yield(g) {
					return
				}
			}
		}
	}
}

func countDhstix(text string) int { return strings.Count(text, "|") + strings.Count(text, " ") }

// Parse implements [participle.Parseable] for one Code token.
func (r *DhstixRun) Parse(tokens *lexer.PeekingLexer) error {
	var offset int
	var text string
	if err := leaf(tokens, codeToken, &offset, &text); err != nil {
		return err
	}
	r.Groups = make([]DhstixGroup, 0, countDhstix(text)/groupSize)
	for g := range groups(offset, text) {
		r.Groups = append(r.Groups, g)
	}
	return nil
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

// Language returns [Dhstix].
func (DhstixTree) Language() Language { return Dhstix }

// Groups yields all the groups in order, loop marks included.
func (t *DhstixTree) Groups() iter.Seq[DhstixGroup] { return groups(0, t.Text) }

var dhstixParser = onFirstUse[DhstixTree]()

func parseDhstix(p *parsing) (Tree, error) {
	if countDhstix(p.Text)%groupSize != 0 {
		offset, cause, hint := findDamage(p.Text)
		return nil, p.errorf(offset, hint, "Incomplete script! %s", cause)
	}
	if err := lexDhstix(p); err != nil {
		return nil, err
	}
	tree := &DhstixTree{Text: p.Text}
	return tree, parseTokens(p, dhstixParser(), p.Text, func(batch *DhstixTree) { tree.Items = append(tree.Items, batch.Items...) })
}

func lexDhstix(p *parsing) error {
	var open *DhstixGroup
	start := 0
	run := func(end int) {
		if strings.ContainsAny(p.Text[start:end], "| ") {
			p.token(codeToken, start, end)
		}
	}
	for g := range groups(0, p.Text) {
		warnOfGroup(p, g)
		switch {
		case g.Code != DhstixLoopMark:
		case open == nil:
			open = &DhstixGroup{g.Start, g.End, g.Code}
		default:
			run(int(open.Start))
			p.token(openToken, int(open.Start), int(open.End))
			start = int(open.End)
			run(int(g.Start))
			p.token(closeToken, int(g.Start), int(g.End))
			start, open = int(g.End), nil
			if err := p.count(int(g.Start), 4, "loops"); err != nil {
				return err
			}
		}
	}
	if open != nil {
		p.warn(int(open.Start), "marks pair up in order; add a second one, or remove this one", "this loop mark has no partner and does nothing")
	}
	run(len(p.Text))
	return nil
}

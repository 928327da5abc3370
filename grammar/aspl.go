package grammar

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"esokit/internal/diag"
)

var asplCommands = []Command{
	{'>', ">", Moves, "move to the next cell"},
	{'<', "<", Moves, "move to the previous cell"},
	{'+', "+", Changes, "add 1 to the cell"},
	{'-', "-", Changes, "subtract 1 from the cell"},
	{'r', "r", Changes, "set the cell to 0"},
	{'p', "p", Console, "print the cell as a number"},
	{'c', "c", Console, "print the cell as a character"},
	{'a', "a", Console, "print every cell that is not 0 as a character, and a newline"},
	{'i', "i", Console, "read a number into the cell"},
	{'s', "s", Console, "read a character into the cell, or 0 at the end of input"},
	{'h', "h", Console, "wait for Enter, on a terminal"},
	{'t', "t", Console, "write the elapsed time to standard error"},
	{'o', "[o,x]", Changes, "store the code of the character x"},
	{'l', "[l,x]", Changes, "store the Roman numeral x"},
	{'b', "[b,n]", Moves, "move to cell n"},
	{'f', "[f,n]", Moves, "move to the lowest cell that holds n, if there is one"},
	{'k', "[k,x,n]", Controls, "repeat the commands x, n times"},
	{'j', "[j,n]", Controls, "unless the cell is 0, go on at character n+1 of the file"},
}

// IsAsPLCommand reports whether c is a command outside a block.
func IsAsPLCommand(c byte) bool { return asplCharacters[c] != nil }

// asplCharacters holds the commands outside blocks.
var asplCharacters = newCharacterTable(asplCommands)

var asplParser = newParser(func(tokens []token) *AsPLTree {
	var plains pool[AsPLPlain]
	var blocks pool[AsPLBlock]
	tree := &AsPLTree{Items: slices.Grow([]AsPLItem(nil), len(tokens))}
	for _, t := range tokens {
		if t.is(blockToken) {
			tree.Items = append(tree.Items, AsPLItem{Block: blocks.new(AsPLBlock{Text: t.text})})
		} else {
			tree.Items = append(tree.Items, AsPLItem{Plain: plains.new(AsPLPlain{Text: t.text})})
		}
	}
	return tree
})

func parseAsPL(p *parsing) (syntaxTree, error) {
	if err := lexAsPL(p); err != nil {
		return nil, err
	}
	tree, err := asplParser.parse(p)
	if err != nil {
		return nil, err
	}
	var jumps []*AsPLBlock
	offset := 0
	for _, item := range tree.Items {
		if item.Plain != nil {
			item.Plain.Offset = offset
			warnOfStrays(p, offset, item.Plain.Text)
		} else {
			item.Block.Offset = offset
			if err := item.Block.decode(p); err != nil {
				return nil, err
			}
			if item.Block.Kind == 'j' {
				jumps = append(jumps, item.Block)
			}
		}
		offset += item.length()
	}
	return tree, tree.resolveJumps(p, jumps)
}

func lexAsPL(p *parsing) error {
	p.expect(2*strings.Count(p.Text, "[") + 1)
	for at := 0; at < len(p.Text); {
		rest := p.Text[at:]
		kind := codeToken
		length := strings.IndexByte(rest, '[')
		if length == 0 {
			kind = blockToken
			length = asplBlockLength(rest)
			if err := p.count(at, 1, "blocks"); err != nil {
				return err
			}
		} else if length < 0 {
			length = len(rest)
		}
		p.token(kind, at, rest[:length])
		at += length
	}
	return nil
}

// asplBlockLength returns the length of the block at the start of text. The block ends at
// the first "]", unless that is the character which it stores, as in "[o,]]".
func asplBlockLength(text string) int {
	switch end := strings.IndexByte(text, ']'); {
	case end < 0:
		return len(text)
	case strings.HasPrefix(text, "[o,]]"), strings.HasPrefix(text, "[o, ]]"):
		return end + 2
	default:
		return end + 1
	}
}

// warnOfStrays warns once for each line of text that has stray characters.
func warnOfStrays(p *parsing, offset int, text string) {
	warned := false
	for i := 0; i < len(text) && p.keepsWarnings(); i++ {
		switch c := text[i]; {
		case IsAsPLCommand(c):
		case c == '\n':
			warned = false
		case !warned && !isBlank(c):
			r, _ := utf8.DecodeRuneInString(text[i:])
			p.warn(diag.IgnoredText, offset+i, "put comments in a block, as in [# this]", "%s is no command and is ignored", quote(string(r)))
			warned = true
		}
	}
}

// resolveJumps sets the Target of each jump. Where one lands within plain text, it
// splits that item in two, so that every jump lands at the start of an item.
func (t *AsPLTree) resolveJumps(p *parsing, jumps []*AsPLBlock) error {
	if len(jumps) == 0 {
		return nil
	}
	slices.SortFunc(jumps, func(a, b *AsPLBlock) int { return cmp.Or(cmp.Compare(a.Value, b.Value), a.Offset-b.Offset) })
	landings := landingOffsets(p.Text, jumps)
	items := make([]AsPLItem, 0, len(t.Items)+len(jumps))
	next := 0 // the first jump that has no target yet
	for _, item := range t.Items {
		for ; next < len(jumps); next++ {
			jump := jumps[next]
			landing := int(landings[next])
			into := landing - item.Offset() // how far into the item it lands
			if into >= item.length() {
				break
			}
			if into > 0 && item.Block != nil {
				pos := p.Position(landing)
				return p.errorf(diag.JumpIntoBlock, jump.Offset, "[j,n] goes on at character n+1 of the file, counting from 0",
					"this jump lands inside a block, at %d:%d", pos.Line, pos.Column)
			}
			if into > 0 {
				items = append(items, AsPLItem{Plain: &AsPLPlain{item.Plain.Offset, item.Plain.Text[:into]}})
				item.Plain = &AsPLPlain{landing, item.Plain.Text[into:]}
			}
			jump.Target = len(items)
		}
		items = append(items, item)
	}
	for _, jump := range jumps[next:] {
		jump.Target = len(items)
	}
	t.Items = items
	return nil
}

// landingOffsets turns the number of each jump, which counts characters, into the offset
// at which the program goes on. The jumps are sorted by their numbers.
func landingOffsets(text string, jumps []*AsPLBlock) []int32 {
	landings := make([]int32, len(jumps))
	var offset int
	var characters int64
	for i, jump := range jumps {
		for ; characters <= jump.Value && offset < len(text); characters++ {
			_, size := utf8.DecodeRuneInString(text[offset:])
			offset += size
		}
		landings[i] = int32(offset)
	}
	return landings
}

func looksLikeAsPL(text string) bool {
	return strings.Count(text, "[o,")+strings.Count(text, "[k,")+strings.Count(text, "[j,") >= 2
}

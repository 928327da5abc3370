package grammar

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"
)

// An AsPLTree is a program in AsPL. Every jump lands at the start of an item.
type AsPLTree struct {
	Items []AsPLItem `parser:"@@*"`
}

// An AsPLItem has one of its fields set.
type AsPLItem struct {
	Plain *AsPLPlain `parser:"  @@"`
	Block *AsPLBlock `parser:"| @@"`
}

// AsPLPlain is text outside blocks: commands, white space and stray characters.
type AsPLPlain struct {
	Offset int
	Text   string
}

// Parse implements participle.Parseable for one Code token.
func (a *AsPLPlain) Parse(tokens *lexer.PeekingLexer) error {
	return leaf(tokens, codeToken, &a.Offset, &a.Text)
}

// IsAsPLCommand reports whether c is a command outside a block.
func IsAsPLCommand(c byte) bool {
	switch c {
	case '+', '-', '>', '<', 'r', 'p', 'c', 'i', 's', 'a', 'h', 't':
		return true
	}
	return false
}

// Offset returns where the item starts.
func (a AsPLItem) Offset() int {
	if a.Block != nil {
		return a.Block.Offset
	}
	return a.Plain.Offset
}

// Language returns [AsPL].
func (AsPLTree) Language() Language { return AsPL }

var asplParser = onFirstUse[AsPLTree]()

func parseAsPL(p *parsing) (Tree, error) {
	if err := lexAsPL(p); err != nil {
		return nil, err
	}
	tree, err := parseTokens(p, asplParser(), p.Text)
	if err != nil {
		return nil, err
	}
	var jumps []*AsPLBlock
	for _, item := range tree.Items {
		if item.Plain != nil {
			warnOfStrays(p, item.Plain.Offset, item.Plain.Text)
		} else if err := item.Block.decode(p); err != nil {
			return nil, err
		} else if item.Block.Kind == 'j' {
			jumps = append(jumps, item.Block)
		}
	}
	return tree, tree.land(p, jumps)
}

func lexAsPL(p *parsing) error {
	for i := 0; i < len(p.Text); {
		rest := p.Text[i:]
		kind, length := codeToken, strings.IndexByte(rest, '[')
		if length == 0 {
			kind, length = blockToken, asplBlockLength(rest)
		} else if length < 0 {
			length = len(rest)
		}
		p.token(kind, i, i+length)
		if err := p.count(i, 1, "blocks"); err != nil {
			return err
		}
		i += length
	}
	return nil
}

func asplBlockLength(text string) int {
	for _, bracket := range [...]string{"[o,]]", "[o, ]]"} {
		if strings.HasPrefix(text, bracket) {
			return len(bracket)
		}
	}
	if end := strings.IndexByte(text, ']'); end >= 0 {
		return end + 1
	}
	return len(text)
}

// warnOfStrays warns once for each line of text that has stray characters.
func warnOfStrays(p *parsing, offset int, text string) {
	warned := false
	for i := 0; i < len(text) && p.heard(); i++ {
		switch c := text[i]; {
		case c == '\n':
			warned = false
		case !warned && !IsAsPLCommand(c) && !isBlank(c):
			r, _ := utf8.DecodeRuneInString(text[i:])
			p.warn(offset+i, "put comments in a block, as in [# this]", "%s is no command and is ignored", quote(string(r)))
			warned = true
		}
	}
}

// land turns each jump's character number into an item, and splits plain text
// where a jump lands within it.
func (t *AsPLTree) land(p *parsing, jumps []*AsPLBlock) error {
	slices.SortStableFunc(jumps, func(a, b *AsPLBlock) int { return cmp.Compare(a.Value, b.Value) })
	var offset int
	var chars int64
	for _, jump := range jumps {
		for ; chars <= jump.Value && offset < len(p.Text); chars++ {
			_, size := utf8.DecodeRuneInString(p.Text[offset:])
			offset += size
		}
		jump.Target = offset
	}

	items := make([]AsPLItem, 0, len(t.Items)+len(jumps))
	for _, item := range t.Items {
		for ; len(jumps) > 0; jumps = jumps[1:] {
			jump := jumps[0]
			into := jump.Target - item.Offset()
			if into >= item.length() {
				break
			}
			if into > 0 && item.Block != nil {
				pos := p.Position(jump.Target)
				return p.errorf(jump.Offset, "[j,n] goes on at character n+1 of the file, counting from 0",
					"this jump lands inside a block, at %d:%d", pos.Line, pos.Column)
			}
			if plain := item.Plain; into > 0 {
				items = append(items, AsPLItem{Plain: &AsPLPlain{plain.Offset, plain.Text[:into]}})
				item.Plain = &AsPLPlain{jump.Target, plain.Text[into:]}
			}
			jump.Target = len(items)
		}
		items = append(items, item)
	}
	for _, jump := range jumps {
		jump.Target = len(items)
	}
	t.Items = items
	return nil
}

func (a AsPLItem) length() int {
	if a.Block != nil {
		return len(a.Block.Text)
	}
	return len(a.Plain.Text)
}

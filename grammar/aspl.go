package grammar

import (
	"cmp"
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"
)

// asplSyntax is the grammar: stretches of straight code, each up to a jump.
type asplSyntax struct {
	Stretches []asplStretch `parser:"@@*"`
}

type asplStretch struct {
	Code asplCode `parser:"@@"`
	Jump asplJump `parser:"@@?"`
}

// asplCode is plain text and blocks, and may be empty.
type asplCode AsPLPlain

type asplJump AsPLPlain

// Parse implements participle.Parseable for one Code token.
func (c *asplCode) Parse(tokens *lexer.PeekingLexer) error {
	return leaf(tokens, codeToken, &c.Offset, &c.Text)
}

// Parse implements participle.Parseable for one Jump token.
func (j *asplJump) Parse(tokens *lexer.PeekingLexer) error {
	return leaf(tokens, jumpToken, &j.Offset, &j.Text)
}

// An AsPLTree is a program in AsPL. Every jump lands at the start of an item.
type AsPLTree struct {
	Items []AsPLItem
}

// An AsPLItem has one of its fields set.
type AsPLItem struct {
	Plain *AsPLPlain
	Block *AsPLBlock
}

// AsPLPlain is text outside blocks: commands, white space and stray characters.
type AsPLPlain struct {
	Offset int
	Text   string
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

var asplParser = onFirstUse[asplSyntax]()

func parseAsPL(p *parsing) (Tree, error) {
	items, err := lexAsPL(p)
	if err != nil {
		return nil, err
	}
	tree := &AsPLTree{Items: make([]AsPLItem, 0, items)}
	err = parseTokens(p, asplParser(), p.Text, func(batch *asplSyntax) {
		for _, s := range batch.Stretches {
			tree.add(s.Code.Offset, s.Code.Text)
			tree.add(s.Jump.Offset, s.Jump.Text)
		}
	})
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

// add cuts text, which starts at offset, into items.
func (t *AsPLTree) add(offset int, text string) {
	for at, item := range asplItems(text) {
		if item[0] == '[' {
			t.Items = append(t.Items, AsPLItem{Block: &AsPLBlock{Offset: offset + at, Text: item}})
		} else {
			t.Items = append(t.Items, AsPLItem{Plain: &AsPLPlain{offset + at, item}})
		}
	}
}

func lexAsPL(p *parsing) (items int, err error) {
	start := 0
	for at, item := range asplItems(p.Text) {
		if items++; item[0] != '[' {
			continue
		}
		if err := p.count(at, 1, "blocks"); err != nil {
			return 0, err
		}
		if strings.HasPrefix(item, "[j,") {
			p.token(codeToken, start, at)
			start = at + len(item)
			p.token(jumpToken, at, start)
		}
	}
	p.token(codeToken, start, len(p.Text))
	return items, nil
}

// asplItems yields each block, and the text between them, with its index.
func asplItems(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for at := 0; at < len(text); {
			rest := text[at:]
			length := strings.IndexByte(rest, '[')
			if length == 0 {
				length = asplBlockLength(rest)
			} else if length < 0 {
				length = len(rest)
			}
			if !yield(at, rest[:length]) {
				return
			}
			at += length
		}
	}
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
	if len(jumps) == 0 {
		return nil
	}
	slices.SortFunc(jumps, func(a, b *AsPLBlock) int { return cmp.Or(cmp.Compare(a.Value, b.Value), a.Offset-b.Offset) })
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

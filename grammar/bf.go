package grammar

import (
	"fmt"
	"strings"

	"esokit/internal/limit"
)

// A BFTree is a program in Brainfuck or a respelling of it. Either way, its
// pieces spell commands as Brainfuck does.
type BFTree struct {
	Items []BFItem `parser:"@@*"`
	// Pipeslash says that the program is written in pipeslash.
	Pipeslash bool
	// Spelling is the language of a program that is written in another
	// respelling, such as [Ook]. It is 0 for Brainfuck and pipeslash.
	Spelling Language
}

// A BFItem has one of its fields set.
type BFItem struct {
	Pieces *Pieces `parser:"  @@"`
	Loop   *BFLoop `parser:"| @@"`
}

// A BFLoop runs its body as long as the cell is not 0.
type BFLoop struct {
	Open  Bracket  `parser:"(?= Open) @@"`
	Body  []BFItem `parser:"@@*"`
	Close Bracket  `parser:"(?= Close) @@"`
}

const bfCode = "><+-.,[]"

var bfCommands = []Command{
	{'>', ">", Moves, "move to the next cell"},
	{'<', "<", Moves, "move to the previous cell"},
	{'+', "+", Changes, "add 1 to the cell"},
	{'-', "-", Changes, "subtract 1 from the cell"},
	{'.', ".", Console, "print the cell as a byte"},
	{',', ",", Console, "read a byte into the cell"},
	{'[', "[", Controls, "start a loop, or skip it if the cell is 0"},
	{']', "]", Controls, "repeat the loop unless the cell is 0"},
}

var (
	bfClasses = classify(bfCode)
	bfParser  = newParser(func(tokens []token) *BFTree {
		var loops pool[BFLoop]
		b := blockBuilder[BFItem]{
			tokens:     tokens,
			piecesItem: func(p *Pieces) BFItem { return BFItem{Pieces: p} },
			blockItem: func(_ token, open Bracket, body []BFItem, end Bracket) BFItem {
				return BFItem{Loop: loops.new(BFLoop{open, body, end})}
			},
		}
		return &BFTree{Items: b.body()}
	})
)

func parseBF(p *parsing) (syntaxTree, error) {
	l := blockLexer{parsing: p, commands: bfCommands}
	l.reserve(p.Text)
	if err := l.lex(0, p.Text, &bfClasses); err != nil {
		return nil, err
	}
	return l.buildBF(BF)
}

// buildBF makes a tree of the tokens, for Brainfuck or a respelling.
func (l *blockLexer) buildBF(lang Language) (syntaxTree, error) {
	if err := l.finish(); err != nil {
		return nil, err
	}
	tree, err := bfParser.parse(l.parsing)
	if err != nil {
		return nil, err
	}
	tree.SetLanguage(lang)
	return tree, nil
}

// Language returns [BF] or one of its respellings.
func (t BFTree) Language() Language {
	switch {
	case t.Pipeslash:
		return Pipeslash
	case t.Spelling != 0:
		return t.Spelling
	}
	return BF
}

// SetLanguage says that the program is written in [BF] or one of its
// respellings. It does not change the comments: see [Language.Escape].
func (t *BFTree) SetLanguage(l Language) {
	t.Pipeslash = l == Pipeslash
	t.Spelling = l
	if l == BF || l == Pipeslash {
		t.Spelling = 0
	}
}

// Pos returns 0.
func (*BFTree) Pos() int                    { return 0 }
func (*BFTree) end(f *File) int             { return len(f.Text) }
func (t *BFTree) children(visit func(Node)) { visitBF(t.Items, visit) }

// Pos returns the offset of the opening bracket.
func (l *BFLoop) Pos() int                  { return int(l.Open.Start) }
func (l *BFLoop) end(*File) int             { return int(l.Close.End) }
func (l *BFLoop) children(visit func(Node)) { visitBF(l.Body, visit) }

func visitBF(items []BFItem, visit func(Node)) {
	for _, item := range items {
		item.Pieces.children(visit)
		if item.Loop != nil {
			visit(item.Loop)
		}
	}
}

func (item BFItem) parts() (fields int, body []BFItem) {
	if item.Pieces != nil {
		fields++
	}
	if item.Loop != nil {
		return fields + 1, item.Loop.Body
	}
	return fields, nil
}

func (t *BFTree) normalize() (syntaxTree, error) {
	lang := t.Language()
	if lang.Info().Base != BF {
		return nil, fmt.Errorf("%v is no respelling of Brainfuck", lang)
	}
	if err := checkItems(t.Items, 0); err != nil {
		return nil, err
	}
	if asParsed, err := checkPieces(t, &bfClasses); asParsed || err != nil {
		return t, err
	}
	l, err := relex(t, &bfClasses)
	if err != nil {
		return nil, err
	}
	nested, err := l.buildBF(lang)
	if err != nil {
		return nil, err
	}
	// Words in a piece of code have become comments, which may spell a command of the
	// respelling. So the new tree is checked too.
	return nested.normalize()
}

func (t *BFTree) spell() string { return spellBlocks(t) }

func (t *BFTree) hash(h *hasher) { hashBF(h, t.Items, 0) }

func hashBF(h *hasher, items []BFItem, depth int) {
	h.tooDeep = h.tooDeep || depth > limit.Depth
	for _, item := range items {
		if h.tooDeep {
			return
		}
		h.add(uint64(depth), flagBits(item.Pieces != nil, item.Loop != nil))
		if item.Pieces != nil {
			item.Pieces.hash(h)
		}
		if loop := item.Loop; loop != nil {
			h.add(loop.Open.bits(), loop.Close.bits())
			hashBF(h, loop.Body, depth+1)
		}
	}
}

func (t *BFTree) tokens(text string, yield func(Token) bool) { t.Language().Tokens(text)(yield) }

// Commands returns the program's commands and nothing else.
func (t *BFTree) Commands() string {
	var b strings.Builder
	walkBlocks(t, func(p *Piece) {
		if p.Comment {
			return
		}
		b.Grow(len(p.Text))
		start := 0
		for i := range len(p.Text) {
			if bfClasses[p.Text[i]] < commandClass {
				b.WriteString(p.Text[start:i])
				start = i + 1
			}
		}
		b.WriteString(p.Text[start:])
	}, func(c byte, _ Bracket) { b.WriteByte(c) })
	return b.String()
}

// Locate returns where in src the command with the given index in
// [BFTree.Commands] starts and ends, or else the end of the text. The tree and src
// must be those of a file from [Parse] or [File.Normalize].
func (t *BFTree) Locate(src *Source, index int) (start, end int) {
	for token := range t.Language().Tokens(src.Text) {
		if token.Command == nil {
			continue
		}
		if index == 0 {
			return token.Start, token.End
		}
		index--
	}
	return len(src.Text), len(src.Text)
}

func looksLikeBF(text string) bool {
	return hasAny(text, "+.", "-.", ">.", "[.") && hasAny(text, "-]", "[-", ",]", "++++++++") && mostly(text, bfCode)
}

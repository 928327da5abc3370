package grammar

import "strings"

// A BFTree is a program in Brainfuck or pipeslash. Either way, its pieces
// spell commands as Brainfuck does.
type BFTree struct {
	Items []BFItem `parser:"@@*"`
	// Pipeslash says that the program is written in pipeslash.
	Pipeslash bool
}

// A BFItem has one of its fields set.
type BFItem struct {
	Pieces *Pieces `parser:"  @@"`
	Loop   *BFLoop `parser:"| @@"`
}

// A BFLoop is a loop that holds a comment.
type BFLoop struct {
	Body []BFItem `parser:"Open @@* Close"`
}

const bfCommands = "><+-.,[]"

var (
	bfParser  = onFirstUse[BFTree]()
	bfClasses = classify(bfCommands)
)

func parseBF(p *parsing) (Tree, error) {
	if err := lexBrackets(p, &bfClasses); err != nil {
		return nil, err
	}
	return parseBFTokens(p, p.Text, new(BFTree))
}

func parseBFTokens(p *parsing, text string, tree *BFTree) (Tree, error) {
	pieces := gather(p, text)
	return tree, parseTokens(p, bfParser(), text, func(batch *BFTree) {
		fillBF(batch.Items, &pieces)
		tree.Items = append(tree.Items, batch.Items...)
	})
}

func fillBF(items []BFItem, pieces *stretches) {
	for _, item := range items {
		if item.Loop != nil {
			fillBF(item.Loop.Body, pieces)
		} else {
			item.Pieces.List = pieces.next()
		}
	}
}

// Language returns [BF] or [Pipeslash].
func (t BFTree) Language() Language {
	if t.Pipeslash {
		return Pipeslash
	}
	return BF
}

// Commands returns the program's commands and nothing else.
func (t *BFTree) Commands() string {
	var b strings.Builder
	writeBFCommands(&b, t.Items)
	return b.String()
}

func writeBFCommands(b *strings.Builder, items []BFItem) {
	for _, item := range items {
		if item.Loop != nil {
			b.WriteByte('[')
			writeBFCommands(b, item.Loop.Body)
			b.WriteByte(']')
			continue
		}
		for _, piece := range item.Pieces.List {
			if piece.Comment {
				continue
			}
			b.Grow(len(piece.Text))
			start := 0
			for i := range len(piece.Text) {
				if piece.Text[i] <= ' ' {
					b.WriteString(piece.Text[start:i])
					start = i + 1
				}
			}
			b.WriteString(piece.Text[start:])
		}
	}
}

// Locate returns where in src the command with the given index in
// [BFTree.Commands] starts and ends.
func (t *BFTree) Locate(src *Source, index int) (start, end int) {
	if t.Pipeslash {
		return locatePipeslash(src.Text, index)
	}
	for i := range len(src.Text) {
		if bfClasses[src.Text[i]] >= commandClass {
			if index--; index < 0 {
				return i, i + 1
			}
		}
	}
	return len(src.Text), len(src.Text)
}

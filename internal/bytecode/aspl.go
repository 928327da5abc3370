package bytecode

import (
	"esokit/grammar"
)

// A Body is the commands that AsPL's "[k]" repeats. The parser has taken out any
// other characters.
type Body string

// Op returns the op for the command with an index.
func (b Body) Op(index int) Op { return asplOps[b[index]] }

// asplOps has the commands that stand outside blocks.
var asplOps = [256]Op{
	'+': {Code: Add, Value: 1},
	'-': {Code: Add, Value: -1},
	'>': {Code: Move, Value: 1},
	'<': {Code: Move, Value: -1},
	'r': {Code: Store},
	'p': {Code: PrintNumber},
	'c': {Code: PrintChar},
	'a': {Code: PrintAll},
	'i': {Code: ReadNumber},
	's': {Code: ReadCharOrLine},
	'h': {Code: Pause},
	't': {Code: PrintTime},
}

type asplCompiler struct {
	*compiler
	// labels has an entry for each item, and one for the end. Where a jump lands, it
	// is needsLabel until the item is reached, and then the item's label.
	labels  []int32
	forward []asplJump
}

const needsLabel = -1

// An asplJump is a jump forward, and the item at which it is to land.
type asplJump struct{ index, item int32 }

func compileAsPL(c *compiler, f *grammar.File) {
	items := f.Tree.(*grammar.AsPLTree).Items
	a := asplCompiler{compiler: c, labels: make([]int32, len(items)+1)}
	var commands, forwardJumps int
	for i, item := range items {
		if item.Plain != nil {
			commands += len(item.Plain.Text)
			continue
		}
		commands++
		if item.Block.Kind == 'j' {
			a.labels[item.Block.Target] = needsLabel
			if item.Block.Target > i {
				forwardJumps++
			}
		}
	}
	c.out.Reserve(commands)
	a.forward = make([]asplJump, 0, forwardJumps)

	for i, item := range items {
		a.startItem(i)
		if item.Plain != nil {
			a.plain(item.Plain)
		} else {
			a.block(item.Block)
		}
	}
	a.startItem(len(items))
	for _, jump := range a.forward {
		c.out.Patch(jump.index, a.labels[jump.item])
	}
}

// startItem moves to an item, and gives it a label if a jump lands there.
func (c *asplCompiler) startItem(item int) {
	c.at.Position = Position{Part: int32(item)}
	if c.labels[item] == needsLabel {
		c.labels[item] = c.out.Label()
	}
}

// plain compiles text outside blocks. A row such as "+++" or "<<" is one op.
func (c *asplCompiler) plain(plain *grammar.AsPLPlain) {
	text := plain.Text
	for next := 0; next < len(text); {
		start := next
		char := text[start]
		next++
		if !grammar.IsAsPLCommand(char) {
			continue
		}
		op := &asplOps[char]
		for next < len(text) && text[next] == char && (op.Code == Add || op.Code == Move) {
			next++
		}
		c.at.Index = int32(start)
		if c.needsSpans {
			c.at.Span = Span{plain.Offset + start, plain.Offset + next}
		}
		c.emit(op.Code, op.Value*int64(next-start))
	}
}

func (c *asplCompiler) block(block *grammar.AsPLBlock) {
	c.at.Span = Span{block.Offset, block.Offset + len(block.Text)}
	switch block.Kind {
	case 'o', 'l':
		c.emit(Store, block.Value)
	case 'b':
		c.emit(GoTo, block.Value)
	case 'f':
		c.emit(Find, block.Value)
	case 'k':
		if block.Value > 0 && block.Argument != "" {
			c.out.Repeat(Body(block.Argument), block.Value, c.at)
		}
	case 'j':
		if target := int32(block.Target); target <= c.at.Part {
			c.jumpBack(JumpIfNonzero, c.labels[target])
		} else {
			c.forward = append(c.forward, asplJump{c.jumpForward(JumpIfNonzero), target})
		}
	}
}

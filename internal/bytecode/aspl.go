package bytecode

import "esokit/grammar"

// A Body is the text that AsPL's "[k]" repeats.
type Body string

// Op returns the op for the character with an index, or false if that is no command.
func (b Body) Op(index int) (op Op, isCommand bool) {
	return asplOps[b[index]], grammar.IsAsPLCommand(b[index])
}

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
	labels  []int32 // of the items at which a jump lands, and of the end
	forward []asplJump
}

// An asplJump is a jump forward, and the item at which it is to land.
type asplJump struct{ index, item int32 }

func compileAsPL(c *compiler, f *grammar.File) {
	items := f.Tree.(*grammar.AsPLTree).Items
	isTarget := make([]bool, len(items)+1)
	commands := 0
	for _, item := range items {
		if item.Plain != nil {
			commands += len(item.Plain.Text)
			continue
		}
		commands++
		if item.Block.Kind == 'j' {
			isTarget[item.Block.Target] = true
		}
	}
	c.out.Reserve(commands)

	a := asplCompiler{compiler: c, labels: make([]int32, len(items)+1)}
	for i, item := range items {
		if isTarget[i] {
			a.labels[i] = c.out.Label()
		}
		c.at.Position = Position{Part: int32(i)}
		if item.Plain != nil {
			a.plain(item.Plain)
		} else {
			a.block(item.Block)
		}
	}
	c.at.Position = Position{Part: int32(len(items))}
	a.labels[len(items)] = c.out.Label()
	for _, jump := range a.forward {
		c.out.Patch(jump.index, a.labels[jump.item])
	}
}

func (c *asplCompiler) plain(plain *grammar.AsPLPlain) {
	for i, command := range []byte(plain.Text) {
		if grammar.IsAsPLCommand(command) {
			c.at.Index = int32(i)
			c.at.Span = Span{plain.Offset + i, plain.Offset + i + 1}
			c.out.Emit(asplOps[command], c.at)
		}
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

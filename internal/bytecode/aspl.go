package bytecode

import (
	"slices"

	"esokit/grammar"
)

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
	targets []int32 // the items at which jumps land, in order; len(items) is the end
	labels  []int32 // of the targets that have been reached
	forward []asplJump
}

// An asplJump is a jump forward, and the item at which it is to land.
type asplJump struct{ index, item int32 }

func compileAsPL(c *compiler, f *grammar.File) {
	items := f.Tree.(*grammar.AsPLTree).Items
	a := asplCompiler{compiler: c}
	commands := 0
	for _, item := range items {
		if item.Plain != nil {
			commands += len(item.Plain.Text)
			continue
		}
		commands++
		if item.Block.Kind == 'j' {
			a.targets = append(a.targets, int32(item.Block.Target))
		}
	}
	slices.Sort(a.targets)
	a.targets = slices.Compact(a.targets)
	a.labels = make([]int32, 0, len(a.targets))
	c.out.Reserve(commands)

	for i, item := range items {
		a.startItem(int32(i))
		if item.Plain != nil {
			a.plain(item.Plain)
		} else {
			a.block(item.Block)
		}
	}
	a.startItem(int32(len(items)))
	for _, jump := range a.forward {
		c.out.Patch(jump.index, a.labelOf(jump.item))
	}
}

// startItem moves to an item, and gives it a label if a jump lands there.
func (c *asplCompiler) startItem(item int32) {
	c.at.Position = Position{Part: item}
	if next := len(c.labels); next < len(c.targets) && c.targets[next] == item {
		c.labels = append(c.labels, c.out.Label())
	}
}

func (c *asplCompiler) labelOf(item int32) int32 {
	i, _ := slices.BinarySearch(c.targets, item)
	return c.labels[i]
}

// plain compiles text outside blocks. A row such as "+++" or "<<" is one op.
func (c *asplCompiler) plain(plain *grammar.AsPLPlain) {
	text := plain.Text
	for start := 0; start < len(text); {
		end := start + 1
		if op, isCommand := Body(text).Op(start); isCommand {
			if op.Code == Add || op.Code == Move {
				for end < len(text) && text[end] == text[start] {
					end++
				}
			}
			c.at.Index = int32(start)
			c.at.Span = Span{plain.Offset + start, plain.Offset + end}
			c.emit(op.Code, op.Value*int64(end-start))
		}
		start = end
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
			c.jumpBack(JumpIfNonzero, c.labelOf(target))
		} else {
			c.forward = append(c.forward, asplJump{c.jumpForward(JumpIfNonzero), target})
		}
	}
}

package probe

import (
	"cmp"
	"iter"
	"strings"

	"esokit/grammar"
	"esokit/interp"
)

// commands yields each index into the code of Brainfuck or Pipe, with the
// builder's span set to that command. A space in Pipe's code is a gap, which has
// no token.
func (b *builder) commands(f *grammar.File, code string) iter.Seq[int] {
	return func(yield func(int) bool) {
		index := 0
		for token := range f.Tokens() {
			if token.Command == nil {
				continue
			}
			b.span = Span{token.Start, token.End}
			for more := true; more; index++ {
				more = code[index] == ' '
				if b.tooLarge || !yield(index) {
					return
				}
			}
		}
	}
}

func pop(stack *[]int) int {
	last := len(*stack) - 1
	top := (*stack)[last]
	*stack = (*stack)[:last]
	return top
}

func compileBF(b *builder, f *grammar.File, d interp.Dialect) {
	b.mask, b.eof = 1<<cmp.Or(d.Cell, 8)-1, d.EOF
	code := f.Tree.(*grammar.BFTree).Commands()
	var open []int
	next := 0
	for i := range b.commands(f, code) {
		switch c := code[i]; {
		case i < next:
			b.spans[len(b.spans)-1].End = b.span.End
		case strings.HasPrefix(code[i:], "[-]") || strings.HasPrefix(code[i:], "[+]"):
			b.emit(opStore, 0) // which, unlike a loop, does not need the old value
			next = i + len("[-]")
		case c == '[' && (i == 0 || code[i-1] == ']'):
			open = append(open, b.emit(opJump, 0)) // the cell is 0, so this is a comment loop
		case c == '[':
			open = append(open, b.emit(opJumpIfZero, 0))
		case c == ']':
			entry := pop(&open)
			b.loop(int32(entry + 1))
			b.ops[entry].target = b.label()
		case c == '.':
			b.emit(opPrintByte, 0)
		case c == ',':
			b.emit(opReadByte, 0)
		default:
			b.addOrMove(c, 1)
		}
	}
}

// addOrMove emits so many of a command, if it is one of "+-><".
func (b *builder) addOrMove(c byte, times int64) {
	switch c {
	case '+':
		b.emit(opAdd, times)
	case '-':
		b.emit(opAdd, -times)
	case '>':
		b.emit(opMove, times)
	case '<':
		b.emit(opMove, -times)
	}
}

// asplStart is the cell at which AsPL's pointer starts.
const asplStart = 500

func compileAsPL(b *builder, f *grammar.File, d interp.Dialect) {
	b.edge, b.start = edgeFails, asplStart
	items := f.Tree.(*grammar.AsPLTree).Items
	isTarget := make([]bool, len(items)+1)
	for _, item := range items {
		if item.Block != nil && item.Block.Kind == 'j' {
			isTarget[item.Block.Target] = true
		}
	}
	labels := make([]int32, len(items)+1)
	var forward []int // the jumps whose target is still an item's index
	for i, item := range items {
		if isTarget[i] {
			labels[i] = b.label()
		}
		if item.Plain != nil {
			for j, c := range []byte(item.Plain.Text) {
				b.span = Span{item.Offset() + j, item.Offset() + j + 1}
				b.asplCommand(c, d)
			}
			continue
		}
		b.span = Span{item.Offset(), item.Offset() + len(item.Block.Text)}
		switch block := item.Block; block.Kind {
		case 'o', 'l':
			b.emit(opStore, block.Value)
		case 'b':
			b.emit(opGoTo, block.Value)
		case 'f':
			b.emit(opFind, block.Value)
		case 'k':
			b.asplRepeat(block.Argument, block.Value, d)
		case 'j':
			if block.Target <= i {
				b.loop(labels[block.Target])
			} else {
				forward = append(forward, b.emit(opJumpIfNonzero, int64(block.Target)))
			}
		}
	}
	labels[len(items)] = b.label()
	for _, jump := range forward {
		b.ops[jump].target = labels[b.ops[jump].value]
	}
}

func (b *builder) asplRepeat(commands string, rounds int64, d interp.Dialect) {
	switch {
	case rounds <= 0 || commands == "":
	case rounds > maxValue/int64(len(commands)):
		b.tooLarge = true
	case strings.Trim(commands, "+-") == "":
		for _, c := range []byte(commands) {
			b.addOrMove(c, rounds)
		}
	case rounds*int64(len(commands)) > maxOps:
		b.tooLarge = true
	default:
		for i := int64(0); i < rounds && !b.tooLarge; i++ {
			for _, c := range []byte(commands) {
				b.asplCommand(c, d)
			}
		}
	}
}

// asplCommand leaves out "h" and "t", which write only to standard error.
func (b *builder) asplCommand(c byte, d interp.Dialect) {
	switch {
	case c == 'r':
		b.emit(opStore, 0)
	case c == 'p':
		b.emit(opPrintNumber, 0)
	case c == 'c':
		b.emit(opPrintChar, 0)
	case c == 'a':
		b.emit(opPrintAll, 0)
	case c == 'i':
		b.emit(opReadNumber, 0)
	case c == 's' && d.LineIO:
		b.emit(opReadLineChar, 0)
	case c == 's':
		b.emit(opReadChar, 0)
	default:
		b.addOrMove(c, 1)
	}
}

func compileDhstix(b *builder, f *grammar.File, d interp.Dialect) {
	b.edge = edgeClamps
	ops := map[grammar.DhstixCode]op{
		grammar.DhstixRight:       {code: opMove, value: 1},
		grammar.DhstixLeft:        {code: opMove, value: -1},
		grammar.DhstixAdd:         {code: opAdd, value: 1},
		grammar.DhstixSubtract:    {code: opAdd, value: -1},
		grammar.DhstixPrintNumber: {code: opPrintNumber},
		grammar.DhstixPrintChar:   {code: opPrintChar},
		grammar.DhstixRead:        {code: opReadNumber},
	}
	if d.LineIO {
		ops[grammar.DhstixPrintChar] = op{code: opPrintCharLine}
	}
	emit := func(run *grammar.DhstixRun) {
		for _, group := range run.Groups {
			if o, ok := ops[group.Code]; ok {
				b.span = Span{int(group.Start), int(group.End)}
				b.emit(o.code, o.value)
			}
		}
	}
	for _, item := range f.Tree.(*grammar.DhstixTree).Items {
		if item.Loop == nil {
			emit(item.Run)
			continue
		}
		body := b.label()
		emit(&item.Loop.Body)
		b.span = Span{int(item.Loop.Close.Start), int(item.Loop.Close.End)}
		b.loop(body)
	}
}

// pipeStackOps are the commands of Pipe that a "~" sends to an outer stack.
var pipeStackOps = map[byte]opcode{'#': opPush, '^': opPop, ':': opLength, '=': opEquals}

// compilePipe gives each depth of scope a stack, and turns "?" and "!" into
// jumps over the next command. A scope that closes empties its stack, unless its
// ")" is skipped, and always the stack one deeper.
func compilePipe(b *builder, f *grammar.File, _ interp.Dialect) {
	code := f.Tree.(*grammar.PipeTree).Commands()
	const none = -1
	var (
		depth, outward int
		skip           = none // the jump that is to land after the next command
		open           []int  // for each open bracket, the skip before it and then its first op
		halts          []int
	)
	land := func(jump int) {
		if jump != none {
			b.ops[jump].target = b.label()
		}
	}
	for i := range b.commands(f, code) {
		c := code[i]
		if c == '~' {
			outward++
			continue
		}
		skipped, tildes := skip, outward
		skip, outward = none, 0
		stackOp, onStack := pipeStackOps[c]
		if tildes > 0 && !onStack {
			land(skipped) // only a "~" is skipped, which changes nothing here
			skipped = none
		}
		switch c {
		case '+':
			b.emit(opAdd, 1)
		case '-':
			b.emit(opStore, 0)
		case '<':
			b.emit(opReadChar, 0)
		case '>':
			b.emit(opPrintNonzeroChar, 0)
		case '#', '^', ':', '=':
			b.emit(stackOp, int64(max(depth-tildes, 0)))
			if tildes > 0 && skipped != none { // the command runs with one "~" fewer
				b.span = Span{}
				over := b.emit(opJump, 0)
				land(skipped)
				b.emit(stackOp, int64(max(depth-tildes+1, 0)))
				skipped = over
			}
		case '?':
			skip = b.emit(opJumpIfZero, 0)
		case '!':
			b.span = Span{}
			skip = b.emit(opJump, 0)
		case ';':
			halts = append(halts, b.emit(opJump, 0))
		case '(', '[':
			open, skipped = append(open, skipped, int(b.label())), none
			if c == '(' {
				depth++
			}
		case ']', ')':
			b.span.End = b.span.Start
			if body := pop(&open); c == ']' {
				b.ops[b.emit(opJump, 0)].target = int32(body)
				land(skipped)
			} else {
				b.emit(opEmpty, int64(depth))
				land(skipped)
				b.emit(opEmpty, int64(depth+1))
				depth--
			}
			skipped = pop(&open)
		}
		land(skipped)
		b.stacks = max(b.stacks, depth+2)
	}
	for _, jump := range append(halts, skip) {
		land(jump)
	}
}

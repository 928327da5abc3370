package aspl

import (
	"math"
	"strings"

	"esokit/grammar"
	"esokit/internal/limit"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

// A reader turns items into nodes. Where it needs cells of its own, each
// cell of the program becomes a frame; see [tracks].
type reader struct {
	hub.Builder
	tracks
	items   []grammar.AsPLItem
	lineIO  bool
	program *hub.Program
}

func read(src *lang.Source) (*hub.Program, error) {
	r := &reader{items: src.File.Tree.(*grammar.AsPLTree).Items, lineIO: src.Dialect.LineIO}
	if p := readPlain(src, r.items); p != nil {
		return p, nil
	}
	r.program = &hub.Program{Model: hub.Integer, Floored: true}
	regions := findRegions(r.items)
	r.chooseTracks(regions)
	r.start()
	r.regions(regions)
	return r.Finish(r.program)
}

func (r *reader) regions(regions []region) {
	for _, part := range regions {
		switch {
		case part.body != nil:
			r.Pos = int32(r.items[part.from].Offset())
			r.Block(part.kind, func() { r.regions(part.body) })
		case part.blocks != nil:
			r.Pos = int32(r.items[part.from].Offset())
			r.dispatch(part.blocks)
		default:
			r.straight(part.from, part.to)
		}
	}
}

// dispatch reads an irreducible region as one loop. Each round passes all the blocks,
// and then one slot more that stands for the end. It takes 1 from the counter at each
// slot, and runs the block at which that reaches 0. The block then sets the counter to
// the distance to its successor, which may lie in the next round.
func (r *reader) dispatch(blocks []basicBlock) {
	slots := len(blocks) + 1
	count := func() { r.Beside(r.counter, func() { r.Op(hub.Add, -1) }) }
	r.Set(r.counter, 1)
	r.On(r.counter, hub.While, func() {
		for i, block := range blocks {
			count()
			r.On(r.counter, hub.IfZero, func() {
				r.regions(block.body)
				r.Set(r.counter, 1)
				if block.jump >= 0 {
					distance := (block.next-i+slots-1)%slots + 1
					r.Block(hub.If, func() { r.Set(r.counter, int64(distance)) })
				}
			})
		}
		count()
	})
}

// straight reads items among which no jump stands or lands.
func (r *reader) straight(from, to int) {
	for i := from; i < to && !r.Full(); i++ {
		if r.pointers != nil {
			r.pointer = r.pointers[i]
		}
		item := r.items[i]
		r.Pos = int32(item.Offset())
		switch b := item.Block; {
		case b == nil:
			r.commands(item.Plain.Text, 1)
		case b.Kind == 'o' || b.Kind == 'l':
			r.Op(hub.Set, b.Value)
		case b.Kind == 'b':
			r.goTo(b.Value)
		case b.Kind == 'f':
			r.find(b.Value)
		case b.Kind == 'k':
			r.repeat(b.Argument, b.Value)
		}
	}
}

// commands reads plain text. Each character advances the position by pitch, which is 0
// for the argument of a [k].
func (r *reader) commands(text string, pitch int32) {
	for i := 0; i < len(text) && !r.Full(); {
		n := 1
		if strings.IndexByte("+-<>", text[i]) >= 0 {
			n = len(text[i:]) - len(strings.TrimLeft(text[i:], text[i:i+1]))
		}
		r.command(text[i], int64(n))
		i += n
		r.Pos += pitch * int32(n)
	}
}

// command reads one command, or n of those that add or move.
func (r *reader) command(c byte, n int64) {
	switch c {
	case '+':
		r.Op(hub.Add, n)
	case '-':
		r.Op(hub.Add, -n)
	case '>':
		r.move(n)
	case '<':
		r.move(-n)
	case 'r':
		r.Op(hub.Set, 0)
	case 'p':
		r.Op(hub.WriteNumber, 0)
	case 'c':
		r.Op(hub.WriteChar, 0)
	case 'i':
		r.Op(hub.ReadNumber, 0)
	case 'a':
		r.printAll()
	case 's':
		r.Op(hub.ReadChar, 0)
		if r.lineIO {
			r.Block(hub.If, r.skipLine)
		}
	}
}

// skipLine reads and drops the rest of a line, as the author's "s" does.
func (r *reader) skipLine() {
	r.program.Assume(hub.Condition{Kind: hub.NoNULRead, Pos: r.Pos})
	r.Beside(r.spare, func() {
		r.Block(hub.DoWhile, func() {
			r.Op(hub.ReadChar, 0)
			r.Block(hub.If, func() { r.Op(hub.Add, -'\n') })
		})
	})
}

// maxUnrolled is the most commands to which a [k] is unrolled. A longer one is read as
// a loop, if it can be.
const maxUnrolled = 64

// shiftOf returns how far commands move the pointer.
func shiftOf(commands string) int64 {
	return int64(strings.Count(commands, ">") - strings.Count(commands, "<"))
}

// isArithmetic reports whether commands do no more than add and subtract. The commands
// "h" and "t" write only to standard error, which a translation leaves out.
func isArithmetic(commands string) bool { return strings.Trim(commands, "+-ht") == "" }

// becomesLoop reports whether a [k] is read as a loop, with a counter beside its cell.
func becomesLoop(commands string, n int64) bool {
	long := n > 2 && n > maxUnrolled/int64(max(len(commands), 1))
	return long && shiftOf(commands) == 0 && !isArithmetic(commands)
}

// repeat reads a [k].
func (r *reader) repeat(commands string, n int64) {
	sum := int64(strings.Count(commands, "+") - strings.Count(commands, "-"))
	switch {
	case isArithmetic(commands) && (sum == 0 || n <= math.MaxInt64/hub.Abs(sum)):
		r.Op(hub.Add, sum*n)
	case commands == ">" || commands == "<":
		r.command(commands[0], min(n, maxMove))
	case becomesLoop(commands, n):
		r.Set(r.counter, n)
		r.On(r.counter, hub.While, func() {
			r.Beside(r.counter, func() { r.Op(hub.Add, -1) })
			r.commands(commands, 0)
		})
	case n > limit.Operations:
		r.GiveUp()
	default:
		for ; n > 0 && !r.Full(); n-- {
			r.commands(commands, 0)
		}
	}
}

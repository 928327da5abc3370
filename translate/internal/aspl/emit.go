package aspl

import (
	"esokit/grammar"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

// maxPlainRun is the longest run that is no longer than its [k] block.
const maxPlainRun = 7

// An emitter builds the items of a tree. A jump's target is the index of an item.
type emitter struct {
	items []grammar.AsPLItem
	plain []byte // the commands since the last item
	// pending is a Move or an Add that the next one of its kind may still join.
	pending hub.Node

	marker   *lang.Marker
	commands int // how many have been written
	placed   int // how many marks have their command; the others wait for the next
}

// label ends the plain text, and returns the index of the next item.
func (e *emitter) label() int {
	e.flush()
	e.endPlain()
	return len(e.items)
}

func (e *emitter) endPlain() {
	if len(e.plain) > 0 {
		e.items = append(lang.WithRoom(e.items), grammar.AsPLItem{Plain: &grammar.AsPLPlain{Text: string(e.plain)}})
		e.plain = e.plain[:0]
	}
}

func (e *emitter) block(b *grammar.AsPLBlock) *grammar.AsPLBlock {
	e.flush()
	e.placeMarks()
	e.appendBlock(b)
	return b
}

func (e *emitter) appendBlock(b *grammar.AsPLBlock) {
	e.endPlain()
	e.items = append(lang.WithRoom(e.items), grammar.AsPLItem{Block: b})
	e.commands++
}

// placeMarks puts the waiting marks at the next command, or at the pending run.
func (e *emitter) placeMarks() {
	for ; e.marker != nil && e.placed < len(e.marker.Marks); e.placed++ {
		e.marker.Marks[e.placed].At = int32(e.commands)
	}
}

// jump goes to an item if the cell is not 0. For a jump forward, the caller sets
// the Target later.
func (e *emitter) jump(target int) *grammar.AsPLBlock {
	return e.block(&grammar.AsPLBlock{Kind: 'j', Target: target})
}

func (e *emitter) put(command byte) {
	e.flush()
	e.placeMarks()
	e.plain = append(e.plain, command)
	e.commands++
}

func (e *emitter) add(n int64)  { e.join(hub.Add, n) }
func (e *emitter) move(n int64) { e.join(hub.Move, n) }

// join adds to the pending run, so that no "+" is written next to a "-".
func (e *emitter) join(kind hub.Kind, n int64) {
	if n == 0 {
		return
	}
	if e.pending.Kind != kind || !sumFits(e.pending.N, n) {
		e.flush()
	}
	// A run that began in a block's body stays the body's, even if the code for
	// the block's end joins it. So the mark for that end waits.
	if e.pending.N == 0 || !e.marker.AtEnd() {
		e.placeMarks()
	}
	e.pending.Kind = kind
	e.pending.N += n
}

func sumFits(a, b int64) bool { return hub.Only(a).Plus(hub.Only(b)).Exact() }

// flush writes the pending run.
func (e *emitter) flush() {
	command, n := runOf(e.pending.Kind, e.pending.N)
	e.pending.N = 0
	if n > maxPlainRun {
		e.appendBlock(&grammar.AsPLBlock{Kind: 'k', Argument: command, Value: n})
		return
	}
	e.commands += int(n)
	for range n {
		e.plain = append(e.plain, command...)
	}
}

// runOf returns the command for a Move or an Add, and how often it is repeated.
func runOf(kind hub.Kind, n int64) (command string, count int64) {
	commands := "+-"
	if kind == hub.Move {
		commands = "><"
	}
	if n < 0 {
		return commands[1:], hub.Abs(n)
	}
	return commands[:1], n
}

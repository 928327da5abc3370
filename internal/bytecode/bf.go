package bytecode

import (
	"strings"

	"esokit/grammar"
)

type bfCompiler struct {
	*compiler
	code string
	open []bfLoop
	// clearing says that a "[-]" or "[+]" is being read. It starts at clearStart.
	clearing   bool
	clearStart Origin
}

// A bfLoop is a loop whose "]" is still to come.
type bfLoop struct {
	entry int32 // the jump that skips the loop
	body  int32 // its label
}

func compileBF(c *compiler, f *grammar.File) {
	b := bfCompiler{compiler: c, code: f.Tree.(*grammar.BFTree).Commands()}
	c.eachCommand(f, b.code, &b)
}

func (c *bfCompiler) command(command byte) {
	if c.clearing {
		if command == ']' {
			c.finishClearing()
		}
		return
	}
	switch command {
	case '+':
		c.emit(Add, 1)
	case '-':
		c.emit(Add, -1)
	case '>':
		c.emit(Move, 1)
	case '<':
		c.emit(Move, -1)
	case '.':
		c.emit(PrintByte, 0)
	case ',':
		c.emit(ReadByte, 0)
	case '[':
		c.openLoop()
	case ']':
		loop := pop(&c.open)
		c.jumpBack(JumpIfNonzero, loop.body)
		c.land(loop.entry)
	}
}

func (c *bfCompiler) openLoop() {
	i := c.at.Index
	if rest := c.code[i:]; strings.HasPrefix(rest, "[-]") || strings.HasPrefix(rest, "[+]") {
		c.clearing = true
		c.clearStart = c.at
		return
	}
	test := JumpIfZero
	if i == 0 || c.code[i-1] == ']' {
		test = Jump // the cell is 0, so this loop is a comment
	}
	entry := c.jumpForward(test)
	c.open = append(c.open, bfLoop{entry: entry, body: c.out.Label()})
}

// finishClearing compiles "[-]" to a Store, which unlike a loop does not depend
// on the cell's old value.
func (c *bfCompiler) finishClearing() {
	c.clearStart.Span.End = c.at.Span.End
	c.out.Emit(Op{Code: Store}, c.clearStart)
	c.clearing = false
}

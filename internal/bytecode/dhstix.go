package bytecode

import "esokit/grammar"

func compileDhstix(c *compiler, f *grammar.File) {
	items := f.Tree.(*grammar.DhstixTree).Items
	groups := 0
	for _, item := range items {
		if item.Loop == nil {
			groups += len(item.Run.Groups)
		} else {
			groups += len(item.Loop.Body.Groups) + 1
		}
	}
	c.out.Reserve(groups)

	for _, item := range items {
		if item.Loop == nil {
			c.dhstixRun(item.Run)
			continue
		}
		body := c.out.Label()
		c.dhstixRun(&item.Loop.Body)
		c.at.Span = Span{int(item.Loop.Close.Start), int(item.Loop.Close.End)}
		c.jumpBack(JumpIfNonzero, body)
		c.at.Part++
	}
}

// dhstixRun compiles a run of groups, and moves on to the next part.
func (c *compiler) dhstixRun(run *grammar.DhstixRun) {
	for i, group := range run.Groups {
		c.at.Index = int32(i)
		c.at.Span = Span{int(group.Start), int(group.End)}
		switch group.Code {
		case grammar.DhstixRight:
			c.emit(Move, 1)
		case grammar.DhstixLeft:
			c.emit(Move, -1)
		case grammar.DhstixAdd:
			c.emit(Add, 1)
		case grammar.DhstixSubtract:
			c.emit(Add, -1)
		case grammar.DhstixPrintNumber:
			c.emit(PrintNumber, 0)
		case grammar.DhstixPrintChar:
			c.emit(PrintCharOrLine, 0)
		case grammar.DhstixRead:
			c.emit(ReadNumber, 0)
		}
	}
	c.at.Position = Position{Part: c.at.Part + 1}
}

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
	groups := run.Groups
	for start := 0; start < len(groups); {
		code := groups[start].Code
		end := start + 1
		for end < len(groups) && groups[end].Code == code {
			end++
		}
		c.dhstixRow(groups[start:end], int32(start))
		start = end
	}
	c.at.Position = Position{Part: c.at.Part + 1}
}

// dhstixRow compiles equal groups, of which the first has an index in its run.
// Additions or moves become one op.
func (c *compiler) dhstixRow(row []grammar.DhstixGroup, index int32) {
	op, isCommand := dhstixOp(row[0].Code)
	switch {
	case !isCommand:
	case op.Code == Add || op.Code == Move:
		c.at.Index = index
		c.at.Span = Span{int(row[0].Start), int(row[len(row)-1].End)}
		c.emit(op.Code, op.Value*int64(len(row)))
	default:
		for i, group := range row {
			c.at.Index = index + int32(i)
			c.at.Span = Span{int(group.Start), int(group.End)}
			c.emit(op.Code, op.Value)
		}
	}
}

func dhstixOp(code grammar.DhstixCode) (op Op, isCommand bool) {
	switch code {
	case grammar.DhstixRight:
		return Op{Code: Move, Value: 1}, true
	case grammar.DhstixLeft:
		return Op{Code: Move, Value: -1}, true
	case grammar.DhstixAdd:
		return Op{Code: Add, Value: 1}, true
	case grammar.DhstixSubtract:
		return Op{Code: Add, Value: -1}, true
	case grammar.DhstixPrintNumber:
		return Op{Code: PrintNumber}, true
	case grammar.DhstixPrintChar:
		return Op{Code: PrintCharOrLine}, true
	case grammar.DhstixRead:
		return Op{Code: ReadNumber}, true
	}
	return Op{}, false
}

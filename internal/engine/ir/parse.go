package ir

// maxOffset is how far the program's pointer may be from the base after a loop
// that moves. Beyond it the base catches up, which keeps Min and Max close to
// the cells that are really used.
const maxOffset = 100

// A parser builds the tree of a Program. Until it ends, Program.Off is where the
// program's pointer stands at the token pos.
type parser struct {
	*optimiser
	Program
	tokens []Token
	pos    int
}

// parse builds the tree, and turns moves into offsets.
//
//	>++>[-<]   becomes   [1] += 2; while [2] { [2] -= 1; move -1 }
func (o *optimiser) parse(tokens []Token, start int) *Program {
	p := parser{optimiser: o, tokens: tokens, pos: start}
	p.block()
	p.Body = p.pop(0, nil)
	p.End = int32(p.pos)
	p.Tokens = p.pos - start
	return &p.Program
}

// block pushes the nodes up to a closing bracket or the end. It returns how many
// commands the block surely runs, which leaves out the bodies of inner loops.
func (p *parser) block() (commands int32) {
	for p.pos < len(p.tokens) && p.tokens[p.pos].Command() != Close {
		t := p.tokens[p.pos]
		at := int32(p.pos)
		n := int32(t.Len())
		p.pos++
		commands += n
		switch t.Command() {
		case Right:
			p.Off += n
			p.Max = max(p.Max, p.Off)
		case Left:
			p.Off -= n
			p.Min = min(p.Min, p.Off)
		case Inc:
			p.push(assign(p.Off, Expr{p.wrap(uint32(n)), p.cell(p.Off).Terms}).at(at))
		case Dec:
			p.push(assign(p.Off, Expr{p.wrap(uint32(-n)), p.cell(p.Off).Terms}).at(at))
		case Get:
			p.push(Node{Kind: Read, Off: p.Off, Pos: at})
		case Print:
			p.push(Node{Kind: Write, Off: p.Off, Pos: at, Value: p.cell(p.Off)})
		case Open:
			p.loop()
		}
	}
	return commands
}

// loop pushes the nodes of a loop whose opening bracket has been read.
func (p *parser) loop() {
	off := p.Off
	first := len(p.stack)
	commands := p.block()
	end := int32(p.pos)
	by := p.Off - off // how far a round moves
	p.pos++
	p.Off = off
	if by == 0 {
		solved := p.multiply(first, off)
		if solved {
			return
		}
	}
	onlyMoves := len(p.stack) == first && by != 0
	if onlyMoves && max(by, -by) <= MaxStride {
		p.push(Node{Kind: Scan, Off: off, By: by, Pos: end})
	} else {
		if by != 0 {
			p.push(Node{Kind: Move, Off: off, By: by, Pos: end})
		}
		b := &Block{Body: p.pop(first, nil), Cost: commands + 1}
		b.analyse()
		p.push(Node{Kind: Loop, Off: off, Pos: end, Block: b})
		if !b.Moves {
			return
		}
	}
	if max(off, -off) > maxOffset {
		p.push(Node{Kind: Move, By: off, Pos: end + 1})
		p.Off = 0
	}
}

// multiply replaces the body of a loop, p.stack[first:], by the loop's result, and
// reports whether it could. The body must only add constants, and add an odd one to
// the counter. Most loops are of this kind, and then never need a Block.
//
//	[->+++<]   becomes   [1] += 3*[0]; [0] = 0
func (p *parser) multiply(first int, counter int32) bool {
	body := p.stack[first:]
	var step uint32
	for i := range body {
		n := &body[i]
		if n.Kind != Assign || !n.Value.IsCellPlusConst(n.Off) {
			return false
		}
		if n.Off == counter {
			step += n.Value.Const
		}
	}
	if step%2 == 0 {
		return false
	}
	roundsPerUnit := p.inverse(-step) // the loop takes this times the counter's value
	p.stack = p.stack[:first]
	for _, n := range body {
		if n.Off != counter {
			sum := Expr{Terms: append(p.scratch[:0], n.Value.Terms[0])}
			p.addTerm(&sum, Term{roundsPerUnit * n.Value.Const, counter, None})
			p.push(assign(n.Off, p.save(sum)).at(n.Pos))
		}
	}
	p.push(assign(counter, Expr{}).at(int32(p.pos - 1)))
	return true
}

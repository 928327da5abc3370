package ir

import "slices"

const (
	// maxDrift is how far the program's pointer may be from the base after a
	// loop that moves. Beyond it the base catches up, which keeps Min and Max
	// close to the cells that are really used.
	maxDrift = 100
)

type parser struct {
	Program
	ring
	code  string
	pos   int
	stack []Node // the nodes of all open blocks
}

// parse folds runs of a command and turns moves into offsets:
//
//	>++>[-<]   becomes   c1 += 2; while c2 { c2 -= 1; move -1 }
func parse(code string, start int, r ring) *Program {
	p := parser{ring: r, code: code, pos: start}
	p.Body, _ = p.block()
	if p.Size > MaxSize {
		return nil
	}
	p.End = int32(p.pos)
	return &p.Program
}

// block reads up to a closing bracket or the end, and counts the commands that
// every pass runs.
func (p *parser) block() (body []Node, commands int32) {
	first := len(p.stack)
	for p.pos < len(p.code) && p.code[p.pos] != ']' && p.Size <= MaxSize {
		c, at, n := p.code[p.pos], int32(p.pos), int32(1)
		if c == '+' || c == '-' || c == '<' || c == '>' {
			n = int32(RunLength(p.code, p.pos))
		}
		p.pos += int(n)
		commands += n
		switch c {
		case '>':
			p.Off += n
			p.Max = max(p.Max, p.Off)
		case '<':
			p.Off -= n
			p.Min = min(p.Min, p.Off)
		case '+':
			p.emit(assign(p.Off, Expr{p.wrap(uint32(n)), cell(p.Off).Terms}))
		case '-':
			p.emit(assign(p.Off, Expr{p.wrap(uint32(-n)), cell(p.Off).Terms}))
		case ',':
			p.emit(Node{Kind: Read, Off: p.Off, Pos: at})
		case '.':
			p.emit(Node{Kind: Write, Off: p.Off, Pos: at, Value: cell(p.Off)})
		case '[':
			p.loop()
		}
	}
	body = slices.Clone(p.stack[first:])
	p.stack = p.stack[:first]
	return body, commands
}

func (p *parser) loop() {
	off := p.Off
	body, commands := p.block()
	end, by := int32(p.pos), p.Off-off
	p.pos++
	p.Off = off
	if by != 0 {
		body = append(body, Node{Kind: Move, Off: off, By: by, Pos: end})
	}
	b := &Block{Body: body, Cost: commands + 1}
	b.summarise()
	p.emit(Node{Kind: Loop, Off: off, Pos: end, Block: b})
	if b.Moves && max(off, -off) > maxDrift {
		p.emit(Node{Kind: Move, By: off, Pos: end + 1})
		p.Off = 0
	}
}

func (p *parser) emit(n Node) {
	p.stack = append(p.stack, n)
	p.Size++
}

// RunLength returns how often code[i] is repeated from i on.
func RunLength(code string, i int) int {
	j := i + 1
	for j < len(code) && code[j] == code[i] {
		j++
	}
	return j - i
}

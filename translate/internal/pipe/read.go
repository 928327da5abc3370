package pipe

import (
	"strings"

	"esokit/grammar"
	"esokit/internal/limit"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

// A command is a command with the prefixes before it worked out. Those do
// not change the register, so there are only two cases.
type command struct {
	char byte
	pos  int32
	// count is how many more of the same follow, for a "+".
	count int64
	// scope is the depth of the stack that it acts on, or skipped, if the
	// register is 0 and if it is not.
	scope [2]int
	// A block has a body and a closing command.
	body  []command
	end   *command
	halts bool // it may
}

const skipped = -1

// resolver works out the prefixes of a tree. A command's position is its
// index in the tree's Commands.
type resolver struct {
	prefixes []byte // those that wait for their command
	gap      bool   // white space or a comment has come after them
	next     int32
	pushed   map[int]bool // the depths of the stacks that get a value
	handed   map[int]bool // and of those that may outlive their scope
}

func (p *resolver) command(char byte, depth int) command {
	p.closeGap()
	c := command{char: char, pos: p.next}
	for nonzero := range c.scope {
		scope := depth
		for _, prefix := range p.prefixes {
			switch {
			case scope == skipped:
				scope = depth
			case prefix == '~':
				scope = max(scope-1, 0)
			case prefix == '!' || nonzero == 0:
				scope = skipped
			default:
				scope = depth
			}
		}
		c.scope[nonzero] = scope
	}
	p.prefixes, p.next = p.prefixes[:0], p.next+1
	return c
}

// closeGap lets a gap use up the prefixes before it.
func (p *resolver) closeGap() {
	if p.gap && len(p.prefixes) > 0 {
		p.prefixes, p.next = p.prefixes[:0], p.next+1
	}
	p.gap = false
}

// items also reports whether any of the commands may halt.
func (p *resolver) items(items []grammar.PipeItem, depth int) (body []command, halts bool) {
	add := func(c command) {
		if last := len(body) - 1; c.char == '+' && c.always() && last >= 0 && body[last].char == '+' && body[last].always() {
			body[last].count++
		} else if c.scope != [2]int{skipped, skipped} {
			body, halts = append(body, c), halts || c.halts
		}
	}
	for _, item := range items {
		switch {
		case item.Loop != nil:
			add(p.bracketed("[]", item.Loop.Body, depth, depth))
		case item.Scope != nil:
			add(p.bracketed("()", item.Scope.Body, depth, depth+1))
		default:
			for _, piece := range item.Pieces.List {
				p.piece(piece, depth, add)
			}
		}
	}
	return body, halts
}

func (p *resolver) bracketed(pair string, items []grammar.PipeItem, outer, inner int) command {
	c := p.command(pair[0], outer)
	c.body, c.halts = p.items(items, inner)
	end := p.command(pair[1], inner)
	c.end = &end
	if inner > outer && !end.always() {
		p.handed[inner] = true
	}
	return c
}

func (p *resolver) piece(piece grammar.Piece, depth int, add func(command)) {
	for _, char := range []byte(piece.Text) {
		switch {
		case piece.Comment || char <= ' ':
			p.gap = true
		case strings.IndexByte("?!~", char) >= 0:
			p.closeGap()
			p.prefixes, p.next = append(p.prefixes, char), p.next+1
		default:
			c := p.command(char, depth)
			c.halts = char == ';'
			if char == '#' {
				p.pushed[c.scope[0]], p.pushed[c.scope[1]] = true, true
			}
			add(c)
		}
	}
}

func (c *command) always() bool { return c.scope[0] != skipped && c.scope[1] != skipped }

// A reader keeps the register in one cell, with two flags to its left.
// Scopes nest in the text, so one stack for each depth is enough.
//
//	| halted | flag | register |
type reader struct {
	hub.Builder
	*resolver
	stacks map[int]int64 // the hub's number for each depth
}

const (
	haltedCell = -2
	flagCell   = -1
)

func read(src *lang.Source) (*hub.Program, error) {
	tree := src.File.Tree.(*grammar.PipeTree)
	code := tree.Commands()
	if p := readPlain(src, code); p != nil {
		return p, nil
	}
	if len(code)-strings.Count(code, "+") > limit.Operations {
		return nil, hub.ErrTooLarge
	}
	r := reader{resolver: &resolver{pushed: map[int]bool{}, handed: map[int]bool{}}, stacks: map[int]int64{}}
	body, _ := r.items(tree.Items, 0)
	r.sequence(body, 0)
	return r.Finish(&hub.Program{Model: hub.Integer})
}

// sequence runs each stretch after a command that may halt only if it did not.
func (r *reader) sequence(body []command, depth int) {
	for guarded := false; len(body) > 0; guarded = true {
		n := 1
		for n < len(body) && !body[n-1].halts {
			n++
		}
		stretch := func() {
			for i := range body[:n] {
				r.guard(&body[i], func(scope int) { r.run(&body[i], scope, depth) })
			}
		}
		if guarded {
			r.On(haltedCell, hub.IfZero, stretch)
		} else {
			stretch()
		}
		body = body[n:]
	}
}

// guard runs a command in the cases in which it is not skipped.
func (r *reader) guard(c *command, run func(scope int)) {
	r.Pos = c.pos
	zero, nonzero := c.scope[0], c.scope[1]
	switch {
	case zero == skipped && nonzero == skipped:
	case zero == skipped:
		r.Block(hub.If, func() { run(nonzero) })
	case nonzero == skipped:
		r.Block(hub.IfZero, func() { run(zero) })
	case zero == nonzero || strings.IndexByte("#^:=", c.char) < 0:
		run(zero)
	default:
		r.Set(flagCell, 1)
		r.Block(hub.If, func() {
			run(nonzero)
			r.Set(flagCell, 0)
		})
		r.On(flagCell, hub.If, func() { run(zero) })
	}
}

func (r *reader) run(c *command, scope, depth int) {
	switch c.char {
	case '+':
		r.Op(hub.Add, c.count+1)
	case '-':
		r.Op(hub.Set, 0)
	case '<':
		r.Op(hub.ReadChar, 0)
	case '>':
		r.Block(hub.If, func() { r.Op(hub.WriteChar, 0) })
	case ';':
		r.Set(haltedCell, 1)
	case '#':
		r.onStack(hub.Push, scope)
	case '^':
		r.onStack(hub.Pop, scope)
	case ':':
		r.onStack(hub.Len, scope)
	case '=':
		r.onStack(hub.Equals, scope)
	case '(':
		r.sequence(c.body, depth+1)
		r.guard(c.end, func(int) { r.onStack(hub.Drop, depth+1) })
		if r.handed[depth+2] {
			r.onStack(hub.Drop, depth+2)
		}
	case '[':
		r.loop(c, depth)
	}
}

// onStack needs no stack where nothing is ever pushed.
func (r *reader) onStack(kind hub.Kind, depth int) {
	if !r.pushed[depth] {
		if kind != hub.Drop {
			r.Op(hub.Set, 0)
		}
		return
	}
	if _, ok := r.stacks[depth]; !ok {
		r.stacks[depth] = int64(len(r.stacks))
	}
	r.Op(kind, r.stacks[depth])
}

// loop goes round again unless its "]" is skipped or the program has halted.
func (r *reader) loop(c *command, depth int) {
	body := func() { r.sequence(c.body, depth) }
	switch leaves := [2]bool{c.end.scope[0] == skipped, c.end.scope[1] == skipped}; {
	case leaves[0] && leaves[1]:
		body()
	case leaves[0] && !c.halts:
		r.Block(hub.DoWhile, body)
	default:
		r.Set(flagCell, 1)
		r.On(flagCell, hub.While, func() {
			body()
			r.Set(flagCell, 0)
			r.guard(c.end, func(int) { r.Set(flagCell, 1) })
			if c.halts {
				r.On(haltedCell, hub.If, func() { r.Set(flagCell, 0) })
			}
		})
	}
}

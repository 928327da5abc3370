package interp

import (
	"math"
	"unicode/utf8"

	"esokit/grammar"
	"esokit/interp/internal/fault"
	"esokit/interp/internal/stacks"
)

// plainPipe is the plain interpreter of Pipe.
//
// Scopes nest in the text, so there is one stack for each depth. A ")" empties its
// scope's stack. If the ")" is skipped, the values stay, and the next scope at that
// depth starts with them: in "(+#!)(^)", the "^" pops 1. However a scope ends, it
// empties the stack one deeper, where a scope inside it may have left such values.
type plainPipe struct {
	*environment
	file    *grammar.File
	code    string
	partner []int32 // of each bracket in code

	pc      int // indexes code
	depth   int // of the open scope
	outward int // the number of "~" just before pc

	register int64
	stacks   stacks.Set

	places commandPlaces

	// These serve a watcher.
	counts     []int64 // how often each command has run
	held, peak int     // the number of values on the stacks, now and at most
}

func newPipe(env *environment) interpreter {
	return &plainPipe{environment: env, stacks: stacks.Set{MaxCells: env.MaxCells}}
}

func (c *plainPipe) load(f *grammar.File) {
	if c.depth > 0 { // the last program stopped inside a scope
		for d := 1; d < len(c.stacks.All); d++ {
			c.empty(&c.stacks.All[d])
		}
	}
	c.file = f
	c.code, c.partner = flatten(f, "?!~")
	c.pc = 0
	c.depth = 0
	c.outward = 0
	c.places = nil
	c.counts = c.counters(len(c.code))
	// The deepest scope empties the stack one deeper still.
	if missing := deepestScope(c.code) + 2 - len(c.stacks.All); missing > 0 {
		c.stacks.All = append(c.stacks.All, make([]stacks.Stack, missing)...)
	}
}

func deepestScope(code string) (deepest int) {
	depth := 0
	for i := range len(code) {
		switch code[i] {
		case '(':
			depth++
			deepest = max(deepest, depth)
		case ')':
			depth--
		}
	}
	return deepest
}

func (c *plainPipe) run(budget int64) (steps int64, done bool, err error) {
	for ; c.pc < len(c.code) && steps < budget; c.pc++ {
		at := c.pc
		if err := c.command(c.code[at]); err != nil {
			return steps, false, err
		}
		steps++
		if c.counts != nil && c.code[at] != ';' {
			c.counts[at]++
			c.peak = max(c.peak, c.held)
		}
	}
	return steps, c.pc >= len(c.code), nil
}

func (c *plainPipe) command(command byte) error {
	if command == '~' {
		c.outward++
		return nil
	}
	s := &c.stacks.All[max(c.depth-c.outward, 0)]
	c.outward = 0
	switch command {
	case '+':
		if c.register == math.MaxInt64 {
			return fault.ErrOverflow
		}
		c.register++
	case '-':
		c.register = 0
	case '#':
		return c.push(s)
	case '^':
		c.pop(s)
	case ':':
		c.register = int64(len(s.Values))
	case '=':
		c.compare(s)
	case '<':
		return c.read()
	case '>':
		return c.print()
	case ';':
		c.pc = len(c.code)
	case '(':
		c.depth++
	case ')':
		c.empty(&c.stacks.All[c.depth])
		c.leave()
	case ']':
		c.pc = int(c.partner[c.pc])
	case '?':
		if c.register == 0 {
			c.skip()
		}
	case '!':
		c.skip()
	}
	return nil
}

// skip passes over the next character, or the block that it opens.
func (c *plainPipe) skip() {
	c.pc++
	if c.pc == len(c.code) {
		return
	}
	switch c.code[c.pc] {
	case '(', '[':
		c.pc = int(c.partner[c.pc])
	case ')':
		c.leave()
	}
}

// leave ends the open scope, whether its ")" ran or was skipped.
func (c *plainPipe) leave() {
	c.empty(&c.stacks.All[c.depth+1])
	c.depth--
}

func (c *plainPipe) push(s *stacks.Stack) error {
	if err := c.stacks.Push(s, c.register); err != nil {
		return err
	}
	c.held++
	return nil
}

func (c *plainPipe) pop(s *stacks.Stack) {
	if len(s.Values) > 0 {
		c.held--
	}
	c.register = s.Pop()
}

func (c *plainPipe) compare(s *stacks.Stack) {
	if last := len(s.Values) - 1; last >= 0 && s.Values[last] == c.register {
		c.register = 1
	} else {
		c.register = 0
	}
}

func (c *plainPipe) empty(s *stacks.Stack) {
	c.held -= len(s.Values)
	s.Values = s.Values[:0]
}

func (c *plainPipe) read() error {
	char, err := c.console.ReadChar()
	if err == nil {
		c.register = char
	}
	return err
}

func (c *plainPipe) print() error {
	if c.register == 0 {
		return nil
	}
	return c.console.PrintChar(c.register)
}

func (c *plainPipe) span() (start, end int) {
	if c.Stepwise {
		at := c.next()
		return at.Start, at.End
	}
	return c.file.Tree.(*grammar.PipeTree).Locate(c.file.Source, c.pc)
}

func (c *plainPipe) next() Place { return c.locate(c.pc) }

func (c *plainPipe) locate(index int) Place {
	if c.places == nil {
		c.places = commandPlaces{}
		gap := 0 // where the last command ended
		for t := range c.file.Tokens() {
			if t.Command == nil {
				continue
			}
			if n := len(c.places); n < len(c.code) && c.code[n] == ' ' {
				_, size := utf8.DecodeRuneInString(c.file.Text[gap:])
				c.places.add(gap, gap+size)
			}
			c.places.add(t.Start, t.End)
			gap = t.End
		}
	}
	return c.places.at(c.file.Source, index)
}

func (c *plainPipe) profile() Profile {
	// A round starts after "[", and after each "]" that is not skipped.
	rounds := func(open, end int) int64 { return c.counts[open] + c.counts[end] }
	p := newProfile(c.counts, bracketLoops(c.code, c.partner, c.locate, rounds))
	p.Cells = c.peak
	return p
}

func (c *plainPipe) memory(radius int) Memory {
	return viewStacks(c.register, c.stacks.All[:c.depth+1], radius)
}

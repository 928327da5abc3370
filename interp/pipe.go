package interp

import (
	"math"
	"strings"
	"unicode/utf8"

	"esokit/grammar"
)

// pipe runs Pipe. This file holds the rules, applied to one command at a time;
// unless the run is exact, the compiled form in pipe_fast.go runs instead.
//
// Scopes nest in the text, so there is one stack for each depth. A scope that
// closes empties its stack. If its ")" is skipped it does not, and so the next
// scope at that depth finds the stack handed on. Either way it empties the
// stack one deeper, which its last child may have left.
type pipe struct {
	*environment
	file    *grammar.File
	code    string
	partner []int32
	fast    pipeProgram
	loops   []pipeLoop // of fast

	pc      int // indexes fast if there is one, and else code
	depth   int // of the open scope
	outward int // the number of "~" just before pc

	register int64
	stacks   []stack
	granted  int  // the capacity of all stacks together, which is at most MaxCells
	hasLarge bool // a stack has been given memory for MaxCells

	places     commandPlaces
	counts     []int64 // how often each command has run, if there is a watcher
	held, peak int     // the values on the stacks, now and at most, if there is one
}

func newPipe(env *environment) core { return &pipe{environment: env} }

func (c *pipe) load(f *grammar.File) {
	if c.depth > 0 {
		for d := 1; d < len(c.stacks); d++ {
			c.empty(&c.stacks[d])
		}
	}
	c.file, c.code = f, f.Tree.(*grammar.PipeTree).Commands()
	c.pc, c.depth, c.outward = 0, 0, 0
	c.places, c.counts = nil, c.counters(len(c.code))
	if missing := deepestScope(c.code) + 2 - len(c.stacks); missing > 0 {
		c.stacks = append(c.stacks, make([]stack, missing)...)
	}
	if !c.exact {
		c.fast, c.loops = compilePipe(c.code).foldLoops()
		c.jit.start(len(c.fast), c.Portable || len(c.stacks) > maxNativeStacks)
	}
	if c.fast == nil {
		_, c.partner = flatten(f, "?!~")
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

func (c *pipe) run(budget int64) (steps int64, done bool, err error) {
	if c.fast != nil {
		return c.runFast(budget)
	}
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

func (c *pipe) command(command byte) error {
	if command == '~' {
		c.outward++
		return nil
	}
	d := max(c.depth-c.outward, 0)
	c.outward = 0
	switch s := &c.stacks[d]; command {
	case '+':
		if c.register == math.MaxInt64 {
			return errOverflow
		}
		c.register++
	case '-':
		c.register = 0
	case '#':
		return c.push(s)
	case '^':
		c.pop(s)
	case ':':
		c.register = int64(len(s.cells))
	case '=':
		c.register = s.equals(c.register)
	case '<':
		return c.read()
	case '>':
		return c.print()
	case ';':
		c.pc = len(c.code)
	case '(':
		c.depth++
	case ')':
		c.empty(&c.stacks[c.depth])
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

func (c *pipe) skip() {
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

func (c *pipe) leave() {
	c.empty(&c.stacks[c.depth+1])
	c.depth--
}

func (c *pipe) read() error {
	char, err := c.console.readChar()
	if err == nil {
		c.register = char
	}
	return err
}

func (c *pipe) print() error {
	if c.register == 0 {
		return nil
	}
	return c.console.printChar(c.register)
}

// index returns the position in code of the next command.
func (c *pipe) index() int {
	if c.fast != nil {
		return int(c.fast[c.pc].index)
	}
	return c.pc
}

func (c *pipe) span() (start, end int) {
	if c.Stepwise {
		at := c.next()
		return at.Start, at.End
	}
	return c.file.Tree.(*grammar.PipeTree).Locate(c.file.Source, c.index())
}

func (c *pipe) next() Place { return c.locate(c.pc) }

func (c *pipe) locate(index int) Place {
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

func (c *pipe) profile() Profile {
	loops := bracketLoops(c.code, c.partner, c.locate, func(open, end int) int64 { return c.counts[open] + c.counts[end] })
	p := newProfile(c.counts, loops)
	p.Cells = c.peak
	return p
}

func (c *pipe) memory(radius int) Memory {
	depth := c.depth
	if c.fast != nil {
		before := c.code[:c.index()]
		depth = strings.Count(before, "(") - strings.Count(before, ")")
	}
	view := Memory{Register: c.register}
	for d := range depth + 1 {
		view.Stacks = append(view.Stacks, c.stacks[d].view(radius))
	}
	return view
}

package interp

import (
	"math"
	"slices"
	"strings"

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

	pc      int // indexes fast if there is one, and else code
	depth   int // of the open scope
	outward int // the number of "~" just before pc

	register int64
	stacks   [][]int64
	room     int // the cells that the stacks may still take
	reserved int // their capacity together
}

func newPipe(env *environment) core { return &pipe{environment: env, room: env.MaxCells} }

func (c *pipe) load(f *grammar.File) {
	if c.depth > 0 {
		for d := 1; d < len(c.stacks); d++ {
			c.empty(d)
		}
	}
	c.file, c.code = f, f.Tree.(*grammar.PipeTree).Commands()
	c.pc, c.depth, c.outward = 0, 0, 0
	for depth := deepestScope(c.code); len(c.stacks) < depth+2; {
		c.stacks = append(c.stacks, nil)
	}
	if !c.exact {
		c.fast = compilePipe(c.code)
	}
	if c.fast == nil {
		c.partner = matchBrackets(c.code)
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
		if err := c.command(c.code[c.pc]); err != nil {
			return steps, false, err
		}
		steps++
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
	switch stack := c.stacks[d]; command {
	case '+':
		if c.register == math.MaxInt64 {
			return errOverflow
		}
		c.register++
	case '-':
		c.register = 0
	case '#':
		if err := c.reserve(d, 1, 1); err != nil {
			return err
		}
		c.stacks[d], c.room = append(c.stacks[d], c.register), c.room-1
	case '^':
		if c.register = 0; len(stack) > 0 {
			c.register, c.stacks[d], c.room = stack[len(stack)-1], stack[:len(stack)-1], c.room+1
		}
	case ':':
		c.register = int64(len(stack))
	case '=':
		c.register = equalsTop(stack, c.register)
	case '<':
		return c.read()
	case '>':
		return c.print()
	case ';':
		c.pc = len(c.code)
	case '(':
		c.depth++
	case ')':
		c.empty(c.depth)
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
	if c.pc++; c.pc == len(c.code) {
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
	c.empty(c.depth + 1)
	c.depth--
}

func (c *pipe) empty(d int) {
	c.room += len(c.stacks[d])
	c.stacks[d] = c.stacks[d][:0]
}

func equalsTop(stack []int64, value int64) int64 {
	if len(stack) > 0 && stack[len(stack)-1] == value {
		return 1
	}
	return 0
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

// reserve makes room for n pushes on to stack d, during which all the stacks
// together grow by at most peak cells.
func (c *pipe) reserve(d int, n, peak int64) error {
	if peak > int64(c.room) {
		return cellLimit("the stacks", c.MaxCells)
	}
	stack := c.stacks[d]
	need := len(stack) + int(n)
	if need <= cap(stack) {
		return nil
	}
	// Each of thousands of stacks could have been the large one once.
	if c.reserved > max(c.MaxCells, 1<<20) {
		for other, s := range c.stacks {
			if other != d && cap(s) > 2*len(s)+64 {
				c.resize(other, len(s))
			}
		}
	}
	c.resize(d, min(max(need, 2*cap(stack), 16), max(need, c.MaxCells)))
	return nil
}

func (c *pipe) resize(d, capacity int) {
	stack := c.stacks[d]
	c.reserved += capacity - cap(stack)
	c.stacks[d] = resized(stack, capacity)[:len(stack)]
}

// index returns the position in code of the next command.
func (c *pipe) index() int {
	if c.fast != nil {
		return int(c.fast[c.pc].index)
	}
	return c.pc
}

func (c *pipe) span() (start, end int) {
	return c.file.Tree.(*grammar.PipeTree).Locate(c.file.Source, c.index())
}

func (c *pipe) memory(radius int) Memory {
	depth := c.depth
	if c.fast != nil {
		before := c.code[:c.index()]
		depth = strings.Count(before, "(") - strings.Count(before, ")")
	}
	view := Memory{Register: c.register}
	for _, stack := range c.stacks[:depth+1] {
		view.Stacks = append(view.Stacks, Stack{Len: len(stack), Top: slices.Clone(stack[max(len(stack)-radius, 0):])})
	}
	return view
}

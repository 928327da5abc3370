package pipe

import (
	"strings"

	"esokit/grammar"
	"esokit/internal/limit"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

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

// stackCommands are the commands that use a stack.
const stackCommands = "#^:="

func read(src *lang.Source) (*hub.Program, error) {
	tree := src.File.Tree.(*grammar.PipeTree)
	code := tree.Commands()
	if p := readPlain(src, code); p != nil {
		return p, nil
	}
	if len(code)-strings.Count(code, "+") > limit.Operations {
		return nil, hub.ErrTooLarge
	}
	r := reader{resolver: newResolver(), stacks: map[int]int64{}}
	body, _ := r.items(tree.Items, 0)
	r.sequence(body, 0)
	return r.Finish(&hub.Program{Model: hub.Integer})
}

// sequence reads commands. Those after one that may halt run only if it did not.
func (r *reader) sequence(body []command, depth int) {
	mayHaveHalted := false
	for len(body) > 0 {
		n := 1
		for n < len(body) && !body[n-1].mayHalt {
			n++
		}
		untilHalt := func() {
			for i := range body[:n] {
				r.unlessSkipped(&body[i], func(scope int) { r.run(&body[i], scope, depth) })
			}
		}
		if mayHaveHalted {
			r.On(haltedCell, hub.IfZero, untilHalt)
		} else {
			untilHalt()
		}
		body = body[n:]
		mayHaveHalted = true
	}
}

// unlessSkipped runs a command in each case in which it is not skipped, on the stack
// that it has in that case.
func (r *reader) unlessSkipped(c *command, run func(scope int)) {
	r.Pos = c.pos
	zero, nonzero := c.ifZero, c.ifNonzero
	switch {
	case c.neverRuns():
	case zero == skipped:
		r.Block(hub.If, func() { run(nonzero) })
	case nonzero == skipped:
		r.Block(hub.IfZero, func() { run(zero) })
	case zero == nonzero || strings.IndexByte(stackCommands, c.char) < 0:
		run(zero)
	default: // the first case may change the register, so a flag selects the second
		r.Set(flagCell, 1)
		r.Block(hub.If, func() {
			run(nonzero)
			r.Set(flagCell, 0)
		})
		r.On(flagCell, hub.If, func() { run(zero) })
	}
}

// run reads a command that stands at a depth of scopes, and acts on the stack of a scope.
func (r *reader) run(c *command, scope, depth int) {
	switch c.char {
	case '+':
		r.Op(hub.Add, c.repeats+1)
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
		r.unlessSkipped(c.end, func(int) { r.onStack(hub.Drop, depth+1) })
		if r.outliving[depth+2] {
			r.onStack(hub.Drop, depth+2)
		}
	case '[':
		r.loop(c, depth)
	}
}

// onStack reads an operation on the stack at a depth. A stack to which nothing is
// ever pushed is not given one in the hub: reading it just stores 0.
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

// loop reads a loop, which repeats unless its "]" is skipped or the program has halted.
func (r *reader) loop(c *command, depth int) {
	body := func() { r.sequence(c.body, depth) }
	switch {
	case c.end.neverRuns():
		body()
	case c.end.ifZero == skipped && !c.mayHalt:
		r.Block(hub.DoWhile, body)
	default:
		r.Set(flagCell, 1)
		r.On(flagCell, hub.While, func() {
			body()
			r.Set(flagCell, 0)
			r.unlessSkipped(c.end, func(int) { r.Set(flagCell, 1) })
			if c.mayHalt {
				r.On(haltedCell, hub.If, func() { r.Set(flagCell, 0) })
			}
		})
	}
}

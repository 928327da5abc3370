package pipe

import (
	"strings"

	"esokit/grammar"
)

// A command is a command of the source, with the effect of the prefixes before it.
// That effect depends only on whether the register is 0, so there are just two cases.
// At depth 2, "?~#" pushes on stack 2 if the register is 0, and else on stack 1.
type command struct {
	char byte
	pos  int32 // the index in the tree's Commands
	// repeats is how many more of the same follow, for a "+".
	repeats int64
	// ifZero and ifNonzero are the depth of the stack that it acts on in each case,
	// or skipped.
	ifZero, ifNonzero int
	// A block has a body and a closing command.
	body    []command
	end     *command
	mayHalt bool
}

const skipped = -1

func (c *command) alwaysRuns() bool { return c.ifZero != skipped && c.ifNonzero != skipped }
func (c *command) neverRuns() bool  { return c.ifZero == skipped && c.ifNonzero == skipped }

// A resolver works out the prefixes of a tree.
type resolver struct {
	waiting []byte // the prefixes that have not met their command yet
	gap     bool   // white space or a comment has come after them
	next    int32  // the position of the next command
	// pushed holds the depths of the stacks that get a value. Outliving holds those
	// of the stacks that may outlive their scope, because its ")" may be skipped.
	pushed, outliving map[int]bool
}

func newResolver() *resolver { return &resolver{pushed: map[int]bool{}, outliving: map[int]bool{}} }

// items returns the commands of items that stand at a depth of scopes, and whether
// any of them may halt.
func (r *resolver) items(items []grammar.PipeItem, depth int) (body []command, mayHalt bool) {
	isPlus := func(c *command) bool { return c.char == '+' && c.alwaysRuns() }
	add := func(c command) {
		switch last := len(body) - 1; {
		case isPlus(&c) && last >= 0 && isPlus(&body[last]):
			body[last].repeats++
		case !c.neverRuns():
			body = append(body, c)
			mayHalt = mayHalt || c.mayHalt
		}
	}
	for _, item := range items {
		switch {
		case item.Loop != nil:
			add(r.block("[]", item.Loop.Body, depth, depth))
		case item.Scope != nil:
			add(r.block("()", item.Scope.Body, depth, depth+1))
		default:
			for _, piece := range item.Pieces.List {
				r.piece(piece, depth, add)
			}
		}
	}
	return body, mayHalt
}

func (r *resolver) block(brackets string, items []grammar.PipeItem, outer, inner int) command {
	c := r.command(brackets[0], outer)
	c.body, c.mayHalt = r.items(items, inner)
	end := r.command(brackets[1], inner)
	c.end = &end
	if inner > outer && !end.alwaysRuns() {
		r.outliving[inner] = true
	}
	return c
}

func (r *resolver) piece(piece grammar.Piece, depth int, add func(command)) {
	for _, char := range []byte(piece.Text) {
		switch {
		case piece.Comment || char <= ' ':
			r.gap = true
		case strings.IndexByte(prefixes, char) >= 0:
			r.closeGap()
			r.waiting = append(r.waiting, char)
			r.next++
		default:
			c := r.command(char, depth)
			c.mayHalt = char == ';'
			if char == '#' {
				r.pushed[c.ifZero] = true
				r.pushed[c.ifNonzero] = true
			}
			add(c)
		}
	}
}

// command applies the waiting prefixes to a character.
func (r *resolver) command(char byte, depth int) command {
	r.closeGap()
	c := command{char: char, pos: r.next, ifZero: r.stackFor(depth, true), ifNonzero: r.stackFor(depth, false)}
	r.usePrefixes()
	return c
}

// stackFor returns the depth of the stack to which the waiting prefixes send a
// command, or skipped. A prefix can skip another prefix, as in "?!".
func (r *resolver) stackFor(depth int, registerIsZero bool) int {
	stack := depth
	for _, prefix := range r.waiting {
		switch {
		case stack == skipped:
			stack = depth
		case prefix == '~':
			stack = max(stack-1, 0)
		case prefix == '!' || registerIsZero:
			stack = skipped
		default:
			stack = depth
		}
	}
	return stack
}

// closeGap lets a gap use up the prefixes before it, as a command would.
func (r *resolver) closeGap() {
	if r.gap && len(r.waiting) > 0 {
		r.usePrefixes()
	}
	r.gap = false
}

func (r *resolver) usePrefixes() {
	r.waiting = r.waiting[:0]
	r.next++
}

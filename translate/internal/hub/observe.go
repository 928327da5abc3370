package hub

import (
	"math"
	"strconv"
	"unicode/utf8"
)

// ObservedSteps bounds a trial run, which must be too short to notice. Only a test
// that translates many endless programs changes it.
var ObservedSteps = 3_000_000

// observedCells bounds the tape of a trial run.
const observedCells = 1 << 20

// observe runs p until it reads. If it ends before that, the run is the only
// one there is: observe records what each node saw, and reports true.
func observe(p *Program) bool {
	clearFindings(p.Body)
	p.Facts = Facts{Seen: none, Span: none}
	o := observer{Program: p, steps: ObservedSteps, stacks: make([][]int64, p.Stacks())}
	p.Ends = o.run(p.Body)
	return p.Ends
}

// clearFindings marks each node as never reached, and so each loop as never repeated.
func clearFindings(body []Node) {
	for n := range All(body) {
		n.In, n.Once = none, n.Kind.IsLoop()
	}
}

type observer struct {
	*Program
	steps       int
	at          int64
	right, left []int64 // the tape from cell 0 up, and from cell -1 down
	stacks      [][]int64
}

// cell returns the cell under the pointer, or nil if it is out of bounds.
func (o *observer) cell() *int64 {
	half, i := &o.right, o.at
	if i < 0 {
		half, i = &o.left, ^i
	}
	if i >= int64(len(*half)) {
		if i >= observedCells {
			return nil
		}
		*half = append(*half, make([]int64, i+1)...)
	}
	return &(*half)[i]
}

// run reports whether body ran to its end.
func (o *observer) run(body []Node) bool {
	for i := range body {
		n, cell := &body[i], o.cell()
		o.steps--
		if o.steps < 0 || cell == nil {
			return false
		}
		n.In = n.In.Join(Only(*cell))
		switch n.Kind {
		case Move:
			o.at += n.N
			continue
		case Left:
			o.at = max(o.at-n.N, 0)
			continue
		}
		o.Span = o.Span.Join(Only(o.at))
		if !o.step(n, cell) {
			return false
		}
	}
	return true
}

func (o *observer) step(n *Node, cell *int64) bool {
	switch v := *cell; {
	case n.Kind == Add:
		sum, ok := add(v, n.N)
		*cell, o.Fails = o.Model.wrap(sum), !ok
	case n.Kind == Set:
		*cell = n.N
	case n.Kind.IsBlock():
		return o.block(n)
	case n.Kind == WriteByte:
		o.Output = append(o.Output, byte(v))
	case n.Kind == WriteChar:
		o.see(v)
		o.Fails = v < 0 || v > math.MaxInt32 || !utf8.ValidRune(rune(v))
		if !o.Fails {
			o.Output = utf8.AppendRune(o.Output, rune(v))
		}
	case n.Kind == WriteNumber:
		o.see(v)
		o.Output = append(strconv.AppendInt(o.Output, v, 10), '\n')
	case n.Kind.OnStack():
		*cell = o.Model.wrap(o.onStack(n.Kind, &o.stacks[n.N], v))
	default:
		return false
	}
	return !o.Fails
}

func (o *observer) see(v int64) { o.Seen = o.Seen.Join(Only(v)) }

func (o *observer) block(n *Node) bool {
	if n.Kind == DoWhile && !o.run(n.Body) {
		return false
	}
	for ran := n.Kind == DoWhile; ; ran = true {
		cell := o.cell()
		o.steps--
		if o.steps < 0 || cell == nil {
			return false
		}
		o.see(*cell)
		o.Span = o.Span.Join(Only(o.at))
		if (*cell == 0) != (n.Kind == IfZero) {
			return true
		}
		n.Once = n.Once && !ran
		if ended := o.run(n.Body); !ended || !n.Kind.IsLoop() {
			o.Span = o.Span.Join(Only(o.at))
			return ended
		}
	}
}

// onStack returns the cell's new value.
func (o *observer) onStack(kind Kind, stack *[]int64, v int64) int64 {
	size := len(*stack)
	switch kind {
	case Push:
		o.see(v)
		*stack, o.Deepest = append(*stack, v), max(o.Deepest, int64(size)+1)
		return v
	case Drop:
		*stack = nil
		return v
	case Len:
		return int64(size)
	case NonEmpty:
		return min(int64(size), 1)
	case Equals:
		o.see(v)
		if size > 0 && (*stack)[size-1] == v {
			return 1
		}
	case Pop:
		if size > 0 {
			v, *stack = (*stack)[size-1], (*stack)[:size-1]
			return v
		}
	}
	return 0
}

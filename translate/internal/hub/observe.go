package hub

import (
	"math"
	"strconv"
	"unicode/utf8"
)

// ObservedSteps bounds a trial run, which must be too short to notice. Only a test
// that translates many endless programs changes it.
var ObservedSteps = 3_000_000

// observe runs p until it reads. If p ends before that, the run is the only one
// there is: observe has then found exact ranges, and reports true. Otherwise only
// Output and Fails are to be relied on.
func observe(p *Program) bool {
	clearFindings(p.Body)
	o := newObserver(p.Model, ObservedSteps)
	o.Ends = o.Run(p.Body)
	o.Fails = o.Fails || o.overflowed
	p.Facts = o.Facts
	return p.Ends
}

// clearFindings marks each node as never reached, and so each loop as never repeated.
func clearFindings(body []Node) {
	for n := range All(body) {
		n.In = none
		n.Once = n.Kind.IsLoop()
	}
}

// An observer watches a trial run. It records in each node what that met, and
// collects the facts of the run. Each node and each test is one step.
type observer struct {
	Interpreter
	Facts
	stepsLeft int
}

func newObserver(model Model, steps int) *observer {
	o := &observer{Facts: Facts{Seen: none, Span: none}, stepsLeft: steps}
	o.Interpreter = Interpreter{Model: model, Watcher: o}
	return o
}

func (o *observer) BeforeNode(n *Node, cell int64) bool {
	o.stepsLeft--
	if o.stepsLeft < 0 {
		return false
	}
	n.In = n.In.Join(Only(cell))
	if n.Kind == Move || n.Kind == Left {
		return true
	}
	o.useCell()
	switch n.Kind {
	case ReadByte, ReadChar, ReadNumber:
		return false
	case WriteByte, WriteChar, WriteNumber:
		return o.write(n.Kind, cell)
	case Push:
		o.see(cell)
		o.Deepest = max(o.Deepest, int64(len(*o.stack(n.N)))+1)
	case Equals:
		o.see(cell)
	}
	return true
}

func (o *observer) BeforeTest(cell int64) bool {
	o.stepsLeft--
	o.see(cell)
	o.useCell()
	return o.stepsLeft >= 0
}

func (o *observer) AfterBody(n *Node, round int) {
	n.Once = n.Once && round == 1
	o.useCell()
}

// write adds to the output, and reports whether the value can be written.
func (o *observer) write(kind Kind, value int64) bool {
	if kind == WriteByte {
		o.Output = append(o.Output, byte(value))
		return true
	}
	o.see(value)
	switch {
	case kind == WriteNumber:
		o.Output = append(strconv.AppendInt(o.Output, value, 10), '\n')
	case value < 0 || value > math.MaxInt32 || !utf8.ValidRune(rune(value)):
		o.Fails = true
	default:
		o.Output = utf8.AppendRune(o.Output, rune(value))
	}
	return !o.Fails
}

func (o *observer) see(value int64) { o.Seen = o.Seen.Join(Only(value)) }
func (o *observer) useCell()        { o.Span = o.Span.Join(Only(o.at)) }

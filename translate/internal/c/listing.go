package c

import (
	"fmt"
	"strings"

	"esokit/translate/internal/hub"
)

// A Listing is a C file whose statements can still be tied to their source.
type Listing struct {
	prelude string // all that comes before the program's own functions
	Lines   []Line
	// Fused says that a line may also do the work of commands before its node. In
	// any other listing, it may do that of commands after its node.
	Fused bool
}

// A Line is a line of one of the program's own functions.
type Line struct {
	// Node is what the line was written for, if anything.
	// Closes says that the line follows the body of that node.
	Node   *hub.Node
	Closes bool

	// SourceLine counts from 1, and 0 means unknown.
	SourceLine int
	// Starts says that the line starts a section. Above and Beside are the comments
	// about the code up to the next section. An empty comment parts two paragraphs.
	Starts        bool
	Above, Beside []string

	// Start and End are the offsets at which [Listing.Print] wrote the code.
	Start, End int

	code   string // empty for a node that needs none, such as a move
	depth  int
	prints bool // it writes constant text
}

// isProgram reports whether a line stands for part of the source, as opposed to
// the frame of a function.
func (l Line) isProgram() bool { return l.Node != nil || l.prints }

// listing returns the file, with the statements so far as its program.
func (g *generator) listing(t tape) *Listing {
	body := divide(g.code)
	var array string // the declaration of a fixed tape
	var start string // the first value of p, or "" if the program needs none
	switch {
	case !needsPointer(body):
	case t.ring:
		start = g.use("ring")
	case t.fixed:
		array = fmt.Sprintf("static cell tape[%d];\n\n", t.offsets.Hi-t.offsets.Lo+1)
		start = "tape"
		if t.offsets.Lo < 0 {
			start += fmt.Sprintf(" + %d", -t.offsets.Lo)
		}
	default:
		start = g.use("new_tape") + "()"
	}

	var constants strings.Builder
	routines := g.routines()
	if start != "" {
		fmt.Fprintf(&constants, "typedef %s cell;\n", cellType(t.model))
	}
	for _, c := range [...]struct {
		name  string
		value int
	}{{"MAX_CELLS", t.maxCells}, {"REACH", t.reach()}, {"STACKS", t.stacks}, {"RING", hub.RingSize}} {
		if strings.Contains(routines, c.name) {
			fmt.Fprintf(&constants, "#define %s %dL\n", c.name, c.value)
		}
	}
	if constants.Len() > 0 {
		constants.WriteByte('\n')
	}
	return &Listing{prelude: routine("includes") + constants.String() + routines + array, Lines: functions(body, start)}
}

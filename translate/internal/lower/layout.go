package lower

import "esokit/translate/internal/hub"

// A Machine is what a target language can do by itself.
type Machine uint8

// The machines.
const (
	// Bytes has wrapping bytes, While, Set to 0, ReadByte and WriteByte.
	Bytes Machine = iota
	// Counters has cells that are never negative, an Add that wraps at 256 if
	// asked, every block, the stacks, ReadChar and WriteChar.
	Counters
	// Integers is like Counters, without stacks, but with signs and numbers.
	Integers
)

func (m Machine) console() hub.Console {
	if m == Bytes {
		return hub.OfBytes
	}
	return hub.OfCharacters
}

// reading returns the machine's own operation for reading.
func (m Machine) reading() hub.Kind {
	if m == Bytes {
		return hub.ReadByte
	}
	return hub.ReadChar
}

// writing returns the machine's own operation for writing.
func (m Machine) writing() hub.Kind {
	if m == Bytes {
		return hub.WriteByte
	}
	return hub.WriteChar
}

// A layout is the choice of what a frame holds.
type layout struct {
	machine Machine
	limbs   int  // bytes in a binary word; 1 also for one cell of the machine
	digits  int  // in a decimal word, which then has no limbs
	omit    int  // 1 leaves out the cell f, and 2 leaves out t as well
	anyCell bool // limbs wrap at 256 even in an interpreter with wider cells
	edge    bool // the first frame is marked, for Left
	codec   bool // characters go through UTF-8
	// longAdds says that a decimal word has counters for nested loops.
	longAdds  bool
	stacks    int
	stackForm stackForm
	ring      shape
}

// model returns what the word is to the hub. Eight limbs hold any integer.
func (l layout) model() hub.Model {
	if l.digits > 0 || l.limbs == 8 {
		return hub.Integer
	}
	return hub.Model(8 * l.limbs)
}

// A frame is a layout with its cells named, and the code written so far.
type frame struct {
	builder
	layout
	word
	origin, stride cell // the origin's offset in a frame, and a frame's size

	flag      cell   // for a test of a word
	mark      cell   // 1 in the first frame
	scratch   []cell // counters, and room for input and output
	utf8      utf8Cells
	ringFrame ringFrame
}

// newCell names the next cell to the left.
func (f *frame) newCell() cell {
	f.origin++
	return -f.origin
}

func (f *frame) newCells(n int) (cells []cell) {
	for range n {
		cells = append(cells, f.newCell())
	}
	return cells
}

// newFrame names the cells of a layout, from the word leftward.
func newFrame(l layout) *frame {
	f := &frame{layout: l}
	f.tests = l.machine != Bytes
	wide := l.limbs != 1
	if l.digits > 0 {
		f.word = newDecimal(f)
	} else {
		f.word = binary{f, 0}
		hasTemplates := !f.tests || wide || l.stacks > 0 || l.ring != noRing // which use t
		if hasTemplates && l.omit < 2 {
			f.t = f.newCell()
			if !f.tests && l.omit == 0 {
				f.f = f.newCell()
			}
		}
	}
	if l.limbs > 1 {
		f.flag = f.newCell()
	}
	switch {
	case l.digits > 0 && (l.longAdds || l.codec):
		f.scratch = f.newCells(4)
	case l.digits > 0:
		f.scratch = f.newCells(1)
	case l.codec:
		f.scratch = f.newCells(3)
	case l.stackForm == sliding:
		f.newCell() // below the stack
	case wide || l.stacks > 0 && l.stackForm == markedRows || l.anyCell:
		f.scratch = f.newCells(2)
	}
	if l.edge {
		f.mark = f.newCell()
	}
	if l.codec {
		f.utf8 = utf8Cells{builder: &f.builder, x: f.scratch[0], y: f.scratch[1], z: f.scratch[2]}
		f.utf8.limbs = f.newCells(4)
		f.utf8.spare = f.newCells(4)
	}
	if l.ring != noRing {
		f.ringFrame = newRingFrame(f)
	}
	f.stride = f.origin + cell(l.limbs+l.digits)
	for f.stacksLookAlike() {
		f.newCell()
		f.stride++
	}
	return f
}

// stacksLookAlike reports whether two stacks are a whole number of frames apart.
// Lifting could then read the code for one as a move and the code for the other.
func (f *frame) stacksLookAlike() bool {
	for apart := 1; apart < min(f.stacks, maxLiftedStacks); apart++ {
		if cell(apart)*f.slot()%f.stride == 0 {
			return true
		}
	}
	return false
}

func (f *frame) read(c cell)  { f.emit(c, hub.Op(f.machine.reading(), 0)) }
func (f *frame) write(c cell) { f.emit(c, hub.Op(f.machine.writing(), 0)) }

// A word is a way to keep one value of the program in cells of the machine.
type word interface {
	// tested returns the cells that are all 0 exactly when the value is.
	tested() []cell
	// increase adds n to a value within in.
	increase(n int64, in hub.Range)
	// store replaces a value within in by n.
	store(n int64, in hub.Range)
	// phrases enters the templates of increase and store in a book.
	phrases(*phrasebook)
}

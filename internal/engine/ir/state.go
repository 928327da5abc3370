package ir

// Reason says why compiled code has stopped.
type Reason uint8

// The reasons to stop. After all but Done, the code can be resumed.
const (
	Done        Reason = iota // the Program has ended
	OutOfFuel                 // the budget is spent
	Spinning                  // at a Spin
	OutOfBounds               // the base has left its bounds
	Input                     // the cell at Off is to be read
	Output                    // the output buffer is full
)

// Stop describes a point at which compiled code stops. After Done and OutOfBounds
// an interpreter can take over, at token Pos and with its pointer at Off.
type Stop struct {
	Reason   Reason
	Off, Pos int32
}

// State is the state that compiled code shares with its caller.
type State struct {
	Base   int    // index of the cell at offset 0
	Lo, Hi int    // bounds of Base, inclusive
	Fuel   int64  // steps left; the code stops soon after it turns negative
	Marks  [2]int // by Direction: the index of the cell at which a marked scan began
	Out    []byte // output that is not yet written; the code stops when this is full
}

// Direction is 0 for a stride to the right, and 1 for one to the left.
func Direction(stride int32) int32 { return int32(uint32(stride) >> 31) }

// ClearMarks moves the marks to the ends of the tape, where no Scan jumps to
// them. Call it after a Seek, and whenever the tape may have grown.
func (st *State) ClearMarks(cells int) { st.Marks = [2]int{cells, 0} }

// Margin is how many cells must exist and be zero beyond those that the base and
// its offsets can reach. These zeros end a Scan, which may read ahead, and a
// strided loop, which may write to them before it stops with OutOfBounds.
const Margin = 4*MaxStride + 64

// Cell is the type of a cell.
type Cell interface{ uint8 | uint16 | uint32 }

// Entry is a point at which compiled code can be started: at the top of a Loop
// whose test has just succeeded. What the optimiser knows there is true however
// the program came to it, so an interpreter may hand over in mid-run.
type Entry struct {
	Off, Pos int32 // of the Loop
	At       int32 // for Code.Seek
}

// Code is a compiled Program and how far it has run.
type Code[C Cell] interface {
	// Seek makes the next Run start at an Entry, or for 0 at the beginning.
	Seek(at int32)
	// Run continues up to the next stop. st.Base must be within its bounds, and
	// st.Out must have room for a byte.
	Run(tape []C, st *State) Stop
}

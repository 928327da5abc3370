package probe

// A Status says why a machine has stopped.
type Status uint8

// The statuses.
const (
	Waiting Status = iota // for more input
	Ended
	Failed // as the program would with a run-time error
	// GaveUp says that the steps ran out, or that the memory, the output or a
	// value grew too large. Nothing is known about the rest of the run.
	GaveUp

	running
)

// Limits on one machine, far below those of a real run.
const (
	maxCells  = 1 << 20
	maxOutput = 1 << 20
)

// A Machine is a program and the state of its run.
type Machine struct {
	// Output is what the program has printed. The caller may cut it.
	Output []byte
	// Profile counts the tests. Copies of a machine share it.
	Profile Profile
	// Reads counts the commands that have read, before the end of input.
	Reads int

	*Program
	status Status
	pc     int
	tape   []cell
	first  int // the number of tape[0]
	p      int // the pointer, as an index into tape
	stacks [][]cell
	input  []byte    // given and not yet read
	closed bool      // no more input will be given
	needed []Address // see Needed
}

// New returns a machine that waits at the start of the program.
func (p *Program) New() *Machine {
	return &Machine{
		Program: p, Profile: p.NewProfile(),
		tape: make([]cell, 1), first: p.Start, stacks: make([][]cell, p.Stacks),
	}
}

// Status says why the machine has stopped.
func (m *Machine) Status() Status { return m.status }

// Feed gives the program more input, and runs it until it stops or has taken
// about budget steps. It returns the steps. A step may stand for many commands.
func (m *Machine) Feed(input []byte, budget int64) (steps int64) {
	if m.status != Waiting {
		return 0
	}
	m.input = append(m.input, input...)
	return m.run(budget)
}

// Finish is like [Machine.Feed], but the input then ends.
func (m *Machine) Finish(input []byte, budget int64) (steps int64) {
	m.closed = true
	return m.Feed(input, budget)
}

package aspl

import (
	"math"
	"slices"

	"esokit/translate/internal/hub"
)

const (
	// sampleInput has what most programs read: numbers and a line of text.
	sampleInput = "25\n7\nThe quick fox.\n"
	sampleSteps = 300_000
	sampleCells = 1 << 12
)

// A nodeProfile counts what a node met in the sample run.
type nodeProfile struct {
	runs   int64               // of an addition, or entries to a loop
	values [maxShortcuts]int64 // runs of an addition, by how far its cell was above In.Lo
	zeros  int64               // entries to a loop whose biased cells were all 0
}

// A profiler watches the sample run. Each node is one step, and so is each round of
// a loop but the first.
type profiler struct {
	machine *hub.Interpreter
	steps   int64
	nodes   map[*hub.Node]*nodeProfile // only those that bear on a bias
}

// profile runs a program of bytes briefly on a sample of input.
func profile(body []hub.Node) *profiler {
	m := hub.NewInterpreter(hub.Byte, math.MaxInt) // the profiler counts the steps
	p := &profiler{machine: m, nodes: map[*hub.Node]*nodeProfile{}}
	m.Watcher = p
	m.Input = []byte(sampleInput)
	m.Ring = sampleCells
	m.Run(body)
	return p
}

func (p *profiler) BeforeNode(n *hub.Node, cell int64) bool {
	if p.steps >= sampleSteps {
		return false
	}
	p.steps++
	switch {
	case n.Kind == hub.Add && needsBias(*n):
		seen := p.count(n)
		if above := byte(cell - n.In.Lo); above < maxShortcuts {
			seen.values[above]++
		}
	case n.Kind == hub.DoWhile, n.Kind.IsBlock() && n.Kind.Enters(cell):
		p.enter(n)
	}
	return true
}

func (p *profiler) AfterBody(round int) bool {
	if round > 1 {
		p.steps++
	}
	return p.steps < sampleSteps
}

func (p *profiler) enter(loop *hub.Node) {
	offsets := biasedOffsets(loop)
	if len(offsets) == 0 {
		return
	}
	seen := p.count(loop)
	if !slices.ContainsFunc(offsets, func(offset int64) bool { return p.machine.Cell(offset) != 0 }) {
		seen.zeros++
	}
}

// count counts one run of a node, and returns its profile.
func (p *profiler) count(n *hub.Node) *nodeProfile {
	seen := p.nodes[n]
	if seen == nil {
		seen = &nodeProfile{}
		p.nodes[n] = seen
	}
	seen.runs++
	return seen
}

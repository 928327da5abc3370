package engine

import (
	"esokit/internal/engine/ir"
	"esokit/internal/engine/portable"
)

// policy says when a loop is compiled. The walker earns one credit for each run
// of commands that it interprets, and a loop that is about to repeat is compiled
// if the credit covers its price. So compiling takes time in proportion to
// walking, and code that never gets hot costs nothing.
type policy struct {
	warmUp     int64 // credit to earn before the first compilation
	perLoop    int64 // price of any loop
	perCommand int64 // and of each command in it
	capacity   int   // nodes to keep compiled; past it, all units are discarded
}

var defaultPolicy = policy{warmUp: 10_000, perLoop: 1000, perCommand: 8, capacity: 4 * ir.MaxSize}

// unitOverhead is the memory that a unit takes by itself, in nodes.
const unitOverhead = 8

// unit is a compiled loop.
type unit[C ir.Cell] struct {
	code        ir.Code[C]
	open, close int // its brackets
	min, max    int // the offsets that it may reach
}

// compiler is the part of a core that holds compiled loops.
type compiler[C ir.Cell] struct {
	policy policy
	credit int64
	units  []*unit[C]
	size   int // of all units, in nodes
}

// consider compiles the loop between two brackets if it has been paid for.
func (m *core[C]) consider(open, close int) {
	price := m.policy.perLoop + m.policy.perCommand*int64(close-open)
	if m.credit < price {
		return
	}
	m.credit -= price
	prog := ir.Compile(m.code, open, close+1, m.cfg.Bits)
	if prog == nil {
		return
	}
	if m.size > m.policy.capacity {
		m.discard()
	}
	m.links[open] = ^int32(len(m.units))
	m.units = append(m.units, &unit[C]{m.generate(prog), open, close, int(prog.Min), int(prog.Max)})
	m.size += prog.Size + unitOverhead
}

func (m *core[C]) generate(prog *ir.Program) ir.Code[C] {
	return portable.Compile[C](prog)
}

// discard forgets all compiled loops.
func (m *core[C]) discard() {
	for _, u := range m.units {
		m.links[u.open] = int32(u.close)
	}
	m.units, m.size = nil, 0
}

package engine

import (
	"esokit/internal/engine/ir"
	"esokit/internal/engine/jit"
	"esokit/internal/engine/native"
	"esokit/internal/engine/portable"
)

// maxUnit bounds the tokens of one compilation, and so its time and memory. A
// larger loop is interpreted, and its inner loops are compiled.
const maxUnit = 1 << 19

// policy says what is compiled, and when. The budget for compiling grows with
// the work that the interpreter has done, so cold code is never compiled.
type policy struct {
	interval int64 // tokens to interpret between two compilations
	ratio    int64 // interpreted tokens that add one token to the budget
	initial  int64 // the budget at the start, in tokens
	capacity int   // compiled tokens to keep; past that, all units are discarded
}

var defaultPolicy = policy{interval: 50_000, ratio: 16, initial: 2000, capacity: 8 * maxUnit}

// unitOverhead is the memory that a unit takes by itself, in tokens.
const unitOverhead = 16

// unit is a compiled loop.
type unit[C ir.Cell] struct {
	code     ir.Code[C]
	min, max int   // the offsets that it may reach
	commands int64 // in its source
}

// entry is a point at which a unit can be entered: the top of one of its loops.
//
// The argument of a closing token is called its link. Normally that is the index of
// the opening token. In a loop with an entry, it is len(tokens) plus the entry's index.
type entry[C ir.Cell] struct {
	*unit[C]
	open    int32 // the loop's opening token
	off, at int32 // as in ir.Entry
}

// compiler is the part of a core that holds compiled loops.
type compiler[C ir.Cell] struct {
	policy      policy
	interpreted int64 // tokens run by the interpreter so far
	due         int64 // the value of interpreted that allows the next compilation
	compiled    int64 // tokens compiled so far
	kept        int   // tokens in the units that have not been discarded
	entries     []entry[C]
	arena       native.Arena
}

// compileAround compiles the hot loop from open to close, or a loop around it: the
// largest that fits the budget. It passes over a loop that is at least half as long
// as the next one out, because that one will soon fit too, and the same code would
// be compiled again.
func (m *core[C]) compileAround(open, close int) {
	budget := int(min(maxUnit, m.policy.initial+m.interpreted/m.policy.ratio-m.compiled))
	if close-open > budget {
		return
	}
	m.due = m.interpreted + m.policy.interval
	if m.kept > m.policy.capacity {
		m.discard()
	}
	from, to := open, close
	for close-open <= budget {
		outer, end, found := m.enclosingLoop(open, close, min(2*budget, maxUnit))
		if !found || end-outer > 2*(close-open) {
			from, to = open, close
		}
		if !found {
			break
		}
		open, close = outer, end
	}
	m.compile(from, to)
}

// enclosingLoop finds the loop that directly contains another, if it has at most
// reach tokens and is not compiled yet. It can be compiled although the inner
// loop has no entry: the optimiser may have replaced that by a closed form.
func (m *core[C]) enclosingLoop(open, close, reach int) (outer, end int, found bool) {
	for i := close + 1; i < len(m.tokens) && i-open <= reach; i++ {
		switch t := m.tokens[i]; t.Command() {
		case ir.Open:
			i = t.Arg()
		case ir.Close:
			isCompiled := t.Arg() >= len(m.tokens)
			return t.Arg(), i, !isCompiled && i-t.Arg() <= reach
		}
	}
	return 0, 0, false
}

// compile compiles the loop from open to close, and links the closing token of
// each loop in it to its entry.
func (m *core[C]) compile(open, close int) {
	prog := ir.Compile(m.tokens, open, close+1, m.cfg.Bits)
	code, entries := m.generate(prog)
	m.compiled += int64(close - open)
	m.kept += close - open + unitOverhead

	u := &unit[C]{code: code, min: int(prog.Min), max: int(prog.Max)}
	for _, t := range m.tokens[open:close] {
		u.commands += int64(t.Len())
	}
	// The start of the code is an entry for the outermost loop, even if the
	// optimiser has replaced that loop by a closed form.
	for _, e := range append(entries, ir.Entry{Pos: int32(close)}) {
		if link := m.tokens[e.Pos].Arg(); link >= len(m.tokens) {
			old := &m.entries[link-len(m.tokens)]
			*old = entry[C]{u, old.open, e.Off, e.At}
		} else {
			m.tokens[e.Pos] = ir.NewToken(ir.Close, len(m.tokens)+len(m.entries))
			m.entries = append(m.entries, entry[C]{u, int32(link), e.Off, e.At})
		}
	}
}

// generate returns machine code for a program, or else portable instructions. Once
// the JIT has failed, it is not tried again.
func (m *core[C]) generate(prog *ir.Program) (ir.Code[C], []ir.Entry) {
	if !m.cfg.Portable {
		if code, entries, err := jit.Compile[C](&m.arena, prog); err == nil {
			return code, entries
		}
		m.cfg.Portable = true
		m.discard()
	}
	return portable.Compile[C](prog)
}

// discard forgets all compiled loops.
func (m *core[C]) discard() {
	for _, e := range m.entries {
		m.tokens[m.tokens[e.open].Arg()] = ir.NewToken(ir.Close, int(e.open))
	}
	m.entries = nil
	m.kept = 0
	m.arena.Free()
}

package deadcode

import "esokit/internal/tape"

// maxCells bounds the cells that a loop with a known effect changes, and those that it
// reads. An outer loop takes over those of its inner loops, so this keeps the time linear.
const maxCells = 64

// summarizeLoops fills p.rounds, inner loops first.
func (p *Program) summarizeLoops() {
	p.rounds = map[int32]*tape.Effect{}
	var scratch tape.Effect
	for _, o := range p.ops {
		if o.Kind != End {
			continue
		}
		scratch.Reset()
		known := p.applyBody(&scratch, o.N)
		if known && scratch.Shift == 0 && isSmall(&scratch) {
			p.rounds[o.N] = scratch.Clone()
		}
	}
}

// applyBody extends an effect by the body of a loop. It returns false if the
// effect of some op is not known.
//
// Overwriting a cell counts as reading it. A loop may not run at all, so the value
// that the cell had before the loop can still be needed.
func (p *Program) applyBody(e *tape.Effect, loop int32) bool {
	for i := loop + 1; i < p.ops[loop].N; i++ {
		switch o := &p.ops[i]; o.Kind {
		case Add:
			e.Add(int64(o.N))
		case Move:
			e.Move(o.N)
		case Print:
			e.Read()
		case Store, Read, ReadOrKeep:
			e.Read()
			e.Clobber()
		case While, Do:
			inner := p.rounds[i]
			if inner == nil {
				return false
			}
			e.Loop(inner)
			i = o.N
		default:
			return false
		}
		if len(e.Cells()) > 2*maxCells {
			return false
		}
	}
	return true
}

// isSmall reports whether a loop with this round is within maxCells.
func isSmall(round *tape.Effect) bool {
	changed := 0
	read := 1 // the loop tests its own cell
	for _, c := range round.Cells() {
		if c.Change != tape.Unchanged {
			changed++
		}
		if c.Read && c.Offset != 0 {
			read++
		}
	}
	return changed <= maxCells && read <= maxCells
}

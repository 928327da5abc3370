package interp

import (
	"io"

	"esokit/grammar"
)

// A Watcher follows [Machine.Run]. Each function may be nil. The output so far
// is written before it is called, and an error from it ends the run.
type Watcher struct {
	// Step is called after each command.
	Step func(m *Machine, command Place) error
	// Mark is called when a run of Brainfuck or a respelling passes a "#". Several
	// of them between two commands count as one.
	Mark func(m *Machine, mark Place) error
	// Read is called before the program may have to wait for input.
	Read func() error
}

// A Place is a stretch of a program's text, or of a file that it imports.
type Place struct {
	Source     *grammar.Source
	Start, End int
}

// announce returns a reader that tells the watcher before it reads from r.
func (w *Watcher) announce(r io.Reader) io.Reader {
	if w == nil || w.Read == nil || r == nil {
		return r
	}
	return readerFunc(func(p []byte) (int, error) {
		if err := w.Read(); err != nil {
			return 0, err
		}
		return r.Read(p)
	})
}

// watch is advance for a machine that has a watcher.
func (m *Machine) watch(budget int64) {
	if m.Watcher.Step == nil {
		m.advance(budget)
	} else {
		command, before := m.core.(interpreter).next(), m.steps
		// An empty place is a comment in a loop of pythonf--k.
		m.advance(1)
		if m.steps > before && command.Start < command.End {
			m.notify(m.Watcher.Step, command)
		}
	}
	m.showMark()
}

// showMark tells the watcher of the "#" before the next command, if there is one.
func (m *Machine) showMark() {
	if c, ok := m.core.(*plainBF); ok && m.err == nil {
		if offset, marked := c.marks[c.pc]; marked {
			m.notify(m.Watcher.Mark, Place{m.file.Source, offset, offset + 1})
		}
	}
}

func (m *Machine) notify(call func(*Machine, Place) error, at Place) {
	err := m.console.Flush()
	if err == nil {
		err = call(m, at)
	}
	if m.err == nil {
		m.err = err
	}
}

// commandPlaces holds the start and the end of each command of a program.
type commandPlaces [][2]int32

func (p *commandPlaces) add(start, end int) { *p = append(*p, [2]int32{int32(start), int32(end)}) }

// at returns the place of the command with an index, or the end of the text.
func (p *commandPlaces) at(src *grammar.Source, index int) Place {
	if index >= len(*p) {
		return Place{src, len(src.Text), len(src.Text)}
	}
	return Place{src, int((*p)[index][0]), int((*p)[index][1])}
}

package interp

import (
	"io"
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
		command := m.core.(interpreter).next()
		before := m.steps
		m.advance(1)
		// An empty place is a comment in a loop of pythonf--k.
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

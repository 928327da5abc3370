package interp

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"golang.org/x/term"

	"esokit/grammar"
	"esokit/interp/internal/console"
)

// asplStart is the cell at which the pointer starts.
const asplStart = 500

// aspl runs AsPL on the integer machine, with a piece for each item of the tree.
type aspl struct {
	integers
	source *grammar.Source
	items  []grammar.AsPLItem
}

func newAsPL(env *environment) interpreter {
	tape := make([]int64, max(asplStart+1, min(asplStart+64, env.MaxCells)))
	return &aspl{integers: integers{environment: env, tape: tape, p: asplStart, readsLines: env.LineIO}}
}

func (c *aspl) load(f *grammar.File) {
	c.source, c.items, c.started = f.Source, f.Tree.(*grammar.AsPLTree).Items, time.Now()
	pieces := make([]piece, len(c.items))
	for i, item := range c.items {
		pieces[i] = asplPiece(item)
		// A plain interpreter takes a step to read a "[k]".
		pieces[i].header = c.Watcher != nil && item.Block != nil && item.Block.Kind == 'k'
	}
	c.start(pieces)
}

func asplPiece(item grammar.AsPLItem) piece {
	if item.Plain != nil {
		return piece{commands: item.Plain.Text, rounds: 1}
	}
	switch b := item.Block; b.Kind {
	case 'o', 'l':
		return piece{block: storeBlock, value: b.Value}
	case 'b':
		return piece{block: goToBlock, value: b.Value}
	case 'f':
		return piece{block: findBlock, value: b.Value}
	case 'j':
		return piece{block: jumpBlock, value: int64(b.Target)}
	case 'k':
		return piece{commands: b.Argument, rounds: b.Value}
	}
	return piece{}
}

func (c *aspl) span() (start, end int) {
	at := c.at
	if int(at.piece) == len(c.items) {
		return 0, 0
	}
	item := c.items[at.piece]
	if item.Block != nil {
		return item.Offset(), item.Offset() + len(item.Block.Text)
	}
	start = item.Offset() + int(at.index)
	return start, start + 1
}

func (c *aspl) next() Place {
	start, end := c.span()
	if c.entered {
		block := c.items[c.at.piece].Block
		if i := strings.Index(block.Text[len("[k"):], block.Argument); i >= 0 {
			start += len("[k") + i + int(c.at.index)
			end = start + 1
		}
	}
	return Place{c.source, start, end}
}

// profile takes each "[k]" for a loop, and each jump that goes back.
func (c *aspl) profile() Profile {
	var loops []loopRange
	for i, pc := range c.pieces {
		first, rounds := i, c.counts[i]
		switch {
		case c.counts[i] == 0:
			continue
		case pc.header:
			rounds = c.finishedRounds(i)
		case pc.block == jumpBlock && int(pc.value) <= i:
			first = int(pc.value)
		default:
			continue
		}
		end := c.items[i].Offset() + len(c.items[i].Block.Text)
		loops = append(loops, loopRange{Loop{Place: Place{c.source, c.items[first].Offset(), end}, Rounds: rounds}, first, i})
	}
	return c.profileWith(loops)
}

// finishedRounds works out the rounds of a "[k]" from its steps.
func (c *aspl) finishedRounds(index int) int64 {
	pc, steps := c.pieces[index], c.counts[index]
	var commands int64
	for _, command := range []byte(pc.commands) {
		if grammar.IsAsPLCommand(command) {
			commands++
		}
	}
	if commands == 0 || pc.rounds <= 0 {
		return 0
	}
	whole := 1 + commands*min(pc.rounds, steps) // the steps of one time through the block
	return steps/whole*pc.rounds + max(steps%whole-1, 0)/commands
}

// find moves to the lowest cell that holds value, if there is one.
func (m *integers) find(value int64) (steps int64, err error) {
	if at := slices.Index(m.tape, value); at >= 0 {
		m.p = at
		return m.weigh(8 * at), nil
	}
	if value == 0 {
		err = m.goTo(int64(len(m.tape)))
	}
	return m.weigh(8 * len(m.tape)), err
}

// printAll prints the cells that are not 0 as a line, or nothing if one of
// them is no character.
func (m *integers) printAll() (steps int64, err error) {
	for _, cell := range m.tape {
		if err := console.CheckChar(cell); err != nil {
			return 0, err
		}
	}
	for _, cell := range m.tape {
		if cell == 0 {
			continue
		}
		if err := m.console.PrintChar(cell); err != nil {
			return 0, err
		}
	}
	return m.weigh(16 * len(m.tape)), m.console.WriteByte('\n')
}

// waitForEnter waits for Enter, if there is someone to press it.
func (m *integers) waitForEnter() error {
	if m.terminal == nil {
		file, ok := m.Stdin.(interface{ Fd() uintptr })
		m.terminal = new(ok && term.IsTerminal(int(file.Fd())))
	}
	if !*m.terminal {
		return nil
	}
	if err := m.printStderr("Press Enter to continue"); err != nil {
		return err
	}
	_, err := m.console.ReadLine()
	return err
}

func (m *integers) printElapsed() (steps int64, err error) {
	const systemCall = 4096 // takes about as long as going over so many cells
	return m.weigh(systemCall), m.printStderr(fmt.Sprintf("elapsed time: %d ms\n", time.Since(m.started).Milliseconds()))
}

// printStderr writes to Stderr, after the output so far.
func (m *integers) printStderr(text string) error {
	if m.Stderr == nil {
		return nil
	}
	err := m.console.Flush()
	_, _ = io.WriteString(m.Stderr, text) // failing to write a message does not stop the program
	return err
}

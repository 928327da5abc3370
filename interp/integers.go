package interp

import (
	"time"

	"esokit/grammar"
)

// An integerMachine is the plain interpreter of a tape of integers that grows to
// the right. It runs AsPL, and dhstix, whose commands are a subset.
type integerMachine struct {
	*environment
	clamps      bool // a move left of cell 0 stays there
	printsLines bool // a newline follows each printed character
	readsLines  bool // each character is read from a line of its own
	started     time.Time
	terminal    *bool // whether Stdin is one; nil until it matters

	parts []part
	at    position // of the next command
	round int64    // the finished rounds of the current part

	tape []int64
	p    int // the pointer

	// These serve a watcher.
	counts    []int64 // the steps of each part
	entered   bool    // the header of the current part has run
	low, high int     // the least and the greatest cell that the pointer has been on
}

// A part of a program is either commands, which run for some rounds, or a block.
// The zero value does nothing.
type part struct {
	commands string // in AsPL's spelling; other characters are passed over
	rounds   int64
	value    int64
	block    blockKind
	header   bool // entering the part is a step of its own, which a watcher is shown
}

type blockKind uint8

const (
	noBlock    blockKind = iota
	storeBlock           // store value
	goToBlock            // move to the cell numbered value
	findBlock            // move to the lowest cell that holds value
	jumpBlock            // if the cell is not 0, go on at the part numbered value
)

// A position is a part and an index into its commands.
type position struct{ part, index int32 }

func (m *integerMachine) start(parts []part) {
	m.parts = parts
	m.at = position{}
	m.round = 0
	m.counts = m.counters(len(parts))
	m.entered = false
	m.low, m.high = m.p, m.p
	m.skipNoOps()
}

// skipNoOps moves on to the next command. It returns how many characters and
// parts it skipped, as they count towards the steps.
func (m *integerMachine) skipNoOps() (skipped int) {
	for !m.done() {
		current := &m.parts[m.at.part]
		atHeader := current.header && !m.entered
		if current.block != noBlock || atHeader {
			break
		}
		for m.round < current.rounds && current.commands != "" {
			for ; int(m.at.index) < len(current.commands); m.at.index++ {
				if grammar.IsAsPLCommand(current.commands[m.at.index]) {
					return skipped
				}
				skipped++
			}
			m.at.index = 0
			m.round++
		}
		skipped++
		m.at = position{part: m.at.part + 1}
		m.round = 0
		m.entered = false
	}
	return skipped
}

func (m *integerMachine) done() bool { return int(m.at.part) == len(m.parts) }

func (m *integerMachine) run(budget int64) (steps int64, done bool, err error) {
	for !m.done() && steps < budget {
		weight, err := m.advance()
		if err != nil {
			return steps, false, err
		}
		steps += weight
		if weight > 1 {
			break // after a slow command
		}
	}
	return steps, m.done(), nil
}

// advance runs one command and moves on to the next. It returns the steps that this counts for.
func (m *integerMachine) advance() (steps int64, err error) {
	at := m.at.part
	steps, err = m.step()
	if err != nil {
		return 0, err
	}
	if m.counts != nil {
		m.counts[at]++
		m.low, m.high = min(m.low, m.p), max(m.high, m.p)
	}
	skipped := m.skipNoOps()
	return steps + m.weigh(skipped) - 1, nil
}

// step runs the command at m.at, and returns the steps that it counts for. Unless
// it fails, it leaves m.at just past it, or where it jumps to.
func (m *integerMachine) step() (steps int64, err error) {
	steps = 1
	current := &m.parts[m.at.part]
	next := position{part: m.at.part + 1}
	switch current.block {
	case noBlock:
		if current.header && !m.entered {
			m.entered = true
			return steps, nil
		}
		steps, err = m.command(current.commands[m.at.index])
		next = position{m.at.part, m.at.index + 1}
	case storeBlock:
		m.tape[m.p] = current.value
	case goToBlock:
		err = m.goTo(current.value)
	case findBlock:
		steps, err = m.find(current.value)
	case jumpBlock:
		if m.tape[m.p] != 0 {
			next.part = int32(current.value)
		}
	}
	if err == nil {
		m.at = next
	}
	return steps, err
}

// profileWith makes the profile, given the loops as ranges of parts.
func (m *integerMachine) profileWith(loops []loopRange) Profile {
	p := newProfile(m.counts, loops)
	p.setCells(m.low, m.high)
	return p
}

func (m *integerMachine) memory(radius int) Memory {
	return window(m.tape, 0, max(m.p-radius, 0), m.p+radius, m.p)
}

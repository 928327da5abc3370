package interp

import (
	"strings"
	"time"

	"esokit/grammar"
)

// asplStart is the cell at which the pointer starts.
const asplStart = 500

// plainAsPL runs AsPL on the integer machine, with a part for each item of the tree.
type plainAsPL struct {
	integerMachine
	source *grammar.Source
	items  []grammar.AsPLItem
}

func newAsPL(env *environment) interpreter {
	// The tape starts a little longer than it must be, where MaxCells allows that.
	tape := make([]int64, max(asplStart+1, min(asplStart+64, env.MaxCells)))
	return &plainAsPL{integerMachine: integerMachine{environment: env, tape: tape, p: asplStart, readsLines: env.LineIO}}
}

func (c *plainAsPL) load(f *grammar.File) {
	c.source = f.Source
	c.items = f.Tree.(*grammar.AsPLTree).Items
	c.started = time.Now()
	parts := make([]part, len(c.items))
	for i, item := range c.items {
		parts[i] = asplPart(item)
		// A watcher is shown a "[k]" as a step of its own, before the commands in it.
		parts[i].header = c.Watcher != nil && item.Block != nil && item.Block.Kind == 'k'
	}
	c.start(parts)
}

func asplPart(item grammar.AsPLItem) part {
	if item.Plain != nil {
		return part{commands: item.Plain.Text, rounds: 1}
	}
	switch b := item.Block; b.Kind {
	case 'o', 'l':
		return part{block: storeBlock, value: b.Value}
	case 'b':
		return part{block: goToBlock, value: b.Value}
	case 'f':
		return part{block: findBlock, value: b.Value}
	case 'j':
		return part{block: jumpBlock, value: int64(b.Target)}
	case 'k':
		return part{commands: b.Argument, rounds: b.Value}
	}
	return part{}
}

func (c *plainAsPL) span() (start, end int) {
	at := c.at
	if int(at.part) == len(c.items) {
		return 0, 0
	}
	item := c.items[at.part]
	if item.Block != nil {
		return item.Offset(), item.Offset() + len(item.Block.Text)
	}
	start = item.Offset() + int(at.index)
	return start, start + 1
}

func (c *plainAsPL) next() Place {
	start, end := c.span()
	if c.entered { // narrow a "[k]" to the command in it
		block := c.items[c.at.part].Block
		if i := strings.Index(block.Text[len("[k"):], block.Argument); i >= 0 {
			start += len("[k") + i + int(c.at.index)
			end = start + 1
		}
	}
	return Place{c.source, start, end}
}

// profile takes each "[k]" for a loop, and each jump that goes back.
func (c *plainAsPL) profile() Profile {
	var loops []loopRange
	for i, p := range c.parts {
		first, rounds := i, c.counts[i]
		switch {
		case c.counts[i] == 0:
			continue
		case p.header:
			rounds = c.finishedRounds(i)
		case p.block == jumpBlock && int(p.value) <= i:
			first = int(p.value)
		default:
			continue
		}
		end := c.items[i].Offset() + len(c.items[i].Block.Text)
		whole := Place{c.source, c.items[first].Offset(), end}
		loops = append(loops, loopRange{Loop{Place: whole, Rounds: rounds}, first, i})
	}
	return c.profileWith(loops)
}

// finishedRounds works out the rounds of a "[k]" from its steps.
func (c *plainAsPL) finishedRounds(index int) int64 {
	p := c.parts[index]
	steps := c.counts[index]
	var commands int64
	for _, command := range []byte(p.commands) {
		if grammar.IsAsPLCommand(command) {
			commands++
		}
	}
	if commands == 0 || p.rounds <= 0 {
		return 0
	}
	// One run of the block takes a step for the header and one for each
	// command. The min keeps that from overflowing if no run has been finished.
	stepsPerRun := 1 + commands*min(p.rounds, steps)
	runs, rest := steps/stepsPerRun, steps%stepsPerRun
	return runs*p.rounds + max(rest-1, 0)/commands
}

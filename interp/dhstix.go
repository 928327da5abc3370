package interp

import (
	"slices"

	"esokit/grammar"
)

// plainDhstix runs dhstix on the integer machine. A run of groups is one part, and
// a loop is two: its body, and a jump back to it.
type plainDhstix struct {
	integerMachine
	groups [][]grammar.DhstixGroup // of each part
	source *grammar.Source
	loops  []loopRange // if there is a watcher
}

// dhstixCommands spells each group as the integer machine does. The groups
// that are left out do nothing.
var dhstixCommands = [32]byte{
	grammar.DhstixRight:       '>',
	grammar.DhstixLeft:        '<',
	grammar.DhstixAdd:         '+',
	grammar.DhstixSubtract:    '-',
	grammar.DhstixPrintNumber: 'p',
	grammar.DhstixPrintChar:   'c',
	grammar.DhstixRead:        'i',
}

func newDhstix(env *environment) interpreter {
	tape := make([]int64, min(32, env.MaxCells))
	return &plainDhstix{integerMachine: integerMachine{environment: env, tape: tape, clamps: true, printsLines: env.LineIO}}
}

func (c *plainDhstix) load(f *grammar.File) {
	items := f.Tree.(*grammar.DhstixTree).Items
	c.source = f.Source
	c.loops = nil
	parts := make([]part, 0, 2*len(items))
	c.groups = make([][]grammar.DhstixGroup, 0, 2*len(items))
	for _, item := range items {
		if item.Loop == nil {
			parts = append(parts, dhstixPart(item.Run))
			c.groups = append(c.groups, item.Run.Groups)
			continue
		}
		body := len(parts)
		if c.Watcher != nil {
			whole := c.bracketed(int(item.Loop.Open.Start), int(item.Loop.Close.End))
			c.loops = append(c.loops, loopRange{Loop{Place: whole}, body, body + 1})
		}
		parts = append(parts, dhstixPart(&item.Loop.Body), part{block: jumpBlock, value: int64(body)})
		c.groups = append(c.groups, item.Loop.Body.Groups, []grammar.DhstixGroup{grammar.DhstixGroup(item.Loop.Close)})
	}
	c.start(parts)
}

func dhstixPart(run *grammar.DhstixRun) part {
	commands := make([]byte, len(run.Groups))
	for i, group := range run.Groups {
		commands[i] = dhstixCommands[group.Code]
	}
	return part{commands: string(commands), rounds: 1}
}

func (c *plainDhstix) span() (start, end int) {
	at := c.at
	if int(at.part) == len(c.groups) {
		return 0, 0
	}
	group := c.groups[at.part][at.index]
	return int(group.Start), int(group.End)
}

func (c *plainDhstix) next() Place { return c.bracketed(c.span()) }

// bracketed widens groups to the brackets around them, which make their spaces visible.
func (c *plainDhstix) bracketed(start, end int) Place {
	text := c.source.Text
	isInside := 0 < start && start < end && end < len(text)
	if isInside && text[start-1] == '[' && text[end] == ']' {
		start, end = start-1, end+1
	}
	return Place{c.source, start, end}
}

func (c *plainDhstix) profile() Profile {
	loops := slices.Clone(c.loops)
	for i := range loops {
		loops[i].Rounds = c.counts[loops[i].last]
	}
	return c.profileWith(loops)
}

package interp

import (
	"slices"

	"esokit/grammar"
)

// dhstix runs dhstix on the integer machine. A run of groups is one piece, and
// a loop is two: its body, and a jump back to it.
type dhstix struct {
	integers
	groups [][]grammar.DhstixGroup // of each piece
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
	return &dhstix{integers: integers{environment: env, tape: tape, clamps: true, printsLines: env.LineIO}}
}

func (c *dhstix) load(f *grammar.File) {
	items := f.Tree.(*grammar.DhstixTree).Items
	c.source, c.loops = f.Source, nil
	pieces := make([]piece, 0, 2*len(items))
	c.groups = make([][]grammar.DhstixGroup, 0, 2*len(items))
	for _, item := range items {
		if item.Loop == nil {
			pieces, c.groups = append(pieces, dhstixPiece(item.Run)), append(c.groups, item.Run.Groups)
			continue
		}
		if c.Watcher != nil {
			whole := c.bracketed(int(item.Loop.Open.Start), int(item.Loop.Close.End))
			c.loops = append(c.loops, loopRange{Loop{Place: whole}, len(pieces), len(pieces) + 1})
		}
		pieces = append(pieces, dhstixPiece(&item.Loop.Body), piece{block: jumpBlock, value: int64(len(pieces))})
		c.groups = append(c.groups, item.Loop.Body.Groups, []grammar.DhstixGroup{grammar.DhstixGroup(item.Loop.Close)})
	}
	c.start(pieces)
}

func dhstixPiece(run *grammar.DhstixRun) piece {
	commands := make([]byte, len(run.Groups))
	for i, group := range run.Groups {
		commands[i] = dhstixCommands[group.Code]
	}
	return piece{commands: string(commands), rounds: 1}
}

func (c *dhstix) span() (start, end int) {
	at := c.at
	if int(at.piece) == len(c.groups) {
		return 0, 0
	}
	group := c.groups[at.piece][at.index]
	return int(group.Start), int(group.End)
}

func (c *dhstix) next() Place { return c.bracketed(c.span()) }

// bracketed widens groups to the brackets around them, which make their spaces visible.
func (c *dhstix) bracketed(start, end int) Place {
	if text := c.source.Text; 0 < start && start < end && end < len(text) && text[start-1] == '[' && text[end] == ']' {
		start, end = start-1, end+1
	}
	return Place{c.source, start, end}
}

func (c *dhstix) profile() Profile {
	loops := slices.Clone(c.loops)
	for i := range loops {
		loops[i].Rounds = c.counts[loops[i].last]
	}
	return c.profileWith(loops)
}

package lsp

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"esokit/grammar"
)

// A step is what a command does, if it only moves the pointer or changes a value
// by a fixed rule.
type step struct {
	move, add int
	clear     bool
}

// steps has the steps of each base language, by [grammar.Command.Op].
var steps = map[grammar.Language]map[byte]step{
	grammar.BF:   {'>': {move: 1}, '<': {move: -1}, '+': {add: 1}, '-': {add: -1}},
	grammar.AsPL: {'>': {move: 1}, '<': {move: -1}, '+': {add: 1}, '-': {add: -1}, 'r': {clear: true}},
	grammar.Pipe: {'+': {add: 1}, '-': {clear: true}},
	grammar.Dhstix: {
		byte(grammar.DhstixRight): {move: 1}, byte(grammar.DhstixLeft): {move: -1},
		byte(grammar.DhstixAdd): {add: 1}, byte(grammar.DhstixSubtract): {add: -1},
	},
}

// An effect is the sum of some steps. Cells are numbered from where the pointer starts.
type effect struct {
	move     int
	cells    map[int]step
	register bool // the only cell is Pipe's register
}

// effectOf ignores comments. It fails if any command is no step.
func effectOf(info grammar.Info, tokens []grammar.Token) (e effect, ok bool) {
	e = effect{cells: map[int]step{}, register: info.Memory == grammar.Stacks}
	for _, t := range tokens {
		if t.Command == nil {
			continue
		}
		s, ok := steps[info.Base][t.Command.Op]
		if !ok {
			return e, false
		}
		e.move += s.move
		if old := e.cells[e.move]; !s.clear {
			s.add, s.clear = old.add+s.add, old.clear
		}
		e.cells[e.move] = step{add: s.add, clear: s.clear}
	}
	maps.DeleteFunc(e.cells, func(_ int, s step) bool { return s == step{} })
	return e, true
}

func (e effect) name(cell int) string {
	switch {
	case e.register:
		return "the register"
	case cell == 0:
		return "the cell"
	}
	return fmt.Sprintf("cell %+d", cell)
}

// changes describes the change of each cell, from left to right. The amount is
// a number, or a multiple of another cell.
func (e effect) changes(amount func(n int) string) (phrases []string) {
	const most = 8
	for i, cell := range slices.Sorted(maps.Keys(e.cells)) {
		switch s := e.cells[cell]; {
		case i == most && len(e.cells) > most+1:
			return append(phrases, fmt.Sprintf("change %d more cells", len(e.cells)-most))
		case s.clear:
			phrases = append(phrases, fmt.Sprintf("set %s to %d", e.name(cell), s.add))
		case s.add > 0:
			phrases = append(phrases, fmt.Sprintf("add %s to %s", amount(s.add), e.name(cell)))
		default:
			phrases = append(phrases, fmt.Sprintf("subtract %s from %s", amount(-s.add), e.name(cell)))
		}
	}
	return phrases
}

// String gives, for "++>-", "add 2 to the cell, subtract 1 from cell +1, move 1 right".
func (e effect) String() string {
	phrases := e.changes(func(n int) string { return fmt.Sprint(n) })
	switch {
	case e.move > 0:
		phrases = append(phrases, fmt.Sprintf("move %d right", e.move))
	case e.move < 0:
		phrases = append(phrases, fmt.Sprintf("move %d left", -e.move))
	case phrases == nil:
		return "no change"
	}
	return strings.Join(phrases, ", ")
}

// whileLoop describes a Brainfuck loop with this body. It fails unless the loop
// is a search or counts its cell to 0 in ones.
func (e effect) whileLoop() (text string, ok bool) {
	if len(e.cells) == 0 && e.move != 0 {
		return e.String() + " until the cell is 0", true
	}
	counter := e.cells[0].add
	if e.move != 0 || counter != 1 && counter != -1 {
		return "", false
	}
	// Cells wrap, so a loop that counts up from n runs -n times.
	total := effect{cells: map[int]step{}}
	for cell, s := range e.cells {
		if cell != 0 {
			total.cells[cell] = step{add: -counter * s.add}
		}
	}
	phrases := total.changes(func(n int) string {
		if n == 1 {
			return "the cell"
		}
		return fmt.Sprintf("%d times the cell", n)
	})
	return strings.Join(append(phrases, "set the cell to 0"), ", "), true
}

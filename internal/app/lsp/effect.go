package lsp

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"esokit/grammar"
	"esokit/internal/bytecode"
	"esokit/internal/tape"
)

var (
	moveRight = bytecode.Op{Code: bytecode.Move, Value: 1}
	moveLeft  = bytecode.Op{Code: bytecode.Move, Value: -1}
	increment = bytecode.Op{Code: bytecode.Add, Value: 1}
	decrement = bytecode.Op{Code: bytecode.Add, Value: -1}
	storeZero = bytecode.Op{Code: bytecode.Store}
)

// steps has the commands that only move the pointer or change a value by a fixed
// rule, for each base language and by [grammar.Command.Op].
var steps = map[grammar.Language]map[byte]bytecode.Op{
	grammar.BF:   {'>': moveRight, '<': moveLeft, '+': increment, '-': decrement},
	grammar.AsPL: {'>': moveRight, '<': moveLeft, '+': increment, '-': decrement, 'r': storeZero},
	grammar.Pipe: {'+': increment, '-': storeZero},
	grammar.Dhstix: {
		byte(grammar.DhstixRight): moveRight, byte(grammar.DhstixLeft): moveLeft,
		byte(grammar.DhstixAdd): increment, byte(grammar.DhstixSubtract): decrement,
	},
}

// An effect is the part of a [tape.Effect] that a hover puts into words.
type effect struct {
	shift    int32
	changes  []tape.Cell // from left to right, without additions that cancel
	register bool        // the only cell is Pipe's register
}

// effectOf ignores comments. It fails if any command is not in [steps].
func effectOf(info grammar.Info, tokens []grammar.Token) (e effect, ok bool) {
	var sum tape.Effect
	for _, t := range tokens {
		if t.Command == nil {
			continue
		}
		op, ok := steps[info.Base][t.Command.Op]
		if !ok {
			return effect{}, false
		}
		sum.Apply(op)
	}
	e = effect{shift: sum.Shift, register: info.Memory == grammar.Stacks}
	for _, c := range sum.Cells() {
		if c.Change == tape.Stored || c.Amount != 0 {
			e.changes = append(e.changes, c)
		}
	}
	slices.SortFunc(e.changes, func(a, b tape.Cell) int { return cmp.Compare(a.Offset, b.Offset) })
	return e, true
}

func (e effect) cellName(offset int32) string {
	switch {
	case e.register:
		return "the register"
	case offset == 0:
		return "the cell"
	}
	return fmt.Sprintf("cell %+d", offset)
}

// describeChanges returns a phrase for each change. amount words what is added or subtracted.
func (e effect) describeChanges(amount func(n int64) string) (phrases []string) {
	const most = 8
	for i, c := range e.changes {
		name := e.cellName(c.Offset)
		switch {
		case i == most && len(e.changes) > most+1:
			return append(phrases, fmt.Sprintf("change %d more cells", len(e.changes)-most))
		case c.Change == tape.Stored:
			phrases = append(phrases, fmt.Sprintf("set %s to %d", name, c.Amount))
		case c.Amount > 0:
			phrases = append(phrases, fmt.Sprintf("add %s to %s", amount(c.Amount), name))
		default:
			phrases = append(phrases, fmt.Sprintf("subtract %s from %s", amount(-c.Amount), name))
		}
	}
	return phrases
}

// String gives, for "++>-", "add 2 to the cell, subtract 1 from cell +1, move 1 right".
func (e effect) String() string {
	phrases := e.describeChanges(func(n int64) string { return strconv.FormatInt(n, 10) })
	switch {
	case e.shift > 0:
		phrases = append(phrases, fmt.Sprintf("move %d right", e.shift))
	case e.shift < 0:
		phrases = append(phrases, fmt.Sprintf("move %d left", -e.shift))
	case phrases == nil:
		return "no change"
	}
	return strings.Join(phrases, ", ")
}

// whileLoop describes a Brainfuck loop with this body. It fails unless the loop
// is a scan, as "[>]" is, or counts its cell to 0 in ones, as "[->+<]" does.
func (e effect) whileLoop() (text string, ok bool) {
	if len(e.changes) == 0 && e.shift != 0 {
		return e.String() + " until the cell is 0", true
	}
	counter := slices.IndexFunc(e.changes, func(c tape.Cell) bool { return c.Offset == 0 && max(c.Amount, -c.Amount) == 1 })
	if e.shift != 0 || counter < 0 {
		return "", false
	}
	var total effect // its amounts are multiples of the counter's first value
	for _, c := range e.changes {
		if c.Offset != 0 {
			// Cells wrap, so a loop that counts up from n runs -n rounds.
			c.Amount *= -e.changes[counter].Amount
			total.changes = append(total.changes, c)
		}
	}
	phrases := total.describeChanges(func(n int64) string {
		if n == 1 {
			return "the cell"
		}
		return fmt.Sprintf("%d times the cell", n)
	})
	return strings.Join(append(phrases, "set the cell to 0"), ", "), true
}

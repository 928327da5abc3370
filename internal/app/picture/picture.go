// Package picture draws the memory of a machine as text.
package picture

import (
	"fmt"
	"strconv"
	"strings"

	"esokit/interp"
)

// widestRadius is the most cells that are shown on either side of the pointer.
const widestRadius = 6

// Centred draws as much of a machine's memory as fits the width. The pointer
// keeps its place in the middle, from one picture to the next.
func Centred(m *interp.Machine, width int) string {
	for radius := widestRadius; ; radius-- {
		var lines []string
		if memory := m.Memory(radius); memory.Stacks == nil {
			lines = tape(memory)
		} else {
			lines = stacks(m.Memory(2 * radius))
		}
		if text, fits := join(lines, width); fits || radius == 0 {
			return text
		}
	}
}

// Used is like [Centred], but gives its room to the cells that are not 0.
func Used(m *interp.Machine, width int) string {
	const margin = 2 // cells on either side of the pointer that show even if 0
	memory := m.Memory(width / 3)
	if memory.Stacks != nil {
		return Centred(m, width)
	}
	before := func() int { return memory.Pointer - memory.First }
	after := func() int { return len(memory.Cells) - 1 - before() }
	dropFirst := func() { memory.Cells, memory.First = memory.Cells[1:], memory.First+1 }
	dropLast := func() { memory.Cells = memory.Cells[:len(memory.Cells)-1] }
	nearStart := memory.First <= 0 // then the picture starts at cell 0 if it can
	for before() > 0 && memory.Cells[0] == 0 && (memory.First < 0 || !nearStart && before() > margin) {
		dropFirst()
	}
	for after() > margin && memory.Cells[len(memory.Cells)-1] == 0 {
		dropLast()
	}
	for {
		switch text, fits := join(tape(memory), width); {
		case fits || len(memory.Cells) == 1:
			return text
		case before() > 0 && memory.Cells[0] == 0:
			dropFirst()
		case after() > 0 && memory.Cells[len(memory.Cells)-1] == 0:
			dropLast()
		case before() > after():
			dropFirst()
		default:
			dropLast()
		}
	}
}

func join(lines []string, width int) (text string, fits bool) {
	var b strings.Builder
	fits = true
	for _, line := range lines {
		line = strings.TrimRight(line, " ")
		b.WriteString(line + "\n")
		fits = fits && len(line) < width
	}
	return b.String(), fits
}

// tape draws the cells, and the characters among them if there are any:
//
//	cell   0    1   2
//	value  0  [72] 105
//	text        H   i
func tape(memory interp.Memory) []string {
	numbers, values, chars := "cell  ", "value ", ""
	for i, cell := range memory.Cells {
		number, value, char := strconv.Itoa(memory.First+i), strconv.FormatInt(cell, 10), ""
		if '!' <= cell && cell <= '~' {
			char = string(rune(cell))
		}
		width := max(len(number), len(value)) + 1
		numbers += fmt.Sprintf("%*s ", width, number)
		chars += fmt.Sprintf("%*s ", width, char)
		if memory.First+i == memory.Pointer {
			values += fmt.Sprintf("%*s]", width, "["+value)
		} else {
			values += fmt.Sprintf("%*s ", width, value)
		}
	}
	if strings.TrimSpace(chars) == "" {
		return []string{numbers, values}
	}
	return []string{numbers, values, "text  " + chars}
}

// stacks draws Pipe's register and its stacks, each with its top on the right.
// There is more than one only inside a scope.
func stacks(memory interp.Memory) []string {
	const deepest = 8
	lines := []string{fmt.Sprint("register  ", memory.Register)}
	for depth, stack := range memory.Stacks {
		line := "stack    "
		if depth > 0 {
			line = fmt.Sprintf("scope %-3d", depth)
		}
		switch hidden := stack.Len - len(stack.Top); {
		case depth > 0 && depth < len(memory.Stacks)-deepest:
			continue
		case stack.Len == 0:
			line += " (empty)"
		case hidden > 0:
			line += fmt.Sprintf(" (%d more)", hidden)
		}
		for _, value := range stack.Top {
			line += fmt.Sprint(" ", value)
		}
		lines = append(lines, line)
	}
	return lines
}

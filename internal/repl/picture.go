package repl

import (
	"fmt"
	"strconv"
	"strings"

	"esokit/interp"
)

// widestRadius is the most cells that are shown on either side of the pointer.
const widestRadius = 6

// picture draws as much of a machine's memory as fits the width.
func picture(m *interp.Machine, width int) string {
	for radius := widestRadius; ; radius-- {
		var lines []string
		if memory := m.Memory(radius); memory.Stacks == nil {
			lines = tape(memory)
		} else {
			lines = stacks(m.Memory(2 * radius))
		}
		var text strings.Builder
		fits := true
		for _, line := range lines {
			line = strings.TrimRight(line, " ")
			text.WriteString(line + "\n")
			fits = fits && len(line) < width
		}
		if fits || radius == 0 {
			return text.String()
		}
	}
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
// An entry leaves more than one only if it stops inside a scope.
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

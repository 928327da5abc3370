// Package picture draws the memory of a machine as text. It may use interp.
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
// stays in the middle, from one picture to the next.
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

// Used is like [Centred], but leaves out the cells at both ends that are 0, so the
// pointer need not be in the middle.
func Used(m *interp.Machine, width int) string {
	const margin = 2        // cells on either side of the pointer that show even if 0
	const narrowestCell = 3 // columns
	w := window{m.Memory(width / narrowestCell)}
	if w.Stacks != nil {
		return Centred(m, width)
	}
	// Drop the zeros at both ends. If cell 0 is in the window, the zeros after it stay.
	reachesCellZero := w.First <= 0
	for w.startsWithZero() && (w.First < 0 || !reachesCellZero && w.before() > margin) {
		w.dropFirst()
	}
	for w.endsWithZero() && w.after() > margin {
		w.dropLast()
	}
	// Drop more cells until the picture fits: zeros first, then the farthest from the pointer.
	for {
		text, fits := join(tape(w.Memory), width)
		switch {
		case fits || len(w.Cells) == 1:
			return text
		case w.startsWithZero():
			w.dropFirst()
		case w.endsWithZero():
			w.dropLast()
		case w.before() > w.after():
			w.dropFirst()
		default:
			w.dropLast()
		}
	}
}

// A window is a part of the tape that holds the pointer, and can shrink.
type window struct{ interp.Memory }

// before and after count the cells on either side of the pointer.
func (w *window) before() int { return w.Pointer - w.First }
func (w *window) after() int  { return len(w.Cells) - 1 - w.before() }

// startsWithZero and endsWithZero never count the cell under the pointer.
func (w *window) startsWithZero() bool { return w.before() > 0 && w.Cells[0] == 0 }
func (w *window) endsWithZero() bool   { return w.after() > 0 && w.Cells[len(w.Cells)-1] == 0 }

func (w *window) dropFirst() {
	w.Cells = w.Cells[1:]
	w.First++
}

func (w *window) dropLast() { w.Cells = w.Cells[:len(w.Cells)-1] }

// join makes a text of the lines, and reports whether each is narrower than the width.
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
		number := strconv.Itoa(memory.First + i)
		value := strconv.FormatInt(cell, 10)
		char := ""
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
	const shownScopes = 8 // the innermost
	lines := []string{fmt.Sprint("register  ", memory.Register)}
	for depth, stack := range memory.Stacks {
		if 0 < depth && depth < len(memory.Stacks)-shownScopes {
			continue
		}
		line := "stack    "
		if depth > 0 {
			line = fmt.Sprintf("scope %-3d", depth)
		}
		switch hidden := stack.Len - len(stack.Top); {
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

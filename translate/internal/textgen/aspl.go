package textgen

import (
	"slices"
	"strconv"
	"strings"
)

// AsPL returns an ASCII program that prints text. It has no block but [o] and
// [k], and stays within the author's 1,000 cells.
func AsPL(text []rune, effort Effort) string {
	if len(text) == 0 {
		return ""
	}
	code := asplByCharacter(text, effort)
	if byLine, ok := asplByLine(text); ok && len(byLine) < len(code) {
		return byLine
	}
	return code
}

// asplRepeat repeats a command, with [k] if that is shorter.
func asplRepeat(command string, n int) string {
	if n <= len("[k,+,9]") {
		return strings.Repeat(command, n)
	}
	return "[k," + command + "," + strconv.Itoa(n) + "]"
}

func asplSigned(n int, up, down string) string {
	if n < 0 {
		return asplRepeat(down, -n)
	}
	return asplRepeat(up, n)
}

// asplStore returns code that stores a value whatever the cell holds. The
// author's interpreter cannot read [o] of a comma or a bracket.
func asplStore(value rune) string {
	switch {
	case value == ',':
		return "[o,+]+"
	case value == '[' || value == ']':
		return `[o,\]` + add(int(value-'\\'))
	case ' ' <= value && value <= '~':
		return "[o," + string(value) + "]"
	}
	return "r" + asplRepeat("+", int(value))
}

// asplChange returns the shortest code that changes a cell from one value to another.
func asplChange(from, to rune) string {
	counted, stored := asplSigned(int(to-from), "+", "-"), asplStore(to)
	if len(stored) < len(counted) {
		return stored
	}
	return counted
}

// asplByCharacter prints each character with "c", from the cell that a beam
// search chooses.
func asplByCharacter(text []rune, effort Effort) string {
	const cells = 13
	var b beam
	t := tape{at: cells / 2}
	last := rune(-1)
	var stored int32 // the length of asplStore(last)
	price := func(t *tape, value rune, _ int32, prices *[tapeSize]int32) []int32 {
		if value != last {
			last = value
			stored = int32(len(asplStore(value)))
		}
		for c := range int32(cells) {
			n := abs(value - t.cells[c])
			counted := min(n, int32(len("[k,+,9]")))
			for ; n > 9; n /= 10 {
				counted++
			}
			prices[c] = abs(c-t.at) + min(counted, stored) + 1
		}
		return prices[:cells]
	}
	width := max(effort.budget(len(text))/4/len(text), 3)
	b.search(t, text, width, price)
	var code strings.Builder
	path := b.path()
	for i := 0; i < len(text); {
		c := int32(path[i])
		value := text[i]
		n := 1 // how often it is printed in a row
		for i+n < len(text) && text[i+n] == value && path[i+n] == path[i] {
			n++
		}
		if i > 0 { // all cells are alike at the start
			code.WriteString(asplSigned(int(c-t.at), ">", "<"))
		}
		code.WriteString(asplChange(t.cells[c], value) + asplRepeat("c", n))
		t.store(c, value)
		i += n
	}
	return code.String()
}

// asplByLine holds a line on the tape and prints it with "a". For the next line
// it changes only the cells that differ, which suits tables and pictures.
func asplByLine(text []rune) (string, bool) {
	const maxLine = 500 // the pointer starts in the middle of the author's 1,000 cells
	if text[len(text)-1] != '\n' || slices.Contains(text, 0) {
		return "", false
	}
	var (
		code  strings.Builder
		cells []rune
		at    int
	)
	for len(text) > 0 {
		end := slices.Index(text, '\n')
		if end > maxLine {
			return "", false
		}
		line := make([]rune, max(end, len(cells)))
		copy(line, text[:end])
		cells = append(cells, make([]rune, len(line)-len(cells))...)
		var changed []int
		for i := range line {
			if line[i] != cells[i] {
				changed = append(changed, i)
			}
		}
		if n := len(changed); n > 0 && abs(changed[n-1]-at) < abs(changed[0]-at) {
			slices.Reverse(changed)
		}
		for _, i := range changed {
			code.WriteString(asplSigned(i-at, ">", "<") + asplChange(cells[i], line[i]))
			at = i
		}
		rounds := 1
		for (rounds+1)*(end+1) <= len(text) && slices.Equal(text[:end+1], text[rounds*(end+1):][:end+1]) {
			rounds++
		}
		code.WriteString(asplRepeat("a", rounds))
		cells = line[:end]
		text = text[rounds*(end+1):]
	}
	return code.String(), true
}

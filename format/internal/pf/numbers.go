package pf

import (
	"strconv"
	"strings"

	"esokit/format/internal/printer"
	"esokit/grammar"
)

// paddedWidth returns the length of written, less the white space after it, if
// it is n with only white space and zeros before it. Otherwise it returns 0.
func paddedWidth(n int64, written string) int {
	written = printer.TrimEnd(written)
	var room [20]byte
	number := strconv.AppendInt(room[:0], n, 10)
	padding := len(written) - len(number)
	if padding < 0 || written[padding:] != string(number) ||
		padding > 0 && strings.TrimLeft(strings.TrimLeft(written[:padding], " \t"), "0") != "" {
		return 0
	}
	return len(written)
}

// mayBePadded is false for most numbers, and quicker than paddedWidth.
func mayBePadded(written string) bool {
	return len(written) > 1 && (written[0] == '0' || printer.IsSpace(written[0]))
}

func writtenCount(loop *grammar.PFLoop) string { return strings.TrimPrefix(loop.Count.Text, "):") }

func writtenArgument(in *grammar.PFInstruction) string {
	switch in.Op {
	case '<', '>', ',', '^', '.':
		if in.Text != "" && !in.Round {
			return in.Text[1:]
		}
	}
	return ""
}

// numbers yields each number of the program, and how it is written.
func (p pf) numbers(yield func(n int64, written string) bool) {
	for _, line := range p {
		if line.Loop == nil {
			if !yield(line.Instruction.N, writtenArgument(line.Instruction)) {
				return
			}
			continue
		}
		for i := range line.Loop.Body {
			if in := &line.Loop.Body[i]; !yield(in.N, writtenArgument(in)) {
				return
			}
		}
		if !yield(line.Loop.Count.N, writtenCount(line.Loop)) {
			return
		}
	}
}

// numberWidths returns [pfStyle.widths], as far as the widest number with padding.
func (p pf) numberWidths() []uint8 {
	widest := 0
	for _, written := range p.numbers {
		if mayBePadded(written) {
			widest = max(widest, len(written))
		}
	}
	if widest == 0 {
		return nil
	}
	widths := make([]uint8, widest+1)
	for n, written := range p.numbers {
		if width := len(printer.TrimEnd(written)); 0 < width && width <= widest && widths[width] < 2 && paddedWidth(n, written) > 0 {
			widths[width]++
		}
	}
	return widths
}

// appendNumber appends n. It keeps padding that makes n as wide as another
// number, as in "^072" above "^101".
func appendNumber(out []byte, n int64, written string, style pfStyle) []byte {
	if style.widths != nil && mayBePadded(written) {
		if width := paddedWidth(n, written); style.widths[width] > 1 {
			return append(out, written[:width]...)
		}
	}
	return strconv.AppendInt(out, n, 10)
}

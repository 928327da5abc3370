package pf

import (
	"strconv"
	"strings"

	"esokit/format/internal/printer"
	"esokit/grammar"
)

// paddedWidth returns the width of a number as it is written, if only white space and
// zeros stand before its digits: 3 for "007" or " 07". Otherwise, as for "+7", it returns 0.
func paddedWidth(n int64, written string) int {
	written = printer.TrimEnd(written)
	var buffer [20]byte
	padding, found := strings.CutSuffix(written, string(strconv.AppendInt(buffer[:0], n, 10)))
	if !found || strings.TrimLeft(strings.TrimLeft(padding, " \t"), "0") != "" {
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
func (p program) numbers(yield func(n int64, written string) bool) {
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

// numberWidths computes [style.widths]. The counts go only up to the width of the
// widest number that has padding.
func (p program) numberWidths() []uint8 {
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
		width := len(printer.TrimEnd(written))
		if width <= widest && widths[width] < 2 && paddedWidth(n, written) > 0 {
			widths[width]++
		}
	}
	return widths
}

// appendNumber appends n. It keeps padding that makes n as wide as another
// number, as in "^072" above "^101".
func (s style) appendNumber(out []byte, n int64, written string) []byte {
	if s.widths != nil && mayBePadded(written) {
		if width := paddedWidth(n, written); s.widths[width] > 1 {
			return append(out, written[:width]...)
		}
	}
	return strconv.AppendInt(out, n, 10)
}

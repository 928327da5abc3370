package format

import (
	"strconv"
	"strings"

	"esokit/grammar"
)

// padded returns written, less the white space after it, if it is n with only
// white space and zeros before it. Otherwise it returns "".
func padded(n int64, written string) string {
	written = trimEnd(written)
	padding, same := strings.CutSuffix(written, strconv.FormatInt(n, 10))
	if !same || strings.TrimLeft(strings.TrimLeft(padding, " \t"), "0") != "" {
		return ""
	}
	return written
}

func writtenCount(loop *grammar.PFLoop) string {
	return padded(loop.Count.N, strings.TrimPrefix(loop.Count.Text, "):"))
}

func writtenArgument(in *grammar.PFInstruction) string {
	if in.Text == "" || in.Round || strings.IndexByte("<>,^.", in.Op) < 0 {
		return ""
	}
	return padded(in.N, in.Text[1:])
}

func (p pf) numberWidths() map[int]int {
	widths := map[int]int{}
	for _, line := range p {
		if line.Loop == nil {
			widths[len(writtenArgument(line.Instruction))]++
			continue
		}
		widths[len(writtenCount(line.Loop))]++
		for i := range line.Loop.Body {
			widths[len(writtenArgument(&line.Loop.Body[i]))]++
		}
	}
	return widths
}

// appendNumber appends n. It keeps padding that makes n as wide as another
// number, as in "^072" above "^101".
func appendNumber(out []byte, n int64, written string, style pfStyle) []byte {
	if written != "" && style.widths[len(written)] > 1 {
		return append(out, written...)
	}
	return strconv.AppendInt(out, n, 10)
}

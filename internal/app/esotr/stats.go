package esotr

import (
	"fmt"
	"strconv"
	"strings"

	"esokit/grammar"
	"esokit/interp"
)

// hottest is how many loops --stats lists.
const hottest = 5

// statistics is what --stats prints.
func statistics(f *grammar.File, p interp.Profile) string {
	memory := counted(int64(p.Cells), "cell")
	switch {
	case f.Language().Info().Memory == grammar.Stacks:
		memory = "at most " + counted(int64(p.Cells), "value") + " on the stacks"
	case p.Cells > 1:
		memory += fmt.Sprintf(", from %d to %d", p.First, p.Last)
	}
	text := fmt.Sprintf("steps   %s\nmemory  %s\n", grouped(p.Steps), memory)
	if len(p.Loops) == 0 {
		return text + "loops   none ran\n"
	}
	text += fmt.Sprintf("loops   %s ran; the hottest, without the steps of loops inside them:\n", grouped(int64(len(p.Loops))))
	return text + loopTable(f, p.Loops[:min(len(p.Loops), hottest)], p.Steps)
}

func loopTable(f *grammar.File, loops []interp.Loop, total int64) string {
	rows := [][4]string{{"at", "steps", "share", "rounds"}}
	for _, l := range loops {
		share := fmt.Sprintf("%.1f%%", 100*float64(l.Steps)/float64(max(total, 1)))
		rows = append(rows, [4]string{shortPosition(l.Source.Position(l.Start), f.Source), grouped(l.Steps), share, grouped(l.Rounds)})
	}
	var widths [4]int
	for _, row := range rows {
		for i, field := range row {
			widths[i] = max(widths[i], len(field))
		}
	}
	var b strings.Builder
	for i, row := range rows {
		line := fmt.Sprintf("  %-*s  %*s  %*s  %*s  ", widths[0], row[0], widths[1], row[1], widths[2], row[2], widths[3], row[3])
		code := "code"
		if i > 0 {
			code = loopCode(f, loops[i-1].Place, max(watchWidth-1-len(line), watchWidth/4))
		}
		b.WriteString(line + code + "\n")
	}
	return b.String()
}

// loopCode puts a loop on one line of at most width characters, without its comments.
func loopCode(f *grammar.File, loop interp.Place, width int) string {
	if loop.Source != f.Source {
		return excerpt(loop, width) // only pythonf--k imports, and its loops are one line
	}
	var pieces []string // of the loop's text, between its comments
	at := loop.Start
	for t := range f.Tokens() {
		if t.Command != nil && t.Start >= loop.End {
			break
		}
		inLoop := at <= t.Start && t.End <= loop.End
		isComment := t.Command == nil && strings.Trim(t.Text, "[]\n") != ""
		if inLoop && isComment {
			pieces = append(pieces, f.Text[at:t.Start])
			at = t.End
		}
	}
	var code []string
	for _, piece := range append(pieces, f.Text[at:loop.End]) {
		for line := range strings.Lines(piece) {
			line = strings.TrimSpace(line)
			if line != "" {
				code = append(code, line)
			}
		}
	}
	return shorten(strings.Join(code, f.Language().Info().Separator), width)
}

// grouped spells 1234567 as "1,234,567".
func grouped(n int64) string {
	digits := strconv.FormatInt(n, 10)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// counted spells a number of things, as in "1 step" and "2 steps".
func counted(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return grouped(n) + " " + noun
}

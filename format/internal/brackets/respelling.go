package brackets

import (
	"iter"
	"strings"

	"esokit/format/internal/printer"
	"esokit/grammar"
)

// A respelling is laid out as Brainfuck, and each command is replaced by its word
// as it is printed. Meanwhile Brainfuck's characters in its comments are kept as
// the last eight byte values, which UTF-8 never uses.
type respelling struct {
	bf
	lang   grammar.Language
	source string
	// simplified says that commands have been dropped, so the source cannot match.
	simplified bool
}

const (
	bfOrder = "><+-.,[]"
	hidden  = 0xf8
	// restOfCommand stands in a listing's shape for each byte of a command but its first.
	restOfCommand = 0xf7
)

func loadRespelling(f *grammar.File) printer.Program {
	info, a := f.Language().Info(), bfAlphabet()
	a.spellings, a.separated = new([256]spelling), info.Separator != ""
	a.inputStandIn = f.Language().Escape("!", false)
	a.classes[restOfCommand] = prefixClass
	for c := range a.spellings {
		a.spellings[c][0] = byte(c)
	}
	for i, c := range info.Commands {
		a.widths[c.Op] = uint8(copy(a.spellings[c.Op][:], c.Text+info.Separator))
		a.spellings[hidden+i][0] = c.Op
	}
	return respelling{bf: bf{flatten(a, f)}, lang: f.Language(), source: f.Text}
}

// hide keeps a comment from being taken for commands.
func (a *alphabet) hide(comment string) string {
	if a.spellings == nil || !strings.ContainsAny(comment, bfOrder) {
		return comment
	}
	text := []byte(comment)
	for k, c := range text {
		if i := strings.IndexByte(bfOrder, c); i >= 0 {
			text[k] = byte(hidden + i)
		}
	}
	return string(text)
}

// spellSeparated is spell for a language of words. A gap between two commands is
// one space wider than in Brainfuck, and the lexer takes that space off again.
func spellSeparated(a *alphabet, out []byte, text string) []byte {
	for i := 0; i < len(text) && !printer.Full(out); i++ {
		c := text[i]
		width := int(a.widths[c])
		if a.classes[c] >= commandClass {
			if i > 0 && a.isComment(text[i-1]) {
				out = append(out, ' ')
			}
			rest := strings.TrimLeft(text[i+1:], printer.Blanks)
			if rest == "" || rest[0] == '\n' || a.classes[rest[0]] < commandClass && !a.isComment(text[i+1]) {
				width--
			}
		}
		out = append(printer.Roomy(out), a.spellings[c][:width]...)
	}
	return out
}

func (p respelling) Simplify(minify bool) printer.Program {
	simpler := p.bf.Simplify(minify).(bf)
	p.bf, p.simplified = simpler, simpler.text != p.text
	return p
}

func (p respelling) Layout(opts printer.Options) []byte {
	if opts.Reflow {
		return p.restoreOff(p.bf.Layout(opts))
	}
	// A tree does not know of the white space within a command, or of its letter
	// case. So the source is tidied, unless its commands or comments were edited.
	if !p.simplified {
		if shape := p.shapeOf(p.source); p.matchesSource(shape) {
			return p.listing(p.source, shape).layout(opts)
		}
	}
	var out []byte
	for line := range strings.Lines(p.text) {
		out = spell(p.alphabet, out, line)
	}
	if printer.Full(out) {
		return out
	}
	text := string(p.restoreOff(out))
	return p.listing(text, p.shapeOf(text)).layout(opts)
}

// listing takes a text that spells the program, and its shape.
func (p respelling) listing(text, shape string) listing {
	return listing{p.alphabet, text, shape, p.relocate(p.commentLoops(), p.text, shape), p.shapeOf, p.decode}
}

// matchesSource reports whether the program has the source's commands and comments,
// given the source's shape.
func (p respelling) matchesSource(shape string) bool {
	rest := p.text
	for at := 0; at < len(shape); {
		start, c := at, shape[at]
		at++
		if c == restOfCommand || p.classes[c] == blankClass {
			continue
		}
		want := shape[start:at]
		if p.isComment(c) {
			for at < len(shape) && p.classes[shape[at]] < commandClass {
				at++
			}
			want = p.hide(printer.TrimEnd(p.source[start:at]))
		}
		var found bool
		rest, found = strings.CutPrefix(printer.TrimStart(rest), want)
		if !found {
			return false
		}
	}
	return p.source != "" && printer.Trim(rest) == ""
}

// tokens yields the tokens of any text in the language, balanced or not.
func (p respelling) tokens(text string) iter.Seq[grammar.Token] {
	tree := new(grammar.BFTree)
	tree.SetLanguage(p.lang)
	return (&grammar.File{Source: &grammar.Source{Text: text}, Tree: tree}).Tokens()
}

// shapeOf returns a text with Brainfuck's character at the start of each command,
// restOfCommand for its other bytes and its separator, and "x" for each byte of a
// comment.
func (p respelling) shapeOf(text string) string {
	shape, end := []byte(text), -2
	for t := range p.tokens(text) {
		fill := byte('x')
		if t.Command != nil {
			fill = restOfCommand
		}
		for i := t.Start; i < t.End; i++ {
			// The one space between the halves of a command is no gap.
			if text[i] > ' ' || t.Command != nil && p.separated && text[i] == ' ' && text[i-1] > ' ' && text[i+1] > ' ' {
				shape[i] = fill
			}
		}
		if t.Command != nil {
			if p.separated && t.Start == end+1 && text[end] == ' ' {
				shape[end] = restOfCommand
			}
			shape[t.Start], end = t.Command.Op, t.End
		}
	}
	return string(shape)
}

// decode returns the commands and gaps of a line that has no comment.
func (p respelling) decode(line string) string {
	var code []byte
	end := 0
	for t := range p.tokens(line) {
		gap := line[end:t.Start]
		if p.separated {
			gap = strings.TrimPrefix(gap, " ")
		}
		code, end = append(append(code, gap...), t.Command.Op), t.End
	}
	return string(code)
}

// restoreOff takes the regions that are off from the source, where they have the
// same commands. One that starts or ends within a command keeps its commands whole.
func (p respelling) restoreOff(out []byte) []byte {
	written := printer.OffRegions(p.source)
	if len(written) == 0 {
		return out
	}
	text := string(out)
	printed := printer.OffRegions(text)
	if len(printed) != len(written) {
		return out
	}
	out = out[:0]
	at, was, is := 0, p.commandsIn(p.source, written), p.commandsIn(text, printed)
	for i, w := range written {
		if was[i] == is[i] {
			out = append(append(out, text[at:printed[i].From]...), strings.TrimSuffix(p.source[w.From:w.To], "\n")...)
			at = len(strings.TrimSuffix(text[:printed[i].To], "\n"))
		}
	}
	return append(out, text[at:]...)
}

// commandsIn returns the commands in each region of a text, with a "?" for one
// that lies partly outside.
func (p respelling) commandsIn(text string, regions []printer.Span) []string {
	found, i := make([]strings.Builder, len(regions)), 0
	for t := range p.tokens(text) {
		for i < len(regions) && regions[i].To <= t.Start {
			i++
		}
		for k := i; t.Command != nil && k < len(regions) && regions[k].From < t.End; k++ {
			if t.Start < regions[k].From || t.End > regions[k].To {
				found[k].WriteByte('?')
			}
			found[k].WriteByte(t.Command.Op)
		}
	}
	commands := make([]string, len(regions))
	for i := range found {
		commands[i] = found[i].String()
	}
	return commands
}

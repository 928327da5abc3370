package brackets

import (
	"strings"

	"esokit/format/internal/printer"
	"esokit/grammar"
)

// A respelling is laid out as Brainfuck, and each command is replaced by its word
// as it is printed.
type respelling struct {
	bf
	lang grammar.Language
	// source is the text from which the tree was parsed, or "" if the file has none.
	source string
	// simplified says that commands have been dropped, so the source cannot match.
	simplified bool
}

func loadRespelling(f *grammar.File) printer.Program {
	lang := f.Language()
	info := lang.Info()
	a := bfAlphabet()
	a.separated = info.Separator != ""
	a.inputStandIn = lang.Escape("!", false)
	a.classes[restOfCommand] = prefixClass
	a.spellings = new([256]spelling)
	for c := range a.spellings {
		a.spellings[c][0] = byte(c)
	}
	for i, c := range info.Commands {
		n := copy(a.spellings[c.Op][:], c.Text+info.Separator)
		a.widths[c.Op] = uint8(n)
		a.spellings[firstHidden+i][0] = c.Op
	}
	return respelling{bf: bf{flatten(a, f)}, lang: lang, source: f.Text}
}

func (p respelling) Simplify(minify bool) printer.Program {
	simpler := p.bf.Simplify(minify).(bf)
	p.simplified = simpler.text != p.text
	p.bf = simpler
	return p
}

func (p respelling) Layout(opts printer.Options) []byte {
	if opts.Reflow {
		return p.restoreOff(p.bf.Layout(opts))
	}
	// A tree does not record the white space within a command, or its letter case.
	// So the source is tidied, if there is one and it still spells the program.
	if p.source != "" && !p.simplified {
		return p.listing(p.source).tidy(opts)
	}
	var out []byte
	for line := range strings.Lines(p.text) {
		out = spell(p.alphabet, out, line)
	}
	if printer.TooLarge(out) {
		return out
	}
	return p.listing(string(p.restoreOff(out))).tidy(opts)
}

// listing takes a text that spells the program.
func (p respelling) listing(text string) listing {
	shape := p.shapeOf(text)
	return listing{
		alphabet:     p.alphabet,
		text:         text,
		shape:        shape,
		commentLoops: p.relocate(p.commentLoops(), p.text, shape),
		shapeOf:      p.shapeOf,
		decode:       p.decode,
	}
}

// shapeOf returns a text with Brainfuck's character at the start of each command,
// restOfCommand for its other bytes and its separator, and "x" for each byte of a
// comment. With "_" for restOfCommand:
//
//	Ook. Ook. Ook! Ook.  say it
//	+_________.________  xxx xx
func (p respelling) shapeOf(text string) string {
	shape := []byte(text)
	lastEnd := -1 // of the last command, or -1 before the first
	for t := range p.lang.Tokens(text) {
		if t.Command == nil {
			for i := t.Start; i < t.End; i++ {
				if text[i] > ' ' {
					shape[i] = 'x'
				}
			}
			continue
		}
		// One space is no gap, whether between two commands or the halves of one.
		if p.separated && lastEnd >= 0 && t.Start == lastEnd+1 && text[lastEnd] == ' ' {
			shape[lastEnd] = restOfCommand
		}
		shape[t.Start] = t.Command.Op
		for i := t.Start + 1; i < t.End; i++ {
			if text[i] > ' ' || p.separated && isLoneSpace(text, i) {
				shape[i] = restOfCommand
			}
		}
		lastEnd = t.End
	}
	return string(shape)
}

func isLoneSpace(text string, i int) bool {
	return text[i] == ' ' && text[i-1] > ' ' && text[i+1] > ' '
}

// decode returns the commands and gaps of a line that has no comment, as a flat text.
func (p respelling) decode(line string) string {
	var code []byte
	end := 0
	for t := range p.lang.Tokens(line) {
		gap := line[end:t.Start]
		if p.separated {
			gap = strings.TrimPrefix(gap, " ")
		}
		code = append(code, gap...)
		code = append(code, t.Command.Op)
		end = t.End
	}
	return string(code)
}

// restoreOff replaces each region of out in which formatting is off by that of the
// source, if the two have the same commands. They do not if the source's region starts
// or ends within a command, which the tree has whole.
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
	writtenCommands := p.commandsIn(p.source, written)
	printedCommands := p.commandsIn(text, printed)
	out = out[:0]
	at := 0
	for i, w := range written {
		if writtenCommands[i] == printedCommands[i] {
			out = append(out, text[at:printed[i].From]...)
			out = append(out, strings.TrimSuffix(p.source[w.From:w.To], "\n")...)
			at = len(strings.TrimSuffix(text[:printed[i].To], "\n"))
		}
	}
	return append(out, text[at:]...)
}

// commandsIn returns the commands in each region of a text, with a "?" before one
// that lies partly outside.
func (p respelling) commandsIn(text string, regions []printer.Span) []string {
	found := make([]strings.Builder, len(regions))
	first := 0 // the first region that the tokens have not passed
	for t := range p.lang.Tokens(text) {
		if t.Command == nil {
			continue
		}
		for first < len(regions) && regions[first].To <= t.Start {
			first++
		}
		for i := first; i < len(regions) && regions[i].From < t.End; i++ {
			if t.Start < regions[i].From || t.End > regions[i].To {
				found[i].WriteByte('?')
			}
			found[i].WriteByte(t.Command.Op)
		}
	}
	commands := make([]string, len(regions))
	for i := range found {
		commands[i] = found[i].String()
	}
	return commands
}

package format

import (
	"strings"

	"esokit/grammar"
)

// A respelling is laid out as Brainfuck, and each command is replaced by its word
// as it is printed. Meanwhile Brainfuck's characters in its comments are kept as
// the last eight byte values, which UTF-8 never uses.
type respelling struct {
	bf
	lang   grammar.Language
	source string
}

const (
	bfOrder = "><+-.,[]"
	hidden  = 0xf8
)

func loadRespelling(f *grammar.File) program {
	info, a := f.Language().Info(), bfAlphabet()
	a.spellings, a.separated = new([256]spelling), info.Separator != ""
	for c := range a.spellings {
		a.spellings[c][0] = byte(c)
	}
	for i, c := range info.Commands {
		a.widths[c.Op] = uint8(copy(a.spellings[c.Op][:], c.Text+info.Separator))
		a.spellings[hidden+i][0] = c.Op
	}
	return respelling{bf{flatten(a, f)}, f.Language(), f.Text}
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
	for i := 0; i < len(text) && !full(out); i++ {
		c := text[i]
		width := int(a.widths[c])
		if a.classes[c] >= commandClass {
			if i > 0 && a.isComment(text[i-1]) {
				out = append(out, ' ')
			}
			rest := strings.TrimLeft(text[i+1:], blanks)
			if rest == "" || a.classes[rest[0]] < commandClass && !a.isComment(text[i+1]) {
				width--
			}
		}
		out = append(roomy(out), a.spellings[c][:width]...)
	}
	return out
}

func (p respelling) simplify(minify bool) program {
	p.bf = p.bf.simplify(minify).(bf)
	return p
}

// layout takes the regions that are off from the source, because a tree does
// not know of the white space within a command, of which pictures are made.
// A region that starts or ends within a command keeps its commands whole.
func (p respelling) layout(opts Options) []byte {
	out := p.bf.layout(opts)
	written := offRegions(p.source)
	if len(written) == 0 {
		return out
	}
	text := string(out)
	printed := offRegions(text)
	if len(printed) != len(written) {
		return out
	}
	out = out[:0]
	at, was, is := 0, p.commandsIn(p.source, written), p.commandsIn(text, printed)
	for i, w := range written {
		if was[i] == is[i] {
			out = append(append(out, text[at:printed[i].from]...), strings.TrimSuffix(p.source[w.from:w.to], "\n")...)
			at = printed[i].to - 1
		}
	}
	return append(out, text[at:]...)
}

// commandsIn returns the commands in each region of a text, with a "?" for one
// that lies partly outside.
func (p respelling) commandsIn(text string, regions []span) []string {
	tree := new(grammar.BFTree)
	tree.SetLanguage(p.lang)
	found, i := make([]strings.Builder, len(regions)), 0
	for t := range (&grammar.File{Source: &grammar.Source{Text: text}, Tree: tree}).Tokens() {
		for i < len(regions) && regions[i].to <= t.Start {
			i++
		}
		for k := i; t.Command != nil && k < len(regions) && regions[k].from < t.End; k++ {
			if t.Start < regions[k].from || t.End > regions[k].to {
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

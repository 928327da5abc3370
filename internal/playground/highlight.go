package playground

import (
	"bytes"
	"strings"
	"unicode/utf16"

	"esokit/grammar"
)

// A style says what a character does. The page has a colour for each.
type style = byte

const (
	comment  style = 'c' // also all else that is ignored
	movement style = 'm'
	change   style = 'a'
	inOut    style = 'i'
	control  style = 'l'
	argument style = 'n'
)

// A palette gives the style of each command of a language.
type palette [256]style

func newPalette(commands map[style]string) *palette {
	var p palette
	for i := range p {
		p[i] = comment
	}
	for s, chars := range commands {
		for _, c := range []byte(chars) {
			p[c] = s
		}
	}
	return &p
}

var (
	bfPalette   = newPalette(map[style]string{movement: "<>", change: "+-", inOut: ".,", control: "[]"})
	pipePalette = newPalette(map[style]string{movement: "#^~", change: "+-:=", inOut: "<>", control: "[]?!;", argument: "()"})
	asplPalette = newPalette(map[style]string{movement: "<>bf", change: "+-rol", inOut: "pcisaht", control: "jk"})
	pfPalette   = newPalette(map[style]string{movement: "<>,", change: "^!", inOut: `_./\`, control: "$"})

	dhstixPalette = map[grammar.DhstixCode]style{
		grammar.DhstixRight: movement, grammar.DhstixLeft: movement,
		grammar.DhstixAdd: change, grammar.DhstixSubtract: change,
		grammar.DhstixPrintNumber: inOut, grammar.DhstixPrintChar: inOut, grammar.DhstixRead: inOut,
		grammar.DhstixLoopMark: control,
	}
)

// highlight returns a style for each UTF-16 unit of the file's text.
func highlight(f *grammar.File) string {
	c := canvas{f.Text, bytes.Repeat([]style{comment}, len(f.Text))}
	switch tree := f.Tree.(type) {
	case *grammar.BFTree:
		if tree.Pipeslash {
			c.pipeslash(tree)
		} else {
			c.commands(0, len(f.Text), bfPalette)
		}
	case *grammar.PipeTree:
		c.commands(0, len(f.Text), pipePalette)
	case *grammar.AsPLTree:
		c.aspl(tree)
	case *grammar.DhstixTree:
		c.dhstix(tree)
	case *grammar.PFTree:
		c.pf(tree)
	}
	units := make([]style, 0, len(c.styles))
	for i, r := range f.Text {
		for range utf16.RuneLen(r) {
			units = append(units, c.styles[i])
		}
	}
	return string(units)
}

// A canvas has a style for each byte of its text.
type canvas struct {
	text   string
	styles []style
}

func (c canvas) fill(start, length int, s style) {
	for i := range length {
		c.styles[start+i] = s
	}
}

// commands paints text in which each command is one character.
func (c canvas) commands(start, length int, p *palette) {
	for i := start; i < start+length; i++ {
		c.styles[i] = p[c.text[i]]
	}
}

// pipeslash gives each pair of slashes the colour of the next command of the
// tree. Asking the tree to locate each would take quadratic time.
func (c canvas) pipeslash(tree *grammar.BFTree) {
	commands, slashes := tree.Commands(), 0
	for i := range len(c.text) {
		if char := c.text[i]; char == '/' || char == '|' {
			c.styles[i] = bfPalette[commands[slashes/2]]
			if char == '/' {
				slashes++
			}
		}
	}
}

func (c canvas) aspl(tree *grammar.AsPLTree) {
	for _, item := range tree.Items {
		switch block := item.Block; {
		case block == nil:
			for i, char := range []byte(item.Plain.Text) {
				if grammar.IsAsPLCommand(char) {
					c.fill(item.Plain.Offset+i, 1, asplPalette[char])
				}
			}
		case block.Kind != 0:
			c.fill(block.Offset, len(block.Text), asplPalette[block.Kind])
			if head, rest, ok := strings.Cut(block.Text, ","); ok {
				c.fill(block.Offset+len(head)+1, len(strings.TrimSuffix(rest, "]")), argument)
			}
		}
	}
}

func (c canvas) dhstix(tree *grammar.DhstixTree) {
	for group := range tree.Groups() {
		s, known := dhstixPalette[group.Code]
		for i := group.Start; known && i < group.End; i++ {
			if c.text[i] == '|' || c.text[i] == ' ' {
				c.styles[i] = s
			}
		}
	}
}

func (c canvas) pf(tree *grammar.PFTree) {
	for _, line := range tree.Lines {
		if line.Loop == nil {
			c.pfInstruction(line.Instruction)
			continue
		}
		start, count := line.Loop.Body[0].Offset-len("~("), line.Loop.Count
		c.fill(start, count.Offset+len(count.Text)-start, control)
		c.fill(count.Offset+len("):"), len(count.Text)-len("):"), argument)
		for i := range line.Loop.Body {
			c.pfInstruction(&line.Loop.Body[i])
		}
	}
}

func (c canvas) pfInstruction(in *grammar.PFInstruction) {
	if in.Op == 0 {
		c.fill(in.Offset, len(in.Text), comment)
		return
	}
	c.fill(in.Offset, len(in.Text), argument)
	c.fill(in.Offset, 1, pfPalette[in.Op])
}

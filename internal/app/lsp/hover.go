package lsp

import (
	"fmt"
	"slices"
	"strings"

	"esokit/grammar"
)

// hover explains the command at a position, and the stretch and loop that it is part of.
func (d *document) hover(p documentParams) *hover {
	if d.file == nil {
		return nil
	}
	offset := d.offset(p.Position)
	around := span{0, len(d.text)} // a line's end ends a stretch, where the author is free to choose it
	if !d.lang.Info().LayoutIsCode {
		rest, _, _ := strings.Cut(d.text[offset:], "\n")
		around = span{strings.LastIndexByte(d.text[:offset], '\n') + 1, offset + len(rest) + 1}
	}
	tokens := d.tokensIn(around)
	i := slices.IndexFunc(tokens, func(t grammar.Token) bool { return t.Command != nil && span{t.Start, t.End}.holds(offset) })
	if i < 0 {
		return nil
	}
	t := tokens[i]
	paragraphs := []string{fmt.Sprintf("`%s`: %s", t.Command.Text, t.Command.Meaning)}
	if stretch := d.stretch(tokens, i); len(stretch) > 1 {
		e, _ := effectOf(d.lang.Info(), stretch)
		paragraphs = append(paragraphs, fmt.Sprintf("These %d commands: %v", len(stretch), e))
	}
	if text := d.explainPair(offset); text != "" {
		paragraphs = append(paragraphs, text)
	}
	return &hover{markup{"markdown", strings.Join(paragraphs, "\n\n")}, d.rangeOf(span{t.Start, t.End})}
}

// tokensIn returns the tokens that overlap a span.
func (d *document) tokensIn(s span) (tokens []grammar.Token) {
	for t := range d.file.Tokens() {
		if t.Start >= s.end {
			break
		} else if t.End > s.start {
			tokens = append(tokens, t)
		}
	}
	return tokens
}

// stretch returns the row of steps that holds the token with an index.
func (d *document) stretch(tokens []grammar.Token, index int) []grammar.Token {
	info := d.lang.Info()
	isStep := func(i int) bool {
		if i < 0 || i == len(tokens) || tokens[i].Command == nil {
			return false
		}
		// Pipe's "?" and "!" may skip the command that they touch.
		if info.Memory == grammar.Stacks && strings.ContainsAny(d.text[max(tokens[i].Start-1, 0):tokens[i].Start], "?!") {
			return false
		}
		_, ok := steps[info.Base][tokens[i].Command.Op]
		return ok
	}
	if !isStep(index) {
		return nil
	}
	first, last := index, index
	for isStep(first - 1) {
		first--
	}
	for isStep(last + 1) {
		last++
	}
	return tokens[first : last+1]
}

// explainPair says where the jump at an offset lands, or what the loop round it
// does if its body is only steps.
func (d *document) explainPair(offset int) string {
	var inner pair
	for _, p := range d.pairs() {
		switch {
		case !p.isJump():
			if p.extent().holds(offset) {
				inner = p
			}
		case !p.from.holds(offset):
		case p.to.start == len(d.text):
			return "This jump ends the program"
		default:
			at := d.file.Position(p.to.start)
			return fmt.Sprintf("This jump lands at line %d, column %d", at.Line, at.Column)
		}
	}
	_, isWhile := inner.node.(*grammar.BFLoop)
	if _, isDoWhile := inner.node.(*grammar.DhstixLoop); !isWhile && !isDoWhile {
		return ""
	}
	e, ok := effectOf(d.lang.Info(), d.tokensIn(span{inner.from.end, inner.to.start}))
	if !ok {
		return ""
	}
	if text, ok := e.whileLoop(); ok && isWhile {
		return "This loop: " + text
	}
	return "Each round of this loop: " + e.String()
}

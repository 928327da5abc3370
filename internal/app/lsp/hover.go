package lsp

import (
	"fmt"
	"slices"
	"strings"

	"esokit/grammar"
	"esokit/internal/text"
)

// hover explains the command at a position, and the straight-line code and the
// loop that it is part of.
func (d *document) hover(p documentParams) *hover {
	if d.file == nil {
		return nil
	}
	offset := d.offset(p.Position)
	// Only the commands on the position's line are summed up, unless the language's
	// layout is code, where line breaks say nothing about what belongs together.
	around := span{0, len(d.text)}
	if !d.lang.Info().LayoutIsCode {
		rest, _, _ := strings.Cut(d.text[offset:], "\n")
		around = span{text.LineStart(d.text, offset), offset + len(rest) + 1}
	}
	tokens := d.tokensIn(around)
	i := slices.IndexFunc(tokens, func(t grammar.Token) bool { return t.Command != nil && span{t.Start, t.End}.holds(offset) })
	if i < 0 {
		return nil
	}
	t := tokens[i]
	paragraphs := []string{fmt.Sprintf("`%s`: %s", t.Command.Text, t.Command.Meaning)}
	if code := d.straightLine(tokens, i); len(code) > 1 {
		e, _ := effectOf(d.lang.Info(), code)
		paragraphs = append(paragraphs, fmt.Sprintf("These %d commands: %v", len(code), e))
	}
	if explanation := d.explainPair(offset); explanation != "" {
		paragraphs = append(paragraphs, explanation)
	}
	return &hover{markup{"markdown", strings.Join(paragraphs, "\n\n")}, d.rangeOf(span{t.Start, t.End})}
}

// tokensIn returns the tokens that overlap a span.
func (d *document) tokensIn(s span) (tokens []grammar.Token) {
	for t := range d.file.Tokens() {
		if t.Start >= s.end {
			break
		}
		if t.End > s.start {
			tokens = append(tokens, t)
		}
	}
	return tokens
}

// straightLine returns the longest sequence of tokens around tokens[index] that
// only move the pointer or change a value. It is nil if tokens[index] does more.
func (d *document) straightLine(tokens []grammar.Token, index int) []grammar.Token {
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

// explainPair says where the jump at an offset lands, or else what the innermost
// loop around the offset does. It returns "" if it has nothing to say.
func (d *document) explainPair(offset int) string {
	var inner pair
	for _, p := range d.pairs() {
		switch {
		case p.isJump() && p.from.holds(offset):
			return d.explainJump(p)
		case !p.isJump() && p.extent().holds(offset):
			inner = p
		}
	}
	return d.explainLoop(inner)
}

func (d *document) explainJump(jump pair) string {
	if jump.to.start == len(d.text) {
		return "This jump ends the program"
	}
	at := d.file.Position(jump.to.start)
	return fmt.Sprintf("This jump lands at line %d, column %d", at.Line, at.Column)
}

// explainLoop returns "" unless the pair is a loop whose body is straight-line code.
func (d *document) explainLoop(inner pair) string {
	_, isWhile := inner.node.(*grammar.BFLoop)
	_, isDoWhile := inner.node.(*grammar.DhstixLoop)
	if !isWhile && !isDoWhile {
		return ""
	}
	e, ok := effectOf(d.lang.Info(), d.tokensIn(span{inner.from.end, inner.to.start}))
	if !ok {
		return ""
	}
	if total, ok := e.whileLoop(); ok && isWhile {
		return "This loop: " + total
	}
	return "Each round of this loop: " + e.String()
}

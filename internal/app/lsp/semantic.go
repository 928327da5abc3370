package lsp

import (
	"unicode/utf8"

	"esokit/internal/app/highlight"
)

// tokenTypes is the legend of the semantic tokens. Its names are all standard,
// and are ones that most themes tell apart.
var tokenTypes = []string{"comment", "type", "operator", "function", "keyword", "macro", "string"}

// tokenTypeOf holds the index in [tokenTypes] of each class that is coloured.
var tokenTypeOf = map[highlight.Class]int{
	highlight.Comment:  0,
	highlight.Move:     1,
	highlight.Change:   2,
	highlight.Console:  3,
	highlight.Control:  4,
	highlight.Group:    5,
	highlight.Argument: 6,
}

// classes returns a class for each byte of the text, even if it does not parse.
func (d *document) classes() []highlight.Class {
	if d.file != nil {
		return highlight.Classify(d.file)
	}
	if d.parseErr == nil {
		return make([]highlight.Class, len(d.text))
	}
	classes := highlight.ClassifyText(d.lang, d.text)
	// The text before and after the edits keeps the classes that it had when it last parsed.
	if d.lastParsed != nil {
		old := highlight.Classify(d.lastParsed)
		prefix, suffix := commonEnds(d.lastParsed.Text, d.text)
		copy(classes, old[:prefix])
		copy(classes[len(classes)-suffix:], old[len(old)-suffix:])
	}
	return classes
}

// semanticTokens makes one token of each run of one class within a line.
func (d *document) semanticTokens(p documentParams) semanticTokens {
	wanted := span{0, len(d.text)}
	if p.Range != nil {
		wanted = d.spanOf(*p.Range)
	}
	classes := d.classes()
	tokens := tokenEncoder{data: []int{}}
	for line := d.starts.Line(wanted.start); line <= d.starts.Line(wanted.end); line++ {
		start, lineEnd := max(d.starts[line], wanted.start), min(d.lineEnd(line), wanted.end)
		at := d.position(start)
		for start < lineEnd {
			end := start + 1
			for end < lineEnd && (classes[end] == classes[start] || !utf8.RuneStart(d.text[end])) {
				end++
			}
			length := d.encoding.length(d.text[start:end])
			if tokenType, coloured := tokenTypeOf[classes[start]]; coloured {
				tokens.add(at, length, tokenType)
			}
			at.Character += length
			start = end
		}
	}
	return semanticTokens{tokens.data}
}

// A tokenEncoder writes tokens as the protocol wants them. Each is five numbers:
// its line and its start, both relative to the last token, and then its length,
// type and modifiers.
type tokenEncoder struct {
	data []int
	last position
}

func (e *tokenEncoder) add(at position, length, tokenType int) {
	const noModifiers = 0
	start := at.Character
	if at.Line == e.last.Line {
		start -= e.last.Character
	}
	e.data = append(e.data, at.Line-e.last.Line, start, length, tokenType, noModifiers)
	e.last = at
}

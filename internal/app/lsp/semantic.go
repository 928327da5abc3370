package lsp

import "esokit/grammar"

// A tokenType is an index in [tokenTypes]. Text of type 0 is not coloured.
type tokenType uint8

const (
	commentType tokenType = iota + 1
	moveType
	changeType
	consoleType
	controlType
	scopeType
	argumentType
)

// tokenTypes are all standard, and are ones that most themes tell apart.
var tokenTypes = []string{
	commentType: "comment", moveType: "type", changeType: "operator", consoleType: "function",
	controlType: "keyword", scopeType: "macro", argumentType: "string",
}

var roleTypes = [...]tokenType{
	grammar.Moves: moveType, grammar.Changes: changeType, grammar.Console: consoleType,
	grammar.Controls: controlType, grammar.Groups: scopeType,
}

// classify returns a type for each byte of a file's text.
func classify(f *grammar.File) []tokenType {
	types := make([]tokenType, len(f.Text))
	for t := range f.Tokens() {
		for i := t.Start; i < t.End; i++ {
			switch {
			case t.Command == nil:
				types[i] = commentType
			case span{t.TextStart, t.TextStart + len(t.Text)}.holds(i):
				types[i] = argumentType
			default:
				types[i] = roleTypes[t.Command.Role]
			}
		}
	}
	return types
}

// types classifies the text even if it has a fault. Then the text before and
// after the edits keeps the types that it had when it last parsed. The rest gets
// those that need no tree: Brainfuck, its respellings and Pipe take their tokens
// from the source alone, so the tree of an empty program serves.
func (d *document) types() []tokenType {
	if d.file != nil {
		return classify(d.file)
	}
	empty, err := grammar.ParseString(d.lang, "", "")
	if d.fault == nil || err != nil {
		return make([]tokenType, len(d.text))
	}
	types := classify(&grammar.File{Source: d.source(), Tree: empty.Tree})
	if d.lastParsed != nil {
		old := classify(d.lastParsed)
		prefix, suffix := commonEnds(d.lastParsed.Text, d.text)
		copy(types, old[:prefix])
		copy(types[len(types)-suffix:], old[len(old)-suffix:])
	}
	return types
}

// semanticTokens makes one token of each run of a type within a line.
func (d *document) semanticTokens(p documentParams) semanticTokens {
	wanted := span{0, len(d.text)}
	if p.Range != nil {
		wanted = d.spanOf(*p.Range)
	}
	types, data := d.types()[wanted.start:], []int{}
	// A token is five numbers: its line and start, relative to the last token's,
	// and its length, type and modifiers.
	const length = 3 // counted from the end
	at, last, running := d.position(wanted.start), position{}, tokenType(0)
	for i, r := range d.text[wanted.start:wanted.end] {
		if r == '\n' && wanted.start+i == d.lineEnd(at.Line) {
			at, running = position{Line: at.Line + 1}, 0
			continue
		}
		width := d.encoding.runeWidth(r)
		switch t := types[i]; {
		case t == 0:
		case t == running:
			data[len(data)-length] += width
		case at.Line == last.Line:
			data, last = append(data, 0, at.Character-last.Character, width, int(t)-1, 0), at
		default:
			data, last = append(data, at.Line-last.Line, at.Character, width, int(t)-1, 0), at
		}
		running = types[i]
		at.Character += width
	}
	return semanticTokens{data}
}

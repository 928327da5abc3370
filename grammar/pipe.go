package grammar

import (
	"strings"

	"esokit/internal/diag"
	"esokit/internal/limit"
)

// A PipeTree is a program in Pipe.
type PipeTree struct {
	Items []PipeItem `parser:"@@*"`
}

// A PipeItem has one of its fields set.
type PipeItem struct {
	Pieces *Pieces    `parser:"  @@"`
	Loop   *PipeLoop  `parser:"| @@"`
	Scope  *PipeScope `parser:"| @@"`
}

// A PipeLoop repeats its body until its "]" is skipped.
type PipeLoop struct {
	Open  Bracket    `parser:"(?= Open) @@"`
	Body  []PipeItem `parser:"@@*"`
	Close Bracket    `parser:"(?= Close) @@"`
}

// A PipeScope runs its body with a stack of its own.
type PipeScope struct {
	Open  Bracket    `parser:"(?= OpenScope) @@"`
	Body  []PipeItem `parser:"@@*"`
	Close Bracket    `parser:"(?= CloseScope) @@"`
}

const pipeCode = "#^-+?!:~<>=;()[]"

var pipeCommands = []Command{
	{'+', "+", Changes, "add 1 to the register"},
	{'-', "-", Changes, "set the register to 0"},
	{'#', "#", Moves, "push the register"},
	{'^', "^", Moves, "pop into the register, or load 0 if the stack is empty"},
	{':', ":", Changes, "load the length of the stack"},
	{'=', "=", Changes, "load 1 if the register equals the top of the stack, and else 0"},
	{'~', "~", Moves, "send the next command one scope out"},
	{'<', "<", Console, "read a character, or 0 at the end of input"},
	{'>', ">", Console, "print the register as a character, unless it is 0"},
	{'?', "?", Controls, "skip the next character or block if the register is 0"},
	{'!', "!", Controls, "skip the next character or block"},
	{';', ";", Controls, "end the program"},
	{'[', "[", Controls, "start a loop"},
	{']', "]", Controls, "repeat the loop; skip this to leave it"},
	{'(', "(", Groups, "open a scope with a stack of its own"},
	{')', ")", Groups, "close the scope"},
}

var (
	pipeClasses = classify(pipeCode)
	pipeParser  = newParser(func(tokens []token) *PipeTree {
		var loops pool[PipeLoop]
		var scopes pool[PipeScope]
		b := blockBuilder[PipeItem]{
			tokens:     tokens,
			piecesItem: func(p *Pieces) PipeItem { return PipeItem{Pieces: p} },
			blockItem: func(opener token, open Bracket, body []PipeItem, end Bracket) PipeItem {
				if opener.is(openToken) {
					return PipeItem{Loop: loops.new(PipeLoop{open, body, end})}
				}
				return PipeItem{Scope: scopes.new(PipeScope{open, body, end})}
			},
		}
		return &PipeTree{Items: b.body()}
	})
)

func parsePipe(p *parsing) (syntaxTree, error) {
	l := blockLexer{parsing: p, commands: pipeCommands}
	l.reserve(p.Text)
	if err := l.lex(0, p.Text, &pipeClasses); err != nil {
		return nil, err
	}
	warnOfGaps(p)
	return l.buildPipe()
}

// buildPipe makes a tree of the tokens.
func (l *blockLexer) buildPipe() (syntaxTree, error) {
	if err := l.finish(); err != nil {
		return nil, err
	}
	return pipeParser.parse(l.parsing)
}

// isPipePrefix reports whether c acts on the next character, whatever it is.
func isPipePrefix(c byte) bool { return c == '?' || c == '!' || c == '~' }

// warnOfGaps warns of a prefix that a gap parts from the next command, as in "? +".
// One that ends a word, as in "Hello!", is punctuation and gets no warning.
func warnOfGaps(p *parsing) {
	text := p.Text
	for i := 0; i+1 < len(text) && p.keepsWarnings(); i++ {
		if !isPipePrefix(text[i]) || pipeClasses[text[i+1]] >= commandClass {
			continue
		}
		endsWord := i > 0 && pipeClasses[text[i-1]] == commentClass
		inShebang := i == 1 && text[0] == '#'
		if endsWord || inShebang {
			continue
		}
		next := strings.IndexAny(text[i+1:], pipeCode)
		if next < 0 {
			return
		}
		effect := "skips"
		if text[i] == '~' {
			effect = "applies to"
		}
		p.warn(diag.PrefixMisses, i, "close the gap, or remove the "+quote(text[i:i+1]),
			"%q %s the gap after it, not the next command %q", text[i:i+1], effect, text[i+1+next:][:1])
	}
}

// Language returns [Pipe].
func (PipeTree) Language() Language { return Pipe }

// Pos returns 0.
func (*PipeTree) Pos() int                    { return 0 }
func (*PipeTree) end(f *File) int             { return len(f.Text) }
func (t *PipeTree) children(visit func(Node)) { visitPipe(t.Items, visit) }

// Pos returns the offset of the opening bracket.
func (l *PipeLoop) Pos() int                  { return int(l.Open.Start) }
func (l *PipeLoop) end(*File) int             { return int(l.Close.End) }
func (l *PipeLoop) children(visit func(Node)) { visitPipe(l.Body, visit) }

// Pos returns the offset of the opening bracket.
func (s *PipeScope) Pos() int                  { return int(s.Open.Start) }
func (s *PipeScope) end(*File) int             { return int(s.Close.End) }
func (s *PipeScope) children(visit func(Node)) { visitPipe(s.Body, visit) }

func visitPipe(items []PipeItem, visit func(Node)) {
	for _, item := range items {
		item.Pieces.children(visit)
		if item.Loop != nil {
			visit(item.Loop)
		} else if item.Scope != nil {
			visit(item.Scope)
		}
	}
}

func (item PipeItem) parts() (fields int, body []PipeItem) {
	if item.Pieces != nil {
		fields++
	}
	if item.Loop != nil {
		fields++
		body = item.Loop.Body
	}
	if item.Scope != nil {
		fields++
		body = item.Scope.Body
	}
	return fields, body
}

func (t *PipeTree) normalize() (syntaxTree, error) {
	if err := checkItems(t.Items, 0); err != nil {
		return nil, err
	}
	if asParsed, err := checkPieces(t, &pipeClasses); asParsed || err != nil {
		return t, err
	}
	l, err := relex(t, &pipeClasses)
	if err != nil {
		return nil, err
	}
	return l.buildPipe()
}

func (t *PipeTree) spell() string { return spellBlocks(t) }

func (t *PipeTree) hash(h *hasher) { hashPipe(h, t.Items, 0) }

func hashPipe(h *hasher, items []PipeItem, depth int) {
	h.tooDeep = h.tooDeep || depth > limit.Depth
	for _, item := range items {
		if h.tooDeep {
			return
		}
		h.add(uint64(depth), flagBits(item.Pieces != nil, item.Loop != nil, item.Scope != nil))
		if item.Pieces != nil {
			item.Pieces.hash(h)
		}
		if loop := item.Loop; loop != nil {
			h.add(loop.Open.bits(), loop.Close.bits())
			hashPipe(h, loop.Body, depth+1)
		}
		if scope := item.Scope; scope != nil {
			h.add(scope.Open.bits(), scope.Close.bits())
			hashPipe(h, scope.Body, depth+1)
		}
	}
}

func (*PipeTree) tokens(text string, yield func(Token) bool) { Pipe.Tokens(text)(yield) }

// Commands returns the program's commands, with one space for each gap that
// parts a "?", "!" or "~" from the next command.
func (t *PipeTree) Commands() string {
	var b strings.Builder
	afterPrefix := false // the last command acts on the next character
	gap := false         // and that character is no command
	add := func(c byte, _ Bracket) {
		if pipeClasses[c] < commandClass {
			gap = afterPrefix
			return
		}
		if gap {
			b.WriteByte(' ')
		}
		b.WriteByte(c)
		afterPrefix = isPipePrefix(c)
		gap = false
	}
	walkBlocks(t, func(p *Piece) {
		for _, c := range []byte(p.Text) {
			add(c, Bracket{})
		}
	}, add)
	return b.String()
}

// Locate returns where in src the character with the given index in
// [PipeTree.Commands] starts and ends, or else the end of the text. The tree and src
// must be those of a file from [Parse] or [File.Normalize].
func (t *PipeTree) Locate(src *Source, index int) (start, end int) {
	for i := range len(src.Text) {
		afterPrefix := i > 0 && isPipePrefix(src.Text[i-1])
		if afterPrefix || pipeClasses[src.Text[i]] >= commandClass {
			index--
			if index < 0 {
				return i, i + 1
			}
		}
	}
	return len(src.Text), len(src.Text)
}

func looksLikePipe(text string) bool {
	// A "#" alone tells nothing: Brainfuck programs use it to dump the tape.
	return hasAny(text, "?]", "#^", "#~^", "+#:", "+#=", "+#(", "+#)") && !hasAny(text, ".", ",") && mostly(text, pipeCode)
}

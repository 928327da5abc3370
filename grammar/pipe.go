package grammar

import (
	"strings"

	"esokit/internal/diag"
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
			tokens: tokens,
			row:    func(p *Pieces) PipeItem { return PipeItem{Pieces: p} },
			block: func(opener token, open Bracket, body []PipeItem, end Bracket) PipeItem {
				if opener.is(openToken) {
					return PipeItem{Loop: loops.new(PipeLoop{open, body, end})}
				}
				return PipeItem{Scope: scopes.new(PipeScope{open, body, end})}
			},
		}
		return &PipeTree{Items: b.body()}
	})
)

func parsePipe(p *parsing) (Tree, error) {
	l := blockLexer{parsing: p, commands: pipeCommands}
	l.reserve(p.Text)
	if err := l.lex(0, p.Text, &pipeClasses); err != nil {
		return nil, err
	}
	warnOfGaps(p)
	return l.parsePipe()
}

func (l *blockLexer) parsePipe() (Tree, error) {
	if err := l.finish(); err != nil {
		return nil, err
	}
	return pipeParser.parse(l.parsing)
}

// isPipePrefix reports whether c acts on the next character, whatever it is.
func isPipePrefix(c byte) bool { return c == '?' || c == '!' || c == '~' }

// warnOfGaps warns of a prefix that misses its command. One that ends a word,
// as in "Hello!", is punctuation and meant to miss.
func warnOfGaps(p *parsing) {
	text := p.Text
	for i := 0; i+1 < len(text) && p.heard(); i++ {
		if !isPipePrefix(text[i]) || pipeClasses[text[i+1]] >= commandClass {
			continue
		}
		if i > 0 && pipeClasses[text[i-1]] == commentClass || i == 1 && text[0] == '#' {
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
func (t *PipeTree) children(visit func(Node)) { visitPipe(t.Items, visit) }

// Pos returns the offset of the opening bracket.
func (l *PipeLoop) Pos() int                  { return int(l.Open.Start) }
func (l *PipeLoop) children(visit func(Node)) { visitPipe(l.Body, visit) }

// Pos returns the offset of the opening bracket.
func (s *PipeScope) Pos() int                  { return int(s.Open.Start) }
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
		fields, body = fields+1, item.Loop.Body
	}
	if item.Scope != nil {
		fields, body = fields+1, item.Scope.Body
	}
	return fields, body
}

func (t *PipeTree) normalize() (Tree, error) {
	if err := checkItems(t.Items, 0); err != nil {
		return nil, err
	}
	l, err := relex(t, &pipeClasses)
	if l == nil || err != nil {
		return t, err
	}
	return l.parsePipe()
}

func (*PipeTree) tokens(src *Source, yield func(Token) bool) {
	characterTokens(0, src.Text, pipeCommands, yield)
}

// Commands returns the program's commands, with one space for each gap that
// parts a "?", "!" or "~" from the next command.
func (t *PipeTree) Commands() string {
	var b strings.Builder
	prefix, gap := false, false
	add := func(c byte, _ Bracket) {
		if pipeClasses[c] < commandClass {
			gap = prefix
			return
		}
		if gap {
			b.WriteByte(' ')
		}
		b.WriteByte(c)
		prefix, gap = isPipePrefix(c), false
	}
	walkBlocks(t, func(p *Piece) {
		for _, c := range []byte(p.Text) {
			add(c, Bracket{})
		}
	}, add)
	return b.String()
}

// Locate returns where in src the character with the given index in
// [PipeTree.Commands] starts and ends.
func (t *PipeTree) Locate(src *Source, index int) (start, end int) {
	for i := range len(src.Text) {
		if pipeClasses[src.Text[i]] >= commandClass || i > 0 && isPipePrefix(src.Text[i-1]) {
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

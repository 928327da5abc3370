package grammar

import (
	"slices"
	"strings"
	"unicode"

	"esokit/internal/diag"
)

// A respelling has Brainfuck's grammar and tree, over a lexer that finds its own
// words for the eight commands.

// respelling completes a row of the table. The words stand for > < + - . , [ ].
func respelling(l language, words ...string) language {
	l.Base = BF
	l.Memory = ByteTape
	l.Bytes = true
	l.parse = parseRespelling
	l.Commands = slices.Clone(bfCommands)
	for i, word := range words {
		l.Commands[i].Text = word
		if first, second, ok := splitHalves(word); ok {
			l.halves = append(l.halves, first, second)
		} else if unicode.IsLetter(rune(word[0])) {
			l.words = append(l.words, word)
		}
	}
	slices.Sort(l.halves)
	l.halves = slices.Compact(l.halves)
	if l.looksLike == nil {
		l.looksLike = func(text string) bool { return mostlyWords(slices.Concat(l.halves, l.words), text) }
	}
	return l
}

// splitHalves splits a command such as "Ook. Ook?" or ".?".
func splitHalves(word string) (first, second string, ok bool) {
	i := strings.IndexAny(word, ookMarks) + 1
	return word[:i], strings.TrimSpace(word[i:]), i > 0
}

// A match is a command in the text of a respelling.
type match struct {
	start, end int
	command    int // its index in the language's commands, or -1 if there is none
	// commented says that there may be a comment between its start and its end.
	commented bool
}

// A scanner finds the first command at or after an offset.
type scanner func(l *language, src *Source, from int) (match, error)

// A respellingLexer makes Brainfuck's tokens of the text of a respelling. It copies the
// code with Brainfuck's character for each command, and cuts the tokens from that copy.
type respellingLexer struct {
	blockLexer
	decoded strings.Builder
	// The code that has no token yet starts at decodedStart in the copy, and at
	// sourceStart in the source.
	decodedStart, sourceStart int
}

func parseRespelling(p *parsing) (syntaxTree, error) {
	l := respellingLexer{blockLexer: blockLexer{parsing: p, commands: p.row.Commands}}
	l.reserve(p.Text)
	l.decoded.Grow(len(p.Text) / 3)
	for at := 0; ; {
		m, err := p.row.scan(p.row, p.Source, at)
		if err != nil {
			return nil, err
		}
		if at < m.start {
			betweenCommands := at > 0 && m.command >= 0
			if err := l.gap(at, p.Text[at:m.start], betweenCommands); err != nil {
				return nil, err
			}
		}
		if m.command < 0 {
			l.endCode(m.end)
			return l.buildBF(p.lang)
		}
		if err := l.command(m); err != nil {
			return nil, err
		}
		at = m.end
	}
}

// endCode adds a token for the code so far. next is the offset in the source at which
// the following code starts.
func (l *respellingLexer) endCode(next int) {
	l.code(l.sourceStart, l.decoded.String()[l.decodedStart:])
	l.decodedStart = l.decoded.Len()
	l.sourceStart = next
}

// gap takes text that holds no command, and starts at offset. The separator between
// two commands is left out, so that "pi pi  pi" becomes "++ +".
func (l *respellingLexer) gap(offset int, text string, betweenCommands bool) error {
	if betweenCommands && text == l.row.Separator {
		return nil
	}
	start, words := trimAt(offset, text)
	if words == "" {
		if betweenCommands {
			text = strings.TrimPrefix(text, l.row.Separator)
		}
		l.decoded.WriteString(text)
		return nil
	}
	end := start + len(words)
	l.decoded.WriteString(text[:start-offset])
	l.endCode(end)
	l.decoded.WriteString(text[end-offset:])
	l.warnOfIdlePairs(start, words)
	return l.comment(start, words)
}

// command takes a command. A comment that stands inside it goes after it, with a
// space on each side.
func (l *respellingLexer) command(m match) error {
	if c := bfCode[m.command]; c == '[' || c == ']' {
		l.endCode(m.end)
		if err := l.bracket(c, m.start, l.Text[m.start:m.end]); err != nil {
			return err
		}
	} else {
		l.decoded.WriteByte(c)
	}
	if !m.commented {
		return nil
	}
	words := l.row.joinedCommentsIn(l.Text, m)
	if words == "" {
		return nil
	}
	l.decoded.WriteByte(' ')
	l.endCode(m.end)
	l.decoded.WriteByte(' ')
	return l.comment(m.start, words)
}

// warnOfIdlePairs warns of each "Ook? Ook?" in a comment that starts at offset. That
// pair is no command, and so the only one that a comment can hold.
func (p *parsing) warnOfIdlePairs(offset int, comment string) {
	if len(p.row.halves) == 0 {
		return
	}
	for at := 0; p.keepsWarnings(); {
		start, middle, half := nextWord(p.row.halves, comment, at)
		if middle < 0 {
			return
		}
		p.warn(diag.IdlePair, offset+start, "remove it; if it was not meant, a half before it is missing or one too many", "%s does nothing", quote(half+" "+half))
		_, at, _ = nextWord(p.row.halves, comment, middle)
	}
}

// commentsIn yields the comments that stand inside a command, as "x" does in "/|x|/".
// Like yield, it returns false to stop.
func (l *language) commentsIn(text string, m match, yield func(Token) bool) bool {
	for at := m.start; at < m.end; {
		var start, end int // of the command's next half or character
		if l.code == "" {
			start, end, _ = nextWord(l.halves, text, at)
		} else {
			start = at + strings.IndexAny(text[at:m.end], l.code)
			end = start + 1
		}
		if !yieldComment(at, text[at:start], yield) {
			return false
		}
		at = end
	}
	return true
}

// joinedCommentsIn returns the comments inside a command as one.
func (l *language) joinedCommentsIn(text string, m match) string {
	var words []string
	l.commentsIn(text, m, func(t Token) bool {
		words = append(words, t.Text)
		return true
	})
	return strings.Join(words, " ")
}

// respeltTokens yields the tokens of a respelling, up to any fault.
func (l *language) respeltTokens(text string, yield func(Token) bool) {
	src := &Source{Text: text}
	for at := 0; ; {
		m, err := l.scan(l, src, at)
		if err != nil {
			return
		}
		if at < m.start && !yieldComment(at, text[at:m.start], yield) {
			return
		}
		if m.command < 0 || !yield(Token{Start: m.start, End: m.end, Command: &l.Commands[m.command]}) {
			return
		}
		if m.commented && !l.commentsIn(text, m, yield) {
			return
		}
		at = m.end
	}
}

// respeltEnd returns where a piece ends in the source of a respelling. Its own text
// cannot tell, because that has one character for each command.
func (l *language) respeltEnd(src *Source, p *Piece) int {
	end := min(max(p.Offset, 0), len(src.Text))
	if p.Comment {
		// A comment inside a command has the offset of that command.
		if m, err := l.scan(l, src, end); err == nil && m.commented && m.start == end {
			return m.end
		}
		return p.Offset + len(p.Text)
	}
	for range countVisible(p.Text) {
		m, err := l.scan(l, src, end)
		if err != nil {
			break
		}
		end = m.end
	}
	if p.Text != "" && isBlank(p.Text[len(p.Text)-1]) {
		end, _ = trimAt(end, src.Text[end:])
	}
	return end
}

// mostlyWords reports whether a text is some words of a vocabulary and little else.
func mostlyWords(vocabulary []string, text string) bool {
	words, size := 0, 0
	start, end, _ := nextWord(vocabulary, text, 0)
	for end >= 0 {
		words++
		size += end - start
		start, end, _ = nextWord(vocabulary, text, end)
	}
	// Words of one character tell nothing: Brainfuck's "...." would pass for short Ook!.
	return words >= 8 && size > words && 10*size >= 9*countVisible(text)
}

func looksLikePipeslash(text string) bool {
	return strings.Count(text, "|/") >= 3 && strings.Contains(text, "/|") && mostly(text, "/|")
}

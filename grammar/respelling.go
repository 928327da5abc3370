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
	l.Base, l.Memory, l.Bytes, l.parse = BF, ByteTape, true, parseRespelling
	l.Commands = slices.Clone(bfCommands)
	for i, word := range words {
		l.Commands[i].Text = word
		if first, second, ok := halves(word); ok {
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

// halves splits a command such as "Ook. Ook?" or ".?".
func halves(word string) (first, second string, ok bool) {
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

func parseRespelling(p *parsing) (Tree, error) {
	l := blockLexer{parsing: p, commands: p.row.Commands}
	l.reserve(p.Text)
	// The pieces are cut from a copy of the text with Brainfuck's commands.
	var decoded strings.Builder
	decoded.Grow(len(p.Text) / 3)
	start, offset := 0, 0 // of the code that has no token yet, in the copy and in the source
	flush := func(next int) {
		l.code(offset, decoded.String()[start:])
		start, offset = decoded.Len(), next
	}
	comment := func(at int, text string, next int) error {
		flush(next)
		return l.comment(at, text)
	}
	for at := 0; ; {
		m, err := p.row.scan(p.row, p.Source, at)
		if err != nil {
			return nil, err
		}
		// Between two commands, a separator is no gap.
		separated := at > 0 && m.command >= 0
		if gap := p.Text[at:m.start]; gap != "" && (!separated || gap != p.row.Separator) {
			if from, words := trimmed(at, gap); words != "" {
				decoded.WriteString(gap[:from-at])
				p.warnOfIdlePairs(from, words)
				if err := comment(from, words, from+len(words)); err != nil {
					return nil, err
				}
				gap = gap[from-at+len(words):]
			} else if separated {
				gap = strings.TrimPrefix(gap, p.row.Separator)
			}
			decoded.WriteString(gap)
		}
		if m.command < 0 {
			flush(m.end)
			return l.parseBF(p.lang)
		}
		if c := bfCode[m.command]; c == '[' || c == ']' {
			flush(m.end)
			err = l.bracket(c, m.start, p.Text[m.start:m.end])
		} else {
			decoded.WriteByte(c)
		}
		// A comment inside a command moves after it.
		if err == nil && m.commented {
			if words := p.row.commentIn(p.Text, m); words != "" {
				decoded.WriteByte(' ')
				err = comment(m.start, words, m.end)
				decoded.WriteByte(' ')
			}
		}
		if err != nil {
			return nil, err
		}
		at = m.end
	}
}

// warnOfIdlePairs warns of each pair of two "?" halves in a comment, which starts at
// an offset. A comment can hold no other halves.
func (p *parsing) warnOfIdlePairs(offset int, comment string) {
	for at := 0; len(p.row.halves) > 0 && p.heard(); {
		start, middle, half := nextWord(p.row.halves, comment, at)
		if middle < 0 {
			return
		}
		p.warn(diag.IdlePair, offset+start, "remove it; if it was not meant, a half before it is missing or one too many", "%s does nothing", quote(half+" "+half))
		_, at, _ = nextWord(p.row.halves, comment, middle)
	}
}

// commentsIn yields the comments that stand inside a command.
func (l *language) commentsIn(text string, m match, yield func(Token) bool) {
	for at := m.start; at < m.end; {
		start, end := at+strings.IndexAny(text[at:m.end], l.code), 0
		end = start + 1
		if l.code == "" {
			start, end, _ = nextWord(l.halves, text, at)
		}
		yieldComment(at, text[at:start], yield)
		at = end
	}
}

// commentIn returns the comments inside a command as one.
func (l *language) commentIn(text string, m match) string {
	var words []string
	l.commentsIn(text, m, func(t Token) bool {
		words = append(words, t.Text)
		return true
	})
	return strings.Join(words, " ")
}

// respeltTokens yields the tokens of a respelling, up to any fault.
func (l *language) respeltTokens(src *Source, yield func(Token) bool) {
	for at := 0; ; {
		m, err := l.scan(l, src, at)
		if err != nil || m.start > at && !yieldComment(at, src.Text[at:m.start], yield) || m.command < 0 ||
			!yield(Token{Start: m.start, End: m.end, Command: &l.Commands[m.command]}) {
			return
		}
		if m.commented {
			l.commentsIn(src.Text, m, yield)
		}
		at = m.end
	}
}

// mostlyWords reports whether a text is some words of a vocabulary and little else.
func mostlyWords(vocabulary []string, text string) bool {
	words, size := 0, 0
	for start, end, _ := nextWord(vocabulary, text, 0); end >= 0; start, end, _ = nextWord(vocabulary, text, end) {
		words, size = words+1, size+end-start
	}
	// Punctuation alone, such as Brainfuck's "....", tells nothing.
	return words >= 8 && size > words && 10*size >= 9*visible(text)
}

func looksLikePipeslash(text string) bool {
	return strings.Count(text, "|/") >= 3 && strings.Contains(text, "/|") && mostly(text, "/|")
}

package grammar

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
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
			word = first
			l.vocabulary = append(l.vocabulary, second)
		}
		l.vocabulary = append(l.vocabulary, word)
	}
	slices.Sort(l.vocabulary)
	l.vocabulary = slices.Compact(l.vocabulary)
	if l.looksLike == nil {
		l.looksLike = func(text string) bool { return mostlyWords(l.vocabulary, text) }
	}
	return l
}

// halves splits a command such as "Ook. Ook?" or ".?".
func halves(word string) (first, second string, ok bool) {
	i := strings.IndexAny(word, ".?!") + 1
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
		gap := p.Text[at:m.start]
		if from, words := trimmed(at, gap); words != "" {
			decoded.WriteString(gap[:from-at])
			if err := comment(from, words, from+len(words)); err != nil {
				return nil, err
			}
			gap = gap[from-at+len(words):]
		} else if at > 0 && m.command >= 0 {
			gap = strings.TrimPrefix(gap, p.row.Separator)
		}
		if decoded.WriteString(gap); m.command < 0 {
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
		if words := p.row.commentIn(p.Text, m); err == nil && words != "" {
			decoded.WriteByte(' ')
			err = comment(m.start, words, m.end)
			decoded.WriteByte(' ')
		}
		if at = m.end; err != nil {
			return nil, err
		}
	}
}

// commentsIn yields the comments that stand inside a command.
func (l *language) commentsIn(text string, m match, yield func(Token) bool) {
	for at := m.start; m.commented && at < m.end; {
		start, end := at+strings.IndexAny(text[at:m.end], l.code), 0
		if end = start + 1; l.code == "" {
			start, end, _ = nextWord(l.vocabulary, text, at)
		}
		yieldComment(at, text[at:start], yield)
		at = end
	}
}

// commentIn returns the comments inside a command as one.
func (l *language) commentIn(text string, m match) string {
	if !m.commented {
		return ""
	}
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
		if err != nil || !yieldComment(at, src.Text[at:m.start], yield) || m.command < 0 ||
			!yield(Token{Start: m.start, End: m.end, Command: &l.Commands[m.command]}) {
			return
		}
		l.commentsIn(src.Text, m, yield)
		at = m.end
	}
}

func noMatch(src *Source) match { return match{start: len(src.Text), end: len(src.Text), command: -1} }

// scanPipeslash finds "/", one to eight "|", and "/".
func scanPipeslash(_ *language, src *Source, from int) (match, error) {
	const hint = `a command is "/", one to eight "|", and "/"; both characters count in comments too`
	text := src.Text
	m := match{start: from, command: -1}
	for m.start < len(text) && text[m.start] != '/' {
		if text[m.start] == '|' {
			return m, src.Diagnose(m.start, `"|" stands outside a command`, hint)
		}
		m.start++
	}
	if m.start == len(text) {
		return noMatch(src), nil
	}
	for m.end = m.start + 1; m.end < len(text) && text[m.end] != '/'; m.end++ {
		if text[m.end] == '|' {
			m.command++
		} else {
			m.commented = true
		}
	}
	switch m.end++; {
	case m.end > len(text):
		return m, incomplete(src.Diagnose(m.start, `this command has no closing "/"`, hint), m.command < len(bfCode))
	case m.command < 0 || m.command >= len(bfCode):
		return m, src.Diagnose(m.start, fmt.Sprintf(`this command has %d "|"`, m.command+1), hint)
	}
	return m, nil
}

// scanWords finds a command that is one whole word.
func scanWords(l *language, src *Source, from int) (match, error) {
	start, end, word := nextWord(l.vocabulary, src.Text, from)
	if end < 0 {
		return noMatch(src), nil
	}
	return match{start: start, end: end, command: slices.IndexFunc(l.Commands, func(c Command) bool { return c.Text == word })}, nil
}

// scanPairs finds a command of two halves, each of which ends in ".", "?" or "!".
func scanPairs(l *language, src *Source, from int) (match, error) {
	start, middle, first := nextWord(l.vocabulary, src.Text, from)
	if middle < 0 {
		return noMatch(src), nil
	}
	next, end, second := nextWord(l.vocabulary, src.Text, middle)
	if end < 0 {
		return match{}, l.unpaired(src, start, incomplete(src.Diagnose(start, quote(first)+" is half a command, and has no partner", l.pairHint()), true))
	}
	m := match{start: start, end: end, commented: strings.Trim(src.Text[middle:next], blanks) != ""}
	m.command = slices.IndexFunc(l.Commands, func(c Command) bool {
		return c.Text[len(first)-1] == first[len(first)-1] && c.Text[len(c.Text)-1] == second[len(second)-1]
	})
	if m.command < 0 {
		return m, l.unpaired(src, start, src.Diagnose(start, quote(first+" "+second)+" is no command", l.pairHint()))
	}
	return m, nil
}

func (l *language) pairHint() string {
	return fmt.Sprintf("a command is two halves, as in %s; they count in comments too", quote(l.Commands[0].Text))
}

// unpaired looks for the cause of a fault in pairing halves. One half too many
// shifts all the pairs after it, so the first pair that a comment divides is more
// likely to blame than the place where the fault shows.
func (l *language) unpaired(src *Source, before int, fault *Diagnostic) *Diagnostic {
	for at := 0; ; {
		start, middle, first := nextWord(l.vocabulary, src.Text, at)
		if start >= before {
			return fault
		}
		next, end, _ := nextWord(l.vocabulary, src.Text, middle)
		if at = end; strings.Trim(src.Text[middle:next], blanks) != "" {
			return src.Diagnose(start, quote(first)+" is half a command, and has no partner", l.pairHint())
		}
	}
}

// nextWord finds the first word of a vocabulary at or after an offset, in any
// letter case. A word that starts or ends in a letter must not be part of a
// longer one. If there is none, the end is -1.
func nextWord(vocabulary []string, text string, from int) (start, end int, word string) {
	for start = from; start < len(text); start++ {
		for _, word := range vocabulary {
			end = start + len(word)
			if text[start]|0x20 != word[0]|0x20 || end > len(text) || !strings.EqualFold(text[start:end], word) {
				continue
			}
			before, _ := utf8.DecodeLastRuneInString(text[:start])
			after, _ := utf8.DecodeRuneInString(text[end:])
			if !joins(before, rune(word[0])) && !joins(rune(word[len(word)-1]), after) {
				return start, end, word
			}
		}
	}
	return len(text), -1, ""
}

// joins reports whether two neighbouring characters belong to one word.
func joins(a, b rune) bool {
	inWord := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' }
	return inWord(a) && inWord(b)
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

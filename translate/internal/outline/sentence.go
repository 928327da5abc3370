package outline

import (
	"regexp"
	"strings"
	"unicode/utf8"
)

const (
	// maxPunctuation is the most commands between two words of one sentence.
	maxPunctuation = 2
	// maxQuotedCode is that number in a comment loop, where people quote code.
	maxQuotedCode = 40
)

// A sentence is a comment within one line, as its author meant it. In Brainfuck
//
//	Well, it echoes.
//
// is two comments and two commands to the parser, but one sentence.
type sentence struct {
	text       []byte
	start, end int // offsets
	// column is known only for the first sentence of a line, and is else 0.
	column int
	// first and next are the indexes of the first commands from its start and end on.
	first, next int
}

// addWords adds words to the line's last sentence, or starts another with them.
func (r *reader) addWords(words string, start int) {
	p := r.openSentence()
	if p == nil {
		p = r.newSentence(start)
	}
	gap := " " // for the commands between
	if p.next == len(r.commands) {
		gap = r.gap(p.end, start)
	}
	p.text = append(p.text, gap...)
	p.text = append(p.text, words...)
	p.end = start + len(words)
	p.next = len(r.commands)
}

// openSentence returns the line's last sentence, unless code has come after it.
func (r *reader) openSentence() *sentence {
	if len(r.line.sentences) == 0 {
		return nil
	}
	p := &r.line.sentences[len(r.line.sentences)-1]
	r.addQuotedCode(p)
	if len(r.commands)-p.next > maxPunctuation {
		return nil
	}
	r.addPunctuation(p)
	return p
}

// newSentence starts a sentence for the words at an offset. In a comment loop it starts
// with the code that is quoted before them.
func (r *reader) newSentence(start int) *sentence {
	first := r.quotedCodeStart()
	if first < len(r.commands) {
		start = int(r.commands[first].start)
	}
	r.line.sentences = append(r.line.sentences, sentence{start: start, end: start, first: first, next: first})
	p := &r.line.sentences[len(r.line.sentences)-1]
	r.addQuotedCode(p)
	return p
}

// quotedCodeStart returns the index from which the line's commands so far are in a
// comment loop. If there are too many such, it counts none.
func (r *reader) quotedCodeStart() int {
	first := len(r.commands)
	for first > r.line.first && r.commands[first-1].is(inCommentLoop) {
		first--
		if len(r.commands)-first > maxQuotedCode {
			return len(r.commands)
		}
	}
	return first
}

// addQuotedCode adds the commands that follow a sentence in a comment loop, unless
// there are too many.
func (r *reader) addQuotedCode(p *sentence) {
	end := p.next
	for end < len(r.commands) && r.commands[end].is(inCommentLoop) {
		end++
		if end-p.next > maxQuotedCode {
			return
		}
	}
	for _, c := range r.commands[p.next:end] {
		p.text = append(p.text, r.gap(p.end, int(c.start))...)
		p.text = append(p.text, c.op)
		p.end = int(c.end)
	}
	p.next = end
}

// addPunctuation adds the command after a sentence, if it is the only one and reads as
// punctuation: straight after a word, and before white space.
func (r *reader) addPunctuation(p *sentence) {
	if p.next != len(r.commands)-1 {
		return
	}
	c := r.commands[p.next]
	if int(c.start) != p.end || c.end != c.start+1 {
		return
	}
	beforeSpace := int(c.end) == len(r.text) || r.text[c.end] <= ' '
	if beforeSpace && strings.IndexByte(",.:;?!", r.text[c.start]) >= 0 {
		p.text = append(p.text, c.op)
	}
}

// gap returns the white space from one offset to another, or one space if anything
// else stands there.
func (r *reader) gap(from, to int) string {
	if from > to || strings.Trim(r.text[from:to], " \t") != "" {
		return " "
	}
	return r.text[from:to]
}

// directive matches the words that speak to esofmt about the source's own layout.
var directive = regexp.MustCompile(`esofmt_o(ff|n)`)

// wordsOf returns a sentence as it is to be translated: without directives, and with
// the characters that its language's stand-ins stand for.
func (r *reader) wordsOf(p sentence) string {
	text := r.language.Unescape(strings.ToValidUTF8(string(p.text), string(utf8.RuneError)), true)
	if strings.Contains(text, "esofmt_o") {
		text = strings.TrimSpace(directive.ReplaceAllString(text, ""))
	}
	// Where a space is code, as in dhstix, comments have "_" for it. But a row of
	// nothing else is a ruled line.
	if space := r.language.Escape(" ", false); space != " " && strings.Trim(text, space) != "" {
		text = strings.TrimRight(strings.ReplaceAll(text, space, " "), " ")
	}
	return text
}

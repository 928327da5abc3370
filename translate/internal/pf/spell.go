package pf

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"esokit/grammar"
	"esokit/internal/limit"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

// A speller writes the text of a program, a line at a time, and then parses it.
type speller struct {
	text  strings.Builder
	lines int
}

func (s *speller) line(text string) {
	s.text.WriteString(text + "\n")
	s.lines++
}

// comment writes the lines of a comment. An empty one stays empty.
func (s *speller) comment(lines []string) {
	for _, line := range lines {
		if line != "" {
			line = "* " + line
		}
		s.line(line)
	}
}

// numbered writes an instruction with a number. It leaves out a 1, which is what a
// missing number stands for.
func (s *speller) numbered(op string, n int64) {
	if n != 1 {
		op += strconv.FormatInt(n, 10)
	}
	s.line(op)
}

// store writes the instruction that stores a byte, as a letter if it is one.
func (s *speller) store(b byte) {
	if b < utf8.RuneSelf && unicode.IsLetter(rune(b)) {
		s.line("^" + string(rune(b)))
	} else {
		s.numbered("^", int64(b))
	}
}

// repeat writes an instruction n times, as a loop if that is shorter and none of
// its characters means something there.
func (s *speller) repeat(instruction string, n int) {
	loop := fmt.Sprintf("~(%s):%d", instruction, n)
	if len(loop)+1 < n*(len(instruction)+1) && !strings.ContainsAny(instruction, "~();:$") {
		s.line(loop)
		return
	}
	for range n {
		s.line(instruction)
	}
}

// printLines writes a "_" for each line of text. It stops at the first line that
// has no end or is not accepted, and returns the text from there on.
func (s *speller) printLines(text []byte, accepts func(line []byte) bool) []byte {
	for {
		line, rest, ended := bytes.Cut(text, []byte("\n"))
		if !ended || !accepts(line) {
			return text
		}
		withEnd := text[:len(line)+1]
		n := 1
		for bytes.HasPrefix(rest, withEnd) {
			rest = rest[len(withEnd):]
			n++
		}
		s.repeat("_"+string(line), n)
		text = rest
	}
}

func (s *speller) tree() (grammar.Tree, error) {
	f, err := grammar.ParseString(grammar.PF, "", s.text.String())
	if err != nil { // every line is well formed
		return nil, fmt.Errorf("the translation has more than the limit of %d lines", limit.Items)
	}
	return f.Tree, nil
}

func (s *speller) draft(from *hub.Program, remark lang.Remark) (*lang.Draft, error) {
	tree, err := s.tree()
	if err != nil {
		return nil, err
	}
	return &lang.Draft{Tree: tree, From: from, Remark: remark}, nil
}

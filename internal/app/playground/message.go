package playground

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"unicode/utf16"

	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/translate"
)

// A message is an error, refusal, warning or note. With Line 0 it has no place.
type message struct {
	Kind   string `json:"kind"`
	Text   string `json:"text"`
	Hint   string `json:"hint,omitempty"`
	Line   int    `json:"line,omitempty"`
	Column int    `json:"column,omitempty"`
	span
}

// A span counts UTF-16 units of the text in the page, as JavaScript does.
type span struct {
	Start int `json:"start"`
	End   int `json:"end"`
}

const (
	commandLineHint = "the command line allows more"
	byteOrderMark   = "\ufeff" // which the page holds, and a grammar.Source does not
)

// failure describes an error about a program's text. It returns nil for nil.
func failure(text string, err error) *message {
	if err == nil {
		return nil
	}
	kind := "error"
	if _, ok := errors.AsType[*translate.Refusal](err); ok {
		kind = "refusal"
	}
	d, ok := errors.AsType[*grammar.Diagnostic](err)
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		d = new(grammar.Source).DiagnoseAs(diag.PlaygroundLimit, -1, fmt.Sprintf("this takes longer than the playground's limit of %v", maxTime), commandLineHint)
	case !ok:
		d = new(grammar.Source).DiagnoseAs(diag.OtherError, -1, err.Error(), "")
	}
	return &messages(kind, text, []*grammar.Diagnostic{d})[0]
}

func messages(kind, text string, diagnostics []*grammar.Diagnostic) []message {
	var list []message
	for _, d := range diagnostics {
		list = append(list, message{kind, forPage(d.Message), forPage(d.Hint), d.Pos.Line, d.Pos.Column, locate(text, d.Pos)})
	}
	return list
}

// locate returns the character at a position, or the last one before it if the
// line ends there, so that the page has something to underline.
func locate(text string, pos grammar.Position) span {
	if pos.Line == 0 {
		return span{}
	}
	text, marked := strings.CutPrefix(text, byteOrderMark)
	var s span
	if marked {
		s = span{1, 1}
	}
	line, column := 1, 0
	for _, r := range text {
		if line == pos.Line && (column == pos.Column || r == '\n') {
			break
		}
		s, column = span{s.End, s.End + utf16.RuneLen(r)}, column+1
		if r == '\n' {
			s.Start, line, column = s.End, line+1, 0
		}
	}
	return s
}

// A ruler maps each byte offset of a grammar.Source, and its end, to UTF-16
// units of the text from which it was decoded.
type ruler []int32

func newRuler(text string) ruler {
	text, marked := strings.CutPrefix(text, byteOrderMark)
	var units int32
	if marked {
		units++
	}
	r := make(ruler, len(text)+1)
	for i, char := range text {
		r[i] = units
		units += int32(utf16.RuneLen(char))
	}
	r[len(text)] = units
	return r
}

func (r ruler) span(start, end int) span { return span{int(r[start]), int(r[end])} }

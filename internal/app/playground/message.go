package playground

import (
	"context"
	"errors"
	"fmt"

	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/translate"
)

// A message is an error, refusal, warning or note. With Line 0 it has no position.
type message struct {
	Kind   string `json:"kind"`
	Text   string `json:"text"`
	Hint   string `json:"hint,omitempty"`
	Line   int    `json:"line,omitempty"`
	Column int    `json:"column,omitempty"`
	span
}

// errorMessage returns the message for an error about the program, or nil for nil.
func (p program) errorMessage(err error) *message {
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
	return new(p.message(kind, d))
}

// messages returns a message of one kind for each diagnostic about the program.
func (p program) messages(kind string, diagnostics []*grammar.Diagnostic) []message {
	var list []message
	for _, d := range diagnostics {
		list = append(list, p.message(kind, d))
	}
	return list
}

func (p program) message(kind string, d *grammar.Diagnostic) message {
	return message{
		Kind:   kind,
		Text:   pageMessage(d),
		Hint:   pageHint(d, eofs[p.Dialect.EOF]),
		Line:   d.Pos.Line,
		Column: d.Pos.Column,
		span:   locate(p.Text, d.Pos),
	}
}

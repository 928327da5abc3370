package lsp

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"esokit/grammar"
	"esokit/internal/app/check"
	"esokit/internal/project/foreign"
	"esokit/internal/text"
)

// A problem is a finding, a parser's error, or a reason why a file is not checked.
type problem struct {
	check.Finding
	severity severity
}

// diagnose returns the problems of a document. It may take long.
func (d *document) diagnose(ctx context.Context) []problem {
	switch {
	case d.lang == 0:
		return d.notice(severityInformation, "cannot tell the language of this file", `give it an extension that "esotr languages" lists, or name the language in the editor`)
	case d.foreign != foreign.None:
		return d.notice(severityInformation, fmt.Sprintf("not checked, because it looks like %s", d.foreign), fmt.Sprintf("if it is %v, name that language in the editor", d.lang))
	case d.parseErr != nil:
		return d.parseProblem()
	}
	var opts check.Options
	var problems []problem
	if d.path != "" {
		var err error
		opts, err = check.OptionsFor(d.path)
		if err != nil {
			problems = d.notice(severityWarning, "reading .editorconfig: "+err.Error(), "")
		}
	}
	for _, f := range check.File(ctx, d.file, opts) {
		problems = append(problems, problem{f, severityWarning})
	}
	return problems
}

// notice returns one problem that is about the whole file. It marks the first character.
func (d *document) notice(s severity, message, hint string) []problem {
	return []problem{{check.Finding{Message: message, Hint: hint, End: d.character(0).end}, s}}
}

// parseProblem returns the parser's error as the only problem.
func (d *document) parseProblem() []problem {
	e, ok := errors.AsType[*grammar.Diagnostic](d.parseErr)
	if !ok {
		return d.notice(severityError, d.parseErr.Error(), "")
	}
	at := d.character(text.OffsetOf(d.text, e.Pos.Line-1, e.Pos.Column-1))
	return []problem{{check.Finding{Message: e.Message, Hint: e.Hint, Start: at.start, End: at.end}, severityError}}
}

func (d *document) diagnostic(p problem) diagnostic {
	message := p.Message
	if p.Hint != "" {
		message += "\nhint: " + p.Hint
	}
	return diagnostic{Range: d.rangeOf(span{p.Start, p.End}), Severity: p.severity, Code: p.Code, Source: "esotr", Message: message}
}

// quickFixes returns the fixes of the problems that touch a range.
func (d *document) quickFixes(params documentParams) (actions []codeAction) {
	if params.Range == nil {
		return nil
	}
	wanted := d.spanOf(*params.Range)
	target := newEditable(d.editorText, d.encoding)
	editorOffset := d.editorOffsets()
	for _, p := range d.problems() {
		touches := p.Start <= wanted.end && wanted.start <= p.End
		if p.Fix == nil || !touches {
			continue
		}
		replaced := span{editorOffset(p.Fix.Start), editorOffset(p.Fix.End)}
		edit := target.replace(replaced, strings.ReplaceAll(p.Fix.Text, "\n", d.file.LineEnd))
		actions = append(actions, codeAction{
			Title:       p.Fix.Title,
			Kind:        "quickfix",
			Diagnostics: []diagnostic{d.diagnostic(p)},
			Edit:        workspaceEdit{map[string][]textEdit{d.uri: {edit}}},
		})
	}
	return actions
}

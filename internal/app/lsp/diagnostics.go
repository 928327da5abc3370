package lsp

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"esokit/grammar"
	"esokit/internal/app/check"
	"esokit/internal/project/foreign"
)

// A problem is a finding, a parser's error, or a reason why the server is idle.
type problem struct {
	check.Finding
	severity severity
}

func (d *document) diagnose(ctx context.Context) []problem {
	switch {
	case d.lang == 0:
		return d.notice(severityInformation, "cannot tell the language of this file", `give it an extension that "esotr languages" lists, or name the language in the editor`)
	case d.foreign != foreign.None:
		return d.notice(severityInformation, fmt.Sprintf("not checked, because it looks like %s", d.foreign), fmt.Sprintf("if it is %v, name that language in the editor", d.lang))
	case d.fault != nil:
		return d.faultProblems()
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

// notice makes a problem of the whole file.
func (d *document) notice(s severity, message, hint string) []problem {
	return []problem{{check.Finding{Message: message, Hint: hint, End: d.character(0).end}, s}}
}

func (d *document) faultProblems() []problem {
	fault, ok := errors.AsType[*grammar.Diagnostic](d.fault)
	if !ok {
		return d.notice(severityError, d.fault.Error(), "")
	}
	byCharacter := indexLines(d.text, inUTF32)
	at := d.character(byCharacter.offset(position{fault.Pos.Line - 1, fault.Pos.Column - 1}))
	return []problem{{check.Finding{Message: fault.Message, Hint: fault.Hint, Start: at.start, End: at.end}, severityError}}
}

func (d *document) diagnostic(p problem) diagnostic {
	message := p.Message
	if p.Hint != "" {
		message += "\nhint: " + p.Hint
	}
	return diagnostic{d.rangeOf(span{p.Start, p.End}), p.severity, p.Name, "esotr", message}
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
		if fix := p.Fix; fix != nil && p.Start <= wanted.end && wanted.start <= p.End {
			edit := target.replace(span{editorOffset(fix.Start), editorOffset(fix.End)}, strings.ReplaceAll(fix.Text, "\n", d.file.LineEnd))
			actions = append(actions, codeAction{fix.Title, "quickfix", []diagnostic{d.diagnostic(p)}, workspaceEdit{map[string][]textEdit{d.uri: {edit}}}})
		}
	}
	return actions
}

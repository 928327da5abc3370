package check

import (
	"regexp"
	"slices"
	"strings"

	"esokit/grammar"
	"esokit/internal/text"
)

// keyword starts a comment that silences findings, and is the key in .editorconfig.
const keyword = "nocheck"

// directive matches such a comment. Its words may be parted by "_", because a space
// is code in dhstix.
var directive = regexp.MustCompile(keyword + `((?:[ \t_]+(?:file|` + strings.Join(Codes(), "|") + `))+)(?:\b|_)`)

// A scope is the findings of one code on one line.
type scope struct {
	line int // from 0, or everyLine
	code string
}

const everyLine = -1

// silence drops the findings that are to be ignored, or that a comment names:
//
//	nocheck endless left   on this line, or on the next if this one has no command
//	nocheck file endless   anywhere
func silence(f *grammar.File, findings []Finding, ignore []string) []Finding {
	findings = slices.DeleteFunc(findings, func(x Finding) bool { return slices.Contains(ignore, x.Code) })
	if len(findings) == 0 || !strings.Contains(f.Text, keyword) {
		return findings
	}
	lines := text.IndexLines(f.Text)
	silenced := silencedScopes(f, lines)
	return slices.DeleteFunc(findings, func(x Finding) bool {
		return silenced[scope{everyLine, x.Code}] || silenced[scope{lines.Line(x.Start), x.Code}]
	})
}

// silencedScopes returns the scopes that a file's comments name.
func silencedScopes(f *grammar.File, lines text.LineStarts) map[scope]bool {
	hasCommand := make([]bool, len(lines))
	for t := range f.Tokens() {
		if t.Command != nil {
			hasCommand[lines.Line(t.Start)] = true
		}
	}
	silenced := map[scope]bool{}
	for _, match := range directive.FindAllStringSubmatchIndex(f.Text, -1) {
		line := lines.Line(match[0])
		words := strings.Fields(strings.ReplaceAll(f.Text[match[2]:match[3]], "_", " "))
		for _, code := range words {
			silenced[scope{line, code}] = true
			if words[0] == "file" {
				silenced[scope{everyLine, code}] = true
			} else if !hasCommand[line] {
				silenced[scope{line + 1, code}] = true
			}
		}
	}
	return silenced
}

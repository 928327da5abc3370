package check

import (
	"regexp"
	"slices"
	"strings"

	"esokit/grammar"
)

// keyword starts a comment that silences findings, and is the key in .editorconfig.
const keyword = "nocheck"

// Words may be parted by "_", because a space is code in dhstix.
var directive = regexp.MustCompile(keyword + `((?:[ \t_]+(?:file|` + strings.Join(Names(), "|") + `))+)(?:\b|_)`)

// silence drops from sorted findings those that are ignored, or named in a comment:
//
//	nocheck endless left   on this line, or on the next if this one has no command
//	nocheck file endless   anywhere
func silence(f *grammar.File, findings []Finding, ignore []string) []Finding {
	type scope struct {
		line int // 0 for the whole file
		name string
	}
	silenced := map[scope]bool{}
	for _, name := range ignore {
		silenced[scope{0, name}] = true
	}
	if len(findings) > 0 && strings.Contains(f.Text, keyword) {
		hasCode, lines := map[int]bool{}, lineCounter{text: f.Text}
		for t := range f.Tokens() {
			if t.Command != nil {
				hasCode[lines.at(t.Start)] = true
			}
		}
		lines = lineCounter{text: f.Text}
		for _, match := range directive.FindAllStringSubmatchIndex(f.Text, -1) {
			line, names := lines.at(match[0]), strings.Fields(strings.ReplaceAll(f.Text[match[2]:match[3]], "_", " "))
			for _, name := range names {
				silenced[scope{line, name}] = true
				if names[0] == "file" {
					silenced[scope{0, name}] = true
				} else if !hasCode[line] {
					silenced[scope{line + 1, name}] = true
				}
			}
		}
	}
	lines := lineCounter{text: f.Text}
	return slices.DeleteFunc(findings, func(x Finding) bool {
		return silenced[scope{0, x.Name}] || silenced[scope{lines.at(x.Start), x.Name}]
	})
}

// A lineCounter gives the lines of offsets that never go down.
type lineCounter struct {
	text         string
	offset, line int
}

func (l *lineCounter) at(offset int) int {
	l.line += strings.Count(l.text[l.offset:offset], "\n")
	l.offset = offset
	return l.line + 1
}

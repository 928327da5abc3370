package editorconfig

import (
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// A file is one parsed .editorconfig file.
type file struct {
	root     bool
	sections []section
}

type section struct {
	glob       glob
	properties Properties
}

// parse reads an .editorconfig file, and skips the lines that it cannot read. If
// such a line is a section's header, it skips the whole section.
func parse(data []byte) *file {
	if decoded, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data); err == nil {
		data = decoded
	}
	f := &file{}
	preamble := Properties{}
	current := preamble
	for line := range strings.FieldsFuncSeq(string(data), func(r rune) bool { return r == '\n' || r == '\r' }) {
		line = strings.TrimSpace(line)
		switch {
		case line == "" || line[0] == '#' || line[0] == ';':
		case line[0] == '[':
			current = Properties{}
			if g, ok := parseHeader(line); ok {
				f.sections = append(f.sections, section{g, current})
			}
		default:
			// Older files have ":" for "=".
			if i := strings.IndexAny(line, "=:"); i > 0 {
				current[strings.ToLower(strings.TrimSpace(line[:i]))] = strings.TrimSpace(line[i+1:])
			}
		}
	}
	f.root = preamble.Word("root") == "true"
	return f
}

// parseHeader reads a line such as "[*.b]", which a comment may follow.
func parseHeader(line string) (glob, bool) {
	if header := cutComment(line); strings.HasSuffix(header, "]") {
		line = header
	}
	name, closed := strings.CutSuffix(line[1:], "]")
	if !closed {
		return nil, false
	}
	return compile(name)
}

// cutComment cuts text at a "#" or ";" that follows a space or a tab.
func cutComment(text string) string {
	for i := 1; i < len(text); i++ {
		if (text[i] == '#' || text[i] == ';') && (text[i-1] == ' ' || text[i-1] == '\t') {
			return strings.TrimSpace(text[:i])
		}
	}
	return text
}

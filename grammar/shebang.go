package grammar

import (
	"strings"

	"esokit/internal/diag"
)

const shebangHint = "remove the line, or reword it without the language's commands"

// warnOfShebang warns of code in a "#!" line, and reports whether there is any.
// No language gives that line a meaning of its own, so the code runs.
func warnOfShebang(p *parsing) bool {
	if !strings.HasPrefix(p.Text, "#!") {
		return false
	}
	line, _, _ := strings.Cut(p.Text, "\n")
	code := p.row.code
	// A line of nothing but code, such as Pipe's "#!+", names no interpreter.
	if strings.Trim(line, code+blanks) == "" {
		return false
	}
	first := strings.IndexAny(line, code)
	if first < 0 {
		return false
	}
	var found []byte
	for _, c := range []byte(line) {
		if strings.IndexByte(code, c) >= 0 {
			found = append(found, c)
		}
	}
	p.warn(diag.CodeInShebang, first, shebangHint, `the "#!" line is part of the program, so its %s runs as code`, quote(string(found)))
	return true
}

package repl

import (
	"strings"

	"esokit/grammar"
)

// An entry gathers lines until no bracket is open. It only counts: whether the
// text is a program is for the parser to say.
type entry struct {
	lang  grammar.Language
	text  strings.Builder
	depth int  // of the open brackets
	bad   bool // no further line could mend it

	// The unfinished command in pipeslash or dhstix.
	length int
	group  grammar.DhstixCode
}

func (e *entry) open() bool {
	return !e.bad && (e.depth > 0 || e.lang == grammar.Pipeslash && e.length > 0)
}

func (e *entry) add(line string) {
	if e.lang == grammar.PF {
		e.addPF(line)
		return
	}
	if e.text.Len() > 0 {
		e.text.WriteByte('\n')
	}
	e.text.WriteString(line)
	for i := range len(line) {
		switch c := line[i]; e.lang {
		case grammar.BF:
			e.count(c == '[', c == ']')
		case grammar.Pipe:
			e.count(c == '[' || c == '(', c == ']' || c == ')')
		case grammar.AsPL: // blocks do not nest
			e.count(c == '[' && e.depth == 0, c == ']' && e.depth > 0)
		case grammar.Pipeslash:
			e.addPipeslash(c)
		case grammar.Dhstix:
			e.addDhstix(c)
		}
	}
	// A line of dhstix that ends within a group has most likely lost its spaces.
	e.bad = e.bad || e.lang == grammar.Dhstix && e.length > 0
}

func (e *entry) count(opens, closes bool) {
	if opens {
		e.depth++
	} else if closes {
		e.depth--
		e.bad = e.bad || e.depth < 0
	}
}

func (e *entry) addPipeslash(c byte) {
	const opens, closes = len("/|||||||"), len("/||||||||")
	switch {
	case c == '/' && e.length > 1:
		e.count(e.length == opens, e.length == closes)
		e.length = 0
	case c == '/' || c == '|':
		e.bad = e.bad || (c == '/') != (e.length == 0) || e.length == closes
		e.length++
	}
}

func (e *entry) addDhstix(c byte) {
	if c != '|' && c != ' ' {
		return
	}
	if e.group <<= 1; c == '|' {
		e.group++
	}
	if e.length++; e.length == 5 {
		if e.group == grammar.DhstixLoopMark {
			e.depth = 1 - e.depth
		}
		e.length, e.group = 0, 0
	}
}

// addPF joins the lines of an open loop, which the language wants on one.
func (e *entry) addPF(line string) {
	switch text := e.text.String(); {
	case text == "":
		e.count(strings.HasPrefix(line, "~("), false)
	case line != "" && !strings.HasPrefix(line, "):") && text != "~(" && !strings.HasSuffix(text, ";"):
		e.text.WriteByte(';')
	}
	e.text.WriteString(line)
	e.count(false, e.depth > 0 && strings.Contains(line, "):"))
}

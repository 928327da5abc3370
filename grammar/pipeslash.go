package grammar

import "strings"

// pipeslash is a respelling of Brainfuck, so it has Brainfuck's grammar and
// tree over a lexer of its own:
//
//	command = "/" "|"{1,8} "/"

const pipeslashHint = `a command is "/", one to eight "|", and "/"; both characters count in comments too`

func parsePipeslash(p *parsing) (Tree, error) {
	l := pipeslashLexer{nester: nester{parsing: p, width: len("/|||||||/"), spell: spellPipeslash}}
	if err := l.lex(); err != nil {
		return nil, err
	}
	return parseBFTokens(p, l.decoded.String(), &BFTree{Pipeslash: true})
}

func spellPipeslash(command byte) string {
	return `"/` + strings.Repeat("|", strings.IndexByte(bfCommands, command)+1) + `/"`
}

type pipeslashLexer struct {
	nester
	decoded strings.Builder // the source with its commands in Brainfuck
	inside  []string        // the comments within the current command
}

func (l *pipeslashLexer) here(offset int) place { return place{offset, l.decoded.Len()} }

func (l *pipeslashLexer) lex() (err error) {
	text := l.Text
	l.decoded.Grow(len(text) / 3)
	for i := 0; i < len(text) && err == nil; {
		switch c := text[i]; {
		case c == '/':
			i, err = l.command(i)
		case c == '|':
			err = l.errorf(i, pipeslashHint, `"|" stands outside a command`)
		case isBlank(c):
			l.decoded.WriteByte(c)
			i++
		default:
			comment := strings.TrimRight(untilPipeslash(text[i:]), blanks)
			err = l.addComment(i, comment, i+len(comment))
			i += len(comment)
		}
	}
	if err != nil {
		return err
	}
	return l.finish(l.decoded.Len())
}

func (l *pipeslashLexer) addComment(offset int, comment string, next int) error {
	at := l.here(offset)
	l.decoded.WriteString(comment)
	return l.comment(at, l.here(next))
}

// command lexes the command at start. A comment within it moves after it.
func (l *pipeslashLexer) command(start int) (next int, err error) {
	text, pipes := l.Text, 0
	l.inside = l.inside[:0]
	for next = start + 1; next < len(text) && text[next] != '/'; {
		if text[next] == '|' {
			pipes++
			next++
			continue
		}
		gap := untilPipeslash(text[next:])
		if words := strings.Trim(gap, blanks); words != "" && pipes <= len(bfCommands) {
			l.inside = append(l.inside, words)
		}
		next += len(gap)
	}
	switch {
	case next == len(text):
		return 0, l.errorf(start, pipeslashHint, `this command has no closing "/"`)
	case pipes == 0 || pipes > len(bfCommands):
		return 0, l.errorf(start, pipeslashHint, `this command has %d "|"`, pipes)
	}
	next++
	at, command := l.here(start), bfCommands[pipes-1]
	l.decoded.WriteByte(command)
	switch command {
	case '[':
		err = l.opening(at, command)
	case ']':
		err = l.closing(at, l.here(next), command)
	}
	if err != nil || len(l.inside) == 0 {
		return next, err
	}
	l.decoded.WriteByte(' ')
	err = l.addComment(start, strings.Join(l.inside, " "), next)
	l.decoded.WriteByte(' ')
	return next, err
}

func untilPipeslash(text string) string {
	for i := range len(text) {
		if text[i] == '/' || text[i] == '|' {
			return text[:i]
		}
	}
	return text
}

func locatePipeslash(text string, index int) (start, end int) {
	slashes := 0
	for i := range len(text) {
		if text[i] != '/' {
			continue
		}
		switch slashes++; slashes {
		case 2*index + 1:
			start = i
		case 2*index + 2:
			return start, i + 1
		}
	}
	return len(text), len(text)
}

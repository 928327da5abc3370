// Package foreign recognises files that have the extension of one of our
// languages, but are plainly written in another.
//
// Parsing cannot tell: nearly any text is a valid Brainfuck program. So a file
// is foreign only if it has the structure of another language, and lacks code
// that only one of ours would hold. A file in doubt is ours.
//
// It may use grammar.
package foreign

import (
	"bytes"
	"strings"

	"esokit/grammar"
)

// A Kind is what a foreign file looks like, in words that can follow "it looks like".
type Kind string

// None is the kind of a file that may be one of our programs.
const None Kind = ""

const (
	binary     Kind = "binary data"
	befunge    Kind = "Befunge"
	beef       Kind = "Beef"
	limbo      Kind = "Limbo"
	bLanguage  Kind = "B"
	cFamily    Kind = "a language of the C family"
	shader     Kind = "a shader"
	powerShell Kind = "PowerShell"
	shell      Kind = "a shell script"
	markup     Kind = "XML or HTML"
	tinybird   Kind = "a Tinybird query"
	fortran    Kind = "Fortran"
	firewall   Kind = "packet filter rules"
)

// HeadSize is how much of a file's start is searched for the signatures of
// other languages. Our own code is looked for in the whole text.
const HeadSize = 64 << 10

// A recogniser returns what a text is, if it is not in the language of its extension.
type recogniser func(text string) Kind

var recognisers = map[grammar.Language]recogniser{
	grammar.BF:   notBrainfuck,
	grammar.Pipe: notPipe,
	grammar.PF:   notPF,
}

// Text returns the kind of a decoded file whose extension is that of lang.
func Text(lang grammar.Language, text string) Kind {
	if recognise, ok := recognisers[lang]; ok {
		return recognise(text)
	}
	if info := lang.Info(); info.Base != lang {
		return notRespelling(info, text)
	}
	return None
}

// Unreadable returns the kind of a file that [grammar.Read] refused, given its
// first [HeadSize] bytes or more. A program with a stray NUL is not foreign.
func Unreadable(lang grammar.Language, start []byte) Kind {
	start = start[:min(len(start), HeadSize)]
	if src, err := grammar.Decode("", start); err == nil {
		return Text(lang, src.Text)
	}
	text := strings.ReplaceAll(string(start), "\x00", "")
	isUTF32 := bytes.HasPrefix(start, []byte("\xff\xfe\x00\x00")) || bytes.HasPrefix(start, []byte("\x00\x00\xfe\xff"))
	manyNULs := len(start)-len(text) > 2 && isBinary(string(start))
	muchBrainfuck := 4*brainfuckIn(text) > len(text)
	binaryByNULs := manyNULs && !isUTF32 && !muchBrainfuck
	if binaryByNULs || isBinary(text) {
		return binary
	}
	return Text(lang, text)
}

func head(text string) string { return text[:min(len(text), HeadSize)] }

// isBinary reports whether over one in twenty bytes is a control character
// that text does not use. In random bytes, it is one in ten.
func isBinary(text string) bool {
	controls := 0
	for _, c := range []byte(text) {
		const ctrlZ, escape = 0x1a, 0x1b
		usedInText := '\a' <= c && c <= '\r' || c == ctrlZ || c == escape
		if c < ' ' && !usedInText {
			controls++
		}
	}
	return 20*controls > len(text)
}

// notBrainfuck is the [recogniser] for Brainfuck's extensions.
func notBrainfuck(text string) Kind {
	start := withoutCommentLoops(head(text))
	if 2*brainfuckIn(start) > len(start) {
		return None
	}
	if isBefunge(text) {
		return befunge
	}
	kind := conventionalKind(start)
	if kind == None {
		return None
	}
	// The file looks like another language, but may hold Brainfuck too. In that
	// language's code Brainfuck is a syntax error, so a little of it makes the file
	// ours, unless the file opens with a declaration of that language. A comment may
	// merely quote Brainfuck, so there it takes much more.
	code, comments := splitComments(text)
	inCode, inComments := brainfuckIn(code), brainfuckIn(comments)
	someInCode := (inCode > 0 || hasBrainfuckLine(code)) && !declaration.MatchString(code)
	if someInCode || inCode >= plentyOfCode || inComments >= max(plentyOfCode, len(code)/10) {
		return None
	}
	return kind
}

// notRespelling takes a text for ours if it holds the first word of any command.
func notRespelling(info grammar.Info, text string) Kind {
	lower := strings.ToLower(text)
	for _, c := range info.Commands {
		if word, _, _ := strings.Cut(c.Text, " "); strings.Contains(lower, strings.ToLower(word)) {
			return None
		}
	}
	return conventionalKind(head(text))
}

var (
	tinybirdNode  = newPattern(`(?m)^NODE \w+\s*$[\s\S]*^SQL >\s*$`)
	fortranEnd    = newPattern(`(?im)^\s*end (subroutine|module|function)\b`)
	firewallRule  = newPattern(`(?m)^(pass|block)( drop| return)? (in|out|all|log|quick|on|proto|from)\b`)
	pfInstruction = newPattern(`(?m)^([<>^,]\d+\s*$|_.|~\()`)
)

func notPipe(text string) Kind {
	if tinybirdNode.MatchString(head(text)) && !strings.Contains(text, "+++") {
		return tinybird
	}
	return None
}

func notPF(text string) Kind {
	switch start := head(text); {
	case pfInstruction.MatchString(text):
		return None
	case fortranEnd.MatchString(start):
		return fortran
	case firewallRule.MatchString(start):
		return firewall
	}
	return None
}

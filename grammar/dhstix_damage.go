package grammar

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"esokit/internal/diag"
)

// Spaces are code in dhstix, and editors do things to spaces. This file works
// out what happened to a program.

// falseSpace finds the first character in text that looks like a space but is
// not one. If there is none, the index is -1.
func falseSpace(text string) (index int, name string) {
	for i, r := range text {
		switch {
		case r == '\t':
			return i, "a tab"
		case r == '\u00a0' || r == '\u202f' || r == '\u2007':
			return i, "a no-break space"
		case r >= utf8.RuneSelf && unicode.Is(unicode.Zs, r):
			return i, "a typographic space"
		}
	}
	return -1, ""
}

const (
	falseSpaceHint = `only "|" and the plain space count; replace it with plain spaces`
	trimmedHint    = "put the spaces back; esofmt then writes each group in brackets, where no editor trims it"
)

// warnOfGroup warns of a group that is no command, or that seems to have lost a space.
func warnOfGroup(p *parsing, g DhstixGroup) {
	if !p.keepsWarnings() {
		return
	}
	text := p.Text[g.Start:g.End]
	if len(text) > groupSize {
		if i, name := falseSpace(text); i >= 0 {
			p.warn(diag.FalseSpace, int(g.Start)+i, falseSpaceHint, "%s inside a group does not count as a space", name)
			return
		}
		if strings.HasPrefix(text, "|||\n") {
			p.warn(diag.TrimmedSpaces, int(g.Start), trimmedHint, "this group runs on into the next line; were trailing spaces trimmed?")
			return
		}
	}
	if !g.Code.known() {
		p.warn(diag.UnknownGroup, int(g.Start), "every space is code, even in a comment", "the group %q is no command and does nothing", g.Code.Append(nil))
	}
}

// A damage is the likely reason why a script does not end with a whole group.
type damage struct {
	code        string
	offset      int
	cause, hint string
}

// findDamage says where the groups of an incomplete script first go wrong.
func findDamage(text string) damage {
	badStart, badEnd := firstBadGroup(text)
	// The damage may lie before that group, since shifted groups can still be commands.
	start := afterLastWholeLine(text[:badStart])
	line, _, _ := strings.Cut(text[start:], "\n")
	end := start + len(line)
	falseSpaceAt := func(i int, name string) damage {
		return damage{diag.FalseSpace, start + i, "There is " + name + " where a space may be meant", falseSpaceHint}
	}

	upToBadEnd := strings.TrimRight(line[:min(len(line), badEnd-start)], "\t")
	if i, name := falseSpace(upToBadEnd); i >= 0 && !startsComment(line[i:]) {
		return falseSpaceAt(i, name)
	}
	spare := countDhstix(line) % groupSize
	soundUpToEnd := badEnd >= end // no unknown group ends before the line does
	switch {
	case soundUpToEnd && spare == len("|||") && strings.HasSuffix(line, "|||"):
		return damage{diag.TrimmedSpaces, end, "This line seems to have had its trailing spaces trimmed", trimmedHint}
	case soundUpToEnd && line == "||||":
		return damage{diag.TrimmedSpaces, start, "This line seems to have had its leading space trimmed", trimmedHint}
	case strings.HasSuffix(line, " ") && hasSpareSpaces(line):
		return damage{diag.IncompleteScript, end - 1, "The spaces at the end of this line count as code", "remove those that belong to no group"}
	case strings.Contains(line, " ") && strings.ContainsFunc(line, unicode.IsLetter):
		return damage{diag.IncompleteScript, min(badStart, end), "A space in a comment counts as code", `write "_" for the spaces in comments`}
	}
	if i, name := falseSpace(line); i >= 0 {
		return falseSpaceAt(i, name)
	}
	const hint = `each command is five characters, "|" or space; check for trimmed trailing spaces`
	return damage{diag.IncompleteScript, min(badStart, end), "The groups of five go wrong here", hint}
}

// firstBadGroup returns the span of the first group of an incomplete script that is no
// command, or else of its incomplete last group.
func firstBadGroup(text string) (start, end int) {
	at := 0
	for g := range groups(0, text) {
		if !g.Code.known() {
			return int(g.Start), int(g.End)
		}
		at = int(g.End)
	}
	return at + strings.IndexAny(text[at:], "| "), len(text)
}

// afterLastWholeLine returns the offset after the last line end that lies between two
// groups, or 0.
func afterLastWholeLine(text string) (offset int) {
	at, count := 0, 0
	for line := range strings.Lines(text) {
		at += len(line)
		count += countDhstix(line)
		if count%groupSize == 0 && strings.HasSuffix(line, "\n") {
			offset = at
		}
	}
	return offset
}

// hasSpareSpaces reports whether a line would hold whole, known groups without
// some of its last spaces.
func hasSpareSpaces(line string) bool {
	end := 0
	for g := range groups(0, line) {
		if !g.Code.known() {
			break
		}
		end = int(g.End)
	}
	return countDhstix(strings.TrimRight(line[end:], " ")) == 0 && end < len(line)
}

// startsComment reports whether text is tabs and then a word, which is how
// comments are set off.
func startsComment(text string) bool {
	r, _ := utf8.DecodeRuneInString(strings.TrimLeft(text, "\t"))
	return text[0] == '\t' && r != '|' && r != ' ' && r != utf8.RuneError
}

package grammar

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"esokit/internal/diag"
)

// Spaces are code in dhstix, and editors do things to spaces. This file works
// out what happened to a program.

// falseSpace finds the first character in text that looks like a space and is
// none.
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

func warnOfGroup(p *parsing, g DhstixGroup) {
	if !p.heard() {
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

// findDamage says where the groups of an incomplete script first go wrong.
func findDamage(text string) (offset int, cause, hint string) {
	// The first sure sign is an unknown group, or else the incomplete last one.
	bad := DhstixGroup{Start: -1, End: int32(len(text))}
	whole := 0
	for g := range groups(0, text) {
		if !g.Code.known() {
			bad = g
			break
		}
		whole = int(g.End)
	}
	if bad.Start < 0 {
		bad.Start = int32(whole + strings.IndexAny(text[whole:], "| "))
	}

	// The damage may lie earlier: on the first line after the last one that
	// ended between two groups.
	start, count, at := 0, 0, 0
	for line := range strings.Lines(text[:bad.Start]) {
		at += len(line)
		count += countDhstix(line)
		if count%groupSize == 0 && strings.HasSuffix(line, "\n") {
			start = at
		}
	}
	line, _, _ := strings.Cut(text[start:], "\n")
	end := start + len(line)

	code := strings.TrimRight(line[:min(len(line), int(bad.End)-start)], "\t")
	if i, name := falseSpace(code); i >= 0 && !startsComment(line[i:]) {
		return start + i, "There is " + name + " where a space may be meant", falseSpaceHint
	}
	left := countDhstix(line) % groupSize
	switch sound := int(bad.End) >= end; {
	case sound && left == 3 && strings.HasSuffix(line, "|||"):
		return end, "This line seems to have had its trailing spaces trimmed", trimmedHint
	case sound && left == 4 && line == "||||":
		return start, "This line seems to have had its leading space trimmed", trimmedHint
	case strings.HasSuffix(line, " ") && hasSpareSpaces(line):
		return end - 1, "The spaces at the end of this line count as code", "remove those that belong to no group"
	case strings.Contains(line, " ") && strings.ContainsFunc(line, unicode.IsLetter):
		return min(int(bad.Start), end), "A space in a comment counts as code", `write "_" for the spaces in comments`
	}
	if i, name := falseSpace(line); i >= 0 {
		return start + i, "There is " + name + " where a space may be meant", falseSpaceHint
	}
	return min(int(bad.Start), end), "The groups of five go wrong here", `each command is five characters, "|" or space; check for trimmed trailing spaces`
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

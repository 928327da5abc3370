package grammar

import "strings"

// Nearly any text is a valid program in most of these languages, so one that
// is read in the wrong language would quietly do nothing.

// resembles returns another language whose marks text bears, unless it also
// bears those of lang. If there is none, it returns 0.
func resembles(lang Language, text string) Language {
	head := text[:min(len(text), 2048)]
	if looksLike(lang, head) {
		return 0
	}
	for _, other := range [...]Language{Pipeslash, Dhstix, AsPL, PF, Pipe, BF} {
		if looksLike(other, head) {
			return other
		}
	}
	return 0
}

func looksLike(lang Language, text string) bool {
	has := func(parts ...string) bool {
		for _, part := range parts {
			if strings.Contains(text, part) {
				return true
			}
		}
		return false
	}
	switch lang {
	case Pipeslash:
		return strings.Count(text, "|/") >= 3 && has("/|") && mostly(text, "/|")
	case Dhstix:
		known, all := 0, 0
		for g := range groups(0, text) {
			if all++; g.Code.known() {
				known++
			}
		}
		return known >= 2 && 10*known >= 9*all
	case AsPL:
		return strings.Count(text, "[o,")+strings.Count(text, "[k,")+strings.Count(text, "[j,") >= 2
	case PF:
		return looksLikePF(text)
	case Pipe:
		// A "#" alone tells nothing: Brainfuck programs use it to dump the tape.
		return has("?]", "#^", "#~^", "+#:", "+#=", "+#(", "+#)") && !has(".", ",") && mostly(text, pipeCommands)
	}
	return has("+.", "-.", ">.", "[.") && has("-]", "[-", ",]", "++++++++") && mostly(text, bfCommands)
}

// mostly reports whether nine in ten of text's visible bytes are among chars.
func mostly(text, chars string) bool {
	among, visible := 0, 0
	for _, c := range []byte(text) {
		if !isBlank(c) {
			visible++
			if strings.IndexByte(chars, c) >= 0 {
				among++
			}
		}
	}
	return 10*among >= 9*visible
}

func looksLikePF(text string) bool {
	telling := 0
	for line := range strings.Lines(text) {
		line = strings.TrimRight(line, blanks)
		switch {
		case line == "" || line[0] == '*':
		case line[0] == '_' && len(line) > 1, strings.HasPrefix(line, "~(") && strings.Contains(line, "):"):
			telling++
		case strings.IndexByte(`><,^.!/\`, line[0]) < 0 || strings.Trim(line[1:], "0123456789") != "":
			return false
		case len(line) > 1:
			telling++
		}
	}
	return telling > 0
}

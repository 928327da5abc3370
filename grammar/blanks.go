package grammar

// blanks is the white space of all the languages. It is ASCII only, so that
// nothing is trimmed from text in an unknown code page.
const blanks = " \t\n\v\f"

func isBlank(c byte) bool { return c == ' ' || '\t' <= c && c <= '\f' }

// trimAt takes the white space off both ends of a text that starts at offset.
// It also returns the offset of what is left.
func trimAt(offset int, text string) (start int, words string) {
	for text != "" && isBlank(text[0]) {
		offset++
		text = text[1:]
	}
	for text != "" && isBlank(text[len(text)-1]) {
		text = text[:len(text)-1]
	}
	return offset, text
}

// trim is strings.Trim of blanks, and several times faster on a short text.
func trim(text string) string {
	_, text = trimAt(0, text)
	return text
}

// countVisible counts the bytes of text that are not white space.
func countVisible(text string) (n int) {
	for _, c := range []byte(text) {
		if !isBlank(c) {
			n++
		}
	}
	return n
}

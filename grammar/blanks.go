package grammar

// blanks is the white space of all the languages. It is ASCII only, so that
// nothing is trimmed from text in an unknown code page.
const blanks = " \t\n\v\f"

func isBlank(c byte) bool { return c == ' ' || '\t' <= c && c <= '\f' }

// trimmed takes the white space off both ends of a text that starts at offset.
func trimmed(offset int, text string) (start int, words string) {
	for text != "" && isBlank(text[0]) {
		offset, text = offset+1, text[1:]
	}
	for text != "" && isBlank(text[len(text)-1]) {
		text = text[:len(text)-1]
	}
	return offset, text
}

// trim is strings.Trim of blanks, and several times faster on a short text.
func trim(text string) string {
	_, text = trimmed(0, text)
	return text
}

// visible counts the bytes of text that are not white space.
func visible(text string) (n int) {
	for _, c := range []byte(text) {
		if !isBlank(c) {
			n++
		}
	}
	return n
}

package printable

import (
	"bytes"
	"regexp"
	"testing"
)

func TestEscape(t *testing.T) {
	for data, want := range map[string]string{
		"":                    "",
		"né\t日本 \\n\n":        "né\t日本 \\n\n",
		"A":                   "A\n" + noNewline + "\n",
		"\n":                  "\n" + endOfFile + "\n",
		"a\n\n":               "a\n\n" + endOfFile + "\n",
		"a  \nb\t\n":          "a \\x20\nb\\x09\n",
		"\x1b[2J\x00\xff\r\n": `\x1b[2J\x00\xff\x0d` + "\n",
		"\u202e\ufffd\n":      `\xe2\x80\xae` + "\ufffd\n",
		"\\x41\n":             `\x5cx41` + "\n",
		noNewline + "\n":      `\x5c` + noNewline[1:] + "\n",
	} {
		if got := string(Escape([]byte(data))); got != want {
			t.Errorf("Escape(%q) = %q, want %q", data, got, want)
		}
	}
}

func TestEscapeLosesNothingAndIsTidy(t *testing.T) {
	parts := []string{"\\", "x", "20", " ", "\n", "\r", "\xc3", "\xa9", noNewline, endOfFile}
	untidy := regexp.MustCompile(`[ \t\r]\n|\n\n$|[^\n]$|^\n$`)
	var grow func(data []byte, depth int)
	grow = func(data []byte, depth int) {
		text := Escape(data)
		if got := Unescape(text); got != string(data) {
			t.Fatalf("Unescape(%q) = %q, want %q", text, got, data)
		}
		if untidy.Match(text) {
			t.Fatalf("a white-space hook would change Escape(%q) = %q", data, text)
		}
		if depth > 0 {
			for _, part := range parts {
				grow(append(bytes.Clone(data), part...), depth-1)
			}
		}
	}
	grow(nil, 4)
}

package report

import (
	"bufio"
	"bytes"
	"io"
	"strings"

	"esokit/internal/text/printable"
)

// Diff writes a unified diff. A terminal gets it with stand-ins for control
// characters, and in colour; anything else gets it byte for byte, for patch.
func Diff(w io.Writer, unified []byte) error {
	if !IsTerminal(w) {
		_, err := w.Write(unified)
		return err
	}
	return New(w, "").diff(unified)
}

func (r *Reporter) diff(unified []byte) error {
	out := bufio.NewWriter(r.out)
	for line := range bytes.Lines(unified) {
		text := printable.Lines(strings.TrimSuffix(strings.TrimSuffix(string(line), "\n"), "\r"))
		switch line[0] {
		case '-':
			text = r.paint(removed, text)
		case '+':
			text = r.paint(added, text)
		case '@':
			text = r.paint(cyan, text)
		}
		if _, err := out.WriteString(text + "\n"); err != nil {
			return err
		}
	}
	return out.Flush()
}

package testkit

import (
	"embed"
	"io/fs"
	"path"
	"strings"
	"testing"
)

//go:embed texts/*.txt
var textFiles embed.FS

// A Text is something that a person may want a program to print.
type Text struct {
	Name  string
	Bytes []byte
}

// Texts returns greetings, prose, source code and tables, from 20 bytes to 3 KB.
func Texts(t testing.TB) (texts []Text) {
	t.Helper()
	names, err := fs.Glob(textFiles, "texts/*.txt")
	must(t, err)
	for _, name := range names {
		data, err := textFiles.ReadFile(name)
		must(t, err)
		texts = append(texts, Text{strings.TrimSuffix(path.Base(name), ".txt"), data})
	}
	return texts
}

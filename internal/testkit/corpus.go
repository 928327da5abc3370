package testkit

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"esokit/grammar"
)

// A Sample is a real program from the corpus, with its input and output.
type Sample struct {
	// Name is the folder and the file, as in "bf/Hello.b".
	Name, Path string
	Lang       grammar.Language
	// Cell is the cell size that the program needs, in bits.
	Cell          int
	Stdin, Stdout []byte
	// Slow marks a program that is large or runs long. Leave it out of quick
	// tests, and of those that run it without the engine.
	Slow bool
}

var (
	wideCells = map[string]int{"PIdigits": 16, "Euler1": 32, "squaresums": 32}
	slowNames = []string{
		"Bench", "Collatz", "Counter", "Factor", "Hanoi", "Life", "Long", "LostKng",
		"Mandelbrot", "OptimTease", "PIdigits", "Prime8", "SelfInt", "awib-0.4",
	}
)

// Corpus returns the programs in the folder that ESOKIT_CORPUS names. It skips
// the test if that is not set: the programs are other people's, and are not
// part of this repository.
func Corpus(t testing.TB) []Sample {
	t.Helper()
	root := os.Getenv("ESOKIT_CORPUS")
	if root == "" {
		t.Skip("set ESOKIT_CORPUS to run the corpus")
	}
	var samples []Sample
	must(t, fs.WalkDir(os.DirFS(root), ".", func(name string, _ fs.DirEntry, err error) error {
		lang, ok := grammar.ForFile(name)
		if err != nil || !ok {
			return err
		}
		s := Sample{Name: name, Path: filepath.Join(root, name), Lang: lang}
		stem := strings.TrimSuffix(s.Path, filepath.Ext(name))
		s.Cell = cmp.Or(wideCells[filepath.Base(stem)], 8)
		s.Slow = slices.Contains(slowNames, filepath.Base(stem))
		s.Stdin, err = os.ReadFile(stem + ".in")
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		s.Stdout, err = os.ReadFile(stem + ".out")
		samples = append(samples, s)
		return err
	}))
	if len(samples) == 0 {
		t.Fatalf("ESOKIT_CORPUS names %s, which holds no program", root)
	}
	return samples
}

// Parse reads and parses the sample's program.
func (s Sample) Parse(t testing.TB) *grammar.File {
	t.Helper()
	f, err := grammar.ParseString(s.Lang, s.Path, ReadFile(t, s.Path))
	must(t, err)
	return f
}

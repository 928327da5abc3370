package testkit

import (
	"embed"
	"encoding/json"
	"io/fs"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"esokit/grammar"
)

//go:embed cases/*.jsonl
var caseFiles embed.FS

// A Case is a small program with its exact result.
type Case struct {
	Name string
	Lang grammar.Language
	// Flags are those of "esotr run".
	Flags                  []string
	Program, Stdin, Stdout string
	Exit                   int
	// Stderr is text that the error message holds.
	Stderr string
	// Files are the other files beside the program, by name.
	Files map[string]string
}

// Cases returns all the cases.
func Cases(t testing.TB) []Case {
	t.Helper()
	names, err := fs.Glob(caseFiles, "cases/*.jsonl")
	must(t, err)
	var cases []Case
	for _, name := range names {
		file, err := caseFiles.Open(name)
		must(t, err)
		for decoder := json.NewDecoder(file); decoder.More(); {
			var record struct {
				Case
				Lang string
			}
			must(t, decoder.Decode(&record))
			record.Case.Lang, err = grammar.Lookup(record.Lang)
			must(t, err)
			cases = append(cases, record.Case)
		}
		must(t, file.Close())
	}
	return cases
}

// Parse parses the case's program and loads its imports.
func (c Case) Parse(t testing.TB) (*grammar.File, error) {
	t.Helper()
	path := c.Name + c.Lang.Extensions()[0]
	if len(c.Files) > 0 {
		path = filepath.Join(Folder(t, c.Files), path)
	}
	f, err := grammar.ParseString(c.Lang, path, c.Program)
	if err != nil {
		return nil, err
	}
	return f, f.LoadImports(0)
}

// Dialect returns what the flags say, as the fields of an interp.Dialect.
func (c Case) Dialect() (cell int, eof uint8, lineIO bool) {
	cell = 8
	for i, flag := range c.Flags {
		switch flag {
		case "--cell":
			cell, _ = strconv.Atoi(c.Flags[i+1])
		case "--eof":
			eof = uint8(slices.Index([]string{"zero", "keep", "minus1"}, c.Flags[i+1]))
		case "--line-io":
			lineIO = true
		}
	}
	return cell, eof, lineIO
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

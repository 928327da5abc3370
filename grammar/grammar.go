// Package grammar describes the languages, and decodes and parses their programs.
//
// Each language has a hand-written lexer, and a Participle grammar in the struct
// tags of its tree. Every loop, scope and block is a node: [Inspect] walks them.
// A tree may be edited or built by hand, and [Validate] says whether it is
// still a program.
//
// Every offset in a tree counts bytes of [Source.Text].
package grammar

import (
	"fmt"

	"esokit/internal/diag"
)

// A File is a parsed program.
type File struct {
	*Source
	Tree
	// Warnings point at what the language ignores, or reads in a way that
	// may surprise.
	Warnings []*Diagnostic
	// Resembles is the other language in which the file seems to be written,
	// or 0. The first warning says so too.
	Resembles Language
}

// Parse parses a program. A fault in it comes back as a [*Diagnostic].
// It opens no file: see [File.LoadImports].
func Parse(lang Language, src *Source) (*File, error) { return parseFile(lang, src, true) }

// ParseNamed is [Parse] for a language that the user has named: it suggests that the
// program is in another only if it has no commands in this one.
func ParseNamed(lang Language, src *Source) (*File, error) { return parseFile(lang, src, false) }

func parseFile(lang Language, src *Source, guess bool) (*File, error) {
	if !lang.valid() || src == nil {
		return nil, fmt.Errorf("cannot parse %v", lang)
	}
	p := &parsing{Source: src, lang: lang, row: lang.row()}
	var other Language
	if guess {
		other = resembles(lang, src.Text)
	}
	mistaken := other != 0
	shebangHasCode := warnOfShebang(p, lang)
	tree, err := p.row.parse(p)
	if d, ok := err.(*Diagnostic); ok && mistaken { //nolint:errorlint // parsers do not wrap
		d.Code = diag.WrongLanguage
		d.Hint = fmt.Sprintf("this looks like %v, not %v; %s", other, lang, renameHint(other))
	} else if ok && shebangHasCode && (d.Pos.Line == 1 || lang == Dhstix) {
		// In dhstix, one stray space shifts every group after it.
		d.Code = diag.CodeInShebang
		d.Hint = `the "#!" line is part of the program; ` + shebangHint
	}
	if err != nil {
		return nil, err
	}
	f := &File{Source: src, Tree: tree, Resembles: other}
	if f.OnlyComments() {
		warning, likely := noCommands(lang, src)
		if likely != 0 || len(p.warnings) == 0 { // or else those say what is ignored
			f.Warnings = append(f.Warnings, warning)
		}
		if guess {
			f.Resembles = likely
		}
	} else if mistaken {
		f.Warnings = append(f.Warnings, src.DiagnoseAs(diag.WrongLanguage, 0, fmt.Sprintf("this looks like %v, but is read as %v", other, lang), renameHint(other)))
	}
	f.Warnings = append(f.Warnings, p.warnings...)
	return f, nil
}

// ParseString decodes and parses a program that is held in a string.
// The name is used in messages.
func ParseString(lang Language, name, text string) (*File, error) {
	src, err := decode(name, text)
	if err != nil {
		return nil, err
	}
	return Parse(lang, src)
}

// Package grammar describes the languages, and decodes and parses their programs.
//
// Each language has a hand-written lexer, and a Participle grammar in the struct
// tags of its tree. Every loop, scope and block is a node: [Inspect] walks them.
//
// Every offset in a parsed tree counts bytes of [Source.Text]. A tree may be edited
// or built by hand, with no care for offsets. It is then the program, whatever the
// source says: [File.Normalize] writes it out as a new source, with offsets to match.
//
// The package uses no other stage of esokit, only internal/diag, internal/limit
// and internal/text.
package grammar

import (
	"errors"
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

	// parsed is what the parser read and built. It tells whether either has changed.
	parsed fingerprint
}

// Parse parses a program. A fault in it comes back as a [*Diagnostic].
// It opens no file: see [File.LoadImports].
func Parse(lang Language, src *Source) (*File, error) { return parseFile(lang, src, guessLanguage) }

// ParseNamed is [Parse] for a language that the user has named: it suggests that the
// program is in another only if it has no commands in this one.
func ParseNamed(lang Language, src *Source) (*File, error) {
	return parseFile(lang, src, trustLanguage)
}

// The values of parseFile's guess.
const (
	guessLanguage = true
	trustLanguage = false
)

// parseFile parses a program. With guess, it warns if the text seems to be in
// another language.
func parseFile(lang Language, src *Source, guess bool) (*File, error) {
	if !lang.valid() || src == nil {
		return nil, fmt.Errorf("cannot parse %v", lang)
	}
	p := &parsing{Source: src, lang: lang, row: lang.row()}
	var other Language
	if guess {
		other = resembles(lang, src.Text)
	}
	shebangHasCode := warnOfShebang(p)
	tree, err := p.row.parse(p)
	if err != nil {
		if d, ok := errors.AsType[*Diagnostic](err); ok {
			blameLikelyCause(d, lang, other, shebangHasCode)
		}
		return nil, err
	}

	f := &File{Source: src, Tree: tree, Resembles: other, parsed: fingerprintOf(tree, src.Text)}
	switch {
	case onlyComments(tree, src.Text):
		warning, likely := noCommands(lang, src)
		// The parser's own warnings say better what is ignored, unless the language is wrong.
		if likely != 0 || len(p.warnings) == 0 {
			f.Warnings = append(f.Warnings, warning)
		}
		if guess {
			f.Resembles = likely
		}
	case other != 0:
		message := fmt.Sprintf("this looks like %v, but is read as %v", other, lang)
		f.Warnings = append(f.Warnings, src.DiagnoseAs(diag.WrongLanguage, 0, message, renameHint(other)))
	}
	f.Warnings = append(f.Warnings, p.warnings...)
	return f, nil
}

// blameLikelyCause changes the code and hint of a syntax error that likely has a deeper
// cause. Either the text resembles another language, so that other is not 0, or its "#!"
// line holds code.
func blameLikelyCause(d *Diagnostic, lang, other Language, shebangHasCode bool) {
	switch {
	case other != 0:
		d.Code = diag.WrongLanguage
		d.Hint = fmt.Sprintf("this looks like %v, not %v; %s", other, lang, renameHint(other))
	case shebangHasCode && (d.Pos.Line == 1 || lang.row().grouped):
		d.Code = diag.CodeInShebang
		d.Hint = `the "#!" line is part of the program; ` + shebangHint
	}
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

// Package grammar decodes and parses programs in the six languages.
//
// Each language has one Participle grammar over a hand-written lexer. The
// tokens are large, and hot leaves implement [participle.Parseable], because
// Participle's cost is per token and per reflected node.
//
// Every offset in a tree counts bytes of [Source.Text].
package grammar

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// A Language is one of the six languages. The zero value is none of them.
type Language uint8

// The languages, in the order in which tables list them.
const (
	BF Language = iota + 1
	Pipeslash
	Pipe
	AsPL
	Dhstix
	PF
)

var languages = [...]struct {
	names      []string // the first is the one that we print
	extensions []string
	code       string // the characters that are code wherever they stand in a line
}{
	BF:        {[]string{"bf", "brainfuck"}, []string{".b", ".bf"}, bfCommands},
	Pipeslash: {[]string{"pipeslash", "psh"}, []string{".psh"}, "/|"},
	Pipe:      {[]string{"pipe"}, []string{".pipe"}, pipeCommands},
	AsPL:      {[]string{"aspl"}, []string{".aspl"}, "+-><rpcisaht["},
	Dhstix:    {[]string{"dhstix"}, []string{".dhstix"}, "| "},
	PF:        {[]string{"pf", "pythonf--k"}, []string{".pf"}, ""},
}

var parsers = [...]func(*parsing) (Tree, error){
	BF:        parseBF,
	Pipeslash: parsePipeslash,
	Pipe:      parsePipe,
	AsPL:      parseAsPL,
	Dhstix:    parseDhstix,
	PF:        parsePF,
}

// Languages lists the languages.
func Languages() []Language {
	var all []Language
	for l := BF; l.valid(); l++ {
		all = append(all, l)
	}
	return all
}

func (l Language) valid() bool { return l >= BF && int(l) < len(languages) }

// String returns the language's name on the command line.
func (l Language) String() string {
	if !l.valid() {
		return fmt.Sprintf("Language(%d)", uint8(l))
	}
	return languages[l].names[0]
}

// Names returns the language's name and then its aliases.
func (l Language) Names() []string { return slices.Clone(languages[l].names) }

// Extensions returns the language's file extensions, the usual one first.
func (l Language) Extensions() []string { return slices.Clone(languages[l].extensions) }

// Lookup finds a language by its name or an alias, in any letter case.
// The error lists the names.
func Lookup(name string) (Language, error) {
	var names []string
	for _, l := range Languages() {
		if slices.Contains(languages[l].names, strings.ToLower(name)) {
			return l, nil
		}
		names = append(names, l.String())
	}
	return 0, fmt.Errorf("unknown language %q; the languages are %s", name, strings.Join(names, ", "))
}

// ForFile finds a language by a file's extension, in any letter case.
func ForFile(path string) (Language, bool) {
	ext := strings.ToLower(filepath.Ext(path))
	for _, l := range Languages() {
		if slices.Contains(languages[l].extensions, ext) {
			return l, true
		}
	}
	return 0, false
}

// A Tree is a syntax tree: a [*BFTree], [*PipeTree], [*AsPLTree],
// [*DhstixTree] or [*PFTree].
type Tree interface {
	// Language returns the language in which the tree is written.
	Language() Language
}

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

// ParseNamed is [Parse] for a language that the user has named: it never
// suggests that the program is in another.
func ParseNamed(lang Language, src *Source) (*File, error) { return parseFile(lang, src, false) }

func parseFile(lang Language, src *Source, guess bool) (*File, error) {
	if !lang.valid() {
		return nil, fmt.Errorf("cannot parse %v", lang)
	}
	p := &parsing{Source: src}
	var other Language
	if guess {
		other = resembles(lang, src.Text)
	}
	mistaken, hint := other != 0, ""
	if mistaken {
		hint = fmt.Sprintf("if it is %v, give it the extension %s or name that language", other, other.Extensions()[0])
		p.warn(0, hint, "this looks like %v, but is read as %v", other, lang)
	}
	shebangHasCode := warnOfShebang(p, lang)
	tree, err := parsers[lang](p)
	if d, ok := err.(*Diagnostic); ok && mistaken { //nolint:errorlint // parsers do not wrap
		d.Hint = fmt.Sprintf("this looks like %v, not %v; %s", other, lang, hint)
	} else if ok && shebangHasCode && (d.Pos.Line == 1 || lang == Dhstix) {
		// In dhstix, one stray space shifts every group after it.
		d.Hint = `the "#!" line is part of the program; ` + shebangHint
	}
	if err != nil {
		return nil, err
	}
	return &File{Source: src, Tree: tree, Warnings: p.warnings, Resembles: other}, nil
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

// Package lang is the interface between the translator and its languages: a
// language fills in a [Language]. It may use grammar, hub and textgen.
package lang

import (
	"errors"
	"iter"
	"strings"

	"esokit/format"
	"esokit/grammar"
	"esokit/interp"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/textgen"
)

// A Caveat is a way in which the interpreter of the target's author will run a
// translation otherwise than esokit does. It is no condition, since the translation is
// right by the language's description.
type Caveat struct {
	Code, Message, Hint string
	// UnlessASCII says that it does not hold if the translation's text is all ASCII.
	UnlessASCII bool
}

const LineIOHint = "esotr run does that only with --line-io"

// MaxLiftedText bounds the memory that a source takes as tokens.
const MaxLiftedText = 16 << 20

// Tolerates reports whether the options leave room for a program's conditions.
func (s *Source) Tolerates(p *hub.Program) bool {
	return (!s.Strict || len(p.Conditions) == 0) && (!s.Unicode || !p.Assumes(hub.TextIsASCII))
}

func (w WriteOptions) Effort() textgen.Effort {
	if w.Thorough {
		return textgen.Thorough
	}
	return textgen.Quick
}

// A Language is one reader and one writer.
type Language struct {
	// Read returns the source as it stands, or errConstant.
	Read func(*Source) (*hub.Program, error)
	// ReadsInput reports whether a source may read, where read gives no program. It may be nil.
	ReadsInput func(*grammar.File) bool
	// Respell returns the source's own tree as one of a language with the same base,
	// or nil if the source has to go through the hub. It may be nil.
	Respell func(src *Source, to grammar.Language) grammar.Tree
	// Guess yields programs that write may have turned into the source, which
	// Read has turned into general. It is nil if write keeps a program's form.
	Guess func(src *Source, general *hub.Program) iter.Seq[*hub.Program]
	// Codes are the values for which write's code to print a character either
	// prints that character, or shows that there is none: it fails, or prints
	// invalid UTF-8. Given another value it may print some other character.
	Codes hub.Range
	// Skips reports whether a block after some commands never runs, so that it can
	// be a comment. It is nil if the language has no brackets.
	// before(1) is the Op of the command before the block, and so on; it is 0 past the start.
	Skips func(before func(n int) byte) bool
	// Prefixes are the commands that act on the next character, even white space.
	Prefixes string
	// Write returns an *obstacle if the language cannot say what p does.
	Write func(p *hub.Program, w WriteOptions) (*Draft, error)
	// Straight says that the language cannot branch, so write takes few programs.
	Straight bool
	// KeepsOwn says that a program in this language comes out with no note.
	KeepsOwn bool
	// WritePrinter writes a program that only prints output.
	WritePrinter func(output []byte, w WriteOptions) (*Draft, error)
	// Caveats takes a finished translation. It may be nil.
	Caveats func(grammar.Tree) []Caveat
	// LayOut adds comments and line breaks to a tree from write or writePrinter.
	LayOut func(grammar.Tree, []Section, format.Options) (grammar.Tree, error)
}

func (l Language) IsPrefix(op byte) bool { return strings.IndexByte(l.Prefixes, op) >= 0 }

// WriteOptions are what a writer needs to know besides the program.
type WriteOptions struct {
	Target  grammar.Language
	Unicode bool
	Marker  *Marker
	// Thorough says that the user asked for a printer, so a short one is worth
	// a second's search.
	Thorough bool
	// Exact says that a printer is to refuse output that it cannot print, where
	// it would otherwise add a note.
	Exact bool
}

// A Draft is what a writer returns.
type Draft struct {
	Tree grammar.Tree
	// From is the program as the writer prepared it, with the conditions.
	From   *hub.Program
	Remark Remark
}

// A Remark is a note that is no condition.
type Remark struct{ Code, Message string }

// An Obstacle is the first thing in a program that a target cannot express.
type Obstacle struct {
	Pos  int32
	What string
}

func (o *Obstacle) Error() string { return o.What }

// ErrConstant says that a source has no more to it than its output.
var ErrConstant = errors.New("the program is a constant")

// A Source is a program to be read, with the options that bear on reading it.
type Source struct {
	File    *grammar.File
	Dialect interp.Dialect
	// MaxSteps bounds an evaluation; 0 means the default.
	MaxSteps int64
	// Strict says that the user accepts no condition, and Unicode that they do
	// not accept that text must be ASCII.
	Strict, Unicode bool
}

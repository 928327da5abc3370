// Package lang is the interface between the translator and its languages.
//
// A language is one package that fills in a [Language], and one row in the table
// of package translate. Its reader gets a [Source] and returns a hub program. Its
// writer gets a hub program and returns a [Draft], or an [Obstacle]. For a target
// that esokit only writes, such as C, see package backend.
//
// This file is the interface. The others hold what several writers need: a
// [Marker] and a [Section] for comments, a [Speller] for text, and [Characters].
//
// It may use grammar, internal/commented, internal/limit, hub and textgen. Of interp it
// uses only the types of its options.
package lang

import (
	"errors"
	"iter"

	"esokit/grammar"
	"esokit/interp"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/textgen"
)

// A Language is all that the translator knows of one language. Only the first
// four fields are required.
type Language struct {
	// Read turns the source's commands into a hub program. It may return
	// [ErrConstant] or [hub.ErrTooLarge]. A node's Pos is an offset in the source's
	// text, or the index of a command if the tree has a Locate method.
	Read func(*Source) (*hub.Program, error)
	// Write turns a hub program, which it must not change, into a tree. It tells the
	// options' Marker where the code of each node starts. If it returns an
	// [*Obstacle], the source is evaluated instead.
	Write func(*hub.Program, WriteOptions) (*Draft, error)
	// WriteConstant writes a constant: a program that reads nothing, and prints output.
	// It returns an [*Obstacle] for output that the language cannot print.
	WriteConstant func(output []byte, opts WriteOptions) (*Draft, error)
	// AddComments puts the sections' comments and line breaks into a tree from Write or
	// WriteConstant. Package format does all that depends on the width or the
	// indentation. AddComments may change the tree and the sections.
	AddComments func(grammar.Tree, []Section) (grammar.Tree, error)

	// Respell returns the source's own tree in a language with the same base, so that
	// every command and comment keeps its place. It returns nil if the source has to
	// go through the hub all the same.
	Respell func(src *Source, to grammar.Language) grammar.Tree
	// ReadsInput reports whether a source may read. It is asked only if Read fails.
	ReadsInput func(*grammar.File) bool

	// Guess yields programs that Write may have turned into the source, the best
	// first; literal is what Read returned. A wrong guess does no harm, because the
	// translator writes each again and compares. A language whose Write keeps a
	// program's form needs no Guess.
	Guess func(src *Source, literal *hub.Program) iter.Seq[*hub.Program]
	// Codes is needed only with Guess. It holds the values for which Write's template
	// for WriteChar never prints a wrong character: it prints the right one, fails, or
	// prints invalid UTF-8.
	Codes hub.Range

	// Skips reports whether a block never runs, so that its text is a comment.
	// before(1) is the Op of the command before the block, before(2) that of the one
	// before that, and so on, and 0 past the start. A language has a Skips if, and
	// only if, its blocks are in brackets.
	Skips func(before func(n int) byte) bool
	// Prefixes are the commands that act on the next character, even white space.
	Prefixes string

	// Caveats returns the caveats of a finished translation.
	Caveats func(grammar.Tree) []Caveat
	// CannotBranch says that Write meets an obstacle in most programs.
	CannotBranch bool
	// KeepsOwn says that a translation from this language into itself has no note.
	KeepsOwn bool
}

// A Source is a program to be read, with the options that bear on reading it.
type Source struct {
	File    *grammar.File
	Dialect interp.Dialect
	// MaxSteps bounds an evaluation; 0 means the default.
	MaxSteps int64
	// Strict says that the user accepts no condition.
	Strict bool
	// Unicode says that the user does not accept the condition that text is ASCII.
	Unicode bool
}

// Tolerates reports whether the user accepts a program's conditions.
func (s *Source) Tolerates(p *hub.Program) bool {
	if s.Strict {
		return len(p.Conditions) == 0
	}
	return !s.Unicode || !p.Assumes(hub.TextIsASCII)
}

// ErrConstant is what a reader returns for a source whose output does not depend
// on its input, and which has no structure worth keeping. The translator then runs
// the source and gives its output to WriteConstant, without a note.
var ErrConstant = errors.New("the program is a constant")

// MaxLiftedText is the size of the largest source that a language splits into
// tokens in order to lift it. Tokens take many times the memory of their text.
const MaxLiftedText = 16 << 20

// WriteOptions are what a writer needs to know besides the program.
type WriteOptions struct {
	// Target is the language to write, which may be a respelling.
	Target grammar.Language
	// Unicode asks Write for a UTF-8 codec where bytes meet characters.
	Unicode bool
	// Marker is nil if neither comments nor a source map are wanted.
	Marker *Marker
	// Thorough tells WriteConstant that the user asked for a constant, so that a short
	// one is worth a second's search.
	Thorough bool
	// Exact tells WriteConstant to return an obstacle where it would otherwise add a
	// broken condition.
	Exact bool
}

// Effort returns how long WriteConstant may search for a short program.
func (w WriteOptions) Effort() textgen.Effort {
	if w.Thorough {
		return textgen.Thorough
	}
	return textgen.Quick
}

// A Draft is a translation that has neither comments nor layout yet.
type Draft struct {
	Tree grammar.Tree
	// From is the program as the writer prepared it. Each of its conditions becomes
	// a note. That of a constant has no nodes.
	From *hub.Program
	// Remark becomes one more note, unless it is the zero value.
	Remark Remark
}

// A Remark is a note that is no condition. Its code is from package diag.
type Remark struct{ Code, Message string }

// An Obstacle is the first thing in a program that a target cannot express.
type Obstacle struct {
	// Pos is a node's position, or for WriteConstant an offset in the output. It is
	// -1 if no one place is at fault.
	Pos int32
	// What follows the target's name in a message, as in "dhstix cannot nest loops".
	What string
}

// Error returns What.
func (o *Obstacle) Error() string { return o.What }

// A Caveat is a way in which the interpreter of the target's author will run a
// translation otherwise than esokit does. It is no condition, since the translation
// is right by the language's description. Its code is from package diag.
type Caveat struct {
	Code, Message, Hint string
	// UnlessASCII says that it does not hold if the translation's text is all ASCII.
	UnlessASCII bool
}

// LineIOHint is the hint of a caveat about a console that works in whole lines.
const LineIOHint = "esotr run does that only with --line-io"

// Package backend is the interface between the translator and a target that esokit
// only writes, such as C. Such a target has no grammar, and so no tree for package
// format to print: its back end prints the text itself, with the source's comments.
//
// A back end is one package that fills in a [Backend], and one function of package
// translate that names it.
//
// It may use grammar, hub and outline, and the types of interp's options.
package backend

import (
	"esokit/grammar"
	"esokit/interp"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/outline"
)

// A Backend is all that the translator knows of one such target. What it writes
// must do exactly what it is given, under no condition of its own.
type Backend struct {
	// Write returns the text for a hub program, which is as its reader left it.
	Write func(p *hub.Program, opts *Options) ([]byte, error)
	// WriteConstant returns the text of a constant: a program that only prints output.
	WriteConstant func(output []byte, opts *Options) ([]byte, error)
	// Shortcut, unless it is nil, is tried first. It returns the text for a source
	// that is better written without the hub, and nil and no error for any other.
	Shortcut func(opts *Options) ([]byte, error)
}

// Options are what a back end needs to know besides the program.
type Options struct {
	// File is the source, and Outline holds its commands and comments.
	File    *grammar.File
	Outline *outline.Outline
	Dialect interp.Dialect
	// MaxCells bounds the memory of the written program, and Width its lines.
	MaxCells, Width int
	// Minify says to leave the comments out.
	Minify bool
	// AddMapping is nil unless a source map is wanted. It is to be told, in order,
	// of each part of a line of the text that has a source.
	AddMapping func(start, end int, source outline.Span)
}

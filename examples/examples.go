// Package examples holds two programs in each language: hello, and one that
// shows the language off. A respelling of Brainfuck need not have its own.
// NAME.in is sample input for a program that reads.
//
// It may use no other package.
package examples

import "embed"

// Files holds the programs and their inputs.
//
//go:embed *.b *.psh *.pipe *.aspl *.dhstix *.pf *.in
var Files embed.FS

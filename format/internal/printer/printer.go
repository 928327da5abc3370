// Package printer holds what the printers of all languages share.
package printer

import "esokit/internal/limit"

// Options are those of format.Options that choose a layout, with the defaults filled in.
type Options struct {
	Width, Indent, TabWidth int
	Reflow, FitComments     bool
}

// A program is a tree in the form in which its language is printed.
// No method changes the tree.
type Program interface {
	// layout prints the program. It may stop once past [limit.Output].
	Layout(Options) []byte
	// minify prints only the commands. It may stop likewise.
	Minify() []byte
	// commands is equal for two programs only if their commands are.
	Commands() []byte
	// simplify is told whether the comments are about to be dropped.
	Simplify(minify bool) Program
}

func Full(text []byte) bool { return len(text) > limit.Output }

// maxPasses bounds how often a text is laid out, so that the time is linear.
const MaxPasses = 8

// Package printer holds what the printers of all languages share: their
// interface and options, a page to print on, the regions in which formatting is
// off, and the loop that simplifies a program until nothing changes.
//
// It may use internal/text and internal/limit.
package printer

import (
	"esokit/internal/limit"
	"esokit/internal/text"
)

// A Program is a tree in the form in which its language is printed.
// No method changes the tree.
type Program interface {
	// Layout prints the program, and breaks lines of code at the width where the
	// language allows. It may stop once the text is [TooLarge].
	Layout(Options) []byte
	// Minify prints only the commands. It too may stop early.
	Minify() []byte
	// Commands returns bytes that are equal for two programs only if their
	// commands are.
	Commands() []byte
	// Simplify returns the program without the commands that have no effect. If
	// minify is set, the comments are about to be dropped, and so protect no code.
	Simplify(minify bool) Program
}

// Options are those of format.Options that choose a layout, with the defaults
// filled in: Width and TabWidth are positive, and Indent is not negative.
type Options struct {
	Width, Indent, TabWidth int
	Reflow, FitComments     bool
}

// Margin returns the indentation of code that is nested so deeply. It stops at
// half the width.
func (o *Options) Margin(depth int) int {
	return int(min(int64(depth)*int64(o.Indent), int64(o.Width/2)))
}

// ColumnAfter returns the column that follows s, if s starts at a column.
func (o *Options) ColumnAfter(column int, s string) int {
	return text.ColumnAfter(column, s, o.TabWidth)
}

// TooLarge reports whether a text has passed the output limit.
func TooLarge(out []byte) bool { return len(out) > limit.Output }

// MaxLayouts bounds how often a printer lays out its own result again, so that
// its time is linear.
const MaxLayouts = 8

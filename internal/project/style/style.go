// Package style works out how esofmt and esotr lay out a file, from their flags
// and from .editorconfig files.
//
// It may use format, editorconfig and internal/cli/flagvalue.
package style

import (
	"cmp"
	"fmt"

	"github.com/spf13/pflag"

	"esokit/format"
	"esokit/internal/cli/flagvalue"
	"esokit/internal/project/editorconfig"
)

const (
	maxWidth    = 1 << 30
	maxIndent   = 1000
	maxTabWidth = 256
	unset       = -1
)

// A Config is what .editorconfig files say about a path. The zero value says nothing.
type Config struct {
	// LineEnd is "\n", "\r\n", "\r" or "".
	LineEnd string
	// Ignore says that a search for programs is to skip the path.
	Ignore bool

	width, indent, tabWidth int // as in [format.Options]
}

// Options returns the layout that c asks for.
func (c Config) Options() format.Options {
	return format.Options{Width: c.width, Indent: c.indent, TabWidth: c.tabWidth}
}

// A Finder caches .editorconfig files. The zero value is ready, and is for one goroutine.
type Finder struct{ files editorconfig.Finder }

// Find returns the settings for a path, which need not exist. It ignores a value
// that it does not know, as the specification asks.
func (f *Finder) Find(path string) (Config, error) {
	properties, err := f.files.Find(path)
	if err != nil {
		return Config{}, fmt.Errorf("%s: reading .editorconfig: %w", path, err)
	}
	c := Config{LineEnd: properties.LineEnd(), Ignore: properties.Word("ignore") == "true"}
	if n, ok := properties.Number("max_line_length", 1, maxWidth); ok {
		c.width = n
	}
	if n, ok := properties.Number("indent_size", 0, maxIndent); ok {
		c.indent = indentOption(n)
	}
	if n, ok := properties.Number("tab_width", 1, maxTabWidth); ok {
		c.tabWidth = n
	}
	return c, nil
}

// Ignores reports whether a search for programs is to skip a path. An unreadable
// .editorconfig ignores nothing: [Finder.Find] gives the error for each file that it affects.
func (f *Finder) Ignores(path string) bool {
	c, _ := f.Find(path)
	return c.Ignore
}

// indentOption converts a number of spaces to [format.Options.Indent], in which
// 0 means the default and -1 means none.
func indentOption(spaces int) int { return cmp.Or(spaces, -1) }

// Flags hold --width and --indent.
type Flags struct{ width, indent int }

// Define adds the flags to set.
func Define(set *pflag.FlagSet) *Flags {
	f := &Flags{unset, unset}
	set.Var(flagvalue.Range(&f.width, 1, maxWidth), "width", "fill lines up to `N` columns (default 80)")
	set.Var(flagvalue.Range(&f.indent, 0, maxIndent), "indent", "indent by `N` spaces (default 2)")
	return f
}

// Apply returns opts with the widths set. A flag wins over its property.
func (f *Flags) Apply(opts format.Options, c Config) format.Options {
	opts.Width, opts.Indent, opts.TabWidth = c.width, c.indent, c.tabWidth
	if f.width != unset {
		opts.Width = f.width
	}
	if f.indent != unset {
		opts.Indent = indentOption(f.indent)
	}
	return opts
}

package esofmt

import (
	"fmt"

	"esokit/internal/editorconfig"
)

// config is what .editorconfig files say about a path.
type config struct {
	width, indent int // or unset
	tabWidth      int // or 0
	lineEnd       string
	ignore        bool
}

var noConfig = config{width: unset, indent: unset}

// A configs caches .editorconfig files. It is for one goroutine.
type configs struct{ finder *editorconfig.Finder }

func newConfigs() configs { return configs{new(editorconfig.Finder)} }

// find ignores a value that it does not know, as the specification asks.
func (cs configs) find(path string) (config, error) {
	c := noConfig
	properties, err := cs.finder.Find(path)
	if err != nil {
		return c, fmt.Errorf("%s: reading .editorconfig: %w", path, err)
	}
	if n, ok := properties.Number("max_line_length", 1, maxWidth); ok {
		c.width = n
	}
	if n, ok := properties.Number("indent_size", 0, maxIndent); ok {
		c.indent = n
	}
	if n, ok := properties.Number("tab_width", 1, maxTabWidth); ok {
		c.tabWidth = n
	}
	c.lineEnd, c.ignore = properties.LineEnd(), properties.Word("ignore") == "true"
	return c, nil
}

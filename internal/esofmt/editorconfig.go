package esofmt

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"mvdan.cc/editorconfig"
)

// config is what .editorconfig files say about a path.
type config struct {
	width, indent int // or unset
	lineEnd       string
	ignore        bool
}

var noConfig = config{width: unset, indent: unset}

// A configs caches .editorconfig files. It is for one goroutine.
type configs struct{ query editorconfig.Query }

func newConfigs() configs {
	return configs{editorconfig.Query{FileCache: map[string]*editorconfig.File{}, RegexpCache: map[string]*regexp.Regexp{}}}
}

// find ignores a value that it does not know, as the specification asks.
func (cs configs) find(path string) (config, error) {
	section, err := cs.query.Find(path, nil)
	if err != nil {
		return noConfig, fmt.Errorf("%s: reading .editorconfig: %w", path, err)
	}
	get := func(name string) string { return strings.ToLower(section.Get(name)) }
	c := config{
		width:   number(get("max_line_length"), 1, maxWidth),
		indent:  number(get("indent_size"), 0, maxIndent),
		lineEnd: map[string]string{"lf": "\n", "crlf": "\r\n", "cr": "\r"}[get("end_of_line")],
		ignore:  get("ignore") == "true",
	}
	return c, nil
}

func number(text string, low, high int) int {
	if n, err := strconv.Atoi(text); err == nil && low <= n && n <= high {
		return n
	}
	return unset
}

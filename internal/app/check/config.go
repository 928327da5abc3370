package check

import (
	"fmt"
	"strings"

	"esokit/internal/project/editorconfig"
)

// OptionsFor returns what .editorconfig files say about checking a path, which
// need not exist. It reads them afresh.
func OptionsFor(path string) (Options, error) {
	p, err := new(editorconfig.Finder).Find(path)
	if err != nil {
		return Options{}, fmt.Errorf("%s: reading .editorconfig: %w", path, err)
	}
	opts := Options{Ignore: strings.Fields(strings.ReplaceAll(p.Word(keyword), ",", " "))}
	if bits, _ := p.Number("cell_size", 16, 32); bits == 16 || bits == 32 {
		opts.Dialect.Cell = bits
	}
	return opts, nil
}

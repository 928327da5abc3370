package check

import (
	"strings"
	"unicode"

	"esokit/internal/editorconfig"
)

// OptionsFor returns what .editorconfig files say about checking a path, which
// need not exist. It reads them afresh.
func OptionsFor(path string) (Options, error) {
	p, err := new(editorconfig.Finder).Find(path)
	return Options{Ignore: strings.FieldsFunc(p.Word("nocheck"), func(r rune) bool { return r == ',' || unicode.IsSpace(r) })}, err
}

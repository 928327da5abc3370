package lsp

import (
	"cmp"

	"esokit/format"
	"esokit/internal/project/style"
)

// format returns the edit that makes the text what esofmt would write. There is
// none for a text that does not parse: a diagnostic shows why already.
func (d *document) format() ([]textEdit, error) {
	if d.file == nil {
		return nil, nil
	}
	var config style.Config
	if d.path != "" {
		var err error
		config, err = new(style.Finder).Find(d.path)
		if err != nil {
			return nil, err
		}
	}
	if config.Ignore {
		return nil, nil
	}
	if other := d.file.Resembles; other.Info().LayoutIsCode {
		return nil, errorf(codeRequestFailed, "not formatted, because it looks like %v", other)
	}
	// The check may still be reading the file, so the line end is set on a copy.
	src := *d.file.Source
	src.LineEnd = cmp.Or(config.LineEnd, src.LineEnd)
	file := *d.file
	file.Source = &src
	formatted, err := format.File(&file, config.Options())
	if err != nil {
		return nil, err
	}
	return newEditable(d.editorText, d.encoding).rewrite(string(formatted)), nil
}

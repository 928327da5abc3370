package lsp

import (
	"cmp"

	"esokit/format"
	"esokit/internal/project/style"
)

// format returns the edit that makes the text what esofmt would write. There is
// none for a text with a fault, which a diagnostic shows already.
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
		return nil, failure(codeRequestFailed, "not formatted, because it looks like %v", other)
	}
	file, src := *d.file, *d.file.Source // the check may still be reading the originals
	file.Source, src.LineEnd = &src, cmp.Or(config.LineEnd, src.LineEnd)
	formatted, err := format.File(&file, config.Options())
	if err != nil {
		return nil, err
	}
	return newEditable(d.editorText, d.encoding).rewrite(string(formatted)), nil
}

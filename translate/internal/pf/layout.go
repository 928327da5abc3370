package pf

import (
	"bytes"
	"slices"

	"esokit/format"
	"esokit/grammar"
	"esokit/translate/internal/lang"
)

// layOutPF counts a line as one command. That is true of all but a printer's
// loops, and a printer has comments only at its start.
func layOutPF(tree grammar.Tree, sections []lang.Section, _ format.Options) (grammar.Tree, error) {
	code, err := format.Tree(tree, format.Options{Minify: true})
	if err != nil {
		return nil, err
	}
	var w pfWriter
	comments := func(upTo int32) {
		for ; len(sections) > 0 && sections[0].First <= upTo; sections = sections[1:] {
			for _, line := range slices.Concat(sections[0].Above, sections[0].Beside) {
				if line != "" {
					line = "* " + line
				}
				w.line(line)
			}
		}
	}
	var index int32
	for line := range bytes.Lines(code) {
		comments(index)
		w.Write(line)
		index++
	}
	comments(lang.AtEnd)
	d, err := w.draft(nil, lang.Remark{})
	if err != nil {
		return nil, err
	}
	return d.Tree, nil
}

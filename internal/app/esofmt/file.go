package esofmt

import (
	"bytes"
	"cmp"
	"fmt"
	"os"

	"esokit/format"
	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/internal/project/foreign"
	"esokit/internal/safefile"
	"esokit/internal/text/diff"
)

// A result is what there is to print about an input.
type result struct {
	warnings []*grammar.Diagnostic
	text     []byte // the formatted file, or its diff
	differs  bool   // the file is not formatted
	err      error
}

// format reads one input and formats it, unless it is ignored or foreign.
func (c *command) format(in input) (r result) {
	defer func() {
		if fault := recover(); fault != nil {
			r = result{err: fmt.Errorf("%s: a fault in the formatter: %v", in.name, fault)}
		}
	}()
	if in.err != nil {
		return result{err: in.err}
	}
	src, old, err := c.read(in)
	if in.skipForeign && !in.Ignore {
		if kind := c.foreignKind(in, src, old); kind != foreign.None {
			return c.passOver(in, kind, old)
		}
	}
	switch {
	case err != nil:
		return result{err: err}
	case in.Ignore && c.prints(): // an editor replaces its text by the output
		return result{text: old}
	case in.Ignore:
		return result{}
	}
	return c.formatSource(in, src, old)
}

// formatSource formats a source that was decoded from the bytes old. It compares,
// diffs or rewrites the file if the flags ask for that.
func (c *command) formatSource(in input, src *grammar.Source, old []byte) (r result) {
	parse := grammar.Parse
	if c.lang != 0 {
		parse = grammar.ParseNamed
	}
	f, err := parse(in.lang, src)
	if err != nil {
		return result{err: err}
	}
	r.warnings = f.Warnings
	resembles := f.Resembles // kept apart, so that the tree can be freed early
	if c.write && c.options(in.Config).Minify && f.OnlyComments() {
		r.err = src.DiagnoseAs(diag.NotRewritten, -1, "not rewritten, because it has no commands and --minify would leave it empty", "")
		return r
	}
	src.LineEnd = cmp.Or(in.LineEnd, src.LineEnd)
	text, err := format.File(f, c.options(in.Config))
	if err != nil || c.prints() {
		r.text = text
		r.err = err
		return r
	}
	r.differs = !bytes.Equal(old, text)
	if !r.differs {
		return r
	}
	if c.diff {
		name := in.name
		if !in.stdin || c.filename != "" {
			name = diff.Path(name)
		}
		r.text = diff.Unified(name+".orig", name, old, text)
	}
	if c.write {
		r.err = c.rewrite(in, resembles, text)
	}
	return r
}

// passOver returns the result for a file that is skipped because it is in another
// language. data is the file's bytes.
func (c *command) passOver(in input, kind foreign.Kind, data []byte) result {
	message := fmt.Sprintf("skipped, because it looks like %s; --lang %v formats it anyway", kind, in.lang)
	r := result{warnings: []*grammar.Diagnostic{aboutFile(in.name, diag.ForeignFile, message, "")}}
	if in.stdin && c.prints() { // an editor replaces its text by the output
		r.text = data
	}
	return r
}

// aboutFile returns a diagnostic about a whole file.
func aboutFile(name, code, message, hint string) *grammar.Diagnostic {
	file := &grammar.Source{Name: name}
	return file.DiagnoseAs(code, -1, message, hint)
}

// rewrite replaces a file by text, unless the file has changed since it was
// found. resembles is the other language that the parser took the file for, if any.
func (c *command) rewrite(in input, resembles grammar.Language, text []byte) error {
	// If the file is really in a language whose layout is code, this layout would break it.
	if c.lang == 0 && resembles.Info().LayoutIsCode {
		return aboutFile(in.name, diag.WrongLanguage,
			fmt.Sprintf("not rewritten, because it looks like %v", resembles),
			"rename the file, or name its language with --lang")
	}
	c.writing.RLock()
	defer c.writing.RUnlock()
	if c.ended {
		return nil
	}
	now, err := os.Stat(in.name)
	changed := err == nil && (now.Size() != in.info.Size() || !now.ModTime().Equal(in.info.ModTime()))
	if changed {
		// It may have been formatted already, through another hard link.
		if saved, err := os.ReadFile(in.name); err == nil && bytes.Equal(saved, text) {
			return nil
		}
		return fmt.Errorf("%s: not rewritten, because it changed while it was being formatted", in.name)
	}
	return safefile.Write(in.name, text)
}

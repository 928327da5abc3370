package esofmt

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"io/fs"
	"os"

	"esokit/format"
	"esokit/grammar"
	"esokit/internal/cli/heap"
	"esokit/internal/diag"
	"esokit/internal/limit"
	"esokit/internal/project/foreign"
	"esokit/internal/safefile"
	"esokit/internal/text/diff"
)

// A result is what a job has to show.
type result struct {
	warnings []*grammar.Diagnostic
	text     []byte // the formatted file, or its diff
	differs  bool
	err      error
}

func (c *command) format(j job) (r result) {
	defer func() {
		if fault := recover(); fault != nil {
			r = result{err: fmt.Errorf("%s: a fault in the formatter: %v", j.name, fault)}
		}
	}()
	if j.err != nil {
		return result{err: j.err}
	}
	src, old, err := c.read(j)
	if j.skipForeign && !j.Ignore {
		if kind := c.foreignKind(j, src, old); kind != foreign.None {
			return c.passOver(j, kind, old)
		}
	}
	switch {
	case err != nil:
		return result{err: err}
	case j.Ignore && c.prints(): // an editor takes the output for the file
		return result{text: old}
	case j.Ignore:
		return result{}
	}
	parse := grammar.Parse
	if c.lang != 0 {
		parse = grammar.ParseNamed
	}
	f, err := parse(j.lang, src)
	if err != nil {
		return result{err: err}
	}
	r.warnings = f.Warnings
	resembles := f.Resembles
	if c.write && c.options(j.Config).Minify && f.OnlyComments() {
		r.err = src.DiagnoseAs(diag.NotRewritten, -1, "not rewritten, because it has no commands and --minify would leave it empty", "")
		return r
	}
	src.LineEnd = cmp.Or(j.LineEnd, src.LineEnd)
	text, err := format.File(f, c.options(j.Config))
	if err != nil || c.prints() {
		r.text, r.err = text, err
		return r
	}
	r.differs = !bytes.Equal(old, text)
	if !r.differs {
		return r
	}
	if c.diff {
		name := j.name
		if !j.stdin || c.filename != "" {
			name = diff.Path(name)
		}
		r.text = diff.Unified(name+".orig", name, old, text)
	}
	if c.write {
		r.err = c.rewrite(j, resembles, text)
	}
	return r
}

// foreignKind takes what read returned: src is nil if the file was refused.
func (c *command) foreignKind(j job, src *grammar.Source, data []byte) foreign.Kind {
	switch {
	case src != nil:
		return foreign.Text(j.lang, src.Text)
	case j.stdin && int64(len(data)) > cmp.Or(c.maxSize, limit.Source):
		return foreign.None // it was not read to its end, so it cannot be copied through
	case !j.stdin && len(data) == 0:
		data = startOf(j.name) // it may have been refused for its size
	}
	if len(data) == 0 {
		return foreign.None
	}
	return foreign.Unreadable(j.lang, data)
}

// startOf returns as much of a file's start as can be read.
func startOf(name string) []byte {
	f, err := os.Open(name)
	if err != nil {
		return nil
	}
	defer f.Close()
	data, _ := io.ReadAll(io.LimitReader(f, foreign.HeadSize))
	return data
}

func (c *command) passOver(j job, kind foreign.Kind, data []byte) result {
	r := result{warnings: []*grammar.Diagnostic{(&grammar.Source{Name: j.name}).DiagnoseAs(diag.ForeignFile, -1,
		fmt.Sprintf("skipped, because it looks like %s; --lang %v formats it anyway", kind, j.lang), "")}}
	if j.stdin && c.prints() { // an editor takes the output for the file
		r.text = data
	}
	return r
}

// read also returns the file's bytes, where they are needed.
func (c *command) read(j job) (*grammar.Source, []byte, error) {
	from := c.stdin
	if !j.stdin {
		f, err := os.Open(j.name)
		if err != nil {
			return nil, nil, err
		}
		defer f.Close()
		from = f
	}
	heap.Expect(from)
	if mayCopy := j.Ignore || j.stdin && j.skipForeign; c.prints() && !mayCopy {
		src, err := grammar.Read(j.name, from, c.maxSize)
		return src, nil, err
	}
	var old bytes.Buffer
	src, err := grammar.Read(j.name, sized{io.TeeReader(from, &old), j.info}, c.maxSize)
	return src, old.Bytes(), err
}

// sized lets [grammar.Read] refuse a large file without reading it.
type sized struct {
	io.Reader
	info fs.FileInfo
}

func (s sized) Stat() (fs.FileInfo, error) {
	if s.info == nil {
		return nil, fs.ErrInvalid
	}
	return s.info, nil
}

func (c *command) rewrite(j job, resembles grammar.Language, text []byte) error {
	// In these languages, another's layout would break the program.
	if c.lang == 0 && resembles.Info().LayoutIsCode {
		return (&grammar.Source{Name: j.name}).DiagnoseAs(diag.WrongLanguage, -1,
			fmt.Sprintf("not rewritten, because it looks like %v", resembles),
			"rename the file, or name its language with --lang")
	}
	c.writing.RLock()
	defer c.writing.RUnlock()
	if c.ended {
		return nil
	}
	if now, err := os.Stat(j.name); err == nil && (now.Size() != j.info.Size() || !now.ModTime().Equal(j.info.ModTime())) {
		// It may have been formatted already, through another hard link.
		if saved, err := os.ReadFile(j.name); err == nil && bytes.Equal(saved, text) {
			return nil
		}
		return fmt.Errorf("%s: not rewritten, because it changed while it was being formatted", j.name)
	}
	return safefile.Write(j.name, text)
}
